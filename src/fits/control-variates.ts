/** A mean with less variance, from other values of the same samples whose means are known to be 0. */

import { dot, matrices } from './least-squares.js';
import { deviation, type Estimate, mean } from './statistics.js';

/** With fewer, fitting the coefficients costs more than they gain. */
const LEAST_SAMPLES = 20;
/** In squared counts. It settles the coefficient of a control that hardly varies, or repeats another. */
const RIDGE = 1;

/**
 * Each value less what its controls predict, with coefficients from a regression on all the other
 * samples. Those are independent of its controls, so its expectation stays exactly as it was.
 */
function leftOver(values: Float64Array, controls: readonly Float64Array[]): Float64Array {
  const { Matrix, inverse } = matrices();
  const centre = mean(values).value;
  const targets = values.map((value) => value - centre);
  const columns = [values.map(() => 1), ...controls];
  const products = columns.map((a, i) =>
    columns.map((b, j) => dot(a, b) + (i === j && i > 0 ? RIDGE : 0)),
  );
  const inverted = inverse(new Matrix(products))
    .to2DArray()
    .map((row) => Float64Array.from(row));
  const moments = Float64Array.from(columns, (column) => dot(column, targets));
  const coefficients = Float64Array.from(inverted, (row) => dot(row, moments));
  const [row, influence] = [new Float64Array(columns.length), new Float64Array(columns.length)];
  return values.map((value, sample) => {
    for (let at = 0; at < row.length; at++) row[at] = columns[at]?.[sample] as number;
    for (let at = 0; at < row.length; at++) influence[at] = dot(inverted[at] as Float64Array, row);
    // Leaving one sample out changes the coefficients by its influence times this miss.
    const miss = (value - centre - dot(coefficients, row)) / (1 - dot(influence, row));
    return centre + miss + Number(coefficients[0]) - Number(influence[0]) * miss;
  });
}

/** Samples whose controls are NaN count with their plain values, and with less weight. */
export function controlledMean(
  values: Float64Array,
  controls: readonly Float64Array[],
): Estimate | undefined {
  const isPlain = (_: number, sample: number): boolean => Number.isNaN(controls[0]?.[sample]);
  const others = values.filter(isPlain);
  if (values.length - others.length < LEAST_SAMPLES) return undefined;
  if (others.length === 0) return mean(leftOver(values, controls));
  const own = (column: Float64Array): Float64Array => column.filter((_, at) => !isPlain(_, at));
  const controlled = mean(leftOver(own(values), controls.map(own)));
  const variance = Number(controlled.error) ** 2;
  const share = variance && variance / (variance + deviation(values) ** 2 / others.length);
  return {
    value: controlled.value + share * (mean(others).value - controlled.value),
    error: Math.sqrt((1 - share) * variance),
  };
}
