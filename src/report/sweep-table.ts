import { alignColumns, shareWithError, withError } from '../base/format.js';
import { groupBy } from '../base/group-by.js';
import { linesOf } from '../fits/lines.js';
import type { Point, PointResult } from '../fits/point.js';
import type { ThresholdPoint } from '../fits/threshold-point.js';

/** What the rows of both methods allow. */
type Row = Pick<PointResult, keyof Point | 'pSat'> &
  Partial<Record<keyof PointResult | keyof ThresholdPoint, number | null>>;

const BAR_WIDTH = 20;

/** Each heading, its field, and the factor to its unit. */
const ESTIMATES = [
  ['C/N', 'capacityDensity', 1],
  ['H/N', 'energyDensity', 1],
  ['p_MD', 'pMinDegree', 1],
  ['MD gap', 'minDegreeGap', 1],
  ['time/ms', 'medianSeconds', 1000],
  ['work', 'medianWork', 1],
  ['core', 'coreFraction', 1],
  ['frozen', 'frozenFraction', 1],
  ['p_sat', 'pSat', 1],
] as const;

function rowOf(point: Row): string[] {
  const cells = ESTIMATES.flatMap(([, name, unit]) => {
    const [value, error] = [point[name] ?? null, point[`${name}Error`] ?? null];
    const format = name === 'pSat' ? shareWithError : withError;
    return value === null ? [] : format(value * unit, error === null ? null : error * unit);
  });
  const bar = '█'.repeat(Math.round(BAR_WIDTH * point.pSat)).padEnd(BAR_WIDTH, '·');
  const place = [point.eta, point.z, point.gamma ?? [], point.users, point.k].flat();
  return [...place.map(String), ...cells, bar];
}

/** A row for each point, with a bar for p_sat, and a blank line between curves. */
export function sweepTable(points: readonly Row[]): string[] {
  const has = (name: keyof Row): boolean => points.some((point) => typeof point[name] === 'number');
  const headings = ESTIMATES.filter(([, name]) => has(name)).map(([heading]) => heading);
  const curves = linesOf(points).flatMap((line) =>
    groupBy(line.points, ({ gamma, users }) => `${gamma} ${users}`),
  );
  const gap = curves.some(({ length }) => length > 1) ? [[]] : [];
  // Where two lines cross, the point stands in both.
  const rows = curves.flatMap((curve) => [...gap, ...curve.map(rowOf)]).slice(gap.length);
  return alignColumns([['η', 'z', ...(has('gamma') ? ['γ'] : []), 'N', 'k', ...headings], ...rows]);
}
