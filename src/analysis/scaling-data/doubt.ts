/** The question that a table gets if it leaves open which columns to use. */

import { shellWord } from '../../base/command.js';
import { ZMatchError } from '../../base/errors.js';
import { someOf } from '../../base/format.js';
import type { Column, Roles } from './columns.js';
import type { SizedSheet } from './sizes.js';

const MOST_OFFERS = 8;

function wordFor(column: Column | undefined): string {
  if (column === undefined) return '0';
  return /^\p{L}[^,/]*$/u.test(column.label) ? column.label : String(column.place + 1);
}

export function doubt(
  sheet: SizedSheet,
  problem: string,
  offers: readonly Roles[] = [],
): ZMatchError {
  const flags = offers.slice(0, MOST_OFFERS).map(({ size, x, y, dy, trials }) => {
    const value = trials ? `${wordFor(y)}/${wordFor(trials)}` : wordFor(y);
    const words = [wordFor(size), wordFor(x), value, ...(dy ? [wordFor(dy)] : [])];
    return `\n  --columns ${shellWord(words.join())}`;
  });
  const short = (cell: string): string => cell.replace(/(\.\d{6})\d+/, '$1…');
  const known =
    sheet.labels.length > 0
      ? `its columns are ${someOf(sheet.labels.map((label, place) => label || place + 1))}`
      : `its columns have no names, and start with ${someOf(sheet.body[0]?.cells.map(short) ?? [])}`;
  const zero =
    sheet.given && !offers[0]?.size
      ? `, where a SIZE of 0 takes it from ${sheet.given.origin}`
      : '';
  const form = sheet.isOfCounts ? 'HITS/TRIALS' : 'Y[,DY]';
  const advice = `choose with --columns SIZE,X,${form}${zero}${offers.length > 0 ? ', as in' : ''}`;
  return new ZMatchError(
    'bad-data',
    `${sheet.path}: ${problem}; ${known}; ${advice}${flags.join('')}`,
  );
}
