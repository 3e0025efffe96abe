/** Figures of what was measured, with the theory beside it. */

import { groupBy } from '../base/group-by.js';
import { type Family, KINDS } from '../ensembles/list.js';
import { controlOf, type Line, symbolOf, titleOf } from '../fits/lines.js';
import type { PointResult } from '../fits/point.js';
import { type CriticalDegrees, hasTheory, limitOf } from '../theory/critical.js';
import { curveOver, type Figure, type FigurePoint, rangeOf, type Series } from './figure.js';

/** The points of one line, ordered by N and the control parameter. */
export type Case = Line & {
  family: Family;
  gamma: number;
  points: PointResult[];
  theory: CriticalDegrees;
};

export function nameOf(kind: string, { eta, z, k }: Line): string {
  return `${kind}-${k === undefined ? `eta${eta}` : `k${k}`}-z${z}`;
}

export function bySize<Row extends { users: number }>(
  points: readonly Row[],
  place: (point: Row) => FigurePoint,
): Series[] {
  return groupBy(points, ({ users }) => users).map((curve) => ({
    label: String(curve[0]?.users),
    points: curve.map(place),
  }));
}

/** Each kind of figure along a line: its field, the factor to its unit, its axis and its subject. */
const ALONG_LINE = {
  capacity: ['capacityDensity', 1, 'C/N', 'The mean capacity density'],
  saturation: ['pSat', 1, 'p_{sat}', 'The saturation probability'],
  heuristic: ['pMinDegree', 1, 'p_{MD}', 'The probability that the heuristic is exact'],
  gap: ['minDegreeGap', 1000, '1000 (C − C_{MD})/N', 'What the heuristic misses'],
  time: ['medianSeconds', 1000, 'time (ms)', 'The median CPU time of the exact solver'],
  work: ['medianWork', 1, 'edges scanned per user', 'The median work of the exact solver'],
  core: ['coreFraction', 1, 'core fraction', 'The share of users in the core'],
  frozen: ['frozenFraction', 1, 'frozen fraction', 'The share of users in the backbone'],
} as const;

export type Quantity = keyof typeof ALONG_LINE;
export const QUANTITIES = Object.keys(ALONG_LINE) as Quantity[];

/** The theory's values that lie within the data. */
export function marksOf(
  line: Line & Pick<Case, 'theory'>,
  measured: Series[],
  withOnset: boolean,
): Figure['marks'] {
  const [low, high] = rangeOf(measured);
  return [
    { x: line.theory.kc, label: `${symbolOf(line)}_{c}` },
    { x: withOnset ? line.theory.coreOnset : null, label: 'core onset' },
  ].flatMap(({ x, label }) => (x !== null && x > low && x < high ? { x, label } : []));
}

function theoryCurves(quantity: Quantity, data: Case, measured: Series[]): Series[] {
  if (quantity !== 'capacity' && quantity !== 'core') return [];
  const { z, family, points } = data;
  const at = (x: number): { eta: number; z: number; k: number } =>
    data.k === undefined ? { eta: data.eta, z, k: x } : { eta: x, z, k: data.k };
  if (!rangeOf(measured).map(at).every(hasTheory)) return [];
  const theory = (x: number): number => limitOf(family, at(x))[quantity];
  // Such graphs exist only where they were measured.
  if (KINDS[family.ensemble].uncritical) {
    const xs = [...new Set(points.map((point) => controlOf(data, point)))].sort((a, b) => a - b);
    return [{ label: 'theory', points: xs.map((x) => ({ x, y: theory(x) })) }];
  }
  return [curveOver(measured, 'theory', theory, { jump: data.theory.coreOnset })];
}

/** Nothing, unless the quantity was measured at several values of the control parameter. */
export function figureAlongLine(quantity: Quantity, data: Case): Figure[] {
  const [field, unit, title, subject] = ALONG_LINE[quantity];
  const points = data.points.filter((point) => point[field] !== undefined);
  if (new Set(points.map(({ k, eta }) => `${k} ${eta}`)).size < 2) return [];
  const measured = bySize(points, (point) => {
    const factor = quantity === 'work' ? 1 / point.users : unit;
    const error = point[`${field}Error`] ?? null;
    return {
      x: controlOf(data, point),
      y: (point[field] as number) * factor,
      error: error && error * factor,
    };
  });
  const isCapacity = quantity === 'capacity';
  const curves = theoryCurves(quantity, data, measured);
  const marks = marksOf(data, measured, !isCapacity && quantity !== 'saturation');
  return [
    {
      name: nameOf(quantity, data),
      caption:
        `${subject} for ${titleOf(data)}${quantity === 'saturation' ? ` and γ = ${data.gamma}` : ''}.` +
        (marks?.length ? ' Dotted lines are from the theory.' : ''),
      x: { title: symbolOf(data) },
      y: { title, log: quantity === 'time' && measured.length > 1 },
      legend: 'N',
      measured,
      joined: curves.length === 0,
      curves,
      marks,
    },
  ];
}

/** `points` share η, N and k. */
export function figureAlongZ(family: Family, points: readonly PointResult[]): Figure[] {
  const [first, second] = points;
  if (first === undefined || second === undefined) return [];
  const { eta, users, k } = first;
  const series = (label: string, field: 'capacityDensity' | 'energyDensity'): Series => ({
    label,
    points: points.map((point) => ({ x: point.z, y: point[field], error: point[`${field}Error`] })),
  });
  const limits = points
    .filter(hasTheory)
    .map(({ z }) => ({ x: z, y: limitOf(family, { eta, z, k }).capacity }));
  const measured = [series('C/N', 'capacityDensity'), series('H/N', 'energyDensity')];
  const [low, high] = rangeOf(measured);
  return [
    {
      name: `quota-eta${eta}`,
      caption: `The capacity and energy densities of ${family.ensemble} graphs with N = ${users}, η = ${eta} and k = ${k}.`,
      x: { title: 'z' },
      y: { title: 'C/N and H/N' },
      measured,
      curves: [
        { label: 'theory, C/N', points: limits },
        { label: 'theory, H/N', points: limits.map(({ x, y }) => ({ x, y: x / eta + 1 - 2 * y })) },
      ],
      marks: eta > low && eta < high ? [{ x: eta, label: 'z = η' }] : [],
    },
  ];
}
