/**
 * A collapse with a correction to scaling: y·L^b = (1 + c₁·u)·f(X + c₂·u) + c₃·u, with u = L^(−ω).
 * It is a least-squares fit with a smooth f. The data decide which of the three terms are needed.
 */

import { fitNonlinear, type NonlinearFit } from '../nonlinear.js';
import type { Curve } from './curves.js';
import type { Fixed } from './locate.js';
import { type Scaling, select, type Window } from './quality.js';

export interface Corrected {
  best: Scaling;
  /** One standard error, which includes the choice among the terms. */
  errors: Scaling;
  /** The data with the correction taken out. */
  curves: Curve[];
  terms: Term[];
}

const TERMS = ['factor', 'shift', 'offset'] as const;
export type Term = (typeof TERMS)[number];
const CHOICES = [1, 2, 4, 3, 5, 6, 7].map((bits) =>
  TERMS.filter((_, place) => bits & (1 << place)),
);
const MOST_SELECTIONS = 4;

interface Point {
  size: number;
  x: number;
  y: number;
  dy: number;
}

/** A sum of Chebyshev polynomials in X/√(1 + X²), which levels off as scaling functions do. */
function smoothCurve(factors: readonly number[], X: number): number {
  const t = X / Math.sqrt(1 + X * X);
  let [later, latest] = [0, 0];
  for (let order = factors.length - 1; order > 0; order--) {
    [later, latest] = [2 * t * later - latest + (factors[order] as number), later];
  }
  return t * later - latest + (factors[0] as number);
}

/** Units in which every parameter is of order 1. */
function unitsOf(
  points: readonly Point[],
  [xc, a, b]: Scaling,
): Record<'size' | 'smallest' | 'centre' | 'x' | 'y', number> {
  const size = Math.exp(points.reduce((sum, its) => sum + Math.log(its.size), 0) / points.length);
  const xs = Float64Array.from(points, (its) => (its.x - xc) * (its.size / size) ** a).sort();
  const quartile = (share: number): number => xs[Math.floor(share * (xs.length - 1))] as number;
  const y = points.reduce(
    (most, its) => Math.max(most, Math.abs(its.y) * (its.size / size) ** b),
    0,
  );
  return {
    size,
    smallest: points[0]?.size as number,
    centre: quartile(0.5),
    x: quartile(0.85) - quartile(0.15),
    y,
  };
}

function fitSelected(
  curves: readonly Curve[],
  selected: readonly boolean[],
  start: Scaling,
  fixed: Fixed,
  omega: number,
): Corrected | undefined {
  const points = curves
    .flatMap(({ size, x, y, dy }) =>
      Array.from(x, (place, at) => ({ size, x: place, y: y[at] as number, dy: dy[at] as number })),
    )
    .filter((_, at) => selected[at]);
  const free = [0, 1, 2].filter((axis) => fixed[axis] === undefined);
  const orders = Math.min(14, Math.max(5, Math.round(points.length / 5)));
  if (points.length < orders + free.length + TERMS.length + 2) return undefined;
  const unit = unitsOf(points, start);
  const steps = [unit.x, 1, 1];

  // The parameters are the moves of the free ones from `start`, the terms, and the curve's factors.
  const scalingOf = (values: readonly number[]): Scaling =>
    start.map(
      (from, axis) => from + Number(steps[axis]) * (values[free.indexOf(axis)] ?? 0),
    ) as Scaling;
  /** For one size: the point without the correction, and its place on the smooth curve. */
  const corrector = (
    values: readonly number[],
    terms: Term[],
    size: number,
  ): ((point: Point) => Point & { X: number; lift: number }) => {
    const [xc, a, b] = scalingOf(values);
    const [factor = 0, shift = 0, offset = 0] = TERMS.map((term) =>
      terms.includes(term)
        ? Number(values[free.length + terms.indexOf(term)]) * (size / unit.smallest) ** -omega
        : 0,
    );
    const [stretch, lift] = [(size / unit.size) ** a / unit.x, (size / unit.size) ** b / unit.y];
    return ({ x, y, dy }) => ({
      ...{
        size,
        x: x + shift / stretch,
        y: (y - offset / lift) / (1 + factor),
        dy: dy / Math.abs(1 + factor),
      },
      ...{ X: (x - xc) * stretch + shift - unit.centre / unit.x, lift },
    });
  };
  const fitWith = (terms: Term[], from: number[]): NonlinearFit | undefined =>
    fitNonlinear((values) => {
      const factors = values.slice(-orders);
      const correctors = new Map(curves.map(({ size }) => [size, corrector(values, terms, size)]));
      return new Float64Array(
        points.map((point) => {
          const { X, lift, y, dy } = (correctors.get(point.size) as ReturnType<typeof corrector>)(
            point,
          );
          return (y - smoothCurve(factors, X) / lift) / dy;
        }),
      );
    }, from);

  // The scaling has no slope until the curve has one.
  const plain = fitWith([], [...free.map(() => 0), 0, 0.01, ...new Array(orders - 2).fill(0)]);
  const fits = CHOICES.flatMap((terms) => {
    const fit =
      plain && fitWith(terms, plain.parameters.toSpliced(free.length, 0, ...terms.map(() => 0)));
    return fit && scalingOf(fit.parameters)[1] > 0 ? { ...fit, terms } : [];
  });
  // Where the points scatter more than their errors, all differences of χ² shrink by that ratio.
  const excess = Math.max(
    1,
    Math.min(...fits.map((fit) => fit.chiSquared / (points.length - fit.parameters.length))),
  );
  const ranked = fits
    .map((fit) => ({ ...fit, akaike: fit.chiSquared / excess + 2 * fit.terms.length }))
    .sort((p, q) => p.akaike - q.akaike);
  const [winner] = ranked;
  if (winner === undefined) return undefined;
  const best = scalingOf(winner.parameters);
  const weights = ranked.map(({ akaike }) => Math.exp((winner.akaike - akaike) / 2));
  const errors = best.map((value, axis) => {
    const variances = ranked.map(
      ({ parameters, errors }) =>
        excess * (Number(steps[axis]) * (errors[free.indexOf(axis)] ?? 0)) ** 2 +
        (Number(scalingOf(parameters)[axis]) - value) ** 2,
    );
    const total = (of: number[]): number =>
      of.reduce((sum, its, at) => sum + its * Number(weights[at]), 0);
    return Math.sqrt(total(variances) / total(weights.map(() => 1)));
  }) as Scaling;
  const corrected = curves.map(({ size, x, y, dy }) => {
    const correct = corrector(winner.parameters, winner.terms, size);
    const moved = Array.from(x, (place, at) =>
      correct({ size, x: place, y: y[at] as number, dy: dy[at] as number }),
    );
    const column = (name: keyof Point): Float64Array =>
      Float64Array.from(moved, (point) => point[name]);
    return { size, x: column('x'), y: column('y'), dy: column('dy') };
  });
  return { best, errors, curves: corrected, terms: winner.terms };
}

/** `start` is the collapse without the correction. The points in the window follow the fit. */
export function fitCorrection(
  curves: readonly Curve[],
  window: Window,
  start: Scaling,
  fixed: Fixed,
  omega: number,
): Corrected | undefined {
  let fit: Corrected | undefined;
  let earlier = '';
  for (let selection = 0; selection < MOST_SELECTIONS; selection++) {
    const selected = select(fit?.curves ?? curves, window, fit?.best ?? start);
    if (String(selected) === earlier) break;
    earlier = String(selected);
    fit = fitSelected(curves, selected, fit?.best ?? start, fixed, omega) ?? fit;
  }
  return fit;
}
