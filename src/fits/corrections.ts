/**
 * The corrections to scaling that a fit allows for. Left free, those beyond the leading ones would
 * triple the errors; left out, they bias a precise run by several. So each is held near 0 by a Gaussian
 * weight, which precise data overrule. docs/analysis.md has the measurements behind these sizes.
 */

import { fitTerms, type Goodness, type Observation, type Restraint } from './least-squares.js';

/** What an ensemble's C/N has beside the usual term in 1/N. */
export interface Corrections {
  /** Whether C is the smaller of two bounds with the same mean, which gives a term in 1/√N. */
  inBalance?: boolean | undefined;
  /** The power of 1/N of a further term. */
  slowPower?: number | undefined;
  /**
   * For another probability than p_sat: the ω of its leading correction c·N^(−ω) to the scaled x.
   * Neither ν = 2 nor the terms above are assumed then.
   */
  correction?: number | 'unknown' | undefined;
}

/** The ω of a core that appears with a jump, as Dembo and Montanari found it. */
export const OMEGA_OF_CORE = 1 / 6;

/** N^(−power)·(ln N)^logPower */
export interface Form {
  power: number;
  logPower?: number;
}

export interface Term extends Form {
  factor: number;
}

/** With a `spread`, it is held within that many of the smallest size's widths. */
export interface Allowance extends Form {
  spread?: number;
}

/** The slow term, its square and its cube, as far as they rival 1/N. */
const ORDERS = [1, 2, 3];
const FASTEST_POWER = 2;
/** A slow term's factor, in units of √N times the width. */
const SLOW_FACTOR = 4;
/** Within this gap from 1/N, that factor grows as 1/gap, and the two terms nearly cancel. */
const WIDEST_GAP = 0.25;
/** Closer to 1 than this, a power differs from 1/N as ln N/N does. */
const NEARLY_ONE = 1e-3;

export function formAt({ power, logPower = 0 }: Form, users: number): number {
  return users ** -power * Math.log(users) ** logPower;
}

export function sumAt(terms: readonly Term[], users: number): number {
  return terms.reduce((sum, term) => sum + term.factor * formAt(term, users), 0);
}

/** The term that is this power alone. */
export function termOf<Its extends Form>(terms: readonly Its[], power: number): Its | undefined {
  return terms.find((term) => term.power === power && !term.logPower);
}

function slowAllowance(power: number, smallest: number): Allowance {
  const gap = Math.abs(1 - power);
  const [form, growth]: [Form, number] =
    gap < NEARLY_ONE
      ? [{ power: 1, logPower: 1 }, WIDEST_GAP]
      : [{ power }, Math.max(1, WIDEST_GAP / gap)];
  return { ...form, spread: SLOW_FACTOR * growth * Math.sqrt(smallest) * formAt(form, smallest) };
}

/** The terms by which C/N, and so any critical point, nears its limit. */
export function allowancesOf({ inBalance, slowPower }: Corrections, smallest: number): Allowance[] {
  const slow = slowPower === undefined ? [] : ORDERS.map((order) => order * slowPower);
  return [
    ...(inBalance ? [{ power: 0.5 }, { power: 1 }, { power: 1.5, spread: 0.18 }] : [{ power: 1 }]),
    ...slow.filter((power) => power < FASTEST_POWER).map((power) => slowAllowance(power, smallest)),
  ];
}

/** The allowances' parameters begin at `firstAxis`. */
export function restraintsOf(
  allowances: readonly Allowance[],
  firstAxis: number,
  width = 1,
): Restraint[] {
  return allowances.flatMap(({ spread }, place) =>
    spread === undefined
      ? []
      : { axis: firstAxis + place, spread: spread * width, isSystematic: true },
  );
}

/** One for each free parameter of an extrapolation, and one to test it. */
export function leastSizesFor({ inBalance }: Corrections): number {
  return inBalance ? 4 : 3;
}

export type FittedTerm = Term & { factorError: number };

export interface Extrapolation {
  limit: { value: number; error: number };
  terms: FittedTerm[];
  goodness: Goodness;
}

/** x is N, from the smallest. `width` is the standard deviation of one sample of that size. */
export function extrapolate(
  points: readonly Observation[],
  allowances: readonly Allowance[],
  width: number,
): Extrapolation {
  const smallest = points[0]?.x as number;
  const { coefficients, covariance, goodness } = fitTerms(
    points,
    [{ power: 0 }, ...allowances].map((form) => (x) => formAt(form, x) / formAt(form, smallest)),
    restraintsOf(allowances, 1, width),
  );
  const errorAt = (axis: number): number => Math.sqrt(covariance(axis, axis));
  const terms = allowances.map(({ spread: _, ...form }, place) => ({
    ...form,
    factor: Number(coefficients[place + 1]) / formAt(form, smallest),
    factorError: errorAt(place + 1) / formAt(form, smallest),
  }));
  return { limit: { value: Number(coefficients[0]), error: errorAt(0) }, terms, goodness };
}

/** The form that fades most slowly. */
export function slowestOf(forms: readonly Form[]): Form {
  const rank = ({ power, logPower = 0 }: Form): number => power - logPower * NEARLY_ONE;
  return forms.reduce((slowest, form) => (rank(form) < rank(slowest) ? form : slowest));
}

/** `raised` writes N to a power. */
export function formText(
  { power, logPower }: Form,
  raised?: (exponent: string) => string,
  size = 'N',
): string {
  if (power === 1) return logPower ? `(ln ${size})/${size}` : `1/${size}`;
  const exponent = `−${Number(power.toPrecision(3))}`;
  return power === 0.5 ? `1/√${size}` : (raised?.(exponent) ?? `${size}^(${exponent})`);
}

/** As text, if it fades more slowly than 1/N. */
export function slowTermOf({ slowPower = Infinity }: Corrections, size = 'N'): string | null {
  return slowPower < 1 + NEARLY_ONE ? formText(slowAllowance(slowPower, 2), undefined, size) : null;
}

/** What a fit says of its terms, unless 1/N leads them. */
export function noteOn(corrections: Corrections, size = 'N'): (string | false | undefined)[] {
  const slow = slowTermOf(corrections, size);
  return [
    corrections.inBalance && `the core is in balance, so the fit has a term in 1/√${size} too`,
    slow !== null && `this ensemble has a term in ${slow}, which the fit and its errors allow for`,
  ];
}

/** The width's term in 1/N, as a share of the smallest size's width. */
export function widthRestraint(axis: number): Restraint {
  return { axis, spread: 0.12, isSystematic: false };
}

/** The same for the spread of thresholds, where no binomial number of edges dilutes the term. */
export function spreadRestraint(axis: number): Restraint {
  return { axis, spread: 0.3, isSystematic: false };
}
