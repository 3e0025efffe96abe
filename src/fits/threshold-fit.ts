/** k_c from the mean threshold, and ν from its spread, each with its corrections to scaling. */

import { ALONG_K, type ControlParameter } from './control.js';
import { type Fields, fields } from './fields.js';
import { fitTerms, type Goodness, type Observation } from './least-squares.js';
import { balanceRestraint, spreadRestraint } from './next-order.js';
import type { ThresholdResult } from './threshold-point.js';
import { driftOf, type Rise } from './transition/rise.js';
import { doubtAbout, reasonOf, type Verdict } from './verdict.js';

/** `Name` is the field of the critical point. Errors are one standard error. */
export type ThresholdFit<Name extends string = 'kc'> = Fields<Name> & SizeDependence;

interface SizeDependence extends Verdict {
  /** The factor of 1/N. */
  shift: number | null;
  shiftError: number | null;
  /** The factor of 1/√N, where the fit needs that term. */
  slowShift: number | null;
  /** The factor of N^(−3/2), for a core in balance. */
  fastShift: number | null;
  goodness: Goodness | null;
  nu: number | null;
  nuError: number | null;
  amplitude: number | null;
  /** The spread is amplitude·N^(−1/ν)·exp(spreadCorrection/N). */
  spreadCorrection: number | null;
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

const NO_WIDTH = { nu: null, nuError: null, amplitude: null, spreadCorrection: null };

export function noThresholdFit<Name extends string>(
  { critical }: ControlParameter<Name>,
  reason: string,
  sizes: number[] = [],
): ThresholdFit<Name> {
  return {
    ...fields(critical, { value: null, error: null }),
    ...{ shift: null, shiftError: null, slowShift: null, fastShift: null, goodness: null },
    ...{ ...NO_WIDTH, spreadGoodness: null },
    ...{ sizes, converged: false, reason },
  };
}

type Shift = Pick<
  ThresholdFit,
  'kc' | 'kcError' | 'shift' | 'shiftError' | 'slowShift' | 'fastShift'
>;

/** The mean with its controls, where the run has them. */
export function bestMean(row: ThresholdResult): { y: number; dy: number | null } {
  return row.controlledThreshold !== undefined && row.controlledThresholdError
    ? { y: row.controlledThreshold, dy: row.controlledThresholdError }
    : { y: row.threshold, dy: row.thresholdError };
}

/** k_c and these powers of 1/N. A third is the next order of a core in balance. */
function fitMean(rows: readonly Usable[], powers: number[]): Shift & { goodness: Goodness } {
  const [{ users: smallest, spread }, all] = [rows[0] as Usable, [0, ...powers]];
  const { coefficients, covariance, goodness } = fitTerms(
    rows.map((row) => ({ x: smallest / row.users, ...bestMean(row) }) as Observation),
    all.map((power) => (x) => x ** power),
    powers.length > 2 ? [balanceRestraint(3, spread)] : [],
  );
  const factorOf = (power: number): { value: number | null; error: number | null } => {
    const [place, unit] = [all.indexOf(power), smallest ** power];
    if (place < 0) return { value: null, error: null };
    return {
      value: unit * Number(coefficients[place]),
      error: unit * Math.sqrt(covariance(place, place)),
    };
  };
  return {
    ...fields('kc', factorOf(0)),
    ...fields('shift', factorOf(1)),
    ...{ slowShift: factorOf(0.5).value, fastShift: factorOf(1.5).value, goodness },
  };
}

type Width = Pick<ThresholdFit, 'nu' | 'nuError' | 'amplitude' | 'spreadCorrection'>;

function fitSpread(rows: readonly Usable[]): Width & { spreadGoodness: Goodness } {
  const smallest = rows[0]?.users as number;
  const { coefficients, covariance, goodness } = fitTerms(
    rows.map(({ users, samples, spread, spreadError }) => ({
      x: smallest / users,
      // The logarithm of a sample's deviation falls short by this much.
      y: Math.log(spread) + 1 / (2 * (samples - 1)),
      dy: spreadError / spread,
    })),
    [() => 1, Math.log, (x) => x],
    [spreadRestraint(2)],
  );
  const [intercept, exponent, correction] = coefficients as [number, number, number];
  const error = Math.sqrt(covariance(1, 1));
  if (!(exponent > 3 * error)) return { ...NO_WIDTH, spreadGoodness: goodness };
  return {
    ...{ nu: 1 / exponent, nuError: error / exponent ** 2 },
    amplitude: Math.exp(intercept) * smallest ** exponent,
    spreadCorrection: correction * smallest,
    spreadGoodness: goodness,
  };
}

function riseOfThresholds(row: Usable): Rise {
  const { users, threshold, thresholdError, spread, spreadError } = row;
  return {
    users,
    position: threshold,
    positionError: thresholdError,
    width: spread,
    widthError: spreadError,
  };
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
  const drift = driftOf(usable.map(riseOfThresholds), ALONG_K);
  if (drift !== null) return noThresholdFit(ALONG_K, drift, sizes);
  const plain = fitMean(usable, [1]);
  const isSlow = inBalance || (usable.length > LEAST_SIZES && !!doubtAbout(plain.goodness, '1/N'));
  const mean = isSlow ? fitMean(usable, inBalance ? [0.5, 1, 1.5] : [0.5, 1]) : plain;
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
