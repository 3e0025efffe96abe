/** From options such as `z` and `quotas` to a number for each server, or for each user. */

import * as v from 'valibot';
import { invalidOption } from '../base/errors.js';
import { counted, someOf } from '../base/format.js';
import { READ_FROM } from '../base/keys.js';
import { LIMITS } from '../base/limits.js';
import { type Graph, isLabel, type Label, type Labels, storageOf } from '../graph/graph.js';
import type { FileIdentity } from '../host/disk/identity.js';
import { allocate } from '../host/memory.js';
import { isMap, isTypedArray } from '../host/value-types.js';
import { isPlainObject, schemas, show } from '../input/options.js';
import { noQuotaFits } from './near-misses.js';
import type { Note } from './notes.js';

/**
 * Numbers of 0 or more: by label, as a map, an object or pairs; or by index, as an array for the
 * whole side. A string also names the node whose label is that number.
 */
export type Counts =
  | ReadonlyMap<Label, number>
  | Readonly<Record<string, number>>
  | readonly (readonly [Label, number])[]
  | ArrayLike<number>
  | ArrayLike<bigint>;

export interface QuotaOptions {
  /** The most users that a server takes, unless `quotas` names it. Default 1. */
  z?: number | undefined;
  /** The servers' own quotas, by label or by index. */
  quotas?: Counts | undefined;
}

export interface UserQuotaOptions {
  /** The most servers that a user takes, unless `userQuotas` names it. Default 1. */
  perUser?: number | undefined;
  /** The users' own quotas, by label or by index. */
  userQuotas?: Counts | undefined;
}

const usualQuota = v.optional(
  v.lazy((z) => (z === 0 ? v.literal(0) : schemas.z)),
  1,
);
export const countsOption = v.optional(
  v.custom<object>(
    (counts) => typeof counts === 'object' && counts !== null,
    (issue) => `must be a map, an object or an array, not ${show(issue.input)}`,
  ),
);
export const quotaOptions = { z: usualQuota, quotas: countsOption };
export const userQuotaOptions = { perUser: usualQuota, userQuotas: countsOption };

type CountsOption = 'quotas' | 'minimums' | 'userQuotas' | 'groupQuotas' | 'roundQuotas';

export interface Places {
  /** A quota for each node of a side, or a single one for all. */
  quotas: Uint32Array;
  total: number;
  /** The given labels that no node has. */
  unknown: Label[];
  /** The nodes that given labels lack, and what each gets. */
  unlisted: { labels: Label[]; usual: number; source: 'file' | 'list' };
}

export function countAt(counts: Uint32Array, node: number): number {
  return counts[counts.length === 1 ? 0 : node] as number;
}

/** A new array, with a count for each of so many nodes. */
export function countsForEach(counts: Uint32Array, nodes: number): Uint32Array {
  return counts.length === 1 ? new Uint32Array(nodes).fill(countAt(counts, 0)) : counts.slice();
}

/** Give `nodes` if a single count may stand for all. */
export function sumOfCounts(counts: Uint32Array, nodes = counts.length): number {
  if (counts.length === 1) return nodes * countAt(counts, 0);
  let total = 0;
  for (let node = 0; node < counts.length; node++) total += counts[node] as number;
  return total;
}

/** Where a map of counts, or a rule's pairs, were read from. */
export interface Origin {
  identity: FileIdentity | undefined;
  /** That of the names. */
  heading?: string;
}

export function fileOf(counts: unknown): Origin | undefined {
  return (counts as { [READ_FROM]?: Origin } | undefined)?.[READ_FROM];
}

export function checkEnergyIsExact(users: number, servers: number, z: number): void {
  if (!Number.isSafeInteger(z * servers + users)) {
    throw invalidOption('z', `${z} is too large for ${servers} servers; zS must stay below 2^53`);
  }
}

function checked(option: CountsOption, node: unknown, given: unknown): number {
  const count = typeof given === 'bigint' ? Number(given) : given;
  if (typeof count === 'number' && Number.isInteger(count) && count >= 0 && count <= LIMITS.z) {
    return count;
  }
  const problem = `must be whole numbers from 0 to ${LIMITS.z}, but ${show(node)} has ${show(given)}`;
  throw invalidOption(option, problem);
}

export function toMap(option: CountsOption, noun: string, counts: object): Map<Label, number> {
  const isPlain = isPlainObject(counts);
  if (!(isMap(counts) || Array.isArray(counts) || isPlain)) {
    throw invalidOption(option, `must be a map, an object or an array, not ${show(counts)}`);
  }
  const map = new Map<Label, number>();
  for (const pair of isPlain ? Object.entries(counts) : (counts as Iterable<unknown>)) {
    const [node, given] = Array.isArray(pair) && pair.length === 2 ? pair : [];
    if (!isLabel(node)) {
      const what = option === 'minimums' ? 'minimum' : 'quota';
      throw invalidOption(option, `must hold [${noun}, ${what}] pairs, not ${show(pair)}`);
    }
    const count = checked(option, node, given);
    if ((map.get(node) ?? count) !== count) {
      throw invalidOption(option, `give ${show(node)} two different values`);
    }
    map.set(node, count);
  }
  return map;
}

/** With `per`, a count for "Judo" holds for "Judo mon" too. */
export function withoutPeriod(label: string, periods: readonly string[]): string {
  const ends = periods
    .filter((period) => label.endsWith(` ${period}`))
    .map(({ length }) => length + 1);
  return label.slice(0, label.length - Math.max(0, ...ends));
}

/**
 * Overwrites the counts that are given, and returns those whose label no node has. `unlisted` gets
 * the nodes that have none.
 */
export function fillCounts(
  counts: Uint32Array,
  given: object,
  option: CountsOption,
  graph: Graph,
  unlisted: Label[] = [],
): Map<Label, number> {
  const [noun, labelOf]: [string, Labels<Label>] =
    option === 'userQuotas' ? ['user', graph.userLabel] : ['server', graph.serverLabel];
  if (
    isTypedArray(given) ||
    (Array.isArray(given) && ['number', 'bigint'].includes(typeof given[0]))
  ) {
    if (given.length !== counts.length) {
      throw invalidOption(option, `has ${given.length} numbers for ${counts.length} ${noun}s`);
    }
    for (let node = 0; node < counts.length; node++)
      counts[node] = checked(option, node, given[node]);
    return new Map();
  }
  const byLabel = toMap(option, noun, given);
  const unused = new Map(byLabel);
  const { periods = [] } = storageOf(graph);
  for (let node = 0; node < counts.length; node++) {
    const label = labelOf(node);
    const own = byLabel.has(label) ? label : String(label);
    const shared = periods.length > 0 ? withoutPeriod(String(label), periods) : own;
    const count = byLabel.get(own) ?? byLabel.get(shared);
    if (count === undefined) unlisted.push(label);
    else counts[node] = count;
    unused.delete(own);
    unused.delete(shared);
  }
  return unused;
}

function quotasOf(
  graph: Graph,
  [usualName, option]: [string, 'quotas' | 'userQuotas'],
  usual: number,
  given: object | undefined,
): Places {
  const nodes = option === 'quotas' ? graph.servers : graph.users;
  const unlisted: Places['unlisted'] = {
    labels: [],
    usual,
    source: fileOf(given) ? 'file' : 'list',
  };
  if (given === undefined) {
    if (usual > 0)
      return { quotas: Uint32Array.of(usual), total: usual * nodes, unknown: [], unlisted };
    throw invalidOption(usualName, `must be a whole number of 1 or more, or 0 beside ${option}`);
  }
  const quotas = allocate(Uint32Array, nodes).fill(usual);
  const unknown = [...fillCounts(quotas, given, option, graph, unlisted.labels).keys()];
  const fitsNone = unknown.length > 0 && unknown.length === (given as Map<Label, number>).size;
  if (fileOf(given) && nodes > 0 && fitsNone) {
    throw noQuotaFits(graph, option === 'quotas' ? 'server' : 'user', unknown);
  }
  return { quotas, total: sumOfCounts(quotas), unknown, unlisted };
}

/** The servers' quotas. */
export function placesOf(graph: Graph, z: number, given: object | undefined): Places {
  if (given === undefined) checkEnergyIsExact(graph.users, graph.servers, z);
  const places = quotasOf(graph, ['z', 'quotas'], z, given);
  if (Number.isSafeInteger(places.total + graph.users)) return places;
  throw invalidOption('quotas', 'must add up to less than 2^53');
}

/** A mistyped wish or a cancelled workshop would otherwise keep its places, unnoticed. */
export function notesOnUnlisted({ unlisted: { labels, usual, source } }: Places): Note[] {
  if (labels.length === 0 || usual === 0) return [];
  const text = `these servers have no quota in the ${source}, and get ${counted(usual, 'place')} each (-z 0 gives them none): ${someOf(labels)}`;
  return [{ kind: 'no-quota', text }];
}

/** The users' quotas. */
export function wantsOf(graph: Graph, perUser: number, given: object | undefined): Places {
  const wants = quotasOf(graph, ['perUser', 'userQuotas'], perUser, given);
  if (Number.isSafeInteger(wants.total)) return wants;
  throw invalidOption(
    given ? 'userQuotas' : 'perUser',
    'must add up to less than 2^53 over all users',
  );
}
