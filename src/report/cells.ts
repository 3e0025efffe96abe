/** The cells and notes that tables of fits share. */

import { fixed, withError } from '../base/format.js';
import { groupBy } from '../base/group-by.js';
import type { Goodness } from '../fits/least-squares.js';
import type { Verdict } from '../fits/verdict.js';
import { lineTitle } from '../model/lines.js';
import { gammaOf, type Transition } from '../transitions/transition.js';
import { NO_VALUE } from './table.js';

export function estimateCell(value: number | null, error: number | null): string {
  return value === null ? NO_VALUE : withError(value, error);
}

export function fixedCell(value: number | null, decimals: number): string {
  return value === null ? NO_VALUE : fixed(value, decimals);
}

export function distanceCell(distance: number | null): string {
  const cell = fixedCell(distance, 1);
  return Number(cell) > 0 ? `+${cell}` : cell;
}

export function goodnessCell(goodness: Goodness | null): string {
  return goodness ? `${goodness.chiSquared.toFixed(1)}/${goodness.degreesOfFreedom}` : NO_VALUE;
}

/** Each reason once, after the rows that it is about. */
export function notesOf<Row>(
  rows: readonly Row[],
  /** Empty for the sole row of a table. */
  name: (row: Row) => string,
  fit: (row: Row) => Verdict,
): string[] {
  const explained = rows.filter((row) => fit(row).reason !== null);
  return groupBy(explained, (row) => fit(row).reason).map((same) => {
    const first = same[0] as Row;
    const others = same.length > 1 ? ` and ${same.length - 1} more` : '';
    return [name(first) + others, fit(first).reason].filter(Boolean).join(': ');
  });
}

export function caseName(transition: Transition): string {
  const gamma = gammaOf(transition);
  return `${lineTitle(transition)}${gamma ? `, γ = ${gamma}` : ''}`;
}
