import { fromInstallation } from '../host/installation.js';
import { chiSquaredTail } from '../maths/special.js';

// Loaded at the first fit, which keeps it out of programs that only match.
export const matrices = (): typeof import('ml-matrix') =>
  fromInstallation((load) => load('ml-matrix'));

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += (a[at] as number) * (b[at] as number);
  return sum;
}

export interface Goodness {
  chiSquared: number;
  degreesOfFreedom: number;
  /** The chance of a χ² this large if the model is right. Below 0.01, doubt the model. */
  pValue: number;
}

export interface Observation {
  x: number;
  y: number;
  dy: number;
}

/** Holds a parameter near 0, as one more measurement of 0 ± `spread` would. */
export interface Restraint {
  axis: number;
  spread: number;
  /** Whether the errors include that spread. Otherwise they are those of the data's noise alone. */
  isSystematic: boolean;
}

export interface LinearFit {
  /** One for each term. */
  coefficients: number[];
  /** From the errors as given, not rescaled by χ². */
  covariance: (i: number, j: number) => number;
  goodness: Goodness;
}

/** A weighted fit of a sum of terms, which should be of comparable size. It does not iterate. */
export function fitTerms(
  points: readonly Observation[],
  terms: readonly ((x: number) => number)[],
  restraints: readonly Restraint[] = [],
): LinearFit {
  const { Matrix, SingularValueDecomposition } = matrices();
  const design = new Matrix([
    ...points.map(({ x, dy }) => terms.map((term) => term(x) / dy)),
    ...restraints.map(({ axis, spread }) => terms.map((_, at) => Number(at === axis) / spread)),
  ]);
  const targets = Matrix.columnVector([
    ...points.map(({ y, dy }) => y / dy),
    ...restraints.map(() => 0),
  ]);
  const inverse = new SingularValueDecomposition(design).inverse();
  const solution = inverse.mmul(targets);
  for (const [at, { isSystematic }] of restraints.entries()) {
    if (!isSystematic) inverse.mulColumn(points.length + at, 0);
  }
  const covariance = inverse.mmul(inverse.transpose());
  const chiSquared = design.mmul(solution).sub(targets).norm('frobenius') ** 2;
  const degreesOfFreedom = design.rows - terms.length;
  return {
    coefficients: solution.getColumn(0),
    covariance: (i, j) => covariance.get(i, j),
    goodness: {
      chiSquared,
      degreesOfFreedom,
      pValue: chiSquaredTail(chiSquared, degreesOfFreedom),
    },
  };
}

/** For more points, with distinct x, than it has coefficients. Those run from the constant up. */
export function fitPolynomial(points: readonly Observation[], degree: number): LinearFit {
  // x in units of its largest value keeps the columns comparable.
  const unit = points.reduce((most, { x }) => Math.max(most, Math.abs(x)), 0);
  const powers = Array.from(
    { length: degree + 1 },
    (_, power) => (x: number) => (x / unit) ** power,
  );
  const { coefficients, covariance, goodness } = fitTerms(points, powers);
  return {
    coefficients: coefficients.map((coefficient, power) => coefficient / unit ** power),
    covariance: (i, j) => covariance(i, j) / unit ** (i + j),
    goodness,
  };
}
