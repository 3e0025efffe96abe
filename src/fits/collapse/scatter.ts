/** Errors for data that have none, from how far each point lies off the curve through its neighbours. */

import { ZMatchError } from '../../base/errors.js';
import { groupBy } from '../../base/group-by.js';
import { type ScalingRow, withoutPlateaus } from './curves.js';

/** A row whose error may be unknown. */
export type MeasuredRow = Omit<ScalingRow, 'dy'> & { dy?: number | undefined };

/** A cubic through four points predicts a fifth. */
const MOST_NEIGHBOURS = 5;
/** For curves that are exact polynomials, as a share of their height. */
const LEAST_SCATTER = 1e-6;

/** The highest divided difference, scaled so that noise of variance 1 gives it variance 1. */
function roughnessOf(points: readonly MeasuredRow[]): number {
  const weights = points.map((own) =>
    points.reduce((weight, other) => (other === own ? weight : weight / (own.x - other.x)), 1),
  );
  const sum = points.reduce((total, { y }, at) => total + y * (weights[at] as number), 0);
  return sum / Math.hypot(...weights);
}

function soleValue([first, ...others]: MeasuredRow[]): MeasuredRow {
  const { size, x, y } = first as MeasuredRow;
  const other = others.find((row) => row.y !== y);
  if (other === undefined) return first as MeasuredRow;
  throw new ZMatchError(
    'bad-data',
    `size ${size} has two values at x = ${x}, ${y} and ${other.y}, and no errors to weigh them by; ` +
      'give one value for each size and x, or number the repeats in a column named seed',
  );
}

const rootMeanSquare = (values: readonly number[]): number =>
  Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);

/** All points of a size get one error: the same share of its height for every size. */
export function withScatterErrors(rows: readonly MeasuredRow[]): ScalingRow[] {
  const ordered = rows.toSorted((a, b) => a.size - b.size || a.x - b.x);
  const curves = groupBy(ordered, ({ size }) => size).map((all) => {
    const points = withoutPlateaus(groupBy(all, ({ x }) => x).map(soleValue), () => true);
    return { points, height: rootMeanSquare(points.map(({ y }) => y)) };
  });
  const misses = curves.flatMap(({ points, height }) => {
    const span = Math.min(MOST_NEIGHBOURS, points.length);
    const starts = span < 3 ? [] : points.slice(span - 1);
    return starts.map((_, at) => roughnessOf(points.slice(at, at + span)) / height);
  });
  const scatter = misses.length > 0 ? Math.max(LEAST_SCATTER, rootMeanSquare(misses)) : 0;
  return curves.flatMap(({ points, height }) =>
    points.map((row) => ({ ...row, dy: scatter * height })),
  );
}
