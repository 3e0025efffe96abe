/** The `results.csv` of a sweep, which says by its columns what it is. */

import { ZMatchError } from '../../base/errors.js';
import { loadShares } from '../../fits/transition/load-shares.js';
import type { Row, Sheet } from '../../input/sheet.js';
import { badLine } from '../../input/text.js';
import { type Column, distinctIn, type Roles } from './columns.js';

export interface OwnResults {
  /** With η as N/S, and along η only the rows on one side of η = z. */
  sheet: Sheet;
  names: string[];
  /** Whether the points of a size come from the same graphs. */
  sharesGraphs: boolean;
}

/** A column that is not used must not change, or its cases would be pooled. */
export function requireOneCase(sheet: Sheet, columns: Column[], roles: Roles): void {
  for (const column of columns) {
    if (!['eta', 'z', 'gamma', 'k'].includes(column.label) || Object.values(roles).includes(column))
      continue;
    const other =
      sheet.body[column.values.findIndex((value) => !Object.is(value, column.values[0]))];
    if (other === undefined) continue;
    const problem = `${column.label} changes here; keep the rows of one ${column.label} only, or use analyze on the run folder`;
    throw badLine(sheet.path, other.line, problem);
  }
}

function alongEta(sheet: Sheet, valueAt: (name: string, row: number) => number): Sheet {
  const points = sheet.body.map((_, row) => {
    const [users, servers, z, samples, pSat] = ['users', 'servers', 'z', 'samples', 'pSat'].map(
      (name) => valueAt(name, row),
    ) as [number, number, number, number, number];
    return { users, servers, z, samples, pSat };
  });
  const { beyond } = loadShares(points);
  const body = points.flatMap(({ users, servers, z }, row): Row | [] => {
    const { line, cells } = sheet.body[row] as Row;
    if (beyond ? users < z * servers : users > z * servers) return [];
    return {
      line,
      cells: cells.with(sheet.labels.indexOf('eta'), (users / servers).toExponential()),
    };
  });
  const side =
    body.length < points.length
      ? `, and only the rows ${beyond ? 'above' : 'below'} η = z count`
      : '';
  return {
    ...sheet,
    body,
    notes: [...sheet.notes, `${sheet.path}: eta is taken as users/servers${side}`],
  };
}

/** Undefined for any other table. */
export function asOwnResults(sheet: Sheet, columns: Column[]): OwnResults | undefined {
  const column = (name: string): Column | undefined => columns.find(({ label }) => label === name);
  const has = (...names: string[]): boolean => names.every(column);
  if (has('users', 'threshold', 'spread')) {
    throw new ZMatchError(
      'bad-data',
      `${sheet.path} has one row for each size, and no curves; use analyze on its run folder`,
    );
  }
  if (!has('users', 'k', 'pSat', 'pSatError')) return undefined;
  const isAlongEta =
    has('eta', 'servers', 'z', 'samples') &&
    distinctIn(column('eta') as Column) > distinctIn(column('k') as Column);
  return {
    sheet: isAlongEta ? alongEta(sheet, (name, row) => Number(column(name)?.values[row])) : sheet,
    names: ['users', isAlongEta ? 'eta' : 'k', 'pSat', 'pSatError'],
    sharesGraphs: has('gamma') && !!column('capacityDensity')?.values.every(Number.isNaN),
  };
}
