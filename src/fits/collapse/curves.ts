/** From rows in any order to one clean curve for each size. */

import { ZMatchError } from '../../base/errors.js';
import { groupBy } from '../../base/group-by.js';

/** One measurement y ± dy at the control parameter x, in a system of some size. */
export interface ScalingRow {
  size: number;
  x: number;
  y: number;
  dy: number;
}

/** x rises strictly, and dy is above 0. */
export interface Curve {
  size: number;
  x: Float64Array;
  y: Float64Array;
  dy: Float64Array;
}

/** Two measurements of one point that differ by more errors than this are not the same thing. */
const LARGEST_DISAGREEMENT = 5;

/**
 * Drops the flat ends of a curve, but for the point next to the rise. They would agree under any
 * scaling, and so water the quality down.
 */
export function withoutPlateaus<T extends { y: number }>(
  rows: T[],
  isFlat: (row: T) => boolean,
): T[] {
  const leaves = (end: T | undefined) => (row: T) => !isFlat(row) || row.y !== end?.y;
  const first = Math.max(0, rows.findIndex(leaves(rows[0])) - 1);
  return rows.slice(first, rows.findLastIndex(leaves(rows.at(-1))) + 2);
}

function merge(a: ScalingRow, b: ScalingRow): ScalingRow {
  // A row that was pasted twice is one measurement.
  if (a.y === b.y && a.dy === b.dy) return a;
  const spread = Math.hypot(a.dy, b.dy);
  if (Math.abs(a.y - b.y) > LARGEST_DISAGREEMENT * spread) {
    throw new ZMatchError(
      'bad-data',
      `size ${a.size} has two values at x = ${a.x} that disagree, ${a.y} and ${b.y}; ` +
        'the columns must be size, x, y and dy, of one quantity',
    );
  }
  return { ...a, y: a.y + (b.y - a.y) * (a.dy / spread) ** 2, dy: (a.dy / spread) * b.dy };
}

function smallestError(rows: readonly ScalingRow[]): number {
  return rows.reduce((least, { dy }) => (dy > 0 ? Math.min(least, dy) : least), Infinity);
}

/** Ordered by size. A zero error, as a share of 0 or 1 has, becomes its size's smallest other one. */
export function toCurves(rows: readonly ScalingRow[]): Curve[] {
  const overall = smallestError(rows);
  if (overall === Infinity) return [];
  const ordered = rows.toSorted((a, b) => a.size - b.size || a.x - b.x || a.y - b.y || a.dy - b.dy);
  return groupBy(ordered, (row) => row.size).flatMap((all) => {
    const least = all.some(({ dy }) => dy > 0) ? smallestError(all) : overall;
    const weighable = withoutPlateaus(all, ({ dy }) => dy === 0).map((row) => ({
      ...row,
      dy: row.dy || least,
    }));
    const points = groupBy(weighable, (row) => row.x).map((same) => same.reduce(merge));
    const column = (name: keyof ScalingRow): Float64Array =>
      Float64Array.from(points, (point) => point[name]);
    if (points.length < 2) return [];
    return { size: all[0]?.size as number, x: column('x'), y: column('y'), dy: column('dy') };
  });
}
