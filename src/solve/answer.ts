/** What any solver found. A `Matching` and an `Assignment` are two public views of it. */

import { ZMatchError } from '../base/errors.js';
import { ANSWER } from '../base/keys.js';
import type { Label } from '../graph/graph.js';
import { show } from '../input/options.js';
import type { Settled } from './engine/plainly.js';
import type { Note } from './notes.js';
import type { WeightName } from './preference.js';
import type { Problem } from './problem.js';

export interface Answer<User extends Label = Label, Server extends Label = Label> {
  problem: Problem<User, Server>;
  capacity: number;
  certified: boolean;
  /** Entry i joins user `userAt(i)` to server `servers[i]`, unless that is −1. The users ascend. */
  userAt(entry: number): number | undefined;
  servers: Int32Array | Uint32Array;
  /** With rounds: that of each entry, from 1. */
  rounds?: Uint32Array | undefined;
  /** If weights were used. */
  weighed?: (Weighed & { name: WeightName }) | undefined;
  /** For each server and round, if there was an aim beyond the size. */
  loads?: Uint32Array;
  ruled?: Settled['ruled'];
  notes: readonly Note[];
}

export interface Weighed {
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
  /** For each pair, or NaN if it is no wish; `null` if no weights were used. */
  readonly pairWeights: Float64Array | null;
}

/** What a matching and an assignment share. */
export interface Result<User extends Label = Label, Server extends Label = Label> {
  /** The number of pairs, C. */
  readonly capacity: number;
  /** The smaller of the places, zS, and of the pairs that the users want, N. */
  readonly maxCapacity: number;
  /** zS + N − 2C: the free places, and the servers that the users lack. */
  readonly energy: number;
  /** Whether a checker has proved each aim but the draw. That of the heuristic or of an integer programme is not certified. */
  readonly certified: boolean;
  /** The labels in `quotas` that no server has. They play no part. */
  readonly unknownServers: readonly Label[];
  /** What a user should know, such as the weights that were used, or the servers without quota. */
  readonly notes: readonly string[];
  /** From the adjacency lists to the finished pairs, without the check. */
  readonly solveSeconds: number;
  /** The pairs, by label. */
  pairs(): IterableIterator<[User, Server]>;
}

export function answerOf(result: Result): Answer {
  const answer = (result as { [ANSWER]?: Answer } | undefined)?.[ANSWER];
  if (answer !== undefined) return answer;
  const message = `expected a matching from maximumMatching or its like, not ${show(result)}`;
  throw new ZMatchError('invalid-option', message);
}

/** The users without any server. */
export function* unservedOf({ problem, userAt, servers }: Answer): Generator<number> {
  for (let user = 0, entry = 0; user < problem.graph.users; user++) {
    if (userAt(entry) !== user || servers[entry] === -1) yield user;
    while (userAt(entry) === user) entry++;
  }
}

/** `toJSON` is not enumerable, or the JSON of `{ ...result, more }` would lose `more`. */
export function withToJson<Fields extends object, Data>(
  fields: Fields,
  toJSON: () => Data,
): Fields & { toJSON(): Data } {
  const method = { value: toJSON, writable: true, configurable: true };
  return Object.defineProperty(fields, 'toJSON', method) as Fields & { toJSON(): Data };
}

/** A result for users: the answer's totals and pairs, around the `fields` of its own view. */
export function viewOf<User extends Label, Server extends Label, Fields extends object>(
  answer: Answer<User, Server>,
  fields: Fields,
): Omit<Result<User, Server>, 'unknownServers' | 'notes' | 'solveSeconds'> & Fields {
  const { problem, capacity, certified, userAt, servers } = answer;
  const { graph, places, wants } = problem;
  const result = {
    capacity,
    maxCapacity: Math.min(wants.total, places.total),
    energy: places.total + wants.total - 2 * capacity,
    certified,
    ...fields,
    *pairs(): IterableIterator<[User, Server]> {
      for (const [entry, server] of servers.entries()) {
        if (server >= 0)
          yield [graph.userLabel(userAt(entry) as number), graph.serverLabel(server)];
      }
    },
  };
  return Object.defineProperty(result, ANSWER, { value: answer });
}
