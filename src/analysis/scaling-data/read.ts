/** The input of `collapse`: one table of all sizes, a file for each, or an autoScale configuration. */

import { ZMatchError } from '../../base/errors.js';
import { shownLabel, someOf } from '../../base/format.js';
import type { MeasuredRow } from '../../fits/collapse/scatter.js';
import { readSheet } from '../../input/sheet.js';
import { type Line, readLines } from '../../input/text.js';
import { type Column, columnsOf, distinctIn, nameOf } from './columns.js';
import { listedFiles, MOST_FILES } from './configuration.js';
import { namedRoles } from './named-roles.js';
import { isHeading, namesRepeat, namesSpread } from './names.js';
import { asOwnResults, requireOneCase } from './own-results.js';
import { findRoles } from './roles.js';
import { meansOf, rowsOf } from './rows.js';
import { withSizesFilledDown } from './size-column.js';
import { type SizedSheet, sizesOfFiles, withBlockSizes, withTitlesAsComments } from './sizes.js';
import { fromWide, isHeaderOfSizes } from './wide.js';

/** Each by its heading, or in words. */
export interface UsedColumns {
  size: string;
  x: string;
  y: string;
  /** `null` if the data have no errors. */
  dy: string | null;
}

/** The file's own names, where it has any. */
export type Headings = Partial<Record<'size' | 'x' | 'y', string>>;

export interface ScalingData {
  headings: Headings;
  rows: MeasuredRow[];
  columns: UsedColumns;
  /** Whether the points of a size come from the same samples. */
  sharesSamples: boolean;
  notes: string[];
}

export interface Source {
  path: string;
  lines: Line[];
  /** The size of the whole file, and where that is written. */
  whole?: { size: number; origin: string } | undefined;
  isListed: boolean;
}

export type Names = readonly (string | number)[] | undefined;

/** `measured` are the columns expected after x. */
export function sheetOf(
  { path, lines, whole, isListed }: Source,
  measured = ['y', 'dy'],
): SizedSheet {
  const columns = [...(isListed ? [] : ['size']), 'x', ...measured];
  const sheet = readSheet(path, lines, { columns, isHeading, isNumericHeader: isHeaderOfSizes });
  if (whole !== undefined) {
    return { ...sheet, given: { sizes: sheet.body.map(() => whole.size), origin: whole.origin } };
  }
  return fromWide(sheet) ?? withBlockSizes(sheet, lines) ?? withSizesFilledDown(sheet);
}

/** `measured` says what the columns beside the size and x are. */
export function describe(
  { size, x }: Pick<UsedColumns, 'size' | 'x'>,
  measured: string,
  isGiven: boolean,
  unused: Column[],
): string {
  const others =
    unused.length > 0 ? `; not used: ${someOf(unused.map(nameOf))} (--columns chooses others)` : '';
  const sizes = isGiven ? `the size is from ${size}` : `size is ${shownLabel(size)}`;
  return `${sizes}, x is ${shownLabel(x)}, ${measured}${others}`;
}

function readSource(source: Source, names: Names): ScalingData {
  const found = sheetOf(source);
  const foundColumns = columnsOf(found);
  const own = asOwnResults(found, foundColumns);
  const sheet: SizedSheet = own?.sheet ?? found;
  const all = sheet === found ? foundColumns : columnsOf(sheet);
  const chosen = names ?? own?.names;
  const roles = chosen ? namedRoles(sheet, all, chosen) : findRoles(sheet, all, source.isListed);
  if (own) requireOneCase(sheet, all, roles);
  const { size, x, y, dy, trials } = roles;
  const { rows, notes } = rowsOf(sheet, roles);
  const others = all.filter(
    (column) => !Object.values(roles).includes(column) && distinctIn(column) > 1,
  );
  const repeats = dy || trials ? undefined : others.find(({ label }) => namesRepeat(label));
  const means = repeats && meansOf(rows);
  const derived = trials
    ? 'binomial'
    : means
      ? `the standard error of the mean over ${repeats.label}`
      : null;
  const columns = {
    size: size ? nameOf(size) : String(sheet.given?.origin),
    x: nameOf(x),
    y: trials ? `${nameOf(y)}/${nameOf(trials)}` : nameOf(y),
    dy: dy ? nameOf(dy) : derived,
  };
  const unused = chosen ? [] : others.filter((column) => !means || column !== repeats);
  const spread =
    dy && namesSpread(dy.label)
      ? `${dy.label} is taken as the standard error of y, and not as the spread of single samples`
      : [];
  const measured = `y is ${shownLabel(columns.y)}, dy is ${shownLabel(columns.dy ?? 'not given')}`;
  const labels = { size: size?.label, x: x.label, y: trials && y.label ? columns.y : y.label };
  return {
    headings: Object.fromEntries(Object.entries(labels).filter(([, label]) => label)),
    rows: means ?? rows,
    columns,
    sharesSamples: !!own?.sharesGraphs,
    notes: [describe(columns, measured, !size, unused), spread, sheet.notes, notes].flat(),
  };
}

export function sourcesOf(paths: readonly string[]): Source[] {
  if (paths.length > MOST_FILES)
    throw new ZMatchError('bad-data', `the limit is ${MOST_FILES} files`);
  const read = (path: string): Pick<Source, 'path' | 'lines'> => ({
    path,
    lines: withTitlesAsComments(readLines(path)),
  });
  const files = paths.map(read);
  const given = files.length > 1 ? sizesOfFiles(files) : undefined;
  return files.flatMap((file, place): Source | Source[] => {
    const listed = listedFiles(file.path, file.lines)?.map(({ file: path, size }) => ({
      ...{ ...read(path), whole: { size, origin: file.path }, isListed: true },
    }));
    const whole = given && { size: Number(given.sizes[place]), origin: given.origin };
    return listed ?? { ...file, whole, isListed: false };
  });
}

export function readScalingData(paths: readonly string[], names?: Names): ScalingData {
  const parts = sourcesOf(paths).map((source) => ({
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
    headings: first.headings,
    sharesSamples: parts.some(({ sharesSamples }) => sharesSamples),
    notes: [...new Set(parts.flatMap(({ notes }) => notes))],
  };
}
