/** A table of numbers, with its separator, header and decimal mark found from its content. */

import { parse } from 'csv-parse/sync';
import { ZMatchError } from '../errors.js';
import { show } from '../options.js';
import { isMissing, isNumber, numberReader, tidy } from './numbers.js';
import { badLine, type Line } from './text.js';

/** Each column, with the other names, in lower case, that a header may give it; the best first. */
export type Columns = Record<string, string[]>;

export interface Table {
  /** The values in the order of the columns asked for. */
  rows: { line: Line; values: number[] }[];
  /** The rows that lack a value, and are left out. */
  incomplete: Line[];
  notes: string[];
}

/** A tie goes to the first, so that an empty cell between tabs keeps its place. */
const SEPARATORS = [';', '\t', '|', ',', ' '];
const SAMPLED_LINES = 100;

function split(text: string, separator: string): string[] {
  const spaced = separator === ' ';
  const record = spaced ? tidy(text).replace(/\s+/g, ' ') : text;
  try {
    const options = { delimiter: separator, relax_quotes: true, trim: !spaced };
    return (parse(record, options)[0] ?? []).map(tidy);
  } catch {
    return [text];
  }
}

function findSeparator(lines: readonly Line[], width: number): string {
  const stride = Math.ceil(lines.length / SAMPLED_LINES);
  const sample = lines.filter((_, index) => index % stride === 0);
  const score = (separator: string): number =>
    sample.reduce((sum, { text }) => {
      const cells = split(text, separator).slice(0, width);
      // Tabs that only line columns up give empty cells, and so lose to spaces.
      const fits =
        cells.length === width && cells.every((cell) => isNumber(cell) || isMissing(cell));
      return (
        sum +
        split(text, separator).filter(isNumber).length +
        (fits && !cells.includes('') ? 0.5 : 0)
      );
    }, 0);
  return SEPARATORS.map((separator) => ({ separator, score: score(separator) })).reduce(
    (best, other) => (other.score > best.score ? other : best),
  ).separator;
}

/** Where the header has each column, or -1. */
function placesByName(header: readonly string[], columns: Columns): number[] {
  const labels = header.map((cell) => cell.toLowerCase().replace(/[ _]/g, ''));
  return Object.entries(columns).map(([name, others]) => {
    const found = [name, ...others].find((candidate) => labels.includes(candidate));
    return found === undefined ? -1 : labels.indexOf(found);
  });
}

/** A title may hold a year or two; a row with a slip in it is still mostly numbers. */
function looksLikeData(cells: readonly string[], width: number): boolean {
  const numbers = cells.filter(isNumber).length;
  const words = cells.filter((cell) => !isNumber(cell) && !isMissing(cell)).length;
  return numbers >= width || (numbers >= 2 && numbers >= words);
}

function listLines(lines: readonly Line[]): string {
  const numbers = lines.slice(0, 5).map((line) => line.number);
  const more = lines.length - numbers.length;
  return `line${lines.length > 1 ? 's' : ''} ${numbers.join(', ')}${more > 0 ? ` and ${more} more` : ''}`;
}

interface Row {
  line: Line;
  cells: string[];
}

interface Layout {
  body: Row[];
  /** The cell of each column asked for. */
  places: number[];
  /** The name of each cell; empty without a header. */
  labels: string[];
  notes: string[];
}

/** Columns that the header names keep their places; the others follow in order. */
function findPlaces(labels: string[], width: number, columns: Columns): number[] | undefined {
  const named = placesByName(labels, columns);
  const first = Number(labels[0] === '' && width > named.length);
  if (!named.includes(-1)) return named;
  if (named.every((place, index) => place === -1 || place === first + index)) {
    return named.map((_, index) => first + index);
  }
  const others = labels.map((_, place) => place).filter((at) => at >= first && !named.includes(at));
  if (others.length !== named.filter((place) => place === -1).length) return undefined;
  return named.map((place) => (place === -1 ? (others.shift() as number) : place));
}

function findLayout(
  path: string,
  lines: readonly Line[],
  separator: string,
  columns: Columns,
): Layout {
  const names = Object.keys(columns);
  const records = lines.map((line) => ({ line, cells: split(line.text, separator) }));
  const start = records.findIndex(({ cells }) => looksLikeData(cells, names.length));
  const first = records[start];
  if (first === undefined) {
    throw new ZMatchError(
      'bad-data',
      `${path} has no rows of ${names.join(', ')}: numbers between commas, semicolons, tabs or spaces`,
    );
  }
  const comment = split(first.line.heading?.trim() ?? '', separator);
  // A comment is a header only if it names every column.
  const header =
    records[start - 1]?.cells ?? (placesByName(comment, columns).includes(-1) ? [] : comment);
  const body = records.slice(start).filter(({ cells }) => String(cells) !== String(header));
  const widths = body.map(({ cells }) => cells.findLastIndex(Boolean) + 1).sort((a, b) => a - b);
  const width = Math.max(
    widths[(widths.length - 1) >> 1] ?? 0,
    Math.min(names.length, widths.at(-1) ?? 0),
  );
  if (width < names.length) {
    throw badLine(
      path,
      first.line,
      `expected the columns ${names.join(', ')}, found ${show(first.line.text)}`,
    );
  }
  const onlyDigits = body.every(({ cells }) => cells.every((cell) => /^[+-]?\d*$/.test(cell)));
  if (
    separator === ',' &&
    onlyDigits &&
    (widths.at(-1) ?? 0) > Math.max(names.length, header.length)
  ) {
    throw badLine(
      path,
      first.line,
      'commas are both separators and decimal marks; save it with semicolons',
    );
  }

  // R writes no name above its row numbers, and pandas an empty one.
  const isNumbered = body.every(({ cells }, row) => cells[0] === String(row + 1));
  const padded = isNumbered && header.length === width - 1 ? ['', ...header] : header;
  // A line with numbers, or between spaces one of another length, is a title and names nothing.
  const fits = separator === ' ' ? padded.length === width : padded.length >= width;
  const labels = fits && !padded.some(isNumber) ? padded : [];
  const places = findPlaces(labels, width, columns);
  if (places === undefined) {
    const problem = `the header has another order, and must then name each of ${names.join(', ')}`;
    throw badLine(path, lines[start - 1] as Line, problem);
  }
  const notes: string[] = [];
  if (start > 1) notes.push(`${path}: ${listLines(lines.slice(0, start - 1))} taken as a title`);
  if (width > names.length || places.some((place, index) => place !== index)) {
    notes.push(
      `${path}: ${names.join(', ')} are columns ${places.map((place) => place + 1).join(', ')}`,
    );
  }
  return { body, places, labels, notes };
}

/** A further column with one of the names in `constant` must not vary: its rows would be pooled. */
export function readTable(
  path: string,
  lines: readonly Line[],
  columns: Columns,
  constant: readonly string[],
): Table {
  const names = Object.keys(columns);
  const separator = findSeparator(lines, names.length);
  const { body, places, labels, notes } = findLayout(path, lines, separator, columns);
  for (const [place, label] of labels.entries()) {
    const other = body.find(({ cells }) => cells[place] !== body[0]?.cells[place]);
    if (other !== undefined && constant.includes(label) && !places.includes(place)) {
      throw badLine(path, other.line, `${label} changes here; keep the rows of one ${label} only`);
    }
  }

  const wanted = body.map(({ cells }) => places.map((place) => cells[place] ?? ''));
  const read = numberReader(wanted.flat());
  const incomplete: Line[] = [];
  const rows = body.flatMap(({ line, cells }, index) => {
    const texts = wanted[index] as string[];
    const values = texts
      .filter((cell) => !isMissing(cell))
      .map((cell) => {
        const value = read(cell);
        if (value === undefined) {
          throw badLine(
            path,
            line,
            `${show(cell)} may have a decimal mark or a thousands mark; use one style`,
          );
        }
        if (!Number.isFinite(value)) throw badLine(path, line, `${show(cell)} is not a number`);
        return value;
      });
    // Between spaces, a missing cell shifts those after it.
    if (values.length === names.length && (separator !== ' ' || cells.length >= labels.length)) {
      return { line, values };
    }
    incomplete.push(line);
    return [];
  });
  if (incomplete.length > 0) {
    notes.push(`${path}: ${listLines(incomplete)} left out for missing values`);
  }
  return { rows, incomplete, notes };
}
