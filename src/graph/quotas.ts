/** From the options `z` and `quotas` to the places of each server. */

import { isMap, isTypedArray } from 'node:util/types';
import * as v from 'valibot';
import { invalidOption } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { isPlainObject, schemas, show } from '../base/options.js';
import { allocate } from '../base/system/memory.js';
import { type Graph, isLabel, type Label } from './graph.js';

export interface QuotaOptions {
  /** The most users that a server takes, unless `quotas` names it. Default 1. */
  z?: number | undefined;
  /**
   * Quotas of 0 or more: by label, as a map, an object or pairs; or by index, as an array of numbers
   * for all servers. A string also names the server whose label is that number.
   */
  quotas?:
    | ReadonlyMap<Label, number>
    | Readonly<Record<string, number>>
    | readonly (readonly [Label, number])[]
    | ArrayLike<number>
    | ArrayLike<bigint>
    | undefined;
}

export const quotaOptions = {
  z: v.optional(
    v.lazy((z) => (z === 0 ? v.literal(0) : schemas.z)),
    1,
  ),
  quotas: v.optional(
    v.custom<object>(
      (quotas) => typeof quotas === 'object' && quotas !== null,
      (issue) => `must be a map, an object or an array, not ${show(issue.input)}`,
    ),
  ),
};

export interface Places {
  /** A quota for each server, or a single one for all. */
  quotas: Uint32Array;
  total: number;
  /** The labels in `quotas` that no server has. */
  unknownServers: Label[];
}

export function checkEnergyIsExact(users: number, servers: number, z: number): void {
  if (!Number.isSafeInteger(z * servers + users)) {
    throw invalidOption('z', `${z} is too large for ${servers} servers; zS must stay below 2^53`);
  }
}

function checked(server: unknown, given: unknown): number {
  const quota = typeof given === 'bigint' ? Number(given) : given;
  if (typeof quota === 'number' && Number.isInteger(quota) && quota >= 0 && quota <= LIMITS.z) {
    return quota;
  }
  const problem = `must be whole numbers from 0 to ${LIMITS.z}, but ${show(server)} has ${show(given)}`;
  throw invalidOption('quotas', problem);
}

function toMap(quotas: object): Map<Label, number> {
  const isPlain = isPlainObject(quotas);
  if (!(isMap(quotas) || Array.isArray(quotas) || isPlain)) {
    throw invalidOption('quotas', `must be a map, an object or an array, not ${show(quotas)}`);
  }
  const map = new Map<Label, number>();
  for (const pair of isPlain ? Object.entries(quotas) : (quotas as Iterable<unknown>)) {
    const [server, given] = Array.isArray(pair) && pair.length === 2 ? pair : [];
    if (!isLabel(server))
      throw invalidOption('quotas', `must hold [server, quota] pairs, not ${show(pair)}`);
    const quota = checked(server, given);
    if ((map.get(server) ?? quota) !== quota) {
      throw invalidOption('quotas', `give ${show(server)} two different values`);
    }
    map.set(server, quota);
  }
  return map;
}

/** Fills in the quotas by label, and returns the labels that were not used. */
function fillByLabel(graph: Graph, given: Map<Label, number>, quotas: Uint32Array): Label[] {
  const unused = new Set(given.keys());
  for (let server = 0; server < graph.servers; server++) {
    const label = graph.serverLabel(server);
    const key = given.has(label) ? label : String(label);
    quotas[server] = given.get(key) ?? (quotas[server] as number);
    unused.delete(key);
  }
  return [...unused];
}

export function placesOf(graph: Graph, z: number, given: object | undefined): Places {
  const { users, servers } = graph;
  if (given === undefined) {
    if (z === 0)
      throw invalidOption('z', 'must be a whole number of 1 or more, or 0 beside quotas');
    checkEnergyIsExact(users, servers, z);
    return { quotas: Uint32Array.of(z), total: z * servers, unknownServers: [] };
  }
  const quotas = allocate(Uint32Array, servers).fill(z);
  let unknownServers: Label[] = [];
  if (
    isTypedArray(given) ||
    (Array.isArray(given) && ['number', 'bigint'].includes(typeof given[0]))
  ) {
    if (given.length !== servers) {
      throw invalidOption('quotas', `has ${given.length} numbers for ${servers} servers`);
    }
    for (let server = 0; server < servers; server++)
      quotas[server] = checked(server, given[server]);
  } else {
    unknownServers = fillByLabel(graph, toMap(given), quotas);
  }
  const total = quotas.reduce((sum, quota) => sum + quota, 0);
  if (!Number.isSafeInteger(total + users))
    throw invalidOption('quotas', 'must add up to less than 2^53');
  return { quotas, total, unknownServers };
}
