/** How alike draws are. */

import { mean } from '../../fits/statistics.js';
import type { Draw } from './sample-matchings.js';

/** The share of their pairs that two maximum matchings of one graph have in common; 1 if they have none. */
export function overlapOf(first: Int32Array, second: Int32Array): number {
  let [shared, served] = [0, 0];
  for (let user = 0; user < first.length; user++) {
    if ((first[user] as number) < 0) continue;
    served++;
    if (first[user] === second[user]) shared++;
  }
  return served === 0 ? 1 : shared / served;
}

export interface DrawFacts extends Pick<Draw, 'exact' | 'mixed' | 'sweeps' | 'certified'> {
  samples: number;
  seed: number;
  /** Of the first draw with the second, the third with the fourth, and so on. */
  overlap: number | null;
  overlapError: number | null;
}

export function drawFacts(draws: Iterable<Draw>, seed: number): DrawFacts {
  const overlaps: number[] = [];
  let last: Draw | undefined;
  let samples = 0;
  for (const draw of draws) {
    // Pairs that share no draw are independent, so their scatter gives the error.
    if (last && samples % 2 === 1) overlaps.push(overlapOf(last.assignment, draw.assignment));
    last = draw;
    samples++;
  }
  const { exact, mixed, sweeps, certified } = last as Draw;
  const { value, error } =
    overlaps.length > 0 ? mean(Float64Array.from(overlaps)) : { value: null, error: null };
  return { samples, seed, exact, mixed, sweeps, certified, overlap: value, overlapError: error };
}
