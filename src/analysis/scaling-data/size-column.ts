/** Which column holds the sizes. */

import { someOf } from '../../base/format.js';
import {
  type Column,
  distinctIn,
  groupsRows,
  LEAST_ROWS,
  looksLikeSizes,
  nameOf,
  numbersOf,
} from './columns.js';
import { doubt } from './doubt.js';
import { namesControl, namesTrials, plain, SIZES, SURE_SIZES } from './names.js';
import type { SizedSheet } from './sizes.js';

const noSizes = ({ isOfCounts }: SizedSheet): string =>
  `no column holds sizes, so give a table of size, x, ${isOfCounts ? 'hits, trials' : 'y, dy'} in each row; a file for each size, named ` +
  'as in L16.dat; or a list of such files, each followed by its size';

/** Undefined if the sizes stand outside the rows. */
export function findSize(sheet: SizedSheet, columns: Column[]): Column | undefined {
  const [first, hasFewRows] = [columns[0] as Column, sheet.body.length < LEAST_ROWS];
  const named = (names: string[]): Column[] =>
    names.flatMap((name) => columns.filter(({ label }) => plain(label) === name));
  const mayBe = (column: Column): boolean => hasFewRows || looksLikeSizes(column);
  const sure = named(SURE_SIZES).find(mayBe);
  if (sure !== undefined) return sure;

  const others = columns.filter(
    (column) => looksLikeSizes(column) && !namesControl(column.label) && !namesTrials(column.label),
  );
  const likely = [...new Set([...named(SIZES).filter(mayBe), ...others])];
  if (sheet.given) {
    const mixesSizes = likely[0] === first && new Set(sheet.given.sizes).size === 1;
    return mixesSizes ? first : named(SURE_SIZES).find(groupsRows);
  }
  if (first.label === '' ? likely[0] === first : likely.length === 1) return likely[0];
  if (likely.length > 0) {
    const names = likely.map(nameOf);
    throw doubt(sheet, `the size may be ${likely.length > 1 ? 'one of' : 'in'} ${someOf(names)}`);
  }
  // One size, or a few that are not whole. Many values with a few rows each are those of x.
  const isFew = groupsRows(first) && distinctIn(first) ** 2 <= numbersOf(first).length;
  const isFirst = hasFewRows
    ? columns.length > 3
    : columns.length > 2 && isFew && !namesControl(first.label);
  const found = named(SIZES).find(groupsRows) ?? (isFirst ? first : undefined);
  if (found === undefined) throw doubt(sheet, noSizes(sheet));
  return found;
}

/** Merged cells leave a size in the first of its rows only. */
export function withSizesFilledDown(sheet: SizedSheet): SizedSheet {
  const place = sheet.labels.findIndex((label) => SIZES.includes(plain(label)));
  const blanks = sheet.body.filter(({ cells }) => cells[place] === '');
  if (blanks.length <= sheet.body.length / 2) return sheet;
  let size = '';
  const body = sheet.body.map(({ line, cells }) => {
    size = cells[place] || size;
    return { line, cells: place < cells.length ? cells.with(place, size) : cells };
  });
  return {
    ...sheet,
    body,
    notes: [...sheet.notes, `${sheet.path}: an empty size is the one above it`],
  };
}
