import { fromInstallation } from '../base/installation.js';
import { chiSquaredTail } from '../base/maths/special.js';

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

export interface PolynomialFit {
  /** From the constant up. */
  coefficients: number[];
  /** From the errors as given, not rescaled by χ². */
  covariance: (i: number, j: number) => number;
  goodness: Goodness;
}

/** A weighted fit to more points, with distinct x, than it has coefficients. It does not iterate. */
export function fitPolynomial(points: readonly Observation[], degree: number): PolynomialFit {
  const { Matrix, SingularValueDecomposition } = matrices();
  const powers = Array.from({ length: degree + 1 }, (_, power) => power);
  // x in units of its largest value keeps the columns comparable.
  const unit = points.reduce((most, { x }) => Math.max(most, Math.abs(x)), 0);
  const design = new Matrix(points.map(({ x, dy }) => powers.map((p) => (x / unit) ** p / dy)));
  const targets = Matrix.columnVector(points.map(({ y, dy }) => y / dy));
  const inverse = new SingularValueDecomposition(design).inverse();
  const solution = inverse.mmul(targets);
  const covariance = inverse.mmul(inverse.transpose());
  const chiSquared = design.mmul(solution).sub(targets).norm('frobenius') ** 2;
  const degreesOfFreedom = points.length - powers.length;
  return {
    coefficients: powers.map((power) => solution.get(power, 0) / unit ** power),
    covariance: (i, j) => covariance.get(i, j) / unit ** (i + j),
    goodness: {
      chiSquared,
      degreesOfFreedom,
      pValue: chiSquaredTail(chiSquared, degreesOfFreedom),
    },
  };
}
