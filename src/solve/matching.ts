import type { Algorithm } from '../base/option-values.js';
import type { Graph, Label } from '../graph/graph.js';
import { allocate, requireHeap } from '../host/memory.js';
import { native, type Solution } from '../host/native.js';
import { inBackground } from '../host/poll.js';
import { parseOptions, schemas } from '../input/options.js';
import { type Answer, type Result, unservedOf, viewOf, withToJson } from './answer.js';
import { textsOf } from './notes.js';
import { copyBytes, type Problem, pose, requireSolverMemory } from './problem.js';
import { type QuotaOptions, quotaOptions } from './quotas.js';

export interface MatchingOptions extends QuotaOptions {
  /** Default `'auto'`. */
  algorithm?: Algorithm | undefined;
}

export interface Matching<User extends Label = Label, Server extends Label = Label>
  extends Result<User, Server> {
  /** For each user's index, its server's index, or −1. */
  readonly assignment: Int32Array;
  /**
   * The proof: 1 for each server of a set T such that C = (the places of T) + (the users with a
   * server outside T). `null` for the heuristic.
   */
  readonly certificate: Uint8Array | null;
  /** The edges scanned: a running time that does not depend on the machine. */
  readonly work: number;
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
  answer: Answer<User, Server>,
  { assignment, certificate, pairs, notes, ...numbers }: Omit<Matching<User, Server>, 'toJSON'>,
): MatchingData<User, Server> {
  const { graph } = answer.problem;
  const bytes = HEAP_BYTES.user * graph.users + HEAP_BYTES.server * graph.servers;
  requireHeap('the matching as plain data', bytes);
  return {
    ...numbers,
    ...(notes.length > 0 && { notes }),
    assignment: Array.from(assignment),
    certificate: certificate && Array.from(certificate),
    pairs: [...pairs()],
    unserved: Array.from(unservedOf(answer), graph.userLabel),
  };
}

/** What a solver fills in. */
export type Filled = [assignment: Int32Array, certificate: Uint8Array];

export function arraysToFill({ graph }: Problem, certified = true): Filled {
  return [allocate(Int32Array, graph.users), allocate(Uint8Array, certified ? graph.servers : 0)];
}

const sameIndex = (index: number): number => index;

/** It also gets the fields of `more`. */
export function adoptMatching<User extends Label, Server extends Label, More extends object>(
  problem: Problem<User, Server>,
  { capacity, work, solveSeconds, certified = true }: Solution & { certified?: boolean },
  [servers, certificate]: Filled,
  more: More,
  notes = problem.notes,
): Matching<User, Server> & More {
  const answer = { problem, capacity, certified, userAt: sameIndex, servers, notes };
  const matching = viewOf(answer, {
    assignment: servers,
    certificate: certified ? certificate : null,
    unknownServers: problem.places.unknown,
    notes: textsOf(notes),
    work,
    solveSeconds,
    ...more,
  });
  return withToJson(matching, () => ({ ...more, ...dataOf(answer, matching) }));
}

/** It heeds only the servers' quotas. */
export function findMatching<User extends Label, Server extends Label>(
  problem: Problem<User, Server>,
  algorithm: Algorithm | 'min-degree',
): Matching<User, Server> {
  requireSolverMemory(problem, 0, algorithm);
  const certified = algorithm !== 'min-degree';
  const filled = arraysToFill(problem, certified);
  const solution = native((core) => core.solve(problem.arrays, algorithm, ...filled));
  return adoptMatching(problem, { ...solution, certified }, filled, {});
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
  const parsed = parseOptions(matchingOptions, options);
  return findMatching(pose(graph, parsed), parsed.algorithm);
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
  const parsed = parseOptions(matchingOptions, options);
  const problem = pose(graph, parsed);
  requireSolverMemory(problem, copyBytes(problem), parsed.algorithm);
  const filled = arraysToFill(problem);
  const solution = await inBackground(
    { kind: 'Solving', given: [problem.arrays, parsed.algorithm], filled },
    { signal },
  );
  return adoptMatching(problem, solution, filled, {});
}

/** The z-matching of the minimum-degree heuristic, in linear time. It may not be maximum. */
export function minimumDegreeMatching<User extends Label, Server extends Label>(
  graph: Graph<User, Server>,
  options: QuotaOptions = {},
): Matching<User, Server> {
  return findMatching(pose(graph, parseOptions(quotaOptions, options)), 'min-degree');
}
