/**
 * The peak of p(1−p) at each size, and k_max(N) = k_c + β₁·N^(−1/2)·(1 + β₂·N^(−1/2)): Eq. 8 of
 * Kahlke, Fränzle and Hartmann, with their ν = 2. Both fits are linear in suitable variables.
 */

import { randomBinomial, randomLcg } from 'd3-random';
import { fitPolynomial, type Goodness } from './least-squares.js';
import { isRising, type SaturationCurve, type Share, smoothedError } from './saturation-curves.js';
import { deviation } from './statistics.js';
import { DOUBTFUL, doubtAbout, misfit, reasonOf, type Verdict } from './verdict.js';

/** The Gaussian height·exp(−(k − kMax)²/(2·width²)) of one size. */
export interface Peak {
  users: number;
  kMax: number;
  kMaxError: number;
  height: number;
  width: number;
  goodness: Goodness;
}

export interface VariancePeakFit extends Verdict {
  kc: number | null;
  kcError: number | null;
  beta1: number | null;
  beta1Error: number | null;
  beta2: number | null;
  beta2Error: number | null;
  goodness: Goodness | null;
  peaks: Peak[];
}

/** Each fit has three parameters, and needs one more value for its goodness. */
const LEAST_PEAKS = 4;
const RESAMPLES = 200;

/** The error of p(1−p). Its first order vanishes at the peak, so the second is needed. */
export function varianceError({ pSat, samples }: Share): number {
  const error = smoothedError(pSat, samples);
  return error * Math.sqrt((1 - 2 * pSat) ** 2 + 2 * error ** 2);
}

/** A Gaussian is a parabola in the logarithm. */
function fitGaussian(shares: readonly Share[]): Omit<Peak, 'users' | 'kMaxError'> | undefined {
  const points = shares.filter(({ pSat }) => pSat > 0 && pSat < 1);
  if (points.length < LEAST_PEAKS) return undefined;
  const [first, last] = [points[0]?.k, points.at(-1)?.k] as [number, number];
  const middle = (first + last) / 2;
  const { coefficients, goodness } = fitPolynomial(
    points.map((point) => {
      const variance = point.pSat * (1 - point.pSat);
      return { x: point.k - middle, y: Math.log(variance), dy: varianceError(point) / variance };
    }),
    2,
  );
  const [constant, linear, quadratic] = coefficients as [number, number, number];
  const shift = -linear / (2 * quadratic);
  if (!(quadratic < 0 && middle + shift > first && middle + shift < last)) return undefined;
  const height = Math.exp(constant + (linear * shift) / 2);
  return { kMax: middle + shift, height, width: Math.sqrt(-0.5 / quadratic), goodness };
}

function fitPeak({ users, points }: SaturationCurve): Peak[] {
  const near = points.filter(isRising);
  const peak = fitGaussian(near);
  if (peak === undefined) return [];
  const binomial = randomBinomial.source(randomLcg(users));
  const redraw = ({ k, pSat, samples }: Share): Share => ({
    users,
    k,
    samples,
    pSat: binomial(samples, pSat)() / samples,
  });
  const positions = Array.from({ length: RESAMPLES }).flatMap(
    () => fitGaussian(near.map(redraw))?.kMax ?? [],
  );
  // A peak that many resamples lose has no error to speak of.
  if (positions.length < 0.9 * RESAMPLES) return [];
  return [{ users, ...peak, kMaxError: deviation(Float64Array.from(positions)) }];
}

export function fitVariancePeak(
  curves: readonly SaturationCurve[],
  advice: string,
): VariancePeakFit {
  const peaks = curves.flatMap(fitPeak);
  if (peaks.length < LEAST_PEAKS) {
    return {
      ...{ kc: null, kcError: null, beta1: null, beta1Error: null, beta2: null, beta2Error: null },
      ...{ goodness: null, peaks, converged: false },
      reason:
        `the extrapolation needs ${LEAST_PEAKS} sizes with a resolved peak, and has ` +
        `${peaks.length}; ${advice}`,
    };
  }
  const { coefficients, covariance, goodness } = fitPolynomial(
    peaks.map(({ users, kMax, kMaxError }) => ({ x: users ** -0.5, y: kMax, dy: kMaxError })),
    2,
  );
  const [kc, beta1, product] = coefficients as [number, number, number];
  // With several sizes, one of them is the likelier to look bad by chance.
  const skewed = peaks
    .filter(({ goodness: { pValue } }) => pValue * peaks.length < DOUBTFUL)
    .map(({ users }) => users);
  const beta2 = product / beta1;
  const productVariance =
    covariance(2, 2) - 2 * beta2 * covariance(1, 2) + beta2 ** 2 * covariance(1, 1);
  return {
    kc,
    kcError: Math.sqrt(covariance(0, 0)),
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
