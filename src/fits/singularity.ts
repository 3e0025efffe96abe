/** Whether a curve jumps or bends at a given place. */

import { fitTerms, type Goodness, type Observation } from './least-squares.js';
import type { Estimate } from './statistics.js';

export interface Singularity {
  /** The change of the value, and of the slope. */
  jump: Estimate;
  kink: Estimate;
  /** Of the polynomial. */
  degree: number;
  goodness: Goodness;
}

const DEGREES = [3, 4, 5];

/**
 * Fits a step and a kink at `place` to the points within `reach` of it, on the lowest polynomial that
 * describes them. Their errors should be alike: it pools them, since each rests on few samples.
 */
export function fitSingularity(
  points: readonly Observation[],
  place: number,
  reach: number,
): Singularity {
  const near = points
    .map((point) => ({ ...point, x: (point.x - place) / reach }))
    .filter(({ x }) => Math.abs(x) <= 1);
  const dy = Math.sqrt(near.reduce((sum, point) => sum + point.dy ** 2, 0) / near.length);
  const pooled = near.map((point) => ({ ...point, dy }));
  const fits = DEGREES.map((degree) => {
    const powers = Array.from({ length: degree + 1 }, (_, power) => (x: number) => x ** power);
    const fit = fitTerms(pooled, [(x) => Number(x > 0), (x) => Math.max(0, x), ...powers]);
    const term = (axis: number, unit: number): Estimate => ({
      value: (fit.coefficients[axis] as number) / unit,
      error: Math.sqrt(fit.covariance(axis, axis)) / unit,
    });
    return { jump: term(0, 1), kink: term(1, reach), degree, goodness: fit.goodness };
  });
  return fits.find(({ goodness }) => goodness.pValue >= 0.01) ?? (fits.at(-1) as Singularity);
}
