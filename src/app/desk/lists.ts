/** A second file, as rows of a project. The readers are those of `solve`. */

import { AmbiguousFileError } from '../../files/ambiguous-file.js';
import { named } from '../../files/file-input.js';
import type { NamedFile, NamedPairs, Project, ServerRow } from '../../files/project/format.js';
import type { ReadOptions } from '../../files/read-options.js';
import { type QuotaFile, readQuotasKeeping } from '../../files/read-quotas.js';
import { readPairs } from '../../files/rules/pairs.js';
import { rulesInQuotas } from '../../files/rules/quota-columns.js';
import { ROUND } from '../../files/rules/sources.js';
import type { Graph } from '../../graph/graph.js';
import { type Noun, nounsInFile } from '../../solve/nouns.js';
import { fileOf } from '../../solve/quotas.js';
import { namesIn } from '../../solve/rules/names.js';
import { NONE } from '../../solve/rules/rule.js';

export type CountKind = 'servers' | 'groups' | 'users';
export type ListKind = CountKind | 'fixed' | 'forbidden' | 'keep';

export interface ListOptions {
  sheet?: string | number | undefined;
  /** Of the names, of any minimums, and of the places. */
  columns?: readonly (string | number)[] | undefined;
  groups?: number | undefined;
  slots?: number | undefined;
}

export interface List {
  rows: ServerRow[];
  pairs: NamedPairs;
  notes: string[];
  /** The names that neither the wishes nor the places have. */
  unknown?: string[];
  /** What the file calls the servers. */
  noun?: Noun | undefined;
}

const limitsIn = (counts: QuotaFile, name: string): Pick<ServerRow, 'places' | 'minimum'> => ({
  places: counts.get(name),
  minimum: counts.minimums?.get(name),
});

function countsIn(
  file: Uint8Array,
  of: CountKind,
  { sheet, columns, groups, slots }: ListOptions,
  { graph, rounds }: { graph: Graph; rounds: number | undefined },
): List {
  const forRules = {
    columns: [groups ?? [], slots ?? []].flat(),
    round: rounds ? ROUND : undefined,
  };
  const [read, table] = readQuotasKeeping(
    file,
    { sheet, columns, graph, of },
    of === 'servers' ? forRules : undefined,
  );
  const rules = rulesInQuotas(
    { terms: { quotas: read }, besideQuotas: table },
    { groups, slots },
    () => true,
    { rounds, quotaColumns: columns },
  );
  const [counts = read, inRounds] = [rules.quotas, rules.roundQuotas as QuotaFile[] | undefined];
  const [groupOf, slotOf] = [rules.groups, rules.slots].map(
    (its) => new Map(its as [string, string][] | undefined),
  );
  // A row with blank counts is only in the table.
  const listed = inRounds || !table ? [] : Array.from(table.lines, (_, row) => table.label(row, 0));
  const names = new Set([...listed, ...counts.keys(), ...(counts.minimums?.keys() ?? [])]);
  const rows = Array.from(names, (name) => ({
    ...{ name, ...limitsIn(counts, name) },
    ...{ group: groupOf?.get(name) || undefined, slot: slotOf?.get(name) || undefined },
    rounds: inRounds?.map((its) => limitsIn(its, name)),
  }));
  const noun = nounsInFile(graph, fileOf(read)?.heading).server;
  return { rows, pairs: [], notes: read.notes.slice(1), noun };
}

export function readList(
  project: Project,
  graph: Graph,
  kind: ListKind,
  { name, bytes }: NamedFile,
  options: ListOptions,
): List {
  const [file, { rounds }] = [named(bytes, name), project.rules];
  if (kind === 'fixed' || kind === 'forbidden' || kind === 'keep') {
    const [names, listed] = [namesIn(graph), new Set(project.servers.map((row) => row.name))];
    const isUser = (its: string): boolean => names.user(its) !== NONE;
    const isServer = (its: string): boolean => listed.has(its) || names.server(its) !== NONE;
    const [found] = readPairs(kind, file, { graph, isUser, isServer }, { rounds });
    const pairs = found.flatMap(([user, server, round]): NamedPairs => {
      if (server === null) return [];
      return [round === undefined ? [user, server] : [user, server, round]];
    });
    const unknown = new Set(
      pairs.flatMap(([user, server]) =>
        [isUser(user) ? [] : user, isServer(server) ? [] : server].flat(),
      ),
    );
    return { rows: [], pairs, notes: [], unknown: [...unknown] };
  }
  try {
    return countsIn(file, kind, options, { graph, rounds });
  } catch (error) {
    // An offer repeats the call's options, and the graph among them cannot be posted.
    for (const offer of error instanceof AmbiguousFileError ? error.offers : []) {
      const { sheet, columns } = offer.options;
      offer.options = { ...options, sheet, columns } as ReadOptions;
    }
    throw error;
  }
}
