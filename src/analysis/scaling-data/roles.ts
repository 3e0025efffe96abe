/** Which columns hold the size, x, y and its error. Where the table leaves that open, it asks. */

import { shellWord } from '../../base/command.js';
import { invalidOption, ZMatchError } from '../../base/errors.js';
import { shownLabel, someOf } from '../../base/format.js';
import { median } from '../../fits/statistics.js';
import {
  type Column,
  distinctIn,
  followsFrom,
  groupsRows,
  isGrid,
  isIndex,
  isWhole,
  LEAST_ROWS,
  looksLikeSizes,
  numbersOf,
} from './columns.js';
import {
  errorOwner,
  namesControl,
  namesHits,
  namesTrials,
  plain,
  SIZES,
  SURE_SIZES,
} from './names.js';
import type { SizedSheet } from './sizes.js';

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

const MOST_OFFERS = 6;

function wordFor(column: Column | undefined): string {
  if (column === undefined) return '0';
  return /^\p{L}[^,/]*$/u.test(column.label) ? column.label : String(column.place + 1);
}

function doubt(
  sheet: SizedSheet,
  columns: Column[],
  problem: string,
  offers: Roles[] = [],
): ZMatchError {
  const flags = offers.slice(0, MOST_OFFERS).map(({ size, x, y, dy, trials }) => {
    const words = [
      wordFor(size),
      wordFor(x),
      trials ? `${wordFor(y)}/${wordFor(trials)}` : wordFor(y),
    ];
    return `\n  --columns ${shellWord([...words, ...(dy ? [wordFor(dy)] : [])].join())}`;
  });
  const first = sheet.body[0]?.cells ?? [];
  const known =
    sheet.labels.length > 0
      ? `its columns are ${someOf(columns.map(({ label, place }) => label || place + 1))}`
      : `its ${columns.length} columns have no names, and start with ${someOf(first)}`;
  const form = sheet.given
    ? `0,X,Y[,DY], where 0 takes the size from ${sheet.given.origin}`
    : 'SIZE,X,Y[,DY]';
  const advice = `choose with --columns ${form}${offers.length > 0 ? ', as in' : ''}`;
  return new ZMatchError(
    'bad-data',
    `${sheet.path}: ${problem}; ${known}; ${advice}${flags.join('')}`,
  );
}

/** The columns that the user named. Y may be HITS/TRIALS, and the size 0, or left out if it stands elsewhere. */
export function namedRoles(
  sheet: SizedSheet,
  columns: Column[],
  names: readonly (string | number)[],
): Roles {
  const lookUp = (name: string): Column | undefined => {
    if (/^\d+$/.test(name)) return columns[Number(name) - 1];
    const exact = columns.filter(({ label }) => label === name);
    const found =
      exact.length > 0
        ? exact
        : columns.filter(({ label }) => label && plain(label) === plain(name));
    if (found.length > 1) {
      const places = found.map(({ place }) => place + 1).join(' and ');
      throw invalidOption(
        'columns',
        `names ${shownLabel(name)}, which heads columns ${places} of ${sheet.path}; give its number`,
      );
    }
    return found[0];
  };
  const find = (name: string): Column => {
    const column = lookUp(name);
    if (column !== undefined) return column;
    const has =
      sheet.labels.length > 0 ? someOf(sheet.labels) : `${sheet.width} columns without names`;
    throw invalidOption('columns', `names ${shownLabel(name)}, but ${sheet.path} has ${has}`);
  };
  const words = names.map(String);
  const leading = lookUp(words[0] as string);
  const lacksSize =
    words.length === 2 ||
    (!!sheet.given && words.length === 3 && !!leading && !groupsRows(leading));
  const [size = '', x = '', y = '', dy] = lacksSize ? ['0', ...words] : words;
  if (size === '0' && !sheet.given) {
    throw invalidOption(
      'columns',
      `needs the column of the size first, since ${sheet.path} has none in its name, comments or headings`,
    );
  }
  const [hits = '', trials] = lookUp(y) ? [y] : y.split('/');
  const value = find(hits);
  const attached = sheet.attached.includes(value.place + 1) ? columns[value.place + 1] : undefined;
  const roles = {
    ...{ size: size === '0' ? undefined : find(size), x: find(x), y: value },
    ...{
      dy: dy === undefined ? attached : find(dy),
      trials: trials === undefined ? undefined : find(trials),
    },
  };
  const used = Object.values(roles).filter(Boolean);
  if (new Set(used).size < used.length) throw invalidOption('columns', 'names a column twice');
  if (roles.dy && roles.trials)
    throw invalidOption('columns', 'takes no DY beside HITS/TRIALS, whose errors are binomial');
  return roles;
}

function findSize(sheet: SizedSheet, columns: Column[]): Column | undefined {
  const named = (sheet.given ? SURE_SIZES : SIZES).flatMap((name) =>
    columns.filter(({ label }) => plain(label) === name),
  );
  const hasFew = sheet.body.length < LEAST_ROWS;
  const [first] = columns as [Column];
  const sizeLike = columns.filter(
    (column) => looksLikeSizes(column) && !namesControl(column.label) && !namesTrials(column.label),
  );
  // N may be a constant number of samples, beside a size of another name.
  const found =
    named.find((column) => hasFew || looksLikeSizes(column)) ??
    (sizeLike.length === 0 ? named.find(groupsRows) : undefined);
  if (found !== undefined) return found;
  if (sheet.given)
    return first.label === '' && sizeLike[0] === first && new Set(sheet.given.sizes).size === 1
      ? first
      : undefined;
  if (sizeLike[0] === first || (first.label !== '' && sizeLike.length === 1)) return sizeLike[0];
  if (
    sizeLike.length === 0 &&
    (hasFew ? columns.length > 3 : groupsRows(first) && !namesControl(first.label))
  )
    return first;
  const places = sizeLike.map(({ place }) => place + 1).join(' or ');
  throw doubt(
    sheet,
    columns,
    places
      ? `the size may be in column ${places}, and not in the first`
      : 'no column holds sizes, so give a file for each size, with the size in its name, or a table of size, x, y, dy',
  );
}

/** Each of `values` with the column of its error, if it has one. */
function withErrors(sheet: SizedSheet, columns: Column[]): Observable[] {
  const ownerOf = ({ label, place }: Column): number | undefined =>
    sheet.attached.includes(place)
      ? place - 1
      : errorOwner(
          label,
          sheet.labels.map((its, at) => (columns.some((column) => column.place === at) ? its : '')),
        );
  const errors = columns.filter((column) => ownerOf(column) !== undefined);
  return columns
    .filter((column) => !errors.includes(column))
    .map((y) => ({
      y,
      dy:
        errors.find((its) => ownerOf(its) === y.place) ??
        errors.find((its) => ownerOf(its) === -1 && its.place === y.place + 1),
    }));
}

/** Hits, where one column of whole numbers stays within the trials. */
function countsAmong(columns: Column[], x: Column): Observable | undefined {
  const trials = columns.find((column) => namesTrials(column.label) && isWhole(column));
  const within = columns.filter(
    (column) =>
      column !== trials &&
      column !== x &&
      isWhole(column) &&
      distinctIn(column) > 1 &&
      column.values.every((value, row) => !(value > Number(trials?.values[row]) || value < 0)),
  );
  const named = within.filter(({ label }) => namesHits(label));
  const [y, other] = named.length > 0 ? named : within;
  return trials && y && !other ? { y, trials } : undefined;
}

function rolesByName(
  sheet: SizedSheet,
  all: Column[],
  size: Column | undefined,
  columns: Column[],
): Roles {
  const sizes = size?.values ?? sheet.given?.sizes ?? [];
  const varying = withErrors(sheet, columns).filter(
    ({ y }) => !followsFrom(y, sizes) && !namesTrials(y.label),
  );
  const likeness = ({ y, dy }: Observable): number =>
    4 * Number(y.label === 'x') +
    2 * Number(isGrid(y, sizes)) +
    Number(namesControl(y.label)) -
    1.5 * Number(!!dy) -
    3 * Number(isIndex(y));
  const x = varying.toSorted((a, b) => likeness(b) - likeness(a))[0]?.y;
  // A column such as 1/T is the same for every size.
  const observables = varying.filter(
    ({ y, dy }) => y !== x && (dy || !(isIndex(y) || followsFrom(y, x?.values ?? []))),
  );
  const counts = x && countsAmong(columns, x);
  const [first, second] = observables;
  if (x === undefined || (!first && !counts))
    throw doubt(sheet, all, 'it lacks a column for x or for y');

  const chosen =
    observables.find(({ y }) => ['y', 'psat'].includes(plain(y.label))) ??
    (second ? undefined : first);
  const leads =
    first?.dy !== undefined &&
    [size, x, first.y, first.dy].every((its) => !its || all.indexOf(its) < (size ? 4 : 3));
  if (counts && !chosen?.dy && !leads) return { size, x, ...counts };
  const observable = chosen ?? (leads ? first : undefined);
  if (observable === undefined) {
    const offers = observables.map((its) => ({ size, x, ...its }));
    throw doubt(
      sheet,
      all,
      `it has several observables, ${someOf(observables.map(({ y }) => y.label))}`,
      offers,
    );
  }
  // An error that names no column, and stands beside none, can only be that of a sole observable.
  const loose = columns.filter(({ label }) => errorOwner(label, sheet.labels) === -1);
  const isSole = !second || loose.some(({ label }) => /^(dy|yerr)/.test(plain(label)));
  return {
    size,
    x,
    y: observable.y,
    dy: observable.dy ?? (isSole && loose.length === 1 ? loose[0] : undefined),
  };
}

function rolesByOrder(
  sheet: SizedSheet,
  all: Column[],
  size: Column | undefined,
  columns: Column[],
  isListed: boolean,
): Roles {
  const [x, y, dy, further] = columns;
  if (x === undefined || y === undefined)
    throw doubt(sheet, all, 'it lacks a column for x or for y');
  const roles = { size, x, y, dy };
  if (dy === undefined || isListed || sheet.body.length < LEAST_ROWS) return roles;
  const sizes = size?.values ?? sheet.given?.sizes ?? [];
  if (isWhole(y) && isWhole(dy)) {
    const offers = [{ size, x, y, trials: dy }, { size, x, y: dy, trials: y }, roles];
    throw doubt(sheet, all, `columns ${y.place + 1} and ${dy.place + 1} may be counts`, offers);
  }
  const heights = numbersOf(y).sort((a, b) => a - b);
  const range = Number(heights.at(-1)) - Number(heights[0]);
  const isError =
    sheet.attached.includes(dy.place) ||
    median(Float64Array.from(numbersOf(dy), Math.abs)).value < range / 5;
  const isOpen = further !== undefined && (size === undefined || sheet.attached.length > 0);
  if (isError && !isOpen && !followsFrom(x, sizes) && !isGrid(y, sizes)) return roles;
  const observables = withErrors(sheet, columns.slice(1));
  const problem = isError
    ? 'it does not say which columns are x, y and its error'
    : `column ${dy.place + 1} is too large for an error`;
  throw doubt(
    sheet,
    all,
    problem,
    observables.map((its) => ({ size, x, ...its })),
  );
}

/** With `isListed`, an autoScale configuration lists the file, whose columns are then x, y and dy. */
export function findRoles(sheet: SizedSheet, all: Column[], isListed: boolean): Roles {
  const hasNames = sheet.labels.length > 0;
  const isRowNumber = (column: Column): boolean =>
    column.place === 0 && hasNames && column.label === '' && all.length > 2 && !sheet.given;
  const numeric = all.filter(
    (column) =>
      !isRowNumber(column) && (numbersOf(column).length > 0 || (!hasNames && column.place < 4)),
  );
  if (numeric.length < 2) throw doubt(sheet, all, 'it lacks a column for x or for y');
  const size = isListed ? undefined : findSize(sheet, numeric);
  const repeatsSize = ({ values }: Column): boolean =>
    values.every((value, row) => value === sheet.given?.sizes[row]);
  const columns = numeric.filter((column) => column !== size && !repeatsSize(column));
  return hasNames
    ? rolesByName(sheet, numeric, size, columns)
    : rolesByOrder(sheet, numeric, size, columns, isListed);
}
