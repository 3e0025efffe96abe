/** The result of `assign`. */

import type { Label } from '../graph/graph.js';
import { allocate, requireHeap } from '../host/memory.js';
import type { Aims } from './aims.js';
import {
  type Answer,
  type Result,
  unservedOf,
  viewOf,
  type Weighed,
  withToJson,
} from './answer.js';
import type { Settled } from './engine/plainly.js';
import { noteIf, textsOf } from './notes.js';
import { signOf, type WeightName } from './preference.js';
import { type Problem, takesSeveral } from './problem.js';
import type { Explained } from './reasons/among-best.js';
import type { Why } from './reasons/why.js';
import type { Rules } from './rules/options.js';
import type { RuleFields } from './rules/rule.js';

/** What `explain` and `why` add. */
export interface Reasons<User extends Label = Label, Server extends Label = Label>
  extends Partial<Explained<User, Server>> {
  why?: Why<User, Server>;
}

/** What each value of `prefer` makes of an assignment's totals. */
export interface Totals {
  low: { readonly cost: number; readonly score: null; readonly pairWeights: Float64Array };
  high: { readonly cost: null; readonly score: number; readonly pairWeights: Float64Array };
  none: { readonly [Field in 'cost' | 'score' | 'worst' | 'ranks' | 'pairWeights']: null };
}

export interface Assignment<User extends Label = Label, Server extends Label = Label>
  extends Result<User, Server>,
    Weighed,
    Readonly<RuleFields<User, Server> & Reasons<User, Server>> {
  /** Whether our own checker has proved each aim but the draw: always, but for groups, slots, closing and rounds. */
  readonly certified: boolean;
  /** With any rule: 0 if it is proved best, or else by what share an aim might still improve. */
  readonly gap?: number;
  /** True if the graph has weights, and they played no part since `prefer` was not given. */
  readonly unusedWeights: boolean;
  /** The users without any server. */
  readonly unserved: readonly User[];
  /** With `rounds`: each pair's round, from 1. */
  readonly pairRounds?: Uint32Array;
  /** Servers that only the quotas name, and that a rule needs. Their indices follow the graph's. */
  readonly addedServers?: readonly Label[];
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

type Arrays = 'pairUsers' | 'pairServers' | 'pairWeights' | 'pairRounds' | 'assignment' | 'loads';

/** An assignment as plain data, with its labels. */
export interface AssignmentData<User extends Label = Label, Server extends Label = Label>
  extends Omit<Assignment, Arrays | 'pairs' | 'unserved' | 'toJSON'> {
  pairs: [User, Server][];
  pairWeights: number[] | null;
  pairRounds?: number[];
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
  pairWeights: Float64Array,
  { total, resolution }: Settled,
): Weighed {
  const sign = signOf(name);
  const ranks: Record<number, number> | null = name === 'rank' || isOnScale(values) ? {} : null;
  let worst = -Infinity;
  for (let pair = 0; pair < pairWeights.length; pair++) {
    const weight = pairWeights[pair] as number;
    if (sign * weight > worst) worst = sign * weight;
    if (ranks && !Number.isNaN(weight)) ranks[weight] = (ranks[weight] ?? 0) + 1;
  }
  return {
    cost: name === 'score' ? null : total,
    score: name === 'score' ? total : null,
    worst: worst > -Infinity ? sign * worst : null,
    ranks,
    // Two assignments' weights are each off by half a step.
    tolerance: resolution * pairWeights.length,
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
  { users, servers }: Settled,
): Pick<Assignment, 'pairUsers' | 'pairServers' | 'assignment' | 'loads'> {
  const { graph } = problem;
  const loads = allocate(Uint32Array, graph.servers);
  const assignment = takesSeveral(problem) ? null : allocate(Int32Array, graph.users).fill(-1);
  for (let pair = 0; pair < users.length; pair++) {
    const server = servers[pair] as number;
    loads[server] = (loads[server] as number) + 1;
    if (assignment) assignment[users[pair] as number] = server;
  }
  return { pairUsers: users, pairServers: servers, assignment, loads };
}

function dataOf({ problem: { graph } }: Answer, result: Assignment): AssignmentData {
  const bytes = HEAP_BYTES.pair * (result.capacity + graph.users) + HEAP_BYTES.node * graph.servers;
  requireHeap('the assignment as plain data', bytes);
  const {
    pairUsers,
    pairServers,
    pairWeights,
    pairRounds,
    assignment,
    loads,
    pairs,
    unserved,
    ...numbers
  } = result;
  return {
    ...numbers,
    pairs: [...pairs()],
    pairWeights: pairWeights && Array.from(pairWeights),
    ...(pairRounds && { pairRounds: Array.from(pairRounds) }),
    assignment: assignment && Array.from(assignment),
    loads: Array.from(loads),
    unserved: [...unserved],
  };
}

/** Most callers never look at them, and their labels may be many. */
function withUnserved<Fields extends object>(
  fields: Fields,
  answer: Answer,
): Fields & Pick<Assignment, 'unserved'> {
  let unserved: Label[] | undefined;
  const get = (): Label[] => {
    unserved ??= Array.from(unservedOf(answer), answer.problem.graph.userLabel);
    return unserved;
  };
  return Object.defineProperty(fields, 'unserved', {
    get,
    enumerable: true,
    configurable: true,
  }) as Fields & Pick<Assignment, 'unserved'>;
}

export function adoptAssignment(
  posed: Problem,
  settled: Settled,
  { objective = 'sum', rounds }: Aims & Rules,
  reasons: Reasons = {},
): Assignment {
  const { ruled } = settled;
  const problem = ruled ? { ...posed, places: { ...posed.places, total: ruled.places } } : posed;
  const { weights, places, wants, addedServers } = problem;
  const weighed =
    weights && settled.weights ? weigh(weights, settled.weights, settled) : UNWEIGHTED;
  const ends = endsOf(problem, settled);
  const unused = `\`objective: '${objective}'\` plays no part, since no weights are used`;
  const rounding = `the weights have too many digits to be compared exactly; the total is within ${weighed.tolerance.toPrecision(2)} of the best`;
  const pairRounds =
    rounds === undefined ? undefined : ruled?.outcome.rounds.map((round) => round + 1);
  const answer: Answer = {
    problem,
    capacity: settled.users.length,
    certified: ruled?.certified ?? true,
    userAt: (pair) => ends.pairUsers[pair],
    servers: ends.pairServers,
    rounds: pairRounds,
    weighed: weights && { name: weights.name, ...weighed },
    loads: ruled?.outcome.loads ?? ends.loads,
    ruled,
    notes: [
      ...problem.notes,
      ...settled.notes,
      ...noteIf(objective !== 'sum' && !weights, 'unused-objective', unused),
      ...noteIf(weighed.tolerance > 0, 'rounded-weights', rounding),
    ],
  };
  const view = viewOf(answer, {
    ...weighed,
    ...ends,
    ...(pairRounds && { pairRounds }),
    ...ruled?.fields,
    ...reasons,
    ...(addedServers && { addedServers }),
    unusedWeights: problem.notes.some(({ kind }) => kind === 'unused-weights'),
    unknownServers: places.unknown,
    unknownUsers: wants.unknown,
    notes: textsOf(answer.notes),
    solveSeconds: settled.solveSeconds,
  });
  const result: Assignment = withToJson(withUnserved(view, answer), () => dataOf(answer, result));
  return result;
}
