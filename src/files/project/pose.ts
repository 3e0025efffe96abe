/** From a project to what `solve` takes. The page and the command line both come this way. */

import { READ_FROM } from '../../base/keys.js';
import { LIMITS } from '../../base/limits.js';
import { type Graph, storageOf } from '../../graph/graph.js';
import { mergeServers, type Renaming } from '../../graph/merge-servers.js';
import { parseOptions } from '../../input/options.js';
import { fileOf, withoutPeriod } from '../../solve/quotas.js';
import { forEachPair } from '../../solve/rules/names.js';
import type { Rules } from '../../solve/rules/options.js';
import { named } from '../file-input.js';
import { readOptions } from '../read-options.js';
import type { QuotaFile } from '../read-quotas.js';
import type { Posed, SolveOptions } from '../solve-file.js';
import { type Project, parseProject, type ServerRow } from './format.js';

type Limits = Pick<ServerRow, 'name' | 'places' | 'minimum'>;

function countsOf(rows: readonly Limits[]): QuotaFile {
  const column = (field: 'places' | 'minimum'): Map<string, number> =>
    new Map(
      rows.flatMap(({ name, [field]: count }) => (count === undefined ? [] : [[name, count]])),
    );
  return Object.assign(column('places'), { minimums: column('minimum'), notes: [] });
}

/** With `per`, a merge of "Jduo" holds for "Jduo mon" too. */
function renamingIn(graph: Graph, { merges }: Project): Renaming {
  const [{ periods = [] }, targets] = [storageOf(graph), new Map(merges)];
  return (label) => {
    const name = targets.has(label) ? label : withoutPeriod(label, periods);
    const target = targets.get(name);
    return target === undefined ? label : target && target + label.slice(name.length);
  };
}

/** The project's pairs with those of a column or a file, and each under its server's merged name. */
function allPairs(project: Project, rename: Renaming, given: Rules): Rules {
  const all: Rules = {};
  for (const rule of ['fixed', 'forbidden', 'keep'] as const) {
    const [own, theirs] = [rule === 'keep' ? [] : project[rule], given[rule]];
    // An earlier result that is no list has the names of its own graph.
    if (rule === 'keep' ? !Array.isArray(theirs) : own.length === 0 && !theirs) continue;
    const pairs: unknown[] = [];
    for (const list of [own, theirs ?? []]) {
      forEachPair(rule, list, (user, server, round) => {
        const name = server === null ? null : rename(String(server));
        if (name !== null || rule !== 'forbidden') pairs.push([user, name ?? server, round]);
      });
    }
    all[rule] = Object.defineProperty(pairs, READ_FROM, { value: fileOf(theirs) });
  }
  return all;
}

/** The rules that the rows of the servers and groups give. One that could change nothing is left out. */
function rulesInRows(
  { servers, groups, userQuotas }: Project,
  options: SolveOptions,
): SolveOptions {
  const column = (field: 'group' | 'slot'): [string, string][] =>
    servers.flatMap(({ name, [field]: value }) => (value ? [[name, value]] : []));
  const [inGroups, slots, { perUser = 1, rounds }] = [column('group'), column('slot'), options];
  const used = new Set(inGroups.map(([, group]) => group));
  const limited = groups.filter(
    ({ name, places, minimum }) => used.has(name) && (places ?? minimum) !== undefined,
  );
  const takesSeveral =
    perUser > 1 || userQuotas.length > 0 || (options.userQuotas ?? rounds) !== undefined;
  const inRound = (round: number): QuotaFile =>
    countsOf(servers.map(({ name, rounds: own }) => ({ name, ...own?.[round] })));
  const hasRounds =
    rounds !== undefined && !options.quotas && servers.some((row) => row.rounds?.length);
  return {
    ...(limited.length > 0 && { groups: inGroups, groupQuotas: countsOf(limited) }),
    ...(slots.length > 0 && takesSeveral && { slots }),
    ...(hasRounds && {
      roundQuotas: Array.from({ length: Math.min(rounds, LIMITS.rounds) }, (_, its) =>
        inRound(its),
      ),
    }),
  };
}

/** Any other option could name a file to read or to write; and a whole reading would hide `cannot`. */
const { reading: _, ...projectReading } = readOptions;

/** The `given` options overrule the project's. None of them may be `undefined`. */
export function poseProject(project: Project, given: SolveOptions = {}): Posed {
  const { wishes, reading, columns, merges, servers, userQuotas, keep, rules, nouns } = project;
  parseOptions(projectReading, reading);
  const options: SolveOptions = { ...reading, ...columns, ...rules, ...given };
  // So that a server is known even if nobody has listed it.
  const rows = servers.map((row) => ({ ...row, places: row.places ?? options.z }));
  const namesServers = options.cannot && !options.per && !options.quotas;
  return {
    file: named(wishes.bytes, wishes.name),
    options: {
      ...rulesInRows(project, options),
      ...(namesServers && { servers: servers.map(({ name }) => name) }),
      ...(keep.length > 0 && { keep }),
      ...options,
    },
    terms: {
      nouns,
      ...(rows.length > 0 && { quotas: countsOf(rows) }),
      ...(userQuotas.length > 0 && { userQuotas }),
    },
    change: (graph) =>
      merges.length > 0 ? mergeServers(graph, renamingIn(graph, project)) : graph,
    pairs: (graph, theirs) => allPairs(project, renamingIn(graph, project), theirs),
  };
}

export function poseProjectText(text: string, name: string, given: SolveOptions): Posed {
  return poseProject(parseProject(text, name), given);
}
