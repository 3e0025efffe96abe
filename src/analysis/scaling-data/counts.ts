/** Tables of hits and trials, in all the forms that the input of `collapse` has. */

import { ZMatchError } from '../../base/errors.js';
import { shownLabel } from '../../base/format.js';
import { groupBy } from '../../base/group-by.js';
import { numbersAt } from '../../input/read-table.js';
import { badLine, type Line } from '../../input/text.js';
import { withoutRepeats } from '../../transitions/course.js';
import type { MeasuredShare } from '../../transitions/quantities.js';
import { type Column, columnsOf, distinctIn, nameOf } from './columns.js';
import { asCountRoles, type CountRoles, findCountRoles } from './count-roles.js';
import { namedRoles } from './named-roles.js';
import { namesRepeat, plain } from './names.js';
import { asOwnResults, requireOneCase } from './own-results.js';
import { addedUp, type Batch, doubtsAboutSums, placeOf } from './pooling.js';
import { describe, type Headings, type Names, type Source, sheetOf, sourcesOf } from './read.js';
import { tableOf } from './roles.js';
import type { SizedSheet } from './sizes.js';

export interface Counts {
  headings: Headings;
  /** Ordered by size and x. */
  shares: MeasuredShare[];
  notes: string[];
}

type Row = Batch & { line: Line; index: number };

const FLAGS = new Map(Object.entries({ true: '1', yes: '1', false: '0', no: '0' }));

function withFlagsAsNumbers(sheet: SizedSheet): SizedSheet {
  const body = sheet.body.map(({ line, cells }) => ({
    line,
    cells: cells.map((cell) => FLAGS.get(cell.toLowerCase()) ?? cell),
  }));
  return { ...sheet, body, isOfCounts: true };
}

/** How far rounding may have moved a share: half a unit of its last decimal, from the second to the sixth. */
function roundingOf(share: number): number {
  const decimals = share.toFixed(6).replace(/0{1,4}$/, '').length - 2;
  return 0.51 * 10 ** -decimals;
}

function rowsOf(sheet: SizedSheet, roles: CountRoles): { rows: Row[]; notes: string[] } {
  const { size, x, y, trials, samples, misses } = roles;
  const total = trials ?? samples ?? misses;
  const table = numbersAt(
    sheet,
    [x, y, total, size].flatMap((column) => column?.place ?? []),
  );
  const rows = table.rows.map(({ line, values, index }): Row => {
    const refuse = (problem: string): never => {
      const help = 'if the columns are other ones, name them with --columns';
      throw badLine(sheet.path, line, `${problem}; ${help}`);
    };
    const [x = 0, value = 0] = values;
    const users = Number(size ? values.at(-1) : sheet.given?.sizes[index]);
    const count = total ? Number(values[2]) + (misses ? value : 0) : 1;
    const hits = samples ? Math.round(value * count) : value;
    if (users <= 0) refuse(`the size must be above 0, not ${users}`);
    if (!Number.isSafeInteger(count)) refuse(`the trials must be a whole number, not ${count}`);
    if (!Number.isInteger(hits)) refuse(`the hits must be a whole number, not ${hits}`);
    if (!(hits >= 0 && hits <= count && count > 0))
      refuse(`there cannot be ${hits} hits in ${count} trials`);
    if (samples && Math.abs(hits / count - value) > roundingOf(value))
      refuse(`${value} is no share of ${count} trials, and collapse is for any other y`);
    return { users, x, hits, trials: count, line, index };
  });
  return { rows, notes: table.notes };
}

/**
 * A column that takes the same few values among the rows of several points, as a further parameter
 * would, and the first line on which it changes.
 */
function splitOf(
  sheet: SizedSheet,
  rows: Row[],
  unused: Column[],
): { column: Column; line: Line } | undefined {
  const points = groupBy(rows, placeOf).filter(({ length }) => length > 1);
  const most = points.reduce((longest, { length }) => Math.max(longest, length), 0);
  for (const column of unused) {
    const { label, place } = column;
    if (namesRepeat(label) || /^(batch|job|task|chunk|block|part)(id|index)?$/.test(plain(label)))
      continue;
    const cellOf = ({ index }: Row): string | undefined => sheet.body[index]?.cells[place];
    const changes = points.flatMap(
      (same) => same.find((row) => cellOf(row) !== cellOf(same[0] as Row)) ?? [],
    );
    if (changes[0] && changes.length > points.length / 2 && new Set(rows.map(cellOf)).size <= most)
      return { column, line: changes[0].line };
  }
  return undefined;
}

function measuredIn({ y, trials, samples, misses }: CountRoles): string {
  const [value, total] = [y, trials ?? samples ?? misses].map(
    (its) => its && shownLabel(nameOf(its)),
  );
  if (trials) return `the counts are ${value} out of ${total}`;
  if (misses) return `the counts are ${value} out of ${value} + ${total}`;
  return samples
    ? `the probability is ${value}, as a share of ${total}`
    : `each row is one trial, and a hit if ${value} is 1`;
}

function readSource(source: Source, names: Names): Omit<Counts, 'shares'> & { rows: Batch[] } {
  const found = withFlagsAsNumbers(sheetOf(source, ['hits', 'trials']));
  const own = asOwnResults(found, columnsOf(found));
  if (own?.sharesGraphs) {
    const problem = 'the points of a size share their graphs, so they are no independent counts';
    throw new ZMatchError('bad-data', `${source.path}: ${problem}; use its run folder`);
  }
  const sheet: SizedSheet = own?.sheet ?? found;
  const all = columnsOf(sheet);
  const chosen = names ?? own?.names.with(-1, 'samples');
  const roles = chosen
    ? asCountRoles(sheet, namedRoles(sheet, all, chosen))
    : findCountRoles(tableOf(sheet, all, source.isListed));
  if (own) requireOneCase(sheet, all, roles);
  const { size, x, y, trials } = roles;
  const { rows, notes } = rowsOf(sheet, roles);
  const others = all.filter((column) => !Object.values(roles).includes(column));
  const split = own ? undefined : splitOf(sheet, rows, others);
  const differs =
    split && `${shownLabel(nameOf(split.column))} differs among the rows of one point`;
  if (split && !names) {
    const help =
      'keep the rows of one value, or name the columns with --columns to add them all up';
    throw badLine(sheet.path, split.line, `${differs}, and may be a further parameter; ${help}`);
  }
  const place = { size: size ? nameOf(size) : String(sheet.given?.origin), x: nameOf(x) };
  const unused = chosen ? [] : others.filter((column) => distinctIn(column) > 1);
  const share = trials?.label && y.label ? `${y.label}/${trials.label}` : y.label;
  const labels = { size: size?.label, x: x.label, y: share };
  const remarks = [
    describe(place, measuredIn(roles), !size, unused),
    differs && `${sheet.path}: ${differs}, which are added up`,
    own &&
      `${sheet.path} is fitted like any table; its run folder gives the theory and the known corrections too`,
  ];
  return {
    headings: Object.fromEntries(Object.entries(labels).filter(([, label]) => label)),
    // Two values of η that round to one S have the same graphs.
    rows: own ? withoutRepeats(rows.map((row) => ({ ...row, p: 0, samples: row.trials }))) : rows,
    notes: [...remarks.flatMap((remark) => remark || []), ...sheet.notes, ...notes],
  };
}

export function readCounts(paths: readonly string[], names?: Names): Counts {
  const parts = sourcesOf(paths).map((source) => ({ ...source, ...readSource(source, names) }));
  for (const role of names ? [] : (['x', 'y'] as const)) {
    const [first, ...others] = parts.filter(({ headings }) => headings[role]);
    const wordIn = (part: typeof first): string => String(part?.headings[role]);
    const other = others.find((part) => plain(wordIn(part)) !== plain(wordIn(first)));
    if (other === undefined) continue;
    const [one, two] = [first, other].map(
      (part) => `${part?.path} has ${shownLabel(wordIn(part))}`,
    );
    const help = 'give files of one kind, or choose with --columns';
    throw new ZMatchError('bad-data', `${one}, but ${two}; ${help}`);
  }
  const rows = parts.flatMap((part) => part.rows);
  return {
    headings: parts[0]?.headings ?? {},
    shares: addedUp(rows),
    notes: [...new Set(parts.flatMap(({ notes }) => notes)), ...doubtsAboutSums(rows)],
  };
}
