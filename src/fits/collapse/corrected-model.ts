/**
 * Scaling with a correction: y·L^b = (1 + c₁·u)·f((1 + c₂·u)·X + c₃·u) + c₄·u, with u = L^(−ω) and a
 * smooth f. A model has some of these four terms.
 */

import type { Residuals } from '../nonlinear.js';
import type { Curve } from './curves.js';
import type { Fixed } from './locate.js';
import type { Scaling } from './quality.js';

export const TERMS = ['factor', 'stretch', 'shift', 'offset'] as const;
export type Term = (typeof TERMS)[number];

/** ω and the coefficients of the formula above, in the data's own units. A term that is left out has 0. */
export type Correction = Record<'omega' | 'c1' | 'c2' | 'c3' | 'c4', number>;

/** Its parameters are the free ones of the scaling, as moves from the start; the terms; and f. */
export interface CorrectedModel {
  free: number;
  /** The number of parameters of f. */
  orders: number;
  scalingOf(parameters: readonly number[]): Scaling;
  errorsOf(errors: readonly number[]): Scaling;
  residualsWith(terms: readonly Term[]): Residuals;
  /** The curve with the correction taken out. */
  correct(curve: Curve, terms: readonly Term[], parameters: readonly number[]): Curve;
  correctionOf(terms: readonly Term[], parameters: readonly number[]): Correction;
}

/** A sum of Chebyshev polynomials in X/√(1 + X²), which levels off as scaling functions do. */
function smoothCurve(factors: Float64Array, X: number): number {
  const t = X / Math.sqrt(1 + X * X);
  let later = 0;
  let latest = 0;
  for (let order = factors.length - 1; order > 0; order--) {
    const next = 2 * t * later - latest + (factors[order] as number);
    latest = later;
    later = next;
  }
  return t * later - latest + (factors[0] as number);
}

/** Units in which every parameter is of order 1. */
function unitsOf(
  curves: readonly Curve[],
  [xc, a, b]: Scaling,
): Record<'size' | 'smallest' | 'centre' | 'x' | 'y', number> {
  const smallest = curves[0]?.size as number;
  const size = Math.sqrt(smallest * Number(curves.at(-1)?.size));
  const sorted = (of: (curve: Curve) => Float64Array): Float64Array =>
    Float64Array.from(curves.flatMap((curve) => [...of(curve)])).sort();
  const xs = sorted((curve) => curve.x.map((x) => (x - xc) * (curve.size / size) ** a));
  const ys = sorted((curve) => curve.y.map((y) => Math.abs(y) * (curve.size / size) ** b));
  const quantile = (share: number): number => xs[Math.floor(share * (xs.length - 1))] as number;
  return {
    size,
    smallest,
    centre: quantile(0.5),
    x: quantile(0.85) - quantile(0.15),
    y: Number(ys.at(-1)),
  };
}

export function correctedModel(
  curves: readonly Curve[],
  start: Scaling,
  fixed: Fixed,
  omega: number,
): CorrectedModel {
  const count = curves.reduce((sum, { x }) => sum + x.length, 0);
  const free = [0, 1, 2].filter((axis) => fixed[axis] === undefined);
  const unit = unitsOf(curves, start);
  const inUnits = (values: readonly number[]): Scaling =>
    [unit.x, 1, 1].map((step, axis) => step * (values[free.indexOf(axis)] ?? 0)) as Scaling;
  const scalingOf = (parameters: readonly number[]): Scaling =>
    inUnits(parameters).map((move, axis) => (start[axis] as number) + move) as Scaling;

  const atSmallest = (name: Term, terms: readonly Term[], parameters: readonly number[]): number =>
    terms.includes(name) ? Number(parameters[free.length + terms.indexOf(name)]) : 0;
  const correctionOf: CorrectedModel['correctionOf'] = (terms, parameters) => {
    const [, a, b] = scalingOf(parameters);
    const of = (name: Term): number => atSmallest(name, terms, parameters) * unit.smallest ** omega;
    return {
      omega,
      c1: of('factor'),
      c2: of('stretch'),
      c3: of('shift') * unit.x * unit.size ** a,
      c4: of('offset') * unit.y * unit.size ** b,
    };
  };

  /** The terms of one size, and the units of X and of f in its own x and y. */
  const mapping = (
    size: number,
    terms: readonly Term[],
    parameters: readonly number[],
  ): Record<'xc' | 'unitX' | 'unitY' | Term, number> => {
    const [xc, a, b] = scalingOf(parameters);
    const term = (name: Term): number =>
      atSmallest(name, terms, parameters) * (size / unit.smallest) ** -omega;
    const [unitX, unitY] = [unit.x / (size / unit.size) ** a, unit.y / (size / unit.size) ** b];
    return {
      xc,
      unitX,
      unitY,
      factor: 1 + term('factor'),
      stretch: 1 + term('stretch'),
      shift: term('shift'),
      offset: term('offset'),
    };
  };
  const correct: CorrectedModel['correct'] = ({ size, x, y, dy }, terms, parameters) => {
    const { xc, unitX, unitY, factor, stretch, shift, offset } = mapping(size, terms, parameters);
    return {
      size,
      x: x.map((place) => xc + (place - xc) * stretch + shift * unitX),
      y: y.map((value) => (value - offset * unitY) / factor),
      dy: dy.map((error) => error / Math.abs(factor)),
    };
  };
  const residualsWith: CorrectedModel['residualsWith'] = (terms) => (parameters) => {
    const factors = new Float64Array(parameters.slice(free.length + terms.length));
    const misses = new Float64Array(count);
    let filled = 0;
    for (const { size, x, y, dy } of curves) {
      const { xc, unitX, unitY, factor, stretch, shift, offset } = mapping(size, terms, parameters);
      // A size whose curve is turned over has no correction, but another transition.
      if (!(factor > 0 && stretch > 0)) return misses.fill(Infinity);
      for (let point = 0; point < x.length; point++) {
        const X = (((x[point] as number) - xc) * stretch) / unitX + shift - unit.centre / unit.x;
        const predicted = (factor * smoothCurve(factors, X) + offset) * unitY;
        misses[filled++] = ((y[point] as number) - predicted) / (dy[point] as number);
      }
    }
    return misses;
  };
  const orders = Math.min(14, Math.max(5, Math.round(count / 5)));
  return {
    free: free.length,
    orders,
    scalingOf,
    errorsOf: inUnits,
    residualsWith,
    correct,
    correctionOf,
  };
}
