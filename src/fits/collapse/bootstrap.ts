/**
 * Bootstrap errors of a collapse. Copies of the data are drawn around one smooth curve that scales
 * exactly as fitted, and are fitted again. The error is the miss that 68% of them stay within. So it
 * includes the bias of the quality's straight lines, the larger part where a size has a coarse grid.
 */

import { randomNormal } from 'd3-random';
import { fitPolynomial, type Observation } from '../least-squares.js';
import type { Curve } from './curves.js';
import { minimise, scatter } from './minimise.js';
import { type Scaling, scaled, select } from './quality.js';
import { objectiveOf, type Problem } from './search.js';

const RESAMPLES = 200;
const ONE_SIGMA = 0.6827;
const MEMBERS_PER_PARAMETER = 4;
const GENERATIONS_PER_PARAMETER = 10;
const DEGREE = 3;

/** The value at `x` of a cubic through the nearest points, whose weights fade with distance. */
function smooth(pooled: readonly Observation[], x: number, neighbours: number): number {
  const distances = Float64Array.from(pooled, (point) => Math.abs(point.x - x)).sort();
  const radius = 1.01 * (distances[Math.min(neighbours, pooled.length) - 1] as number);
  const near = pooled
    .filter((point) => Math.abs(point.x - x) < radius)
    .map((point) => {
      const fade = 1 - ((point.x - x) / radius) ** 2;
      return { x: point.x - x, y: point.y, dy: point.dy / fade };
    });
  return fitPolynomial(near, Math.min(DEGREE, near.length - 2)).coefficients[0] as number;
}

/** The curves with every point moved onto their common curve. */
function idealCurves(curves: readonly Curve[], best: Scaling): Curve[] {
  const pooled = curves.flatMap((curve) => scaled(curve, best));
  const neighbours = Math.min(100, Math.max(8, 4 * curves.length, Math.round(pooled.length / 6)));
  return curves.map((curve) => ({
    ...curve,
    y: Float64Array.from(
      scaled(curve, best),
      ({ x }) => smooth(pooled, x, neighbours) / curve.size ** best[2],
    ),
  }));
}

/** `reach` holds the S+1 errors, which are several times the bootstrap's. */
export function bootstrapErrors(problem: Problem, best: Scaling, reach: Scaling): Scaling {
  const { curves, window, leastPoints, random } = problem;
  const selected = select(curves, window, best);
  const ideal = idealCurves(curves, best);
  const noise = randomNormal.source(random)();
  const free = Math.max(2, reach.filter(Boolean).length);
  const members = MEMBERS_PER_PARAMETER * free;
  // Rounding must not move a parameter that is held.
  const farther = (value: number, axis: number): number =>
    reach[axis] === 0 ? value : 3 * value - 2 * (best[axis] as number);
  const fits: Scaling[] = [];
  while (fits.length < RESAMPLES) {
    const copy = ideal.map((curve) => ({
      ...curve,
      y: curve.y.map((y, point) => y + (curve.dy[point] as number) * noise()),
    }));
    // Earlier fits lie along the valley of the quality, which may be far longer than `reach`.
    const along = fits.slice(-members / 2).map((at) => at.map(farther) as Scaling);
    const start = [...along, ...scatter(best, reach, members - along.length, random)];
    const objective = objectiveOf(copy, selected, leastPoints);
    fits.push(minimise(objective, start, GENERATIONS_PER_PARAMETER * free, random).at);
  }
  return best.map((truth, axis) => {
    const misses = Float64Array.from(fits, (at) => Math.abs((at[axis] as number) - truth));
    return misses.sort()[Math.floor(ONE_SIGMA * RESAMPLES)];
  }) as Scaling;
}
