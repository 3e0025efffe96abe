/** From a project to what `solve` takes. The page and the command line both come this way. */

import { type Graph, storageOf } from '../../graph/graph.js';
import { mergeServers } from '../../graph/merge-servers.js';
import { parseOptions } from '../../input/options.js';
import { withoutPeriod } from '../../solve/quotas.js';
import { named } from '../file-input.js';
import { type ReadOptions, readOptions } from '../read-options.js';
import type { QuotaFile } from '../read-quotas.js';
import type { Posed, SolveOptions } from '../solve-file.js';
import { type NamedPairs, type Project, parseProject, type ServerRow } from './format.js';

type Limits = Pick<ServerRow, 'name' | 'places' | 'minimum'>;

function countsOf(rows: readonly Limits[]): QuotaFile {
  const column = (field: 'places' | 'minimum'): Map<string, number> =>
    new Map(
      rows.flatMap(({ name, [field]: count }) => (count === undefined ? [] : [[name, count]])),
    );
  return Object.assign(column('places'), { minimums: column('minimum'), notes: [] });
}

/** With `per`, a merge of "Jduo" holds for "Jduo mon" too. */
function merged(graph: Graph, merges: ReadonlyMap<string, string | null>): Graph {
  if (merges.size === 0) return graph;
  const { periods = [] } = storageOf(graph);
  return mergeServers(graph, (label) => {
    const name = merges.has(label) ? label : withoutPeriod(label, periods);
    const target = merges.get(name);
    return target === undefined ? label : target && target + label.slice(name.length);
  });
}

/** The rules that the rows of the servers and groups give. One that could change nothing is left out. */
function rulesInRows({ servers, groups, userQuotas, rules }: Project): SolveOptions {
  const column = (field: 'group' | 'slot'): [string, string][] =>
    servers.flatMap(({ name, [field]: value }) => (value ? [[name, value]] : []));
  const [inGroups, slots, { perUser = 1, rounds }] = [column('group'), column('slot'), rules];
  const used = new Set(inGroups.map(([, group]) => group));
  const limited = groups.filter(
    ({ name, places, minimum }) => used.has(name) && (places ?? minimum) !== undefined,
  );
  const takesSeveral = perUser > 1 || userQuotas.length > 0 || rounds !== undefined;
  const inRound = (round: number): QuotaFile =>
    countsOf(servers.map(({ name, rounds: own }) => ({ name, ...own?.[round] })));
  const hasRounds = rounds !== undefined && servers.some((row) => row.rounds?.length);
  return {
    ...(limited.length > 0 && { groups: inGroups, groupQuotas: countsOf(limited) }),
    ...(slots.length > 0 && takesSeveral && { slots }),
    ...(hasRounds && { roundQuotas: Array.from({ length: rounds }, (_, its) => inRound(its)) }),
  };
}

export function poseProject(project: Project): Posed {
  const { wishes, columns, servers, userQuotas, rules, nouns } = project;
  const [reading, merges] = [project.reading as ReadOptions, new Map(project.merges)];
  // Any other option could name a file to read or to write.
  parseOptions(readOptions, reading);
  const renamed = (pairs: NamedPairs): NamedPairs =>
    pairs.map(([user, server, ...round]) => [user, merges.get(server) ?? server, ...round]);
  // So that a server is known even if nobody has listed it.
  const rows = servers.map((row) => ({ ...row, places: row.places ?? rules.z }));
  return {
    file: named(wishes.bytes, wishes.name),
    options: {
      ...{ ...reading, ...columns, ...rules, ...rulesInRows(project) },
      ...(reading.cannot && !reading.per && { servers: servers.map(({ name }) => name) }),
      ...(project.keep.length > 0 && { keep: renamed(project.keep) }),
    },
    terms: {
      nouns,
      ...(rows.length > 0 && { quotas: countsOf(rows) }),
      ...(userQuotas.length > 0 && { userQuotas }),
    },
    pairs: { fixed: renamed(project.fixed), forbidden: renamed(project.forbidden) },
    change: (graph) => merged(graph, merges),
  };
}

export function poseProjectText(text: string, name: string): Posed {
  return poseProject(parseProject(text, name));
}
