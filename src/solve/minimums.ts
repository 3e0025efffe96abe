/** The fewest users of each server, and what to say when they cannot be had. */

import * as v from 'valibot';
import { someOf } from '../base/format.js';
import { LIMITS } from '../base/limits.js';
import type { Graph } from '../graph/graph.js';
import { allocate } from '../host/memory.js';
import type { ShortGroups } from '../host/native.js';
import { whole } from '../input/options.js';
import { countAt, countsOption, fillCounts } from './quotas.js';
import { type ShortServers, UnmetMinimumsError } from './unmet-minimums.js';

export const minimumsOption = v.optional(
  v.lazy((given) => (typeof given === 'number' ? whole(0, LIMITS.z) : countsOption)),
);

/** Those that `readQuotas` found beside the quotas. */
export function minimumsIn(quotas: object | undefined): object | undefined {
  const listed = quotas instanceof Map && 'minimums' in quotas ? quotas.minimums : undefined;
  return listed instanceof Map && listed.size > 0 ? listed : undefined;
}

export interface Minimums {
  /** One for each server, or a single one for all. */
  counts: Uint32Array;
  /** Those of servers that no user names, and that the graph therefore lacks. */
  unnamed: ShortServers[];
}

/** `given` by label overrules `listed`. Without `quotas`, a minimum may lie above its quota. */
export function minimumsOf(
  graph: Graph,
  given: number | object | undefined,
  listed: object | undefined,
  quotas: Uint32Array | undefined,
): Minimums {
  const usual = typeof given === 'number' ? given : 0;
  const lists = [listed, given].filter((list) => typeof list === 'object');
  if (usual === 0 && lists.length === 0) return { counts: Uint32Array.of(0), unnamed: [] };
  const counts = allocate(Uint32Array, graph.servers).fill(usual);
  const unknown = new Map(
    lists.flatMap((list) => [...fillCounts(counts, list, 'minimums', graph)]),
  );
  const aboveQuota: ShortServers[] = [];
  counts.forEach((wanted, server) => {
    const available = quotas ? countAt(quotas, server) : Infinity;
    if (wanted > available)
      aboveQuota.push({ servers: [graph.serverLabel(server)], wanted, available });
  });
  if (aboveQuota.length > 0) {
    throw new UnmetMinimumsError(aboveQuota, ' (by its own quota; raise that, or z)');
  }
  const unnamed = [...unknown].map(([label, wanted]) => ({
    servers: [label],
    wanted,
    available: 0,
  }));
  return { counts, unnamed: unnamed.filter(({ wanted }) => wanted > 0) };
}

export function unmetMinimums(
  graph: Graph,
  { counts, unnamed }: Minimums,
  found?: ShortGroups,
): UnmetMinimumsError {
  const groups = Array.from(
    found?.missing ?? [],
    (lack): ShortServers => ({ servers: [], wanted: 0, available: -lack }),
  );
  found?.ofServers.forEach((index, server) => {
    const group = groups[index];
    if (group === undefined) return;
    group.servers.push(graph.serverLabel(server));
    group.wanted += countAt(counts, server);
    group.available += countAt(counts, server);
  });
  const labels = someOf(unnamed.flatMap(({ servers }) => servers));
  return new UnmetMinimumsError([...groups, ...unnamed], labels && ` (no user names ${labels})`);
}
