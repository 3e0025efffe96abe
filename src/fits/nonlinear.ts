/** Least squares for a model that is not linear in its parameters, by Levenberg and Marquardt. */

import { dot, matrices, type Restraint } from './least-squares.js';

/** Each point's miss, in its errors. The parameters should be of order 1. */
export type Residuals = (parameters: readonly number[]) => Float64Array;

export interface NonlinearFit {
  parameters: number[];
  /** From the errors as given, not rescaled by χ². */
  errors: number[];
  chiSquared: number;
  /** The logarithm of the likelihood's mean over the restraints, but for a constant. By Laplace's method. */
  evidence: number;
}

type Minimum = Pick<NonlinearFit, 'parameters' | 'chiSquared'> & {
  curvature: number[][];
  covariance: Float64Array[];
};

const MOST_STEPS = 200;
const STEP_OF_SLOPES = 1e-5;
/** A step that promises less χ² moves no parameter by more than a hundredth of its error. */
const SETTLED = 1e-4;
const MOST_DAMPING = 1e8;

function slopesOf(residuals: Residuals, at: readonly number[]): Float64Array[] {
  return at.map((value, axis) => {
    const before = residuals(at.with(axis, value - STEP_OF_SLOPES));
    return residuals(at.with(axis, value + STEP_OF_SLOPES)).map(
      (after, point) => (after - (before[point] as number)) / (2 * STEP_OF_SLOPES),
    );
  });
}

/** With `damping` times its diagonal added. Undefined if the matrix is singular. */
function inverseOf(matrix: number[][], damping: number): Float64Array[] | undefined {
  const { CholeskyDecomposition, Matrix } = matrices();
  const damped = matrix.map((row, i) => row.with(i, (row[i] as number) * (1 + damping)));
  if (!damped.flat().every(Number.isFinite)) return undefined;
  const factors = new CholeskyDecomposition(new Matrix(damped));
  if (!factors.isPositiveDefinite()) return undefined;
  const inverse = factors.solve(Matrix.eye(matrix.length)).to2DArray();
  return inverse.map((row) => Float64Array.from(row));
}

function search(residuals: Residuals, start: number[]): Minimum | undefined {
  let [parameters, misses, damping] = [start, residuals(start), 1e-3];
  for (let step = 0; step < MOST_STEPS; step++) {
    const chiSquared = dot(misses, misses);
    const slopes = slopesOf(residuals, parameters);
    const curvature = slopes.map((a) => slopes.map((b) => dot(a, b)));
    const gradient = Float64Array.from(slopes, (slope) => dot(slope, misses));
    const covariance = inverseOf(curvature, 0);
    const fit = covariance && { parameters, curvature, covariance, chiSquared };
    const newton = Float64Array.from(covariance ?? [], (row) => dot(row, gradient));
    if (fit && dot(newton, gradient) < SETTLED * Math.max(1, chiSquared / misses.length))
      return fit;

    for (damping /= 10; ; damping *= 10) {
      // No step gains, so this is the minimum within rounding.
      if (damping > MOST_DAMPING) return fit;
      const trial = inverseOf(curvature, damping)?.map(
        (row, axis) => (parameters[axis] as number) - dot(row, gradient),
      );
      const there = trial && residuals(trial);
      if (!trial || !there || !(dot(there, there) < chiSquared)) continue;
      [parameters, misses] = [trial, there];
      break;
    }
  }
  return undefined;
}

/** Undefined if the search does not settle, or the data leave a parameter open. */
export function fitNonlinear(
  residuals: Residuals,
  start: number[],
  restraints: readonly Restraint[] = [],
): NonlinearFit | undefined {
  const minimum = search((at) => {
    const misses = residuals(at);
    const all = new Float64Array(misses.length + restraints.length);
    all.set(misses);
    all.set(
      restraints.map(({ axis, spread }) => (at[axis] as number) / spread),
      misses.length,
    );
    return all;
  }, start);
  if (minimum === undefined) return undefined;
  const { curvature, covariance, ...fit } = minimum;
  const noiseless = restraints.filter(({ isSystematic }) => !isSystematic);
  const errors = covariance.map((row, own) => {
    const shares = noiseless.map(({ axis, spread }) => ((row[axis] as number) / spread) ** 2);
    return Math.sqrt(shares.reduce((variance, share) => variance - share, row[own] as number));
  });
  const { CholeskyDecomposition, Matrix } = matrices();
  const stiffness = new CholeskyDecomposition(new Matrix(curvature)).lowerTriangularMatrix.diag();
  const narrowing = [...stiffness, ...restraints.map(({ spread }) => spread)].reduce(
    (sum, factor) => sum + Math.log(factor),
    0,
  );
  return { ...fit, errors, evidence: -narrowing - fit.chiSquared / 2 };
}
