/** Figures of what was measured, with the theory beside it. */

import { withError } from '../../base/format.js';
import { groupBy } from '../../base/group-by.js';
import { additionsOf, type Family, kindOf, valueIn } from '../../ensembles/parameters.js';
import { hasLimit, hasTheory, limitOf } from '../../ensembles/predictions.js';
import { seatsOf } from '../../maths/saturation.js';
import type { Drawing } from '../../measures/kind.js';
import type { PointResult } from '../../measures/point-result.js';
import { quantitiesFor } from '../../measures/point-result.js';
import { alongOf, fixedAlong, type Line, lineTitle, placeOn, pointAt } from '../../model/lines.js';
import { AXIS_NAMES, allBut, areComplete, slugOf, titleOf } from '../../model/point.js';
import { measuredIn, SATURATED } from '../../transitions/quantities.js';
import { exactOf, type Transition } from '../../transitions/transition.js';
import {
  curveOver,
  type Figure,
  type FigurePoint,
  type Mark,
  rangeOf,
  type Series,
} from '../figure.js';
import { symbolsOn } from '../symbols.js';

/** The points of one line, ordered by N and the control parameter. */
export type Case = Line & {
  family: Family;
  gamma: number;
  /** The probability that was fitted, if not p_sat. */
  of?: string;
  points: PointResult[];
  theory: Transition['theory'];
};

export function nameOf(kind: string, line: Line): string {
  return `${kind}-${slugOf(line, fixedAlong(alongOf(line)))}`;
}

/** Such as "choice graphs" and "uniform costs". A model that draws the graphs is named as an addition. */
export function wordsFor(family: Family, unsaid = 'er'): string[] {
  const isNamed = ![unsaid, 'own'].includes(family.ensemble);
  return [...(isNamed ? [`${family.ensemble} graphs`] : []), ...additionsOf(family)];
}

/** The lines that say which model a figure shows. */
export function settingOf(line: Line, family: Family, gamma?: number): string[] {
  const parameters = `${lineTitle(line)}${gamma === undefined ? '' : `, γ = ${gamma}`}`;
  return [...wordsFor(family), parameters];
}

export function fitted(symbol: string, value: number, error: number | null): string {
  return `${symbol} = ${withError(value, error).replace('-', '−')}`;
}

export const SATURATION = { title: 'p_{sat}', most: 1 };

export function bySize<Row extends { users: number }>(
  points: readonly Row[],
  place: (point: Row) => FigurePoint,
): Series[] {
  return groupBy(points, ({ users }) => users).map((curve) => ({
    label: String(curve[0]?.users),
    points: curve.map(place),
  }));
}

const BASIC_DRAWINGS: [string, Drawing][] = [
  [
    'capacityDensity',
    {
      ...{ name: 'capacity', axis: 'C/N', subject: 'The mean capacity density', most: 1 },
      theory: ({ capacity }) => capacity,
    },
  ],
  [
    SATURATED,
    { name: 'saturation', axis: 'p_{sat}', subject: 'The saturation probability', most: 1 },
  ],
];

const isBasic = (field: string): boolean => BASIC_DRAWINGS.some(([name]) => name === field);

/** By the field of the rows that each shows. */
export function drawingsFor(family: Family): Map<string, Drawing> {
  const measured = [...quantitiesFor(family)].flatMap(([field, { figure }]): [string, Drawing][] =>
    figure ? [[field, figure]] : [],
  );
  return new Map([...BASIC_DRAWINGS, ...measured]);
}

/** The symbol of a quantity, with markup. */
export function labelOf(family: Family, field: string): string {
  return drawingsFor(family).get(field)?.axis ?? field;
}

/** The theory's values that lie within the data. */
export function marksOf(
  line: Line & Pick<Case, 'theory' | 'of'>,
  measured: Series[],
  withOnset: boolean,
): Mark[] {
  const [low, high] = rangeOf(measured);
  const { critical } = symbolsOn(line);
  // Another probability's critical point is the onset, if it has one.
  const [exact, onset] = line.of
    ? [null, line.theory.coreOnset ?? exactOf(line)]
    : [exactOf(line), line.theory.coreOnset];
  return [
    { x: exact, label: critical, key: `exact ${critical}` },
    { x: withOnset ? onset : null, label: 'core onset', isOnset: true },
  ].flatMap(({ x, ...mark }) => (x !== null && x > low && x < high ? { x, ...mark } : []));
}

function theoryCurves({ theory: ofLimit }: Drawing, data: Case, measured: Series[]): Series[] {
  if (ofLimit === undefined) return [];
  const { family, points } = data;
  const at = (x: number): ReturnType<typeof pointAt> => pointAt(data, x);
  if (
    !rangeOf(measured)
      .map(at)
      .every((end) => hasLimit(family, end))
  )
    return [];
  const theory = (x: number): number => ofLimit(limitOf(family, at(x)));
  // Such graphs exist only where they were measured.
  if (kindOf(family).uncritical) {
    const xs = [...new Set(points.map((point) => placeOn(data, point)))].sort((a, b) => a - b);
    return [{ label: 'theory', points: xs.map((x) => ({ x, y: theory(x) })) }];
  }
  return [curveOver(measured, 'theory', theory, { jump: data.theory.coreOnset })];
}

function measuredAt(x: number, field: string, drawing: Drawing, point: PointResult): FigurePoint {
  const [factor, { value = Number.NaN, error = null } = {}] = [
    drawing.factor?.(point) ?? 1,
    measuredIn(point, field),
  ];
  return { x, y: value * factor, error: error && error * factor };
}

/** For complete graphs, which all reach C_max. */
function figureAlongSize(
  field: string,
  drawing: Drawing,
  data: Case,
  points: PointResult[],
): Figure[] {
  if (isBasic(field)) return [];
  const { name, subject, axis, most } = drawing;
  return [
    {
      name: nameOf(name, data),
      caption: `${subject} on complete graphs, for ${lineTitle(data)}.`,
      x: { title: 'N', log: true },
      y: { title: axis, most },
      facts: [...settingOf(data, data.family), 'all pairs'],
      measured: [
        {
          label: 'measured',
          points: points.map((point) => measuredAt(point.users, field, drawing, point)),
        },
      ],
      joined: true,
    },
  ];
}

/** Nothing, unless the quantity was measured at several values of the control parameter. */
export function figureAlongLine(field: string, data: Case): Figure[] {
  const drawing = drawingsFor(data.family).get(field) as Drawing;
  const points = data.points.filter((point) => measuredIn(point, field));
  if (new Set(points.map((point) => valueIn(point, alongOf(data)))).size < 2) return [];
  if (alongOf(data) === 'k' && areComplete(points))
    return figureAlongSize(field, drawing, data, points);
  const measured = bySize(points, (point) =>
    measuredAt(placeOn(data, point), field, drawing, point),
  );
  const curves = theoryCurves(drawing, data, measured);
  const marks = marksOf(data, measured, !isBasic(field));
  const symbols = symbolsOn(data);
  const gamma =
    field === SATURATED || marks.some(({ isOnset }) => !isOnset) ? data.gamma : undefined;
  return [
    {
      name: nameOf(drawing.name, data),
      caption:
        `${drawing.subject} for ${lineTitle(data)}${gamma ? ` and γ = ${gamma}` : ''}.` +
        (curves.length > 0 ? ' The solid curve is the theory for infinitely many users.' : '') +
        marks
          .map(
            ({ label, x, isOnset }) =>
              ` The ${isOnset ? 'dotted' : 'dashed'} line is the theory's ${label}, ${Number(x.toPrecision(4))}.`,
          )
          .join(''),
      x: { title: symbols.x },
      y: {
        title: drawing.axis,
        log: drawing.logarithmic === true && measured.length > 1,
        most: drawing.most,
      },
      facts: [...settingOf(data, data.family, gamma), ...symbols.glossary],
      legend: 'N',
      measured,
      joined: curves.length === 0 && !drawing.scattered,
      curves,
      marks,
    },
  ];
}

/** `points` differ in z alone. */
export function figureAlongZ(family: Family, points: readonly PointResult[]): Figure[] {
  const [first, second] = points;
  if (first === undefined || second === undefined) return [];
  const { eta, users } = first;
  const fixed = allBut('z', 'gamma', 'users');
  const series = (label: string, field: 'capacityDensity' | 'energyDensity'): Series => ({
    label,
    points: points.map((point) => ({ x: point.z, y: point[field], error: point[`${field}Error`] })),
  });
  const limits = points
    .filter((point) => hasLimit(family, point))
    .map((point) => ({
      x: point.z,
      y: limitOf(family, point).capacity,
      seats: seatsOf(point) / point.servers,
    }));
  const theory = [
    { label: 'theory, C/N', points: limits.map(({ x, y }) => ({ x, y })) },
    {
      label: 'theory, H/N',
      points: limits.map(({ x, y, seats }) => ({ x, y: seats / eta + 1 - 2 * y })),
    },
  ];
  const measured = [series('C/N', 'capacityDensity'), series('H/N', 'energyDensity')];
  const [low, high] = rangeOf(measured);
  return [
    {
      name: `quota-${slugOf(first, ['eta', ...AXIS_NAMES])}`,
      caption: `The capacity and energy densities of ${wordsFor(family, '').join(', ')} with N = ${users}, ${titleOf(first, ['eta', ...AXIS_NAMES])} and k = ${first.k}.`,
      x: { title: 'z', whole: true },
      y: { title: 'C/N and H/N' },
      facts: [...wordsFor(family, ''), titleOf(first, [...fixed, 'users'])],
      measured,
      curves: hasTheory(family) ? theory : [],
      marks: eta > low && eta < high ? [{ x: eta, label: 'z = η' }] : [],
    },
  ];
}
