/** The names of a table's columns, from the lines and comments above its first row. */

import { plainCells, SEPARATORS, split } from './cells.js';
import { isNumber, tidy } from './numbers.js';
import type { Line } from './text.js';

/** What a reader expects of its table. */
export interface Expectation {
  columns: readonly string[];
  /** Whether these words of a comment name the columns. */
  isHeading(labels: readonly string[]): boolean;
  /** Whether this row is a header, although it has numbers. */
  isNumericHeader?(cells: readonly string[]): boolean;
}

interface Shape {
  separator: string;
  width: number;
  attached: readonly number[];
  /** Whether the first column counts the rows. */
  isNumbered: boolean;
}

interface Header {
  labels: string[];
  /** The lines that gave them, unless a comment did. */
  used: Line[];
}

const MOST_COMMENTS = 50;

/** The ways in which a line may name columns. A header need not have the separator of its rows. */
function headingsIn(text: string, separator: string): string[][] {
  const bare = text.replace(/^\s*(format|columns?|cols|fields|header)\s*[:=]/i, '').trim();
  // Units and the spaces around = would pass for columns.
  const words = bare.replace(/\s+(\[[^\]]*\]|\([^)]*\))/g, '').replace(/\s*=\s*/g, '=');
  const others = [...SEPARATORS.slice(0, -1), /\s{2,}/].map((its) => bare.split(its).map(tidy));
  return [
    ...[text, bare].map((its) => plainCells(its, separator)),
    ...[words, bare].map((its) => plainCells(its, ' ')),
    split(bare, separator).cells,
    ...others,
  ].map((labels) => labels.map((label) => label.replace(/^\(?\d+[:)]\s*(?=\D)/, '')));
}

/** A header may have one name for a value and its attached error. */
function withAttached(labels: string[], attached: readonly number[], width: number): string[] {
  if (labels.length + attached.length !== width) return labels;
  return attached.reduce((all, place) => all.toSpliced(place, 0, '±'), labels);
}

/** pandas and spreadsheets spread a header over rows. A cell of an upper row covers the gaps after it. */
function stackedHeader(above: readonly Line[], { separator, width }: Shape): Header | undefined {
  const rows = above.slice(-3).map((line) => ({ line, cells: plainCells(line.text, separator) }));
  const last = rows.at(-1)?.cells ?? [];
  const filled = (cells: string[]): number => cells.filter(Boolean).length;
  const stack = rows.filter(
    ({ cells }) => cells.length >= width - 2 && (cells === last || filled(cells) > 1),
  );
  const namesAll = (cells: string[]): boolean =>
    new Set(cells.slice(1, width).filter(Boolean)).size === width - 1;
  const isEnough = stack.some(({ cells }) => namesAll(cells) && !cells.some(isNumber));
  if (separator === ' ' || stack.length < 2 || stack.at(-1)?.cells !== last || isEnough)
    return undefined;
  // Then the last row names only the leading columns, and the others do not.
  const endsWithIndex = !last[width - 1];
  const labels = Array.from({ length: width }, (_, place) => {
    const upper = stack
      .slice(0, -1)
      .map(({ cells }) => cells.slice(0, place + 1).findLast(Boolean));
    return (endsWithIndex && last[place]) || [...upper, last[place]].filter(Boolean).join('_');
  });
  return { labels, used: stack.map(({ line }) => line) };
}

/** `leading` ends with the first row of numbers. */
export function findHeader(
  leading: readonly Line[],
  shape: Shape,
  { isHeading, isNumericHeader }: Expectation,
): Header {
  const { separator, width, attached, isNumbered } = shape;
  const fitting = (text: string): string[][] =>
    headingsIn(text, separator)
      .map((labels) => (isNumbered && labels.length === width - 1 ? ['', ...labels] : labels))
      .map((labels) => withAttached(labels, attached, width))
      // A line with numbers, or between spaces one of another length, is a title and names nothing.
      .filter(
        ({ length }, way) => length === width || (length > width && way < 2 && separator !== ' '),
      )
      .filter((labels) => !labels.some(isNumber) || isNumericHeader?.(labels));
  const above = leading.slice(0, -1);
  // Below a header may stand a row of units or types.
  const [nearest, farther] = above
    .slice(-2)
    .reverse()
    .map((line) => ({ labels: fitting(line.text)[0] ?? [], used: [line] }));
  const comments = leading.flatMap((line) => line.comments).slice(-MOST_COMMENTS);
  const commented = {
    labels: comments.reverse().flatMap(fitting).find(isHeading) ?? [],
    used: above.slice(-1),
  };
  return (
    stackedHeader(above, shape) ??
    [nearest, farther].find((header) => header && isHeading(header.labels)) ??
    (nearest?.labels.length ? nearest : commented)
  );
}
