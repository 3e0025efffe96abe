/** The best assignment, and not just any largest one. */

import type { Algorithm, Prefer } from '../base/option-values.js';
import { type Graph, type Label, type Labels, storageOf } from '../graph/graph.js';
import { allocate, requireHeap, requireMemory } from '../host/memory.js';
import { type AssignRequest, allocator, native } from '../host/native.js';
import { inBackground } from '../host/poll.js';
import { parseOptions, schemas } from '../input/options.js';
import { type Aims, aimOptions } from './aims.js';
import { type Assignment, adoptAssignment } from './assignment.js';
import { minimumsOption } from './minimums.js';
import { preferOption } from './preference.js';
import { type Problem, pose } from './problem.js';
import {
  type Counts,
  type QuotaOptions,
  quotaOptions,
  type UserQuotaOptions,
  userQuotaOptions,
} from './quotas.js';

export interface AssignOptions extends QuotaOptions, UserQuotaOptions, Aims {
  /**
   * The fewest users that a server takes: one number for all, or in any form of `quotas`. The
   * minimums in a map of `readQuotas` count too. Default 0.
   */
  minimums?: number | Counts | undefined;
  /**
   * `'low'` for costs and ranks, `'high'` for scores, `'none'` to do without the weights. By default,
   * weights are only used if their file says what they are.
   */
  prefer?: Prefer | undefined;
  /** The solver that finds the number of pairs. Default `'auto'`. */
  algorithm?: Algorithm | undefined;
}

const assignOptions = {
  ...quotaOptions,
  ...userQuotaOptions,
  minimums: minimumsOption,
  prefer: preferOption,
  ...aimOptions,
  algorithm: schemas.algorithm,
};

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

function labelRanksOf(graph: Graph): Uint32Array {
  const { users, servers, userLabel, serverLabel } = graph;
  // A file's labels sort as text, so that 7 in JSON draws as 7 in CSV does.
  const [usersAsText, serversAsText] = storageOf(graph).numerals ?? [false, false];
  const ranks = allocate(Uint32Array, users + servers);
  rankLabels(userLabel, usersAsText, ranks.subarray(0, users));
  rankLabels(serverLabel, serversAsText, ranks.subarray(users));
  return ranks;
}

/** With `isCopied`, the memory for a copy of the request is asked for too. */
function requestFor(
  problem: Problem,
  aims: Aims & { algorithm: Algorithm },
  isCopied: boolean,
): AssignRequest {
  const { graph, weights, places, wants, minimums } = problem;
  const { objective, balance = false, seed, algorithm } = aims;
  const { users, servers, edges } = graph;
  requireMemory(
    `assigning ${users} users to ${servers} servers`,
    native((core) => core.assignBytes(users, servers, edges, places.quotas, wants.quotas)) +
      BYTES_PER_PAIR * Math.min(edges, places.total, wants.total) +
      8 * (users + servers) +
      (isCopied ? 12 * (edges + users + servers) : 0),
  );
  return {
    problem: problem.arrays,
    minimums: minimums.counts,
    userQuotas: wants.quotas,
    ...(weights && { weights: weights.values }),
    areScores: weights?.name === 'score',
    worstFirst: objective === 'worst',
    balance,
    ...(seed !== undefined && { seed }),
    labelRanks: seed === undefined ? new Uint32Array() : labelRanksOf(graph),
    algorithm,
  };
}

export function findAssignment<User extends Label, Server extends Label>(
  problem: Problem<User, Server>,
  aims: Aims & { algorithm: Algorithm },
): Assignment<User, Server> {
  const request = requestFor(problem, aims, false);
  const outcome = native((core) => core.assign(allocator, request));
  return adoptAssignment(problem, outcome, aims);
}

/**
 * The most pairs within the quotas and minimums; among those, the least cost or the highest score;
 * then, if asked for, the most even loads and a fair draw. It is checked before it is returned.
 *
 * @throws {UnmetMinimumsError} if no assignment gives every server its minimum.
 * @example
 * const wishes = graphFromEdges([['ann', 'monday', 1], ['ann', 'friday', 2], ['bo', 'monday', 1]]);
 * assign(wishes, { z: 1, prefer: 'low' }).cost; // 3
 */
export function assign<User extends Label, Server extends Label>(
  graph: Graph<User, Server>,
  options: AssignOptions = {},
): Assignment<User, Server> {
  const parsed = parseOptions(assignOptions, options);
  return findAssignment(pose(graph, parsed, { heedsFiles: true }), parsed);
}

/**
 * The same assignment as `assign`, found on a background thread. An abort stops that thread, and
 * rejects with the signal's reason.
 *
 * @example
 * await assignAsync(wishes, { prefer: 'low' }, { signal: AbortSignal.timeout(5000) });
 */
export async function assignAsync<User extends Label, Server extends Label>(
  graph: Graph<User, Server>,
  options: AssignOptions = {},
  controls: { signal?: AbortSignal | undefined } = {},
): Promise<Assignment<User, Server>> {
  const { signal } = parseOptions({ signal: schemas.signal }, controls);
  const parsed = parseOptions(assignOptions, options);
  const problem = pose(graph, parsed, { heedsFiles: true });
  const request = requestFor(problem, parsed, true);
  const outcome = await inBackground(
    (core) => core.startAssigning(request),
    (core, work) => core.finishAssigning(work, allocator),
    { signal },
  );
  return adoptAssignment(problem, outcome, parsed);
}
