/** The input of `collapse`: one table of all sizes, a file for each, or an autoScale configuration. */

import { ZMatchError } from '../../base/errors.js';
import { shownLabel, someOf } from '../../base/format.js';
import { numbersAt } from '../../base/input/read-table.js';
import { readSheet } from '../../base/input/sheet.js';
import { badLine, type Line, readLines } from '../../base/input/text.js';
import type { MeasuredRow } from '../../fits/collapse/scatter.js';
import { smoothedError } from '../../fits/saturation-curves.js';
import { type Column, columnsOf, distinctIn, type Roles } from './columns.js';
import { listedFiles, MOST_FILES } from './configuration.js';
import { namedRoles } from './named-roles.js';
import { isHeading } from './names.js';
import { asOwnResults, requireOneCase } from './own-results.js';
import { findRoles } from './roles.js';
import {
  fromWide,
  isHeaderOfSizes,
  type SizedSheet,
  sizesInNames,
  withBlockSizes,
} from './sizes.js';

/** Each by its heading, or in words. */
export interface UsedColumns {
  size: string;
  x: string;
  y: string;
  /** `null` if the data have no errors. */
  dy: string | null;
}

export interface ScalingData {
  rows: MeasuredRow[];
  columns: UsedColumns;
  /** Whether the points of a size come from the same samples. */
  sharesSamples: boolean;
  notes: string[];
}

interface Source {
  path: string;
  lines: Line[];
  /** The size of the whole file, and where that is written. */
  whole?: { size: number; origin: string } | undefined;
  isListed: boolean;
}

type Names = readonly (string | number)[] | undefined;

const nameOf = ({ label, place }: Column): string => label || `column ${place + 1}`;

function sheetOf({ path, lines, whole, isListed }: Source): SizedSheet {
  const columns = [...(isListed ? [] : ['size']), 'x', 'y', 'dy'];
  const sheet = readSheet(path, lines, { columns, isHeading, isNumericHeader: isHeaderOfSizes });
  if (whole !== undefined) {
    return { ...sheet, given: { sizes: sheet.body.map(() => whole.size), origin: whole.origin } };
  }
  return fromWide(sheet) ?? withBlockSizes(sheet, lines) ?? sheet;
}

function rowsOf(
  sheet: SizedSheet,
  { size, x, y, dy, trials }: Roles,
): Pick<ScalingData, 'rows' | 'notes'> {
  const places = [x, y, dy ?? trials, size].flatMap((column) => column?.place ?? []);
  const table = numbersAt(sheet, places);
  const rows = table.rows.map(({ line, values, index }): MeasuredRow => {
    const [x = 0, y = 0, third = 0] = values;
    const row = { size: Number(size ? values.at(-1) : sheet.given?.sizes[index]), x, y };
    const refuse = (problem: string): never => {
      throw badLine(
        sheet.path,
        line,
        `${problem}; if the columns are other ones, name them with --columns`,
      );
    };
    if (row.size <= 0) refuse(`the size must be above 0, not ${row.size}`);
    if (dy)
      return third < 0
        ? refuse(`the error must not be negative, as ${third} is`)
        : { ...row, dy: third };
    if (!trials) return row;
    if (!(y >= 0 && y <= third && third > 0))
      refuse(`there cannot be ${y} hits in ${third} trials`);
    // An error of 0 marks the flat ends.
    return { ...row, y: y / third, dy: y % third && smoothedError(y / third, third) };
  });
  return { rows, notes: table.notes };
}

function readSource(source: Source, names: Names): ScalingData {
  const found = sheetOf(source);
  const own = asOwnResults(found, columnsOf(found));
  const sheet: SizedSheet = own?.sheet ?? found;
  const all = columnsOf(sheet);
  const chosen = names ?? own?.names;
  const roles = chosen ? namedRoles(sheet, all, chosen) : findRoles(sheet, all, source.isListed);
  if (own) requireOneCase(sheet, all, roles);
  const { size, x, y, dy, trials } = roles;
  const columns = {
    size: size ? nameOf(size) : String(sheet.given?.origin),
    x: nameOf(x),
    y: trials ? `${nameOf(y)}/${nameOf(trials)}` : nameOf(y),
    dy: dy ? nameOf(dy) : trials ? 'binomial' : null,
  };
  const { rows, notes } = rowsOf(sheet, roles);
  const unused = all.filter(
    (column) => !chosen && !Object.values(roles).includes(column) && distinctIn(column) > 1,
  );
  const used = Object.entries(columns).map(
    ([role, name]) => `${role} is ${name === null ? 'not given' : shownLabel(name)}`,
  );
  const others =
    unused.length > 0 ? `; not used: ${someOf(unused.map(nameOf))} (--columns chooses others)` : '';
  const reading = `${size ? '' : 'the '}${used.join(', ')}${others}`.replace(
    /^the size is/,
    'the size is from',
  );
  return {
    rows,
    columns,
    sharesSamples: !!own?.sharesGraphs,
    notes: [reading, ...sheet.notes, ...notes],
  };
}

function* sourcesOf(paths: readonly string[]): Generator<Source> {
  const sizes = paths.length > 1 ? sizesInNames(paths) : undefined;
  for (const [place, path] of paths.entries()) {
    const lines = readLines(path);
    const listed = listedFiles(path, lines);
    const size = sizes?.[place];
    if (listed === undefined) {
      yield {
        path,
        lines,
        whole: size ? { size, origin: "each file's name" } : undefined,
        isListed: false,
      };
    }
    for (const { file, size } of listed ?? []) {
      yield { path: file, lines: readLines(file), whole: { size, origin: path }, isListed: true };
    }
  }
}

export function readScalingData(paths: readonly string[], names?: Names): ScalingData {
  if (paths.length > MOST_FILES)
    throw new ZMatchError('bad-data', `the limit is ${MOST_FILES} files`);
  const parts = Array.from(sourcesOf(paths), (source) => ({
    path: source.path,
    ...readSource(source, names),
  }));
  const [first] = parts as [(typeof parts)[number]];
  const isNamed = ({ columns }: ScalingData): boolean => !columns.y.startsWith('column ');
  const other = parts.find(
    (part) =>
      !part.columns.dy !== !first.columns.dy ||
      (!names &&
        paths.length > 1 &&
        isNamed(part) &&
        isNamed(first) &&
        part.columns.y !== first.columns.y),
  );
  if (other !== undefined) {
    const [one, two] = [first, other].map(
      ({ path, columns }) => `${path} has ${columns.y} ${columns.dy ? 'with' : 'without'} errors`,
    );
    throw new ZMatchError(
      'bad-data',
      `${one}, but ${two}; give files of one kind, or choose with --columns`,
    );
  }
  return {
    rows: parts.flatMap(({ rows }) => rows),
    columns: first.columns,
    sharesSamples: parts.some(({ sharesSamples }) => sharesSamples),
    notes: [...new Set(parts.flatMap(({ notes }) => notes))],
  };
}
