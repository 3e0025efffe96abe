/** What counting and drawing the maximum matchings share. */

import type { Prefer } from '../../base/option-values.js';
import { type Graph, type Label, storageOf } from '../../graph/graph.js';
import { schemas } from '../../input/options.js';
import { minimumsIn } from '../minimums.js';
import { allowedGraph, preferOption } from '../preference.js';
import { copyBytes, type Problem, pose } from '../problem.js';
import { notesOnUnlisted, type QuotaOptions, quotaOptions } from '../quotas.js';

export interface SolutionOptions extends QuotaOptions {
  /** Only tells which infinite weights forbid their pairs. Default `'none'`. */
  prefer?: Prefer | undefined;
}

export interface SolutionProgress {
  /**
   * What `done` counts: the rounds of belief propagation, the sweeps that a chain tries between two
   * draws, or the finished draws. The end of the first two cannot be foreseen.
   */
  stage: 'preparing' | 'rounds' | 'sweeps' | 'draws';
  done: number;
}

export interface SolutionControls {
  /** An abort stops the thread, and rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
  onProgress?: ((progress: SolutionProgress) => void) | undefined;
}

export const solutionOptions = { ...quotaOptions, prefer: preferOption };
export const solutionControls = { signal: schemas.signal, onProgress: schemas.callback };

/** `bytesOf` gives the memory beside the solver's. The notes say what plays no part. */
export function poseSolutions<User extends Label, Server extends Label>(
  given: Graph<User, Server>,
  { z, quotas, prefer }: { z: number; quotas?: object | undefined; prefer?: Prefer | undefined },
  bytesOf: (graph: Graph) => number,
): [Problem<User, Server>, notes: string[]] {
  const { weights } = storageOf(given);
  const graph = allowedGraph(given, prefer);
  const forbidden = given.edges - graph.edges;
  const notes = [
    weights !== undefined &&
      weights.kind !== 'order' &&
      `the weights play no part: every pair counts alike${forbidden > 0 ? `, but an infinite one forbids ${forbidden}` : ''}`,
    minimumsIn(quotas) && 'the minimums play no part: a maximum matching may fall short of them',
  ].filter((note) => typeof note === 'string');
  const problem = pose(graph, { z, quotas, algorithm: 'auto' }, bytesOf(graph) + copyBytes(graph));
  return [problem, [...notesOnUnlisted(problem.places), ...notes]];
}
