/** Where each size's probability rises, and whether the rises head for a critical point at all. */

import { type ControlParameter, wordsOf } from '../control.js';
import type { Corrections } from '../corrections.js';
import { fitPolynomial } from '../least-squares.js';
import { fitProbit } from './binomial.js';
import { isRising, type SaturationCurve } from './saturation-curves.js';

/** The normal distribution function that is closest to one size's curve. */
export interface Rise {
  users: number;
  position: number;
  positionError: number;
  width: number;
  widthError: number;
}

/** Nothing for a curve that does not rise. */
export function riseOf({ users, points }: SaturationCurve): Rise[] {
  const rising = points.map(({ p }) => isRising(p));
  const near = points.slice(Math.max(0, rising.indexOf(true) - 1), rising.lastIndexOf(true) + 2);
  const [first, last] = [Number(near[0]?.x), Number(near.at(-1)?.x)];
  const [middle, unit] = [(first + last) / 2, (last - first) / 4];
  const fit = fitProbit(
    near,
    ([shift = 0, slope = 0]) =>
      ({ x }) =>
        slope * ((x - middle) / unit - shift),
    [0, 1],
  );
  const [[shift = 0, slope = 0], [shiftError = 0, slopeError = 0]] = [
    fit?.parameters ?? [],
    fit?.errors ?? [],
  ];
  if (slope <= 0) return [];
  const [position, width] = [middle + unit * shift, unit / slope];
  const errors = { positionError: unit * shiftError, widthError: (width * slopeError) / slope };
  return [{ users, position, width, ...errors }];
}

/** A rise that only drifts narrows by a logarithm, which looks like a power of N below this. */
const SLOWEST_SHARPENING = 0.2;
/** Such a rise moves by 0.8 of its width when N grows by a factor of e. */
const LEAST_DRIFT = 0.55;

/** The slope against ln N. */
function trendOf(
  rises: readonly Rise[],
  quantity: (rise: Rise) => [value: number, error: number],
): { slope: number; error: number } {
  const points = rises.map((rise) => {
    const [y, dy] = quantity(rise);
    return { x: Math.log(rise.users), y, dy };
  });
  const { coefficients, covariance } = fitPolynomial(points, 1);
  return { slope: coefficients[1] as number, error: Math.sqrt(covariance(1, 1)) };
}

/** The power of N by which the widths shrink; for p_sat as a share of the position, if that is less. */
export function sharpeningOf(
  rises: readonly Rise[],
  { correction }: Corrections,
): ReturnType<typeof trendOf> {
  const inUnits = (unit: (rise: Rise) => number): ReturnType<typeof trendOf> =>
    trendOf(rises, (rise) => [Math.log(unit(rise) / rise.width), rise.widthError / rise.width]);
  // Any other x may be critical at 0.
  if (correction !== undefined) return inUnits(() => 1);
  // Curves that only contract toward 0 keep their relative width.
  const [plain, relative] = [inUnits(() => 1), inUnits(({ position }) => Math.abs(position))];
  return relative.slope < plain.slope ? relative : plain;
}

/** Says so if these rises, of three sizes or more, move on without sharpening. */
export function driftOf(
  rises: readonly Rise[],
  control: ControlParameter,
  corrections: Corrections = {},
): string | null {
  const [{ symbol, course }, { probability, size }] = [control, wordsOf(control)];
  const [first, last] = [rises[0], rises.at(-1)] as [Rise, Rise];
  const drift = trendOf(rises, ({ position, positionError }) => [position, positionError]);
  const least = Math.max(3 * drift.error, LEAST_DRIFT * Math.sqrt(first.width * last.width));
  const { slope, error } = sharpeningOf(rises, corrections);
  if (Math.abs(drift.slope) < least || slope - 2 * error > SLOWEST_SHARPENING) return null;
  const [from, to] = [first, last].map(({ position }) => Number(position.toPrecision(3)));
  return (
    `the data show no critical point: the ${course} of ${probability} drifts from ${symbol} = ${from} at ` +
    `${size} = ${first.users} to ${to} at ${size} = ${last.users}, and its curves neither cross nor clearly sharpen`
  );
}

/** Farther than this many widths from the middle of a rise, no sample shows whether curves cross. */
const FARTHEST_CROSSING = 3;

/**
 * Says so if the rises head for a point far out in their tails. A drift as 1/ln N does that, and a
 * power of N would extrapolate it to a wrong limit.
 */
function remotenessOf(rises: readonly Rise[], control: ControlParameter): string | null {
  const { coefficients, covariance } = fitPolynomial(
    rises.map(({ width, position, positionError }) => ({
      x: width,
      y: position,
      dy: positionError,
    })),
    1,
  );
  const widths = Math.abs(Number(coefficients[1]));
  if (widths - 2 * Math.sqrt(covariance(1, 1)) < FARTHEST_CROSSING) return null;
  return (
    `the curves of ${wordsOf(control).probability} sharpen but do not cross: they head for a point ` +
    `${widths.toFixed(0)} widths from their middle, too far to extrapolate; larger sizes may cross`
  );
}

/** Why these rises show no critical point; or null if they may, or are too few to tell. */
export function lackOfTransition(
  rises: readonly Rise[],
  control: ControlParameter,
  corrections: Corrections = {},
): string | null {
  if (rises.length < 3) return null;
  const { slope, error } = sharpeningOf(rises, corrections);
  const { probability, size } = wordsOf(control);
  const flat =
    `the ${control.course} of ${probability} does not sharpen with ${size} beyond its errors, so the data show no ` +
    'critical point; a wider range of sizes, or more samples, would tell whether there is one';
  const lack = driftOf(rises, control, corrections) ?? (slope > 3 * error ? null : flat);
  return lack ?? (corrections.correction === undefined ? null : remotenessOf(rises, control));
}
