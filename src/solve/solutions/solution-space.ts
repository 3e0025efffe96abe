/** How many maximum matchings there are, and what a uniform draw gives each user. */

import type { Graph, Label } from '../../graph/graph.js';
import { allocate } from '../../host/memory.js';
import { type Counted, native } from '../../host/native.js';
import { inBackground } from '../../host/poll.js';
import { parseOptions } from '../../input/options.js';
import { noteIf, textsOf } from '../notes.js';
import { copyBytes, type Problem, pose, requireSolverMemory } from '../problem.js';
import {
  notesOnSolutions,
  type SolutionControls,
  type SolutionOptions,
  solutionControls,
  solutionOptions,
} from './options.js';

/** Logarithms are natural ones. */
export interface SolutionSpace {
  /** The number of users that each maximum matching serves, C. */
  capacity: number;
  /** The logarithm of the number of maximum matchings. */
  logCount: number;
  /** That number, or `null` if it is an estimate or too large to be sure of its last digit. */
  count: number | null;
  /** Whether every piece was counted exactly. Otherwise all but `capacity` are estimates. */
  exact: boolean;
  /** Whether belief propagation came to rest wherever it ran. */
  converged: boolean;
  /** Its most rounds on one piece; 0 if all is exact. */
  rounds: number;
  /** The logarithm of the number of clusters: sets of matchings that moves of one user connect. */
  logClusters: number;
  /** That number, or `null` as for `count`. */
  clusters: number | null;
  /** Whether the clusters are counted exactly, which they often are where the matchings are not. */
  clustersExact: boolean;
  /** The mean share of their pairs that two uniform draws have in common; 1 if there are none. */
  overlap: number;
  /** For each user's index, its chance of being served in a uniform draw. */
  chances: Float64Array;
  /** The labels in `quotas` that no server has. They play no part. */
  unknownServers: readonly Label[];
  /** What a user should know. */
  notes: string[];
}

function chancesToFill(problem: Problem): Float64Array {
  const { users, servers, edges } = problem.graph;
  const bytes = native((core) => core.counterBytes(users, servers, edges));
  requireSolverMemory(problem, bytes + copyBytes(problem));
  return allocate(Float64Array, users);
}

function adopt(problem: Problem, counted: Counted, chances: Float64Array): SolutionSpace {
  const { count = null, clusters = null, converged, rounds } = counted;
  const warning = `belief propagation did not converge in ${rounds} rounds, so the count, the overlap and the chances may be far off`;
  const notes = textsOf([
    ...notesOnSolutions(problem),
    ...noteIf(!converged, 'not-converged', warning),
  ]);
  return { ...counted, count, clusters, chances, unknownServers: problem.places.unknown, notes };
}

export async function countInBackground(
  problem: Problem,
  controls: SolutionControls,
): Promise<SolutionSpace> {
  const chances = chancesToFill(problem);
  const counted = await inBackground(
    { kind: 'Counting', given: [problem.arrays], filled: [chances] },
    controls,
  );
  return adopt(problem, counted, chances);
}

/**
 * Counts the maximum matchings: exactly on trees and small pieces, and by belief propagation on the
 * rest. Time and memory are linear in the size of the graph.
 *
 * @example
 * const graph = graphFromEdges([['ann', 'monday'], ['bo', 'monday'], ['cy', 'monday']]);
 * solutionSpace(graph, { z: 2 }); // count: 3, and each of the chances is 2/3
 */
export function solutionSpace(graph: Graph, options: SolutionOptions = {}): SolutionSpace {
  const problem = pose(graph, parseOptions(solutionOptions, options));
  const chances = chancesToFill(problem);
  const counted = native((core) => core.countSolutions(problem.arrays, chances));
  return adopt(problem, counted, chances);
}

/** The same as `solutionSpace`, on a background thread. */
export async function solutionSpaceAsync(
  graph: Graph,
  options: SolutionOptions = {},
  controls: SolutionControls = {},
): Promise<SolutionSpace> {
  const checked = parseOptions(solutionControls, controls);
  return countInBackground(pose(graph, parseOptions(solutionOptions, options)), checked);
}
