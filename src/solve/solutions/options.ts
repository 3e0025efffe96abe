/** What counting and drawing the maximum matchings share. */

import type { Prefer } from '../../base/option-values.js';
import { storageOf } from '../../graph/graph.js';
import { schemas } from '../../input/options.js';
import { type Note, noteIf } from '../notes.js';
import { preferOption } from '../preference.js';
import type { Problem } from '../problem.js';
import { notesOnUnlisted, type QuotaOptions, quotaOptions } from '../quotas.js';

export interface SolutionOptions extends QuotaOptions {
  /** Only tells which infinite weights forbid their pairs. Default `'none'`. */
  prefer?: Prefer | undefined;
}

export interface SolutionProgress {
  /**
   * What `done` counts: the rounds of belief propagation, the moves for each user that a chain tries
   * between two draws, or the finished draws. The end of the first two cannot be foreseen.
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

/** They say what plays no part. */
export function notesOnSolutions({ given, graph, places, listsMinimums }: Problem): Note[] {
  const { weights } = storageOf(given);
  const forbidden = given.edges - graph.edges;
  const onWeights = `the weights play no part: every pair counts alike${forbidden > 0 ? `, but an infinite one forbids ${forbidden}` : ''}`;
  const onMinimums = 'the minimums play no part: a maximum matching may fall short of them';
  return [
    ...notesOnUnlisted(places),
    ...noteIf(weights && weights.kind !== 'order', 'unused-weights', onWeights),
    ...noteIf(listsMinimums, 'unused-minimums', onMinimums),
  ];
}
