/** Which samples of a sweep belong to which of its shards. It depends on the request alone. */

import * as v from 'valibot';
import { groupBy } from '../base/group-by.js';
import { LIMITS } from '../base/limits.js';
import { kindOf, ownValues } from '../ensembles/parameters.js';
import { show } from '../input/options.js';
import { graphsOf, type Request, type Settings, type Source, sourcesOf } from './request.js';
import type { Range } from './samples.js';

export interface Shard {
  /** From 0. */
  index: number;
  count: number;
}

function parseShard(text: unknown): Shard | undefined {
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(typeof text === 'string' ? text : '') ?? [];
  const shard = { index: Number(index), count: Number(count) };
  return shard.index < shard.count && shard.count <= LIMITS.shards ? shard : undefined;
}

export const shardSchema = v.pipe(
  v.custom<string>(
    (text) => parseShard(text) !== undefined,
    ({ input }) =>
      `must be I/N, with I from 0 to N − 1 and N up to ${LIMITS.shards}, not ${show(input)}`,
  ),
  v.transform((text) => parseShard(text) as Shard),
);

/** A sample that covers every k costs about as much as a few graphs with this many edges a user. */
const USUAL_DEGREE = 3;

function costOf(source: Source, settings: Settings): number {
  const { users, servers, k = USUAL_DEGREE } = source;
  return (
    100 +
    users +
    servers +
    users * k * (kindOf(settings).passes?.(ownValues(settings, source)) ?? 1)
  );
}

/** The places of the `wanted` least loads, rising. Of equal loads, the first count. */
function leastLoaded(loads: Float64Array, wanted: number): number[] {
  const cut = loads.toSorted()[wanted - 1] ?? -1;
  let ties = wanted - loads.filter((load) => load < cut).length;
  return [...loads.keys()].filter(
    (at) => Number(loads[at]) < cut || (loads[at] === cut && ties-- > 0),
  );
}

/**
 * Gives the range of any shard at any source. Each shard has an equal part of every point, which is
 * fair whatever a sample costs. What does not divide goes to the least loaded, the dearest first.
 */
export function dealShares(
  settings: Settings,
  { grids, samples }: Request,
  count: number,
): (source: Source, index: number) => Range {
  const [each, spare] = [Math.floor(samples / count), samples % count];
  const loads = new Float64Array(count);
  const takers = new Map<string, number[]>();
  const groups = groupBy(spare > 0 ? sourcesOf(settings, grids) : [], graphsOf).map((sources) => ({
    key: graphsOf(sources[0] as Source),
    cost: sources.length * costOf(sources[0] as Source, settings),
  }));
  for (const { key, cost } of groups.sort((a, b) => b.cost - a.cost)) {
    const chosen = leastLoaded(loads, spare);
    for (const index of chosen) loads[index] = Number(loads[index]) + cost;
    takers.set(key, chosen);
  }
  return (source, index) => {
    const chosen = takers.get(graphsOf(source)) ?? [];
    const start = (shard: number): number => each * shard + countBelow(chosen, shard);
    return { first: start(index), end: start(index + 1) };
  };
}

function countBelow(sorted: readonly number[], limit: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (Number(sorted[middle]) < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The samples of each source that one sweep is to have. */
export function shareOf(plan: {
  settings: Settings;
  request: Request;
  shard: Shard | undefined;
}): (source: Source) => Range {
  const { index, count } = plan.shard ?? { index: 0, count: 1 };
  const shares = dealShares(plan.settings, plan.request, count);
  return (source) => shares(source, index);
}
