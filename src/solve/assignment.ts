/** The result of `assign`. */

import { type Graph, type Label, storageOf } from '../graph/graph.js';
import { allocate, requireHeap } from '../host/memory.js';
import type { Assigned } from '../host/native.js';
import { withToJson } from './answer.js';
import type { Minimums } from './minimums.js';
import type { Preference, WeightName } from './preference.js';
import type { Places, Sources } from './quotas.js';

export interface Assignment<User extends Label = Label, Server extends Label = Label> {
  /** The number of pairs. */
  readonly capacity: number;
  /** The smaller of the places and of the sum of the users' quotas. */
  readonly maxCapacity: number;
  /** The free places, and the servers that the users lack. */
  readonly energy: number;
  /** Always true: a checker has proved each aim but the draw. */
  readonly certified: true;
  /** The total if low is good, or else `null`. */
  readonly cost: number | null;
  /** The total if high is good, or else `null`. */
  readonly score: number | null;
  /** The highest cost or the lowest score of any pair. */
  readonly worst: number | null;
  /** How many pairs have each weight; `null` unless those are ranks, or few whole numbers. */
  readonly ranks: Readonly<Record<number, number>> | null;
  /** No total is better by more than this. It is 0 for decimals as people type them. */
  readonly tolerance: number;
  /** Pair i joins user `pairUsers[i]` to server `pairServers[i]`, by index. The users ascend. */
  readonly pairUsers: Uint32Array;
  readonly pairServers: Uint32Array;
  /** `null` if no weights were used. */
  readonly pairWeights: Float64Array | null;
  /** For each user's index, its server's index, or −1; `null` if a user may take several. */
  readonly assignment: Int32Array | null;
  /** For each server's index, the number of its users. */
  readonly loads: Uint32Array;
  /** The labels in `quotas` that no server has. They play no part. */
  readonly unknownServers: readonly Label[];
  /** The same for `userQuotas`. */
  readonly unknownUsers: readonly Label[];
  /** Which weights were used, and what else a user should know. */
  readonly notes: readonly string[];
  /** From the adjacency lists to the finished assignment, without the check. */
  readonly solveSeconds: number;
  /** The pairs, by label. */
  pairs(): IterableIterator<[User, Server]>;
  /** A copy without functions, for `postMessage`. `JSON.stringify` calls it by itself. */
  toJSON(): AssignmentData<User, Server>;
}

type Arrays = 'pairUsers' | 'pairServers' | 'pairWeights' | 'assignment' | 'loads';

/** An assignment as plain data, with its labels. */
export interface AssignmentData<User extends Label = Label, Server extends Label = Label>
  extends Omit<Assignment, Arrays | 'pairs' | 'toJSON'> {
  pairs: [User, Server][];
  pairWeights: number[] | null;
  assignment: number[] | null;
  loads: number[];
  /** The users without any server. */
  unserved: User[];
}

/** What an assignment is the answer to. */
export interface Task<User extends Label = Label, Server extends Label = Label>
  extends Preference<User, Server> {
  places: Places;
  wants: Places;
  minimums: Minimums;
  sources: Sources;
}

/** Whole weights that lie further apart are not counted, unless they are ranks. */
const WIDEST_SCALE = 100;
/** For a pair with its two labels, and for an entry of a list of numbers. */
const HEAP_BYTES = { pair: 160, node: 8 };

function isOnScale(weights: Float64Array): boolean {
  let [least, most] = [Infinity, -Infinity];
  for (let edge = 0; edge < weights.length; edge++) {
    const weight = weights[edge] as number;
    if (weight < least) least = weight;
    if (weight > most) most = weight;
    if (!Number.isInteger(weight) || most - least > WIDEST_SCALE) return false;
  }
  return true;
}

function weigh(
  { name, values }: { name: WeightName; values: Float64Array },
  { edges, total, resolution }: Assigned,
): Pick<Assignment, 'cost' | 'score' | 'worst' | 'ranks' | 'tolerance' | 'pairWeights'> {
  const pairWeights = allocate(Float64Array, edges.length);
  const sign = name === 'score' ? -1 : 1;
  let worst = -Infinity;
  for (let pair = 0; pair < edges.length; pair++) {
    const weight = (values[edges[pair] as number] as number) + 0; // −0 becomes 0.
    pairWeights[pair] = weight;
    if (sign * weight > worst) worst = sign * weight;
  }
  const ranks: Record<number, number> | null = name === 'rank' || isOnScale(values) ? {} : null;
  if (ranks) for (const weight of pairWeights) ranks[weight] = (ranks[weight] ?? 0) + 1;
  return {
    cost: name === 'score' ? null : total,
    score: name === 'score' ? total : null,
    worst: edges.length > 0 ? sign * worst : null,
    ranks,
    // Two assignments' weights are each off by half a step.
    tolerance: resolution * edges.length,
    pairWeights,
  };
}

const UNWEIGHTED = {
  cost: null,
  score: null,
  worst: null,
  ranks: null,
  tolerance: 0,
  pairWeights: null,
};

function endsOf(
  { graph, wants }: Task,
  edges: Uint32Array,
): Pick<Assignment, 'pairUsers' | 'pairServers' | 'assignment' | 'loads'> {
  const { offsets, neighbours } = storageOf(graph);
  const pairUsers = allocate(Uint32Array, edges.length);
  const pairServers = allocate(Uint32Array, edges.length);
  const loads = allocate(Uint32Array, graph.servers);
  const isOneEach = wants.quotas.every((quota) => quota <= 1);
  const assignment = isOneEach ? allocate(Int32Array, graph.users).fill(-1) : null;
  for (let pair = 0, user = 0; pair < edges.length; pair++) {
    const edge = edges[pair] as number;
    while ((offsets[user + 1] as number) <= edge) user++;
    const server = neighbours[edge] as number;
    pairUsers[pair] = user;
    pairServers[pair] = server;
    loads[server] = (loads[server] as number) + 1;
    if (assignment) assignment[user] = server;
  }
  return { pairUsers, pairServers, assignment, loads };
}

function dataOf<User extends Label, Server extends Label>(
  graph: Graph<User, Server>,
  result: Omit<Assignment<User, Server>, 'toJSON'>,
): AssignmentData<User, Server> {
  const { pairUsers, pairServers, pairWeights, assignment, loads, pairs, ...numbers } = result;
  const bytes = HEAP_BYTES.pair * (result.capacity + graph.users) + HEAP_BYTES.node * graph.servers;
  requireHeap('the assignment as plain data', bytes);
  const unserved: User[] = [];
  for (let user = 0, pair = 0; user < graph.users; user++) {
    if (pairUsers[pair] !== user) unserved.push(graph.userLabel(user));
    while (pairUsers[pair] === user) pair++;
  }
  return {
    ...numbers,
    pairs: [...pairs()],
    pairWeights: pairWeights && Array.from(pairWeights),
    assignment: assignment && Array.from(assignment),
    loads: Array.from(loads),
    unserved,
  };
}

export function adoptAssignment<User extends Label, Server extends Label>(
  task: Task<User, Server>,
  found: Assigned,
): Assignment<User, Server> {
  const { graph, weights, places, wants, sources } = task;
  const capacity = found.edges.length;
  const weighed = weights ? weigh(weights, found) : UNWEIGHTED;
  const ends = endsOf(task, found.edges);
  const rounding = `the weights have too many digits to be compared exactly; the total is within ${weighed.tolerance.toPrecision(2)} of the best`;
  const result = {
    capacity,
    maxCapacity: Math.min(wants.total, places.total),
    energy: places.total + wants.total - 2 * capacity,
    certified: true as const,
    ...weighed,
    ...ends,
    unknownServers: places.unknown,
    unknownUsers: wants.unknown,
    notes: weighed.tolerance > 0 ? [...task.notes, rounding] : task.notes,
    solveSeconds: found.solveSeconds,
    *pairs(): IterableIterator<[User, Server]> {
      for (const [pair, user] of ends.pairUsers.entries()) {
        yield [graph.userLabel(user), graph.serverLabel(ends.pairServers[pair] as number)];
      }
    },
  };
  const origin = { graph, sources, weightName: weights?.name, places };
  return withToJson(result, origin, () => dataOf(graph, result));
}
