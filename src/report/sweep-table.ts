import { alignColumns, shareWithError, withError } from '../base/format.js';
import { withShortNumbers } from '../base/short-numbers.js';
import type { Family } from '../ensembles/parameters.js';
import { alongOf, linesOf } from '../model/lines.js';
import { cellsOf, type Point, shownIn, symbolOf, varying } from '../model/point.js';
import { measuredIn, quantitiesIn, SATURATED } from '../transitions/quantities.js';

/** What the rows of both methods have. */
type Row = Point & { pSat: number };

type Shown = [field: string, { heading: string; unit?: number }];

const BAR_WIDTH = 20;

const DENSITIES: Shown[] = [
  ['capacityDensity', { heading: 'C/N' }],
  ['energyDensity', { heading: 'H/N' }],
];

function rowOf(point: Row, place: string[], estimates: Shown[]): string[] {
  const cells = estimates.map(([field, { unit = 1 }]) => {
    const { value, error = null } = measuredIn(point, field) ?? {};
    const format = field === SATURATED ? shareWithError : withError;
    return value === undefined ? '' : format(value * unit, error === null ? null : error * unit);
  });
  const bar = '█'.repeat(Math.round(BAR_WIDTH * point.pSat)).padEnd(BAR_WIDTH, '·');
  return [...cellsOf(point, place), ...cells, bar];
}

/** A row for each point, with a bar for p_sat, and a blank line between curves. */
export function sweepTable(points: readonly Row[], family: Pick<Family, 'model'> = {}): string[] {
  const estimates: Shown[] = [
    ...DENSITIES.filter(([field]) => points.some((point) => measuredIn(point, field))),
    ...quantitiesIn(family, points),
    [SATURATED, { heading: 'p_sat' }],
  ];
  const headings = estimates.map(([, { heading }]) => heading);
  const curves = linesOf(points).flatMap(({ line, points }) => varying(points, alongOf(line)));
  const place = shownIn(points);
  const gap = curves.some(({ length }) => length > 1) ? [[]] : [];
  // Where two lines cross, the point stands in both.
  const rows = curves
    .flatMap((curve) => [...gap, ...curve.map((point) => rowOf(point, place, estimates))])
    .slice(gap.length);
  return alignColumns([[...place.map(symbolOf), ...headings], ...withShortNumbers(rows)]);
}
