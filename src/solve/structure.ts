import { type Graph, storageOf } from '../graph/graph.js';
import { allocate } from '../host/memory.js';
import { native } from '../host/native.js';
import { parseOptions } from '../input/options.js';
import { pose, requireSolverMemory } from './problem.js';
import { type QuotaOptions, quotaOptions } from './quotas.js';

/** The arrays hold 1 or 0 for each user's index. A graph without users has shares of 0. */
export interface Structure {
  /** The users that the two reductions that never lose optimality leave with a choice. */
  core: Uint8Array;
  coreFraction: number;
  /** The backbone: the users that every maximum matching serves, by the same server. */
  frozen: Uint8Array;
  frozenFraction: number;
}

/**
 * The core and the backbone of a graph, in linear time after one solve.
 *
 * @example
 * structure(generateGraph({ users: 2e6, k: 2.44 }), { z: 2 }).coreFraction; // about 0.40
 */
export function structure(graph: Graph, options: QuotaOptions = {}): Structure {
  storageOf(graph);
  const { users, servers, edges } = graph;
  const problem = pose(graph, parseOptions(quotaOptions, options));
  const bytes = native((binding) => binding.structureBytes(users, servers, edges));
  requireSolverMemory(problem, bytes);
  const [core, frozen] = [allocate(Uint8Array, users), allocate(Uint8Array, users)];
  native((binding) => binding.structure(problem.arrays, core, frozen));
  const share = (marks: Uint8Array): number => users && marks.reduce((a, b) => a + b, 0) / users;
  return { core, coreFraction: share(core), frozen, frozenFraction: share(frozen) };
}
