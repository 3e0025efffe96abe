/** The bounds of a programme's columns and rows, as the aims so far have narrowed them. */

import type { Programme } from './programme.js';

export type Box = Pick<Programme, 'lower' | 'upper' | 'rowLower' | 'rowUpper'>;

/** The best point with fractions. No solution is below its value. */
export interface Relaxation {
  value: number;
  point: Float64Array;
  columnPrices: Float64Array;
  rowPrices: Float64Array;
}

/** Below it, a price or a fraction is rounding. */
export const NOISE = 1e-6;

export function fits(programme: Programme, point: Float64Array): boolean {
  const { lower, upper, rowLower, rowUpper, starts, indices, values } = programme;
  const rowFits = (least: number, row: number): boolean => {
    let sum = 0;
    for (let place = starts[row] as number; place < (starts[row + 1] as number); place++) {
      sum += (values[place] as number) * (point[indices[place] as number] as number);
    }
    return least <= sum && sum <= (rowUpper[row] as number);
  };
  const isWithin = (least: number, column: number): boolean =>
    least <= (point[column] as number) && (point[column] as number) <= (upper[column] as number);
  return lower.every(isWithin) && rowLower.every(rowFits);
}

function narrowedSide(
  lower: Float64Array,
  upper: Float64Array,
  prices: Float64Array,
  margin: number,
): [Float64Array, Float64Array] {
  const pick = (own: number, other: number | undefined, price: number): number =>
    price > margin + NOISE && Number.isFinite(other) ? (other as number) : own;
  return [
    lower.map((own, place) => pick(own, upper[place], -(prices[place] as number))),
    upper.map((own, place) => pick(own, lower[place], prices[place] as number)),
  ];
}

/**
 * It holds all solutions within `margin` of the relaxation. To move a column or a row off its bound
 * by a whole step costs at least its price.
 */
export function narrowed(box: Box, { columnPrices, rowPrices }: Relaxation, margin: number): Box {
  const [lower, upper] = narrowedSide(box.lower, box.upper, columnPrices, margin);
  const [rowLower, rowUpper] = narrowedSide(box.rowLower, box.rowUpper, rowPrices, margin);
  return { lower, upper, rowLower, rowUpper };
}

/** Those of these columns that are whole in the point stay as they are. */
export function holding(box: Box, columns: Iterable<number>, point: Float64Array): Box {
  const [lower, upper] = [box.lower.slice(), box.upper.slice()];
  for (const column of columns) {
    const whole = Math.round(point[column] as number) + 0;
    if (Math.abs(whole - (point[column] as number)) < NOISE) lower[column] = upper[column] = whole;
  }
  return { ...box, lower, upper };
}

/** Beside the users with a fraction, this share of the others may move in the second try. */
const FURTHER_SHARE = 0.15;

/** Small boxes around a relaxation, in which a good solution is likely. */
export function* nearby(
  { owners, switches, leavesFlow }: Programme,
  box: Box,
  relaxed: Relaxation,
): Generator<Box> {
  const { point, columnPrices } = relaxed;
  if (leavesFlow) {
    const prices = columnPrices
      .map(Math.abs)
      .filter((price) => price > NOISE)
      .sort();
    yield holding(narrowed(box, relaxed, prices[prices.length >> 2] ?? 0), switches, point);
    return;
  }
  const isFraction = (value: number): boolean => Math.abs(value - Math.round(value)) > NOISE;
  const unsettled = new Set(owners.filter((_, column) => isFraction(point[column] as number)));
  for (const share of [0, FURTHER_SHARE]) {
    const isHeld = (owner: number): boolean =>
      !unsettled.has(owner) && owner >= share * (owners.at(-1) as number);
    yield holding(
      box,
      [...owners.keys()].filter((column) => isHeld(owners[column] as number)),
      point,
    );
  }
}
