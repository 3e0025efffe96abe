/** Which columns of a table hold the counts. Where the table leaves that open, it asks. */

import { ZMatchError } from '../../base/errors.js';
import { shownLabel } from '../../base/format.js';
import {
  type Column,
  distinctIn,
  followsFrom,
  isIndex,
  nameOf,
  numbersOf,
  type Roles,
} from './columns.js';
import { doubt } from './doubt.js';
import {
  errorOwner,
  namesHits,
  namesOutcomes,
  namesProbability,
  namesRepeat,
  namesSpread,
  namesTrials,
} from './names.js';
import { splitOffControl, type Table } from './roles.js';
import type { SizedSheet } from './sizes.js';

/**
 * With `trials` or `misses`, y counts hits. With `samples`, it is their share of that many. With none, each
 * row is one trial, and y is 0 or 1.
 */
export interface CountRoles extends Omit<Roles, 'dy'> {
  samples?: Column | undefined;
  misses?: Column | undefined;
}

/** A slip in a few rows must not hide what a column is, so that its line can be named. */
function mostly(column: Column, test: (value: number, row: number) => boolean): boolean {
  const misses = column.values.filter((value, row) => Number.isFinite(value) && !test(value, row));
  return misses.length <= numbersOf(column).length / 5;
}

const isFlag = (column: Column): boolean =>
  numbersOf(column).every((its) => its === 0 || its === 1);
const isShare = (column: Column): boolean =>
  mostly(column, (value) => value >= 0 && value <= 1) &&
  numbersOf(column).some((value) => value > 0 && value < 1);
const isCount = (column: Column): boolean => mostly(column, Number.isInteger) && !isShare(column);
const mayBeTrials = (column: Column): boolean => isCount(column) && mostly(column, (n) => n >= 1);

function noCounts({ path }: SizedSheet): ZMatchError {
  return new ZMatchError(
    'bad-data',
    `${path} has no counts of hits and trials; collapse fits any y with its error, and ` +
      '--columns SIZE,X,HITS/TRIALS names counts that were not found',
  );
}

/** The columns that the user named. In the place of an error may stand the samples of a probability. */
export function asCountRoles(sheet: SizedSheet, { dy, ...roles }: Roles): CountRoles {
  if (roles.trials && isShare(roles.y))
    return { ...roles, trials: undefined, samples: roles.trials };
  if (roles.trials || (!dy && isFlag(roles.y))) return roles;
  if (!dy || !mayBeTrials(dy)) throw noCounts(sheet);
  return isShare(roles.y) ? { ...roles, samples: dy } : { ...roles, trials: dy };
}

/** Hits and misses add up to a number that varies less than either. */
function areComplements(one: Column, other: Column): boolean {
  const sums = one.values.map((value, row) => value + Number(other.values[row]));
  return 2 * distinctIn({ ...one, values: sums }) < Math.min(distinctIn(one), distinctIn(other));
}

/** False if the table gives y an error, or a spread, that a share of these samples would not have. */
function mayBeBinomial({ sheet, columns }: Table, y: Column, samples: Column): boolean {
  const dy = columns.find(
    ({ label, place }) =>
      [y.place, -1].includes(errorOwner(label, sheet.labels) as number) ||
      (place === y.place + 1 && sheet.attached.includes(place)),
  );
  const isBinomial = (error: number, row: number): boolean => {
    const [p, n] = [Number(y.values[row]), Number(samples.values[row])];
    return (dy && namesSpread(dy.label) ? [n, 1] : [n]).some(
      (count) => Math.abs(error - Math.sqrt((p * (1 - p)) / count)) < error / 4 + 2 / n,
    );
  };
  return dy === undefined || mostly(dy, isBinomial);
}

function controlIn(table: Table): Column {
  const [first, ...others] = table.columns;
  // In a file of one size, x = 1, 2, 3 looks like the rows' numbers.
  if (first && isIndex(first) && others.length === 2 && !others.some(isFlag)) return first;
  const columns = table.columns.filter((its) => !namesHits(its.label) && !isFlag(its));
  return splitOffControl({ ...table, columns }).x;
}

export function findCountRoles(table: Table): CountRoles {
  const { sheet, size, sizes } = table;
  const x = controlIn(table);
  const columns = table.columns.filter((column) => column !== x && !isIndex(column));
  const named = columns.filter(({ label }) => namesTrials(label) && !namesRepeat(label));
  const outcomes = columns.filter(
    (column) =>
      !named.includes(column) &&
      !namesRepeat(column.label) &&
      (namesHits(column.label) ||
        (errorOwner(column.label, sheet.labels) === undefined && !followsFrom(column, sizes))),
  );
  const called = outcomes.filter((y) => namesHits(y.label) && !isShare(y));
  const hits = called.length > 0 ? called : outcomes.filter(isCount);
  const totals = named.length > 0 ? named : columns.filter(mayBeTrials);
  // Names decide by themselves, so that a fault in the rows is reported.
  const fits = (y: Column, trials: Column): boolean =>
    (called.length > 0 && named.length === 1) ||
    (y !== trials && !isFlag(y) && mostly(y, (value, row) => value <= Number(trials.values[row])));
  const counts = totals.flatMap((trials) =>
    hits.filter((y) => fits(y, trials)).map((y) => ({ y, trials })),
  );
  const shares = totals.flatMap((samples) =>
    outcomes
      .filter((y) => isShare(y) && mayBeBinomial(table, y, samples))
      .map((y) => ({ y, samples })),
  );
  const isSingle = named.every((column) => numbersOf(column).every((trials) => trials === 1));
  const flags = isSingle ? hits.filter(isFlag).map((y) => ({ y })) : [];
  const found: Omit<CountRoles, 'size' | 'x'>[] =
    [counts, flags, shares].find(({ length }) => length > 0) ?? [];

  const [first, second] = found;
  const [one, other, third] = outcomes.filter(isCount);
  const isPair = named.length === 0 && one && other;
  if (isPair && !third && namesOutcomes(one.label, other.label))
    return { size, x, y: one, misses: other };
  if (isPair && areComplements(one, other)) {
    const problem = `${nameOf(one)} and ${nameOf(other)} seem to be hits and misses, so it needs a column of their sum`;
    throw doubt(sheet, problem);
  }
  if (first === undefined) throw noCounts(sheet);
  // Without a name for the trials, only the lack of other columns speaks for them.
  const isGuess = named.length === 0 && (first.trials ?? first.samples) && columns.length > 2;
  const mayBeMean = first.samples && !namesProbability(first.y.label);
  if (second === undefined && !isGuess && !mayBeMean) return { size, x, ...first };
  throw doubt(
    sheet,
    mayBeMean
      ? `${shownLabel(nameOf(first.y))} may be a share of trials, or a mean, which is for collapse`
      : 'it does not say which columns are the hits and the trials',
    found.map(({ samples, ...its }) => ({ size, x, ...its, dy: samples })),
  );
}
