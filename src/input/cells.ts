/** From a line of a table to its cells. */

import { parse } from 'csv-parse/sync';
import { isMissing, isNumber, tidy } from './numbers.js';
import type { Line } from './text.js';

export interface Cells {
  cells: string[];
  /** The places of the errors that were written with their values, as in 0.25 ± 0.01 or 0.25(1). */
  attached: number[];
}

/** A tie goes to the first, so that an empty cell between tabs keeps its place. */
export const SEPARATORS = [';', '\t', '|', ',', ' '];
const SAMPLED_LINES = 100;
const PLUS_MINUS = /\+\/?-/g;
const IN_BRACKETS = /^([+-]?\d+(?:[.,](\d+))?)\((\d+)\)(?:e([+-]?\d+))?$/i;

export function plainCells(text: string, separator: string): string[] {
  const spaced = separator === ' ';
  const record = spaced ? tidy(text).replace(/\s+/g, ' ') : text;
  // The parser takes far longer to start than to read a line.
  if (!record.includes('"')) return record.split(separator).map(tidy);
  try {
    const options = { delimiter: separator, relax_quotes: true, trim: !spaced };
    return (parse(record, options)[0] ?? []).map(tidy);
  } catch {
    return [text];
  }
}

/** A cell as its value, and the error that it holds. */
function partsOf(cell: string): string[] {
  const [, value, decimals = '', digits, power = '0'] = IN_BRACKETS.exec(cell) ?? [];
  if (value === undefined) return cell.split('±').map((part) => part.trim());
  return [`${value}e${power}`, `${digits}e${Number(power) - decimals.length}`];
}

export function split(text: string, separator: string): Cells {
  const marked = text.replace(PLUS_MINUS, '±');
  if (!/[±(]/.test(marked)) return { cells: plainCells(text, separator), attached: [] };
  const [cells, attached]: [string[], number[]] = [[], []];
  for (const cell of plainCells(marked, separator)) {
    const parts = partsOf(cell);
    for (const [place, part] of parts.entries()) {
      if (place > 0) attached.push(cells.length);
      if (part !== '' || parts.length === 1) cells.push(part);
    }
  }
  // A heading may be the sign alone.
  if (attached.at(-1) === cells.length) cells.push('');
  return { cells, attached };
}

export function findSeparator(lines: readonly Line[], usualWidth: number): string {
  const stride = Math.ceil(lines.length / SAMPLED_LINES);
  const sample = lines.filter((_, index) => index % stride === 0);
  const score = (separator: string): number => {
    const rows = sample.map(({ text }) => split(text, separator).cells);
    const isEven =
      new Set(rows.filter((cells) => cells.some(isNumber)).map(({ length }) => length)).size === 1;
    return rows.reduce((sum, cells) => {
      const leading = cells.slice(0, usualWidth);
      // Tabs that only line columns up give empty cells, and so lose to spaces.
      const fits =
        leading.length >= (isEven ? 2 : usualWidth) &&
        leading.every((cell) => isNumber(cell) || (cell && isMissing(cell)));
      return sum + cells.filter(isNumber).length + (fits ? 0.5 : 0);
    }, 0);
  };
  return SEPARATORS.map((separator) => ({ separator, score: score(separator) })).reduce(
    (best, other) => (other.score > best.score ? other : best),
  ).separator;
}
