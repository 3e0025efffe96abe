/** Aims in the units that HiGHS gets. */

import type { Sum } from './programme.js';

/** Whole costs up to this size are told apart exactly. */
const LARGEST_WHOLE = 1e7;
/** Others are scaled to this size. */
export const SCALED_SIZE = 1e4;
/** In the guide, an aim weighs this much more than the next one's largest cost. */
const GUIDE_STEP = 20;
const GUIDE_SPAN = 1e5;

export interface Scaled {
  /** For each column. */
  costs: Float64Array;
  largest: number;
  factor: number;
  isWhole: boolean;
}

export function scaled(given: Sum, columns: number): Scaled {
  const size = given.costs.reduce((most, cost) => Math.max(most, Math.abs(cost)), 0);
  const isExactAt = (factor: number): boolean =>
    given.costs.every((cost) => Math.round(cost * factor) / factor === cost);
  const powers = Array.from({ length: 16 }, (_, power) => 10 ** power);
  const exact = powers.find((factor) => factor * size <= LARGEST_WHOLE && isExactAt(factor));
  const [costs, factor] = [new Float64Array(columns), exact ?? SCALED_SIZE / size];
  given.columns.forEach((column, place) => {
    const cost = factor * (given.costs[place] as number);
    costs[column] = exact ? Math.round(cost) : cost;
  });
  return { costs, largest: factor * size, factor, isWhole: exact !== undefined };
}

export function valueAt(costs: Float64Array, point: Float64Array): number {
  return costs.reduce((sum, cost, column) => sum + cost * (point[column] as number), 0);
}

/**
 * The first aims in one sum, whose best solution is mostly the best for each. A count alone has so
 * many ties that the simplex method takes ten times as long.
 */
export function guideFor(aims: readonly Sum[], columns: number): Float64Array {
  const guide = new Float64Array(columns);
  let span = 1;
  for (const aim of aims) {
    const { costs, largest } = scaled(aim, columns);
    if (span > GUIDE_SPAN || largest === 0) break;
    const unit = Math.min(largest, 10);
    costs.forEach((cost, column) => {
      guide[column] = GUIDE_STEP * unit * (guide[column] as number) + (cost * unit) / largest;
    });
    span *= GUIDE_STEP * unit;
  }
  return guide;
}
