/** The servers that are wished for, beside those that the project lists; and what is amiss between them. */

import type { NamedPairs, Project, ServerRow } from '../../files/project/format.js';
import { slipFinder } from '../../solve/near-misses.js';
import type { Wishes } from '../desk/wishes.js';

export interface Entry {
  name: string;
  /** Its row in the project, if it has one. */
  row: ServerRow | undefined;
  places: number | undefined;
  wishes: number;
  firsts: number;
  /** How often it takes place: once, or on each of the days that a column tells apart. */
  times: number;
}

export interface Catalogue {
  entries: Entry[];
  /** Wishes that match no listed server, or look like a slip for another. */
  strays: Entry[];
  /** The server that a stray may be meant as. */
  likely(stray: Entry): string | undefined;
  withoutPlaces: Entry[];
  /** Names in the rules that match nothing, and the rules without them. */
  gone: { names: string[]; rest: Partial<Project> };
  /** Whether it can be solved. */
  isComplete: boolean;
}

/** Without a list, only a name that is this rare is suspected, and only beside a far commoner one. */
const RARE = { wishes: 3, factor: 3, mostCompared: 100 };

export const byName = new Intl.Collator(undefined, { numeric: true }).compare;

function entriesOf({ servers, rules }: Project, { wished }: Wishes): Entry[] {
  const blank = { wishes: 0, firsts: 0, times: 0 };
  const entries = new Map<string, Entry>(
    servers.map((row) => [
      row.name,
      { name: row.name, row, places: row.places ?? rules.z, ...blank },
    ]),
  );
  for (const { name: full, stem, wishes, firsts } of wished) {
    const name = entries.has(full) ? full : stem;
    const entry = entries.get(name) ?? { name, row: undefined, places: rules.z, ...blank };
    entries.set(name, entry);
    entry.wishes += wishes;
    entry.firsts += firsts;
    entry.times++;
  }
  return [...entries.values()].sort((a, b) => byName(a.name, b.name));
}

function straysIn(
  entries: Entry[],
  hasList: boolean,
  areTyped: boolean,
): Pick<Catalogue, 'strays' | 'likely'> {
  const unlisted = entries.filter(({ row }) => !row);
  const targets = new Map(
    entries.filter(({ row }) => row || !hasList).map((its) => [its.name, its]),
  );
  const near = slipFinder([...targets.keys()]);
  if (hasList) return { strays: unlisted, likely: ({ name }) => near(name)[0] };

  const likely = ({ name, wishes }: Entry): string | undefined =>
    near(name).find((other) => {
      const { wishes: theirs, row } = targets.get(other) as Entry;
      const isAlike = other.toLowerCase() === name.toLowerCase();
      const isCommoner =
        theirs > wishes || (theirs === wishes && (row !== undefined || other < name));
      return (
        other !== name &&
        (isAlike ? isCommoner : wishes <= RARE.wishes && theirs >= RARE.factor * wishes)
      );
    });
  const rarest = areTyped
    ? unlisted.sort((a, b) => a.wishes - b.wishes).slice(0, RARE.mostCompared)
    : [];
  return { strays: rarest.filter(likely), likely };
}

function goneIn(project: Project, wishes: Wishes): Catalogue['gone'] {
  const { fixed, forbidden, userQuotas } = project;
  if (fixed.length + forbidden.length + userQuotas.length === 0) return { names: [], rest: {} };
  const [users, merges] = [new Set(wishes.users), new Map(project.merges)];
  const servers = new Set([...wishes.servers, ...project.servers.map(({ name }) => name)]);
  const names = new Set<string>();
  const isIn = (known: Set<string>, name: string): boolean => known.has(name) || !names.add(name);
  const kept = (pairs: NamedPairs): NamedPairs =>
    pairs.filter(
      ([user, server]) => isIn(users, user) && isIn(servers, merges.get(server) ?? server),
    );
  const rest = {
    ...{ fixed: kept(fixed), forbidden: kept(forbidden) },
    userQuotas: userQuotas.filter(([user]) => isIn(users, user)),
  };
  return { names: [...names], rest };
}

export function catalogueOf(project: Project, wishes: Wishes): Catalogue {
  const entries = entriesOf(project, wishes);
  const areTyped = wishes.reading.shape === 'choices' || wishes.reading.shape === 'list';
  const withoutPlaces = entries.filter(({ places }) => places === undefined);
  const gone = goneIn(project, wishes);
  const isComplete = withoutPlaces.length === 0 && gone.names.length === 0;
  return {
    entries,
    ...straysIn(entries, project.hasList, areTyped),
    withoutPlaces,
    gone,
    isComplete,
  };
}
