/** The result of `assign`. */

import type { Label } from '../graph/graph.js';
import { allocate, requireHeap } from '../host/memory.js';
import type { Assigned, ShortGroups } from '../host/native.js';
import type { Aims } from './aims.js';
import {
  type Answer,
  type Result,
  unservedOf,
  viewOf,
  type Weighed,
  withToJson,
} from './answer.js';
import { unmetMinimums } from './minimums.js';
import { noteIf, textsOf } from './notes.js';
import type { WeightName } from './preference.js';
import { type Problem, takesSeveral } from './problem.js';

export interface Assignment<User extends Label = Label, Server extends Label = Label>
  extends Result<User, Server>,
    Weighed {
  /** Always true: a checker has proved each aim but the draw. */
  readonly certified: true;
  /** Pair i joins user `pairUsers[i]` to server `pairServers[i]`, by index. The users ascend. */
  readonly pairUsers: Uint32Array;
  readonly pairServers: Uint32Array;
  /** For each user's index, its server's index, or −1; `null` if a user may take several. */
  readonly assignment: Int32Array | null;
  /** For each server's index, the number of its users. */
  readonly loads: Uint32Array;
  /** The labels in `userQuotas` that no user has. They play no part. */
  readonly unknownUsers: readonly Label[];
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
): Weighed {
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
  problem: Problem,
  edges: Uint32Array,
): Pick<Assignment, 'pairUsers' | 'pairServers' | 'assignment' | 'loads'> {
  const [{ graph }, { offsets, neighbours }] = [problem, problem.arrays];
  const pairUsers = allocate(Uint32Array, edges.length);
  const pairServers = allocate(Uint32Array, edges.length);
  const loads = allocate(Uint32Array, graph.servers);
  const assignment = takesSeveral(problem) ? null : allocate(Int32Array, graph.users).fill(-1);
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
  answer: Answer<User, Server>,
  result: Omit<Assignment<User, Server>, 'toJSON'>,
): AssignmentData<User, Server> {
  const { pairUsers, pairServers, pairWeights, assignment, loads, pairs, ...numbers } = result;
  const { graph } = answer.problem;
  const bytes = HEAP_BYTES.pair * (result.capacity + graph.users) + HEAP_BYTES.node * graph.servers;
  requireHeap('the assignment as plain data', bytes);
  return {
    ...numbers,
    pairs: [...pairs()],
    pairWeights: pairWeights && Array.from(pairWeights),
    assignment: assignment && Array.from(assignment),
    loads: Array.from(loads),
    unserved: Array.from(unservedOf(answer), graph.userLabel),
  };
}

export function adoptAssignment<User extends Label, Server extends Label>(
  problem: Problem<User, Server>,
  found: Assigned | ShortGroups,
  { objective }: Aims,
): Assignment<User, Server> {
  const { graph, weights, places, wants, minimums } = problem;
  if ('missing' in found) throw unmetMinimums(graph, minimums, found);
  if (minimums.unnamed.length > 0) throw unmetMinimums(graph, minimums);
  const weighed = weights ? weigh(weights, found) : UNWEIGHTED;
  const ends = endsOf(problem, found.edges);
  const unused = '--objective worst plays no part, since no weights are used';
  const rounding = `the weights have too many digits to be compared exactly; the total is within ${weighed.tolerance.toPrecision(2)} of the best`;
  const answer: Answer<User, Server> = {
    problem,
    capacity: found.edges.length,
    certified: true,
    userAt: (pair) => ends.pairUsers[pair],
    servers: ends.pairServers,
    weighed: weights && { name: weights.name, ...weighed },
    loads: ends.loads,
    notes: [
      ...problem.notes,
      ...noteIf(objective === 'worst' && !weights, 'unused-objective', unused),
      ...noteIf(weighed.tolerance > 0, 'rounded-weights', rounding),
    ],
  };
  const result = viewOf(answer, {
    certified: true as const,
    ...weighed,
    ...ends,
    unknownServers: places.unknown,
    unknownUsers: wants.unknown,
    notes: textsOf(answer.notes),
    solveSeconds: found.solveSeconds,
  });
  return withToJson(result, () => dataOf(answer, result));
}
