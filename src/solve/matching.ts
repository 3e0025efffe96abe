import type { Algorithm } from '../base/option-values.js';
import type { Graph, Label } from '../graph/graph.js';
import { allocate, requireHeap } from '../host/memory.js';
import { native, type Solution } from '../host/native.js';
import { untilDone } from '../host/poll.js';
import { parseOptions, schemas } from '../input/options.js';
import { withToJson } from './answer.js';
import { copyBytes, type Problem, pose } from './problem.js';
import { notesOnUnlisted, type QuotaOptions, quotaOptions } from './quotas.js';

export interface MatchingOptions extends QuotaOptions {
  /** Default `'auto'`. */
  algorithm?: Algorithm | undefined;
}

export interface Matching<User extends Label = Label, Server extends Label = Label> {
  /** The number of users served, C. */
  readonly capacity: number;
  /** The smaller of N and the number of places, zS, which no graph of this size exceeds. */
  readonly maxCapacity: number;
  /** zS + N − 2C: the free seats and the unserved users. */
  readonly energy: number;
  /** Whether a checker proved that no matching is larger. The heuristic's is never certified. */
  readonly certified: boolean;
  /** For each user's index, its server's index, or −1. */
  readonly assignment: Int32Array;
  /**
   * The proof: 1 for each server of a set T such that C = (the places of T) + (the users with a
   * server outside T). `null` for the heuristic.
   */
  readonly certificate: Uint8Array | null;
  /** The labels in `quotas` that no server has. They play no part. */
  readonly unknownServers: readonly Label[];
  /** What a user should know, such as the servers that `quotas` lacks. */
  readonly notes: readonly string[];
  /** The edges scanned: a running time that does not depend on the machine. */
  readonly work: number;
  /** From the adjacency lists to the finished matching, without the check. */
  readonly solveSeconds: number;
  /** The served users with their servers, by label. */
  pairs(): IterableIterator<[User, Server]>;
  /** A copy without functions, for `postMessage`. `JSON.stringify` calls it by itself. */
  toJSON(): MatchingData<User, Server>;
}

/** A matching as plain data, with its labels. */
export interface MatchingData<User extends Label = Label, Server extends Label = Label>
  extends Omit<Matching, 'assignment' | 'certificate' | 'notes' | 'pairs' | 'toJSON'> {
  /** Only if there are any. */
  notes?: readonly string[];
  assignment: number[];
  certificate: number[] | null;
  /** The served users with their servers. */
  pairs: [User, Server][];
  /** The other users. */
  unserved: User[];
}

/** For a pair with its two labels, and for an entry of a list of numbers. */
const HEAP_BYTES = { user: 160, server: 8 };

function dataOf<User extends Label, Server extends Label>(
  graph: Graph<User, Server>,
  { assignment, certificate, pairs, notes, ...numbers }: Omit<Matching<User, Server>, 'toJSON'>,
): MatchingData<User, Server> {
  const bytes = HEAP_BYTES.user * graph.users + HEAP_BYTES.server * graph.servers;
  requireHeap('the matching as plain data', bytes);
  const servers = Array.from(assignment);
  return {
    ...numbers,
    ...(notes.length > 0 && { notes }),
    assignment: servers,
    certificate: certificate && Array.from(certificate),
    pairs: [...pairs()],
    unserved: servers.flatMap((server, user) => (server < 0 ? [graph.userLabel(user)] : [])),
  };
}

/** What a solver fills in. */
export type Results = [assignment: Int32Array, certificate: Uint8Array];

export function resultsFor({ graph, algorithm }: Problem): Results {
  const marks = algorithm === 'min-degree' ? 0 : graph.servers;
  return [allocate(Int32Array, graph.users), allocate(Uint8Array, marks)];
}

/** It also gets the fields of `more`. */
export function adoptMatching<User extends Label, Server extends Label, More extends object>(
  problem: Problem<User, Server>,
  { capacity, work, solveSeconds }: Solution,
  [assignment, certificate]: Results,
  more: More,
): Matching<User, Server> & More {
  const { graph, places, algorithm, sources } = problem;
  const certified = algorithm !== 'min-degree';
  const matching = {
    capacity,
    maxCapacity: Math.min(graph.users, places.total),
    energy: places.total + graph.users - 2 * capacity,
    certified,
    assignment,
    certificate: certified ? certificate : null,
    unknownServers: places.unknown,
    notes: notesOnUnlisted(places),
    work,
    solveSeconds,
    ...more,
    *pairs(): IterableIterator<[User, Server]> {
      for (const [user, server] of assignment.entries()) {
        if (server >= 0) yield [graph.userLabel(user), graph.serverLabel(server)];
      }
    },
  };
  const origin = { graph, sources, places };
  return withToJson(matching, origin, () => ({ ...more, ...dataOf(graph, matching) }));
}

function solve<User extends Label, Server extends Label>(
  problem: Problem<User, Server>,
): Matching<User, Server> {
  const results = resultsFor(problem);
  const solution = native((core) => core.solve(...problem.arrays, problem.algorithm, ...results));
  return adoptMatching(problem, solution, results, {});
}

const matchingOptions = { ...quotaOptions, algorithm: schemas.algorithm };

/**
 * A maximum z-matching, checked against its certificate before it is returned.
 *
 * @example
 * const shifts = graphFromEdges([['ann', 'monday'], ['bo', 'monday'], ['bo', 'friday']]);
 * [...maximumMatching(shifts, { z: 1 }).pairs()]; // [['ann', 'monday'], ['bo', 'friday']]
 */
export function maximumMatching<User extends Label, Server extends Label>(
  graph: Graph<User, Server>,
  options: MatchingOptions = {},
): Matching<User, Server> {
  return solve(pose(graph, parseOptions(matchingOptions, options)));
}

/**
 * The same matching as `maximumMatching`, found on a background thread. An abort stops that
 * thread, and rejects with the signal's reason.
 *
 * @example
 * await maximumMatchingAsync(graph, { z: 2 }, { signal: AbortSignal.timeout(5000) });
 */
export async function maximumMatchingAsync<User extends Label, Server extends Label>(
  graph: Graph<User, Server>,
  options: MatchingOptions = {},
  controls: { signal?: AbortSignal | undefined } = {},
): Promise<Matching<User, Server>> {
  const { signal } = parseOptions({ signal: schemas.signal }, controls);
  const problem = pose(graph, parseOptions(matchingOptions, options), copyBytes(graph));
  signal?.throwIfAborted();
  const results = resultsFor(problem);
  const solving = native((core) => core.startSolving(...problem.arrays, problem.algorithm));
  const poll = (): Solution | null => native(() => solving.poll(...results));
  return adoptMatching(problem, await untilDone(solving, poll, signal), results, {});
}

/** The z-matching of the minimum-degree heuristic, in linear time. It may not be maximum. */
export function minimumDegreeMatching<User extends Label, Server extends Label>(
  graph: Graph<User, Server>,
  options: QuotaOptions = {},
): Matching<User, Server> {
  return solve(pose(graph, { ...parseOptions(quotaOptions, options), algorithm: 'min-degree' }));
}
