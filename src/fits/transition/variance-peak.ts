/**
 * The peak of p(1−p) at each size, and x_max(N) = x_c + β₁·N^(−1/2)·(1 + β₂·N^(−1/2)): Eq. 8 of
 * Kahlke, Fränzle and Hartmann, with their ν = 2. Both fits are linear in suitable variables.
 */

import { randomBinomial, randomLcg } from 'd3-random';
import type { ControlParameter } from '../control.js';
import { type Fields, field, fields } from '../fields.js';
import { fitPolynomial, type Goodness } from '../least-squares.js';
import { deviation } from '../statistics.js';
import { DOUBTFUL, doubtAbout, misfit, reasonOf, type Verdict } from '../verdict.js';
import { isRising, type SaturationCurve, type Share, smoothedError } from './saturation-curves.js';

/** The Gaussian height·exp(−(x − position)²/(2·width²)). */
interface Gaussian {
  position: number;
  height: number;
  width: number;
  goodness: Goodness;
}

/** The Gaussian of one size. Its position has the name that the control parameter gives it. */
export type Peak<Name extends string> = { users: number } & Fields<Name, number> &
  Omit<Gaussian, 'position'>;

export type VariancePeakFit<Critical extends string, Position extends string> = Fields<Critical> &
  Extrapolation<Position>;

interface Extrapolation<Position extends string> extends Verdict {
  beta1: number | null;
  beta1Error: number | null;
  beta2: number | null;
  beta2Error: number | null;
  goodness: Goodness | null;
  peaks: Peak<Position>[];
}

/** Each fit has three parameters, and needs one more value for its goodness. */
const LEAST_PEAKS = 4;
const RESAMPLES = 200;

/** The error of p(1−p). Its first order vanishes at the peak, so the second is needed. */
export function varianceError(p: number, samples: number): number {
  const error = smoothedError(p, samples);
  return error * Math.sqrt((1 - 2 * p) ** 2 + 2 * error ** 2);
}

/** A Gaussian is a parabola in the logarithm. */
function fitGaussian(shares: readonly Share[]): Gaussian | undefined {
  const points = shares.filter(({ p }) => p > 0 && p < 1);
  if (points.length < LEAST_PEAKS) return undefined;
  const [first, last] = [points[0]?.x, points.at(-1)?.x] as [number, number];
  const middle = (first + last) / 2;
  const { coefficients, goodness } = fitPolynomial(
    points.map(({ x, p, samples }) => {
      const variance = p * (1 - p);
      return { x: x - middle, y: Math.log(variance), dy: varianceError(p, samples) / variance };
    }),
    2,
  );
  const [constant, linear, quadratic] = coefficients as [number, number, number];
  const shift = -linear / (2 * quadratic);
  if (!(quadratic < 0 && middle + shift > first && middle + shift < last)) return undefined;
  const height = Math.exp(constant + (linear * shift) / 2);
  return { position: middle + shift, height, width: Math.sqrt(-0.5 / quadratic), goodness };
}

function fitPeak({
  users,
  points,
}: SaturationCurve): (Gaussian & { users: number; error: number })[] {
  const near = points.filter(({ p }) => isRising(p));
  const peak = fitGaussian(near);
  if (peak === undefined) return [];
  const binomial = randomBinomial.source(randomLcg(users));
  const redraw = (share: Share): Share => ({
    ...share,
    p: binomial(share.samples, share.p)() / share.samples,
  });
  const positions = Array.from({ length: RESAMPLES }).flatMap(
    () => fitGaussian(near.map(redraw))?.position ?? [],
  );
  // A peak that many resamples lose has no error to speak of.
  if (positions.length < 0.9 * RESAMPLES) return [];
  return [{ users, ...peak, error: deviation(Float64Array.from(positions)) }];
}

export function fitVariancePeak<Critical extends string, Position extends string>(
  curves: readonly SaturationCurve[],
  control: ControlParameter<Critical, Position>,
  advice: string,
): VariancePeakFit<Critical, Position> {
  const found = curves.flatMap(fitPeak);
  const peaks = found.map(({ users, position, error, ...shape }) => ({
    users,
    ...field(control.peak, position),
    ...shape,
    ...field(`${control.peak}Error` as const, error),
  }));
  if (peaks.length < LEAST_PEAKS) {
    return {
      ...fields(control.critical, { value: null, error: null }),
      ...{ beta1: null, beta1Error: null, beta2: null, beta2Error: null },
      ...{ goodness: null, peaks, converged: false },
      reason:
        `the extrapolation needs ${LEAST_PEAKS} sizes with a resolved peak, and has ` +
        `${peaks.length}; ${advice}`,
    };
  }
  const { coefficients, covariance, goodness } = fitPolynomial(
    found.map(({ users, position, error }) => ({ x: users ** -0.5, y: position, dy: error })),
    2,
  );
  const [critical, beta1, product] = coefficients as [number, number, number];
  // With several sizes, one of them is the likelier to look bad by chance.
  const skewed = found
    .filter(({ goodness: { pValue } }) => pValue * peaks.length < DOUBTFUL)
    .map(({ users }) => users);
  const beta2 = product / beta1;
  const productVariance =
    covariance(2, 2) - 2 * beta2 * covariance(1, 2) + beta2 ** 2 * covariance(1, 1);
  return {
    ...fields(control.critical, { value: critical, error: Math.sqrt(covariance(0, 0)) }),
    beta1,
    beta1Error: Math.sqrt(covariance(1, 1)),
    beta2,
    beta2Error: Math.sqrt(productVariance) / Math.abs(beta1),
    goodness,
    peaks,
    converged: true,
    reason: reasonOf(
      doubtAbout(goodness, "the form of the peak's position"),
      skewed.length > 0 && misfit(`a Gaussian at N = ${skewed.join(', ')}`),
    ),
  };
}
