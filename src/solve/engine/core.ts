/** One call of the core's `assign`. */

import { type Graph, type Label, type Labels, storageOf } from '../../graph/graph.js';
import { allocate, requireHeap, requireMemory } from '../../host/memory.js';
import {
  type Assigned,
  type AssignRequest,
  allocator,
  native,
  type ShortGroups,
} from '../../host/native.js';
import { inBackground } from '../../host/poll.js';
import { sumOfCounts } from '../quotas.js';
import { perform, type Steps } from './steps.js';

/** A label, and its entries in two lists. */
const HEAP_BYTES_PER_LABEL = 64;
/** A pair's edge, twice; its two ends and its weight. */
const BYTES_PER_PAIR = 24;

/** Numbers come before strings, and no locale plays a part. */
function compareLabels(a: Label, b: Label): number {
  if (typeof a !== typeof b) return typeof a === 'number' ? -1 : 1;
  return a < b ? -1 : Number(a > b);
}

/** Fills in each node's place among the sorted labels. */
function rankLabels(labelOf: Labels<Label>, asText: boolean, ranks: Uint32Array): void {
  requireHeap('the order of the labels', HEAP_BYTES_PER_LABEL * ranks.length);
  const labels = Array.from(ranks, (_, index) =>
    asText ? String(labelOf(index)) : labelOf(index),
  );
  const sorted = Array.from(labels.keys());
  sorted.sort((a, b) => compareLabels(labels[a] as Label, labels[b] as Label));
  sorted.forEach((index, rank) => {
    ranks[index] = rank;
  });
}

/** Those of the users, and then those of the servers. */
export function labelRanksOf(graph: Graph): Uint32Array {
  const { users, servers, userLabel, serverLabel } = graph;
  // A file's labels sort as text, so that 7 in JSON draws as 7 in CSV does.
  const [usersAsText, serversAsText] = storageOf(graph).numerals ?? [false, false];
  const ranks = allocate(Uint32Array, users + servers);
  rankLabels(userLabel, usersAsText, ranks.subarray(0, users));
  rankLabels(serverLabel, serversAsText, ranks.subarray(users));
  return ranks;
}

/** With `isCopied`, the memory for a copy of the request is asked for too. */
function requireRoom(request: AssignRequest, isCopied: boolean): void {
  const { problem, userQuotas, aims = [] } = request;
  const { servers, quotas, offsets, neighbours } = problem;
  const [users, edges] = [offsets.length - 1, neighbours.length];
  // An aim's prices and whole costs; and the cost of every edge under one of them.
  const ofAims = aims.reduce(
    (sum, { costs }) => sum + 16 * (users + servers) + (isCopied ? 20 : 8) * costs.length,
    0,
  );
  requireMemory(
    `assigning ${users} users to ${servers} servers`,
    native((core) => core.assignBytes(users, servers, edges, quotas, userQuotas)) +
      BYTES_PER_PAIR *
        Math.min(edges, sumOfCounts(quotas, servers), sumOfCounts(userQuotas, users)) +
      8 * (users + servers) +
      (isCopied ? 12 * (edges + users + servers) : 0) +
      (ofAims && ofAims + 8 * edges),
  );
}

export function inCore(request: AssignRequest): Steps<Assigned | ShortGroups> {
  return perform({
    now() {
      requireRoom(request, false);
      return native((core) => core.assign(allocator, request));
    },
    later({ signal }) {
      requireRoom(request, true);
      return inBackground({ kind: 'Assigning', given: [request], filled: [allocator] }, { signal });
    },
  });
}
