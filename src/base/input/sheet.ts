/** The rows and the header of a table of numbers, found from its content. */

import { ZMatchError } from '../errors.js';
import { type Cells, findSeparator, headingsIn, split } from './cells.js';
import { isMissing, isNumber } from './numbers.js';
import { badLine, type Line, listLines } from './text.js';

export interface Row {
  line: Line;
  cells: string[];
}

export interface Sheet {
  path: string;
  body: Row[];
  /** The number of cells that most rows have. */
  width: number;
  /** The name of each column; empty without a header. */
  labels: string[];
  /** The columns of errors that were written with their values. */
  attached: number[];
  isSpaced: boolean;
  notes: string[];
}

/** What a reader expects of its table. */
export interface Expectation {
  columns: readonly string[];
  /** Whether these words of a comment name the columns. */
  isHeading(labels: readonly string[]): boolean;
  /** Whether this row is a header, although it has numbers. */
  isNumericHeader?(cells: readonly string[]): boolean;
}

/** A title may hold a year or two; a row with a slip in it is still mostly numbers. */
function looksLikeData(cells: readonly string[], width: number): boolean {
  const numbers = cells.filter(isNumber).length;
  const words = cells.filter((cell) => !isNumber(cell) && !isMissing(cell)).length;
  return numbers >= width || (numbers >= 2 && numbers >= words);
}

/** A header may have one name for a value and its attached error. */
function withAttached(labels: string[], attached: readonly number[], width: number): string[] {
  if (labels.length + attached.length !== width) return labels;
  return attached.reduce((all, place) => all.toSpliced(place, 0, '±'), labels);
}

export function readSheet(path: string, lines: readonly Line[], expected: Expectation): Sheet {
  const { columns, isHeading, isNumericHeader = () => false } = expected;
  const separator = findSeparator(lines, columns.length);
  const records = lines.map((line) => ({ line, ...split(line.text, separator) }));
  const start = records.findIndex(
    ({ cells }, at) =>
      looksLikeData(cells, columns.length) &&
      !(isNumericHeader(cells) && isNumber(records[at + 1]?.cells[0] ?? '')),
  );
  const [first, above] = [records[start], records[start - 1]];
  if (first === undefined) {
    throw new ZMatchError(
      'bad-data',
      `${path} has no rows of ${columns.join(', ')}: numbers between commas, semicolons, tabs or spaces`,
    );
  }
  const body = records.slice(start).filter(({ cells }) => String(cells) !== String(above?.cells));
  const widths = body.map(({ cells }) => cells.findLastIndex(Boolean) + 1).sort((a, b) => a - b);
  const widest = widths.at(-1) ?? 0;
  const width = Math.max(widths[(widths.length - 1) >> 1] ?? 0, Math.min(columns.length, widest));
  const { attached } = body.reduce<Cells>(
    (a, b) => (b.attached.length > a.attached.length ? b : a),
    first,
  );

  // R writes no name above its row numbers, and pandas an empty one.
  const isNumbered = body.every(({ cells }, row) => cells[0] === String(row + 1));
  const fitting = ({ text }: Pick<Line, 'text'>): string[][] =>
    headingsIn(text, separator)
      .map((labels) => (isNumbered && labels.length === width - 1 ? ['', ...labels] : labels))
      .map((labels) => withAttached(labels, attached, width))
      // A line with numbers, or between spaces one of another length, is a title and names nothing.
      .filter(
        ({ length }, way) => length === width || (length > width && way < 2 && separator !== ' '),
      )
      .filter((labels) => !labels.some(isNumber) || isNumericHeader(labels));
  const leading = lines.slice(0, start + 1);
  // Beside a plain header may stand a row of units or types.
  const plain = leading
    .slice(0, -1)
    .slice(-2)
    .reverse()
    .map((line) => fitting(line)[0]);
  const commented = leading
    .flatMap(({ comments }) => comments)
    .slice(-50)
    .reverse()
    .flatMap((text) => fitting({ text }));
  const labels =
    plain.find((its) => its && isHeading(its)) ?? plain[0] ?? commented.find(isHeading) ?? [];

  const onlyDigits = body.every(({ cells }) => cells.every((cell) => /^[+-]?\d*$/.test(cell)));
  if (
    separator === ',' &&
    onlyDigits &&
    widest > Math.max(columns.length, labels.length, above?.cells.length ?? 0)
  ) {
    throw badLine(
      path,
      first.line,
      'commas are both separators and decimal marks; save it with semicolons',
    );
  }
  const titles = lines
    .slice(0, start)
    .filter((_, at) => at !== start - (labels === plain[1] ? 2 : 1));
  const notes = titles.length > 0 ? [`${path}: ${listLines(titles)} taken as a title`] : [];
  const isSpaced = separator === ' ';
  return { path, body, width: Math.max(width, labels.length), labels, attached, isSpaced, notes };
}
