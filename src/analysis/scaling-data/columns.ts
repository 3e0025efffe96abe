/** The columns of a table, with what their values show. */

import { median } from '../../fits/statistics.js';
import { isMissing, isNumber, numberReader } from '../../input/numbers.js';
import type { Sheet } from '../../input/sheet.js';

export interface Column {
  place: number;
  /** Empty without a header. */
  label: string;
  /** NaN where a row has no number. */
  values: number[];
}

export interface Observable {
  y: Column;
  dy?: Column | undefined;
  /** With these, y counts hits. */
  trials?: Column | undefined;
}

export interface Roles extends Observable {
  /** None if the sizes stand outside the rows. */
  size: Column | undefined;
  x: Column;
}

/** With fewer rows, the values show nothing. */
export const LEAST_ROWS = 6;

export function columnsOf({ body, labels, width }: Sheet): Column[] {
  const read = numberReader(body.flatMap(({ cells }) => cells));
  return Array.from({ length: width }, (_, place) => {
    const cells = body.map((row) => row.cells[place] ?? '');
    // Where the decimal mark is in doubt, any value serves here. Reading the column then says so.
    const values = cells.map((cell) =>
      isNumber(cell) && !isMissing(cell) ? (read(cell) ?? 1) : Number.NaN,
    );
    return { place, label: labels[place] ?? '', values };
  });
}

export function nameOf({ label, place }: Column): string {
  return label || `column ${place + 1}`;
}

export function numbersOf({ values }: Column): number[] {
  return values.filter(Number.isFinite);
}

export function distinctIn(column: Column): number {
  return new Set(numbersOf(column)).size;
}

export function isWhole(column: Column): boolean {
  return numbersOf(column).every(Number.isInteger);
}

/** Whether it has a few positive values, each for several rows. */
export function groupsRows(column: Column): boolean {
  const numbers = numbersOf(column);
  return numbers.every((value) => value > 0) && distinctIn(column) <= numbers.length / 2;
}

export function looksLikeSizes(column: Column): boolean {
  return groupsRows(column) && isWhole(column) && distinctIn(column) > 1;
}

/** Whether it only counts the rows. */
export function isIndex(column: Column): boolean {
  const { values } = column;
  const [first = 0] = values;
  return first <= 1 && isWhole(column) && values.every((value, row) => value === first + row);
}

/** Whether rows that agree in `keys` agree in this column too. False if few rows agree. */
export function followsFrom({ values }: Column, keys: readonly number[]): boolean {
  const seen = new Map(keys.map((key, row) => [key, values[row]]));
  return (
    seen.size <= keys.length / 2 && keys.every((key, row) => Object.is(seen.get(key), values[row]))
  );
}

/** Whether its values were set, not measured: the sizes share them, or each has them evenly spaced. */
export function isGrid({ values }: Column, sizes: readonly number[]): boolean {
  const curves = [...new Set(sizes)].map((size) =>
    values
      .filter((value, row) => sizes[row] === size && Number.isFinite(value))
      .sort((a, b) => a - b),
  );
  const all = curves.flat();
  if (all.length < LEAST_ROWS) return false;
  const points = curves.reduce((sum, curve) => sum + new Set(curve).size, 0);
  const isEven = (curve: number[]): boolean => {
    const step = (Number(curve.at(-1)) - Number(curve[0])) / (curve.length - 1);
    return (
      curve.length > 3 &&
      curve.every((value, at) => Math.abs(value - Number(curve[0]) - at * step) < step / 100)
    );
  };
  return (points > 0.9 * all.length && new Set(all).size < 0.6 * points) || curves.every(isEven);
}

/** Whether `dy` is small enough to be the error of `y`. */
export function isSmallBeside(dy: Column, y: Column): boolean {
  const heights = numbersOf(y).sort((a, b) => a - b);
  const typical = median(Float64Array.from(numbersOf(dy), Math.abs)).value;
  return !(typical > (Number(heights.at(-1)) - Number(heights[0])) / 5);
}
