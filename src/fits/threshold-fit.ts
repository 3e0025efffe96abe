/** k_c from the mean threshold, k_c + shift/N; and ν from its spread, amplitude·N^(−1/ν). */

import { ALONG_K, type ControlParameter } from './control.js';
import { type Fields, fields } from './fields.js';
import { fitPolynomial, type Goodness } from './least-squares.js';
import type { ThresholdResult } from './threshold-point.js';
import { doubtAbout, reasonOf, type Verdict } from './verdict.js';

/** `Name` is the field of the critical point. Errors are one standard error. */
export type ThresholdFit<Name extends string = 'kc'> = Fields<Name> & SizeDependence;

interface SizeDependence extends Verdict {
  /** The factor of 1/N. */
  shift: number | null;
  shiftError: number | null;
  /** The factor of 1/√N, where the fit needs that term. */
  slowShift: number | null;
  goodness: Goodness | null;
  nu: number | null;
  nuError: number | null;
  amplitude: number | null;
  spreadGoodness: Goodness | null;
  /** The values of N that it had. */
  sizes: number[];
}

const LEAST_SIZES = 3;
/** With fewer, the errors are too uncertain to serve as weights. */
const LEAST_SAMPLES = 20;
/** With fewer on either side, terms beyond 1/N are too large. */
export const LEAST_NODES = 50;

type Usable = ThresholdResult & Record<'thresholdError' | 'spread' | 'spreadError', number>;

export function noThresholdFit<Name extends string>(
  { critical }: ControlParameter<Name>,
  reason: string,
  sizes: number[] = [],
): ThresholdFit<Name> {
  return {
    ...fields(critical, { value: null, error: null }),
    ...{ shift: null, shiftError: null, slowShift: null, goodness: null },
    ...{ nu: null, nuError: null, amplitude: null, spreadGoodness: null },
    ...{ sizes, converged: false, reason },
  };
}

type Shift = Pick<ThresholdFit, 'kc' | 'kcError' | 'shift' | 'shiftError' | 'slowShift'>;

/** A polynomial in N^(−1/degree), whose last term is the one in 1/N. */
function fitMean(rows: readonly Usable[], degree: 1 | 2): Shift & { goodness: Goodness } {
  const { coefficients, covariance, goodness } = fitPolynomial(
    rows.map((row) => ({
      x: row.users ** (-1 / degree),
      y: row.threshold,
      dy: row.thresholdError,
    })),
    degree,
  );
  return {
    kc: coefficients[0] as number,
    kcError: Math.sqrt(covariance(0, 0)),
    shift: coefficients[degree] as number,
    shiftError: Math.sqrt(covariance(degree, degree)),
    slowShift: degree === 2 ? (coefficients[1] as number) : null,
    goodness,
  };
}

type Width = Pick<ThresholdFit, 'nu' | 'nuError' | 'amplitude'> & { spreadGoodness: Goodness };

function fitSpread(rows: readonly Usable[]): Width {
  const { coefficients, covariance, goodness } = fitPolynomial(
    rows.map(({ users, samples, spread, spreadError }) => ({
      x: Math.log(users),
      // The logarithm of a sample's deviation falls short by this much.
      y: Math.log(spread) + 1 / (2 * (samples - 1)),
      dy: spreadError / spread,
    })),
    1,
  );
  const [intercept, slope] = coefficients as [number, number];
  const slopeError = Math.sqrt(covariance(1, 1));
  if (-slope < 3 * slopeError) {
    return { nu: null, nuError: null, amplitude: null, spreadGoodness: goodness };
  }
  const [nu, amplitude] = [-1 / slope, Math.exp(intercept)];
  return { nu, nuError: slopeError * nu ** 2, amplitude, spreadGoodness: goodness };
}

/**
 * `rows` share η, z and γ. `advice` names the sweep that would help. With `inBalance`, C is the
 * smaller of two bounds with the same mean, which shifts the threshold by a term in 1/√N.
 */
export function fitThresholds(
  rows: readonly ThresholdResult[],
  inBalance: boolean,
  advice: string,
): ThresholdFit {
  const usable = rows.filter(
    (row): row is Usable =>
      row.samples >= LEAST_SAMPLES &&
      Math.min(row.users, row.servers) >= LEAST_NODES &&
      !!row.spread,
  );
  const sizes = usable.map(({ users }) => users);
  const least = LEAST_SIZES + Number(inBalance);
  if (usable.length < least) {
    const need = `${least} sizes with at least ${LEAST_NODES} nodes a side and ${LEAST_SAMPLES} samples that vary`;
    return noThresholdFit(
      ALONG_K,
      `the extrapolation needs ${need}, and has ${usable.length}; ${advice}`,
      sizes,
    );
  }
  const plain = fitMean(usable, 1);
  const isSlow = inBalance || (usable.length > LEAST_SIZES && !!doubtAbout(plain.goodness, '1/N'));
  const mean = isSlow ? fitMean(usable, 2) : plain;
  const width = fitSpread(usable);
  const leftOut = rows.filter(({ users }) => !sizes.includes(users)).map(({ users }) => users);
  const cause = inBalance ? 'the core is in balance' : '1/N alone does not fit';
  const reason = reasonOf(
    leftOut.length > 0 && `N = ${leftOut.join(', ')} is left out, with too few nodes or samples`,
    isSlow && `${cause}, so the fit has a term in 1/√N too`,
    doubtAbout(mean.goodness, 'the form of the mean threshold'),
    width.nu === null
      ? 'the spread does not shrink beyond its errors, so there is no ν; use a wider range of sizes'
      : doubtAbout(width.spreadGoodness, 'a power of N in their spread'),
  );
  return { ...mean, ...width, sizes, converged: true, reason };
}
