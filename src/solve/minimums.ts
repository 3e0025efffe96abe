/** The fewest users of each server, and what to say when they cannot be had. */

import * as v from 'valibot';
import { ZMatchError } from '../base/errors.js';
import { counted, someOf } from '../base/format.js';
import { LIMITS } from '../base/limits.js';
import type { Graph, Label } from '../graph/graph.js';
import { allocate } from '../host/memory.js';
import type { ShortGroups } from '../host/native.js';
import { whole } from '../input/options.js';
import { countAt, countsOption, fillCounts } from './quotas.js';

/** Servers whose minimums add up to more than their users can give. */
export interface ShortServers {
  servers: Label[];
  /** The sum of their minimums. */
  wanted: number;
  /** The most that they can get together. */
  available: number;
}

const MOST_GROUPS = 5;

function describe({ servers, wanted, available }: ShortServers): string {
  const [wants, together] = servers.length === 1 ? ['wants', ''] : ['want', ' together'];
  const supply = available === 0 ? 'none' : `only ${available}`;
  return `${someOf(servers)} ${wants} ${counted(wanted, 'user')}${together}, and can get ${supply}`;
}

/** No assignment gives every server its minimum. */
export class UnmetMinimumsError extends ZMatchError {
  /** The largest lack first. They share no server. */
  readonly groups: readonly ShortServers[];

  constructor(groups: ShortServers[], remark = '') {
    groups.sort((a, b) => b.wanted - b.available - (a.wanted - a.available));
    const more = groups.length - MOST_GROUPS;
    const parts = groups.slice(0, MOST_GROUPS).map(describe);
    if (more > 0) parts.push(`and ${counted(more, 'more group')}`);
    super('unmet-minimums', `the minimums cannot be met: ${parts.join('; ')}${remark}`);
    this.groups = groups;
  }
}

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

/** `given` by label overrules `listed`. */
export function minimumsOf(
  graph: Graph,
  given: number | object | undefined,
  listed: object | undefined,
  quotas: Uint32Array,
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
    const available = countAt(quotas, server);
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
