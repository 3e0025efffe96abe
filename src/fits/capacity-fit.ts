/** C/N = c∞ + α₁/N: Eq. 6 of Kahlke, Fränzle and Hartmann. */

import { maxCapacityOf } from '../maths/saturation.js';
import type { CapacityPoint } from './capacity-point.js';
import { fitPolynomial, type Goodness } from './least-squares.js';
import { isUnrounded, unroundedSizes } from './rounding.js';
import { doubtAbout, reasonOf, type Verdict } from './verdict.js';

export interface CapacityFit extends Verdict {
  cInfinity: number | null;
  cInfinityError: number | null;
  alpha1: number | null;
  alpha1Error: number | null;
  goodness: Goodness | null;
  /** The values of N that it had. */
  sizes: number[];
}

const LEAST_SIZES = 3;
/** Closer to C_max than this, C/N is a count of rare events, whose errors are not Gaussian. */
const NEARLY_FULL = 0.999;

/** `points` share η, z and k, and are ordered by size. */
export function fitCapacity(points: readonly CapacityPoint[]): CapacityFit {
  const usable = points.filter(
    (point) => point.capacityDensityError !== null && isUnrounded(point),
  );
  const rounded = points.filter((point) => !isUnrounded(point)).map((point) => point.users);
  const leftOut =
    rounded.length > 0 && `N = ${rounded.join(', ')} is left out, since N/η is not whole`;
  const sizes = usable.map((point) => point.users);
  const none = { alpha1: null, alpha1Error: null, goodness: null, sizes, converged: false };
  const largest = usable.at(-1);
  if (largest === undefined || usable.length < LEAST_SIZES) {
    const better = unroundedSizes([100, 200, 500, 1000, 10_000], points[0] as CapacityPoint);
    const reason = reasonOf(
      `the fit needs ${LEAST_SIZES} sizes with several samples at this k, and has ${usable.length}`,
      leftOut,
      `sweep it with --users ${better}`,
    );
    return { cInfinity: null, cInfinityError: null, ...none, reason };
  }
  const isFull = (point: CapacityPoint): boolean =>
    point.capacityDensity * point.users >= NEARLY_FULL * maxCapacityOf(point);
  if (usable.every(isFull) || usable.every((point) => point.capacityDensityError === 0)) {
    const cause = isFull(largest) ? 'every size is within 0.1% of C_max' : 'C never varies';
    return {
      cInfinity: largest.capacityDensity,
      cInfinityError: largest.capacityDensityError,
      ...none,
      reason: `there is no size dependence to fit: ${cause}; c∞ is the largest size's C/N`,
    };
  }

  const { coefficients, covariance, goodness } = fitPolynomial(
    usable.map(({ users, samples, capacityDensity, capacityDensityError }) => ({
      x: 1 / users,
      y: capacityDensity,
      // Where all samples agree, the error is that of one sample that differs by one user.
      dy: capacityDensityError || 1 / (users * samples),
    })),
    1,
  );
  const [cInfinity, alpha1] = coefficients as [number, number];
  const alpha1Error = Math.sqrt(covariance(1, 1));
  return {
    cInfinity,
    cInfinityError: Math.sqrt(covariance(0, 0)),
    alpha1,
    alpha1Error,
    goodness,
    sizes,
    converged: true,
    reason: reasonOf(
      leftOut,
      Math.abs(alpha1) < 2 * alpha1Error &&
        'no size dependence shows within two errors; smaller sizes or more samples would resolve α₁',
      doubtAbout(goodness, 'c∞ + α₁/N'),
    ),
  };
}
