/** The rows and the header of a table of numbers, found from its content. */

import { ZMatchError } from '../base/errors.js';
import { type Cells, findSeparator, split } from './cells.js';
import { type Expectation, findHeader } from './header.js';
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

/** A title may hold a year or two; a row with a slip in it is still mostly numbers. */
function looksLikeData(cells: readonly string[], width: number): boolean {
  const numbers = cells.filter(isNumber).length;
  const words = cells.filter((cell) => !isNumber(cell) && !isMissing(cell)).length;
  return numbers >= width || (numbers >= 2 && numbers >= words);
}

export function readSheet(path: string, lines: readonly Line[], expected: Expectation): Sheet {
  const { columns, isNumericHeader } = expected;
  const separator = findSeparator(lines, columns.length);
  const records = lines.map((line) => ({ line, ...split(line.text, separator) }));
  const isHeader = (cells: string[], at: number): boolean =>
    !!isNumericHeader?.(cells) &&
    records.slice(at + 1, at + 3).some((next) => isNumber(next.cells[0] ?? ''));
  const start = records.findIndex(
    ({ cells }, at) => looksLikeData(cells, columns.length) && !isHeader(cells, at),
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
  const shape = { separator, width, attached, isNumbered };
  const { labels, used } = findHeader(lines.slice(0, start + 1), shape, expected);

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
  const titles = lines.slice(0, start).filter((line) => !used.includes(line));
  const notes = titles.length > 0 ? [`${path}: ${listLines(titles)} taken as a title`] : [];
  const isSpaced = separator === ' ';
  return { path, body, width: Math.max(width, labels.length), labels, attached, isSpaced, notes };
}
