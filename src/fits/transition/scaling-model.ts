/**
 * One binomial likelihood for all points: p = Φ(P(X·(1 + d/N) + c/√N)), with X = (x − x_c)·N^(1/ν),
 * Φ the normal distribution function, and P a cubic. An ensemble's further terms stand beside c/√N.
 */

import { chiSquaredTail } from '../../maths/special.js';
import {
  allowancesOf,
  type Corrections,
  formAt,
  restraintsOf,
  type Term,
  termOf,
  widthRestraint,
} from '../corrections.js';
import type { Goodness } from '../least-squares.js';
import { fitProbit, goodnessOf, type Probit } from './binomial.js';
import type { Rise } from './rise.js';
import type { Share } from './saturation-curves.js';

export interface ScalingShape {
  /** P, from its constant up. */
  polynomial: number[];
  /** c */
  correction: number;
  /** d */
  widthCorrection: number;
  /** For a core in balance, the factor of a term in 1/N beside c/√N; otherwise 0. */
  secondCorrection: number;
  /** All terms beside c/√N, that one among them. */
  terms: ShapeTerm[];
  /** If a correction was stated or unknown: the ω of c·N^(−ω), which replaces c/√N. d is 0 then. */
  omega?: number;
}

/** With a `degree`, it is multiplied by that power of X. */
export interface ShapeTerm extends Term {
  degree?: number;
}

export interface ScalingModel {
  critical: number;
  criticalError: number;
  /** 1/ν */
  exponent: number;
  exponentError: number;
  shape: ScalingShape;
  /** The size of c for X in units of the curve's width, and its error; only for c/√N. */
  strength?: { value: number; error: number };
  goodness: Goodness | null;
  /** The chance that the smallest size departs this far from the others, in position and width. */
  smallestAgrees: number;
}

/** P, which has further powers if the shape has an ω. */
export function polynomialAt(polynomial: readonly number[], X: number): number {
  return polynomial.reduceRight((higher, factor) => factor + X * higher, 0);
}

/**
 * The argument of P. Added to P instead, c would draw false precision from the noise in P's
 * curvature: one error then covers x_c in only 64% of small runs.
 */
export function correctedAt(shape: ScalingShape, X: number, users: number): number {
  return (
    X * (1 + shape.widthCorrection / users) +
    shape.correction / (shape.omega === undefined ? Math.sqrt(users) : users ** shape.omega) +
    shape.terms.reduce(
      (sum, term) => sum + term.factor * formAt(term, users) * X ** (term.degree ?? 0),
      0,
    )
  );
}

/** The places of the parameters, all of order 1. The polynomial has four. */
const [SHIFT, EXPONENT, CUBIC, CORRECTION, WIDTH, FURTHER] = [0, 1, 2, 6, 7, 8];

/** `rises` are those of the sizes in `shares`, from the smallest. They give the start and the units. */
export function fitScalingModel(
  shares: readonly Share[],
  rises: readonly Rise[],
  corrections: Corrections,
): ScalingModel | undefined {
  const [smallest, largest] = [rises[0], rises.at(-1)] as [Rise, Rise];
  const guess = Math.log(smallest.width / largest.width) / Math.log(largest.users / smallest.users);
  // The free terms of a position, 1/√N and 1/N, are P's constant and c here. X has a factor of √N.
  const further = allowancesOf(corrections, smallest.users)
    .filter(({ spread }) => spread !== undefined)
    .map((allowance) => ({ ...allowance, power: allowance.power - 0.5 }));
  const start = [0, guess, 0, 1, 0, 0, 0, 0, ...further.map(() => 0)];
  const restraints = [widthRestraint(WIDTH), ...restraintsOf(further, FURTHER)];
  const unpack = (
    values: readonly number[],
  ): Pick<ScalingModel, 'critical' | 'exponent' | 'shape'> => {
    const at = (place: number): number => values[place] as number;
    const unit = largest.width * largest.users ** at(EXPONENT);
    const terms = further.map(({ spread: _, ...form }, place) => ({
      ...form,
      factor: (unit * at(FURTHER + place)) / formAt(form, smallest.users),
    }));
    const shape = {
      polynomial: values.slice(CUBIC, CORRECTION).map((factor, power) => factor / unit ** power),
      correction: unit * at(CORRECTION) * Math.sqrt(smallest.users),
      widthCorrection: at(WIDTH) * smallest.users,
      secondCorrection: corrections.inBalance ? Number(termOf(terms, 1)?.factor) : 0,
      terms,
    };
    return {
      critical: largest.position + at(SHIFT) * largest.width,
      exponent: at(EXPONENT),
      shape,
    };
  };
  // Two further parameters give the smallest size a position and a width of its own.
  const model = (values: readonly number[]): Probit => {
    const { critical, exponent, shape } = unpack(values);
    const [lift = 0, stretch = 0] = values.slice(start.length);
    return ({ users, x }) => {
      const probit = polynomialAt(
        shape.polynomial,
        correctedAt(shape, (x - critical) * users ** exponent, users),
      );
      return users === smallest.users ? lift + (1 + stretch) * probit : probit;
    };
  };
  const fit = fitProbit(shares, model, start, restraints);
  if (fit === undefined || !(Number(fit.parameters[EXPONENT]) > 0)) return undefined;
  const freed = rises.length > 3 && fitProbit(shares, model, [...fit.parameters, 0, 0], restraints);
  const inWidths = (values: number[]): number =>
    Math.abs(Number(values[CORRECTION])) * Math.sqrt(smallest.users);
  return {
    ...unpack(fit.parameters),
    criticalError: Number(fit.errors[SHIFT]) * largest.width,
    exponentError: Number(fit.errors[EXPONENT]),
    strength: { value: inWidths(fit.parameters), error: inWidths(fit.errors) },
    goodness: goodnessOf(shares, model(fit.parameters), WIDTH),
    smallestAgrees: freed ? chiSquaredTail(Math.max(0, fit.chiSquared - freed.chiSquared), 2) : 1,
  };
}
