/** Which columns hold the size, x, y and its error. Where the table leaves that open, it asks. */

import { someOf } from '../../base/format.js';
import { show } from '../../input/options.js';
import type { Row } from '../../input/sheet.js';
import { badLine } from '../../input/text.js';
import {
  type Column,
  distinctIn,
  followsFrom,
  isGrid,
  isIndex,
  isSmallBeside,
  isWhole,
  LEAST_ROWS,
  numbersOf,
  type Observable,
  type Roles,
} from './columns.js';
import { doubt } from './doubt.js';
import {
  errorOwner,
  namesControl,
  namesHits,
  namesRepeat,
  namesSpread,
  namesTrials,
  plain,
} from './names.js';
import { findSize } from './size-column.js';
import type { SizedSheet } from './sizes.js';

const TOO_NARROW = 'it lacks a column for x or for y';

/** A table, once its sizes are known. */
export interface Table {
  sheet: SizedSheet;
  size: Column | undefined;
  /** Of each row. */
  sizes: readonly number[];
  /** The other columns of numbers. */
  columns: Column[];
}

/** The columns that are no errors and vary within a size, each with its error if it has one. */
function observablesOf({ sheet, sizes, columns }: Table): Observable[] {
  const labels = sheet.labels.map((label, place) =>
    columns.some((its) => its.place === place) ? label : '',
  );
  const isError = ({ label, place }: Column): boolean =>
    sheet.attached.includes(place) || errorOwner(label, labels) !== undefined;
  const values = columns.filter(
    (column) =>
      !isError(column) &&
      !followsFrom(column, sizes) &&
      !namesTrials(column.label) &&
      !namesRepeat(column.label),
  );
  const namedOwner = ({ label }: Column): number => errorOwner(label, labels) ?? -1;
  // An error that names no column belongs to the value before it.
  const ownerOf = (error: Column): number | undefined =>
    namedOwner(error) < 0
      ? values.findLast(({ place }) => place < error.place)?.place
      : namedOwner(error);
  const doubtOf = (error: Column): number =>
    2 * Number(namesSpread(error.label)) + Number(namedOwner(error) < 0);
  const errors = columns.filter(isError).sort((a, b) => doubtOf(a) - doubtOf(b));
  return values.map((y) => ({ y, dy: errors.find((its) => ownerOf(its) === y.place) }));
}

/** The likeliest x, and the observables that are left. */
export function splitOffControl(table: Table): { x: Column; observables: Observable[] } {
  const all = observablesOf(table);
  const likeness = ({ y, dy }: Observable): number =>
    4 * Number(y.label === 'x') +
    2 * Number(isGrid(y, table.sizes)) +
    Number(namesControl(y.label)) -
    1.5 * Number(!!dy) -
    3 * Number(isIndex(y));
  const scores = all.map(likeness);
  const x = all[scores.indexOf(Math.max(...scores))]?.y;
  if (x === undefined) throw doubt(table.sheet, TOO_NARROW);
  // A column such as 1/T is the same for every size.
  const isMeasured = ({ y, dy }: Observable): boolean =>
    y !== x && (!!dy || !(isIndex(y) || followsFrom(y, x.values)));
  return { x, observables: all.filter(isMeasured) };
}

/** Each pair of columns of whole numbers in which one stays within the other. */
function possibleCounts({ columns }: Table, x: Column): (Observable & { trials: Column })[] {
  const whole = columns.filter((column) => column !== x && isWhole(column) && !isIndex(column));
  const isWithin = (y: Column, trials: Column): boolean =>
    y !== trials &&
    distinctIn(y) > 1 &&
    y.values.every((value, row) => !(value < 0 || value > Number(trials.values[row])));
  return whole.flatMap((trials) =>
    whole.filter((y) => isWithin(y, trials)).map((y) => ({ y, trials })),
  );
}

function rolesByName(table: Table): Roles {
  const { sheet, size, columns } = table;
  const { x, observables } = splitOffControl(table);
  const [first, second] = observables;
  const chosen =
    observables.find(({ y }) => ['y', 'psat'].includes(plain(y.label))) ??
    (second ? undefined : first);
  // As in a table of size, x, y and dy, with further columns behind them.
  const leads =
    first?.dy !== undefined && [x, first.y, first.dy].every((its) => columns.indexOf(its) < 3);

  const pairs = possibleCounts(table, x);
  const counted = pairs.filter(({ trials }) => namesTrials(trials.label));
  // By their names alone, so that a slip in one row is reported.
  const hits = columns
    .filter((y) => namesHits(y.label) && isWhole(y))
    .flatMap((y) =>
      columns.filter(({ label }) => namesTrials(label)).map((trials) => ({ y, trials })),
    );
  const counts = hits.length > 0 ? hits : counted;
  if (counts.length === 1 && !chosen?.dy && !leads)
    return { size, x, ...(counts[0] as Observable) };

  const observable = chosen ?? (leads ? first : undefined);
  if (observable === undefined) {
    const problem = first
      ? `it has several observables, ${someOf(observables.map(({ y }) => y.label))}`
      : TOO_NARROW;
    throw doubt(
      sheet,
      problem,
      [...pairs, ...observables].map((its) => ({ size, x, ...its })),
    );
  }
  // An error that names no column, and stands beside none, can only be that of a sole observable.
  const loose = columns
    .filter(({ label }) => errorOwner(label, sheet.labels) === -1)
    .filter(({ label }) => !second || /^(dy|yerr)/.test(plain(label)));
  const best = loose.find(({ label }) => !namesSpread(label)) ?? loose[0];
  return { size, x, y: observable.y, dy: observable.dy ?? best };
}

/** What speaks against taking the first columns as x, y and dy. */
function objectionTo({ x, y, dy }: Roles, table: Table): string | undefined {
  const { sheet, size, sizes, columns } = table;
  const unsure = 'it does not say which columns are x, y and its error';
  if (followsFrom(x, sizes) || (isGrid(y, sizes) && !isGrid(x, sizes))) return unsure;
  if (columns.length > 3 && (size === undefined || sheet.attached.length > 0)) return unsure;
  if (dy === undefined || sheet.attached.includes(dy.place)) return undefined;
  if (isWhole(y) && isWhole(dy)) return `columns ${y.place + 1} and ${dy.place + 1} may be counts`;
  return isSmallBeside(dy, y) ? undefined : `column ${dy.place + 1} is too large for an error`;
}

function rolesByOrder(table: Table, isListed: boolean): Roles {
  const { sheet, size, columns } = table;
  const [first, y, dy] = columns;
  if (first === undefined || y === undefined) throw doubt(sheet, TOO_NARROW);
  const roles = { size, x: first, y, dy };
  const objection =
    isListed || sheet.body.length < LEAST_ROWS ? undefined : objectionTo(roles, table);
  if (objection === undefined) return roles;
  const { x, observables } = splitOffControl(table);
  const paired = observables.flatMap(({ y, dy }) => {
    const next = columns[columns.indexOf(y) + 1];
    const mayBeError =
      !dy &&
      next &&
      next !== x &&
      !isWhole(y) &&
      numbersOf(next).every((value) => value >= 0) &&
      isSmallBeside(next, y);
    return mayBeError ? { y, dy: next } : [];
  });
  const offers = [...possibleCounts(table, x), ...paired, ...observables];
  throw doubt(
    sheet,
    objection,
    offers.map((its) => ({ size, x, ...its })),
  );
}

/** With `isListed`, an autoScale configuration lists the file and gives its size. */
export function tableOf(sheet: SizedSheet, all: Column[], isListed: boolean): Table {
  const hasNames = sheet.labels.length > 0;
  const isRowNumber = ({ place, label }: Column): boolean =>
    hasNames && place === 0 && label === '' && !sheet.given;
  // Without names, an empty column keeps its place.
  const numeric = all.filter(
    (column) =>
      !isRowNumber(column) && (numbersOf(column).length > 0 || (!hasNames && column.place < 3)),
  );
  const { line, cells } = sheet.body[0] as Row;
  const spoilt = all.find(({ place, label, values }) => {
    const isWanted =
      place < 4
        ? label === '' || numeric.length < 4
        : errorOwner(label, sheet.labels) !== undefined;
    return isWanted && !values.some(Number.isFinite) && /^[+-]?\d*[.,]\d/.test(cells[place] ?? '');
  });
  if (spoilt) throw badLine(sheet.path, line, `${show(cells[spoilt.place])} is not a number`);
  if (numeric.length < 2) throw doubt(sheet, TOO_NARROW);
  if (!hasNames && sheet.body.length < 5 && numeric.length > 6) {
    throw doubt(sheet, 'it has few rows and many columns, so it may need to be transposed');
  }
  const size = isListed ? undefined : findSize(sheet, numeric);
  const repeatsSize = ({ values }: Column): boolean =>
    values.every((value, row) => value === sheet.given?.sizes[row]);
  const columns = numeric.filter((column) => column !== size && !repeatsSize(column));
  return { sheet, size, columns, sizes: size?.values ?? sheet.given?.sizes ?? [] };
}

/** The columns of a listed file are x, y and dy. */
export function findRoles(sheet: SizedSheet, all: Column[], isListed: boolean): Roles {
  const table = tableOf(sheet, all, isListed);
  return sheet.labels.length > 0 ? rolesByName(table) : rolesByOrder(table, isListed);
}
