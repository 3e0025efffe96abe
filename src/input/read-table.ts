/** The numbers in some columns of a table. */

import { isMissing, numberReader } from './numbers.js';
import { show } from './options.js';
import { type Row, readSheet, type Sheet } from './sheet.js';
import { badLine, type Line, listLines } from './text.js';

/** Each column, with the other names, in lower case, that a header may give it; the best first. */
export type Columns = Record<string, string[]>;

export interface Table {
  /** The values in the order of the columns asked for, and the row's place in the sheet. */
  rows: { line: Line; values: number[]; index: number }[];
  /** The rows that lack a value, and are left out. */
  incomplete: Line[];
  notes: string[];
}

/** Where the header has each column, or -1. */
function placesByName(header: readonly string[], columns: Columns): number[] {
  const labels = header.map((cell) => cell.toLowerCase().replace(/[ _]/g, ''));
  return Object.entries(columns).map(([name, others]) => {
    const found = [name, ...others].find((candidate) => labels.includes(candidate));
    return found === undefined ? -1 : labels.indexOf(found);
  });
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

export function numbersAt(
  { path, body, labels, isSpaced }: Sheet,
  places: readonly number[],
): Table {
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
    if (values.length === places.length && (!isSpaced || cells.length >= labels.length)) {
      return { line, values, index };
    }
    incomplete.push(line);
    return [];
  });
  const notes =
    incomplete.length > 0
      ? [`${path}: ${listLines([...new Set(incomplete)])} left out for missing values`]
      : [];
  return { rows, incomplete, notes };
}

/** A table of just these columns: in this order, or as its header names them. */
export function readTable(path: string, lines: readonly Line[], columns: Columns): Table {
  const names = Object.keys(columns);
  const isHeading = (labels: readonly string[]): boolean =>
    !placesByName(labels, columns).includes(-1);
  const sheet = readSheet(path, lines, { columns: names, isHeading });
  const { line } = sheet.body[0] as Row;
  if (sheet.width < names.length) {
    throw badLine(path, line, `expected the columns ${names.join(', ')}, found ${show(line.text)}`);
  }
  const places = findPlaces(sheet.labels, sheet.width, columns);
  if (places === undefined) {
    const problem = `the header has another order, and must then name each of ${names.join(', ')}`;
    throw badLine(path, lines[lines.indexOf(line) - 1] ?? line, problem);
  }
  const table = numbersAt(sheet, places);
  const isPlain = sheet.width === names.length && places.every((place, index) => place === index);
  const which = `${path}: ${names.join(', ')} are columns ${places.map((place) => place + 1).join(', ')}`;
  return { ...table, notes: [...sheet.notes, ...(isPlain ? [] : [which]), ...table.notes] };
}
