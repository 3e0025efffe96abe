/** The `results.csv` of a sweep, which says by its columns what it is. */

import { ZMatchError } from '../../base/errors.js';
import { loadShares } from '../../fits/transition/load-shares.js';
import type { Row, Sheet } from '../../input/sheet.js';
import { badLine } from '../../input/text.js';
import { seatsOf } from '../../maths/saturation.js';
import { CONTROLS } from '../../model/lines.js';
import { allBut, FIELDS } from '../../model/point.js';
import { type Column, distinctIn, type Roles } from './columns.js';

export interface OwnResults {
  /** With η as N/S, and along η only the rows on one side of η = z. */
  sheet: Sheet;
  names: string[];
  /** Whether the points of a size come from the same graphs. */
  sharesGraphs: boolean;
}

/** A model's parameters are the columns between z and k that no ensemble has. */
function modelParameters({ labels }: Sheet): string[] {
  const between = labels.includes('z')
    ? labels.slice(labels.indexOf('z'), labels.indexOf('k'))
    : [];
  return between.filter((label) => !FIELDS.includes(label));
}

/** A column that is not used must not change, or its cases would be pooled. */
export function requireOneCase(sheet: Sheet, columns: Column[], roles: Roles): void {
  const parameters = [...allBut('users'), ...modelParameters(sheet)];
  for (const column of columns) {
    if (!parameters.includes(column.label) || Object.values(roles).includes(column)) continue;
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
    return {
      users,
      servers,
      z,
      samples,
      pSat,
      ...(sheet.labels.includes('seats') && { seats: valueAt('seats', row) }),
    };
  });
  const { beyond } = loadShares(points);
  const body = points.flatMap((point, row): Row | [] => {
    const [{ users, servers }, seats] = [point, seatsOf(point)];
    const { line, cells } = sheet.body[row] as Row;
    if (beyond ? users < seats : users > seats) return [];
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
  const isUsable = (name: string): boolean =>
    name === 'eta' ? has('eta', 'servers', 'z', 'samples') : has(name);
  const valuesOf = (name: string): number => distinctIn(column(name) as Column);
  const [along = 'k'] = [...CONTROLS, ...modelParameters(sheet)]
    .filter(isUsable)
    .sort((a, b) => valuesOf(b) - valuesOf(a));
  return {
    sheet:
      along === 'eta' ? alongEta(sheet, (name, row) => Number(column(name)?.values[row])) : sheet,
    names: ['users', along, 'pSat', 'pSatError'],
    sharesGraphs: has('gamma') && !!column('capacityDensity')?.values.every(Number.isNaN),
  };
}
