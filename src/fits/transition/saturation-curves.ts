/** Which sizes of a run show the transition well enough to be fitted. */

import { groupBy } from '../../base/group-by.js';
import { normalBelow } from '../../maths/special.js';
import { type ControlParameter, wordsOf } from '../control.js';
import type { Corrections } from '../corrections.js';
import { fitNonlinear } from '../nonlinear.js';

/** With fewer points on the rise, a straight line between neighbours is far from the curve. */
export const LEAST_RISING_POINTS = 3;
export const LEAST_SAMPLES = 10;

/** One point of a probability p that rises with the control parameter x. */
export interface Share {
  users: number;
  x: number;
  p: number;
  samples: number;
}

export interface SaturationCurve {
  users: number;
  /** Ordered by x. */
  points: Share[];
}

/** The binomial error with two successes and two failures added, which keeps it above 0. */
export function smoothedError(p: number, samples: number): number {
  const smoothed = (p * samples + 2) / (samples + 4);
  return Math.sqrt((smoothed * (1 - smoothed)) / samples);
}

export function isRising(p: number): boolean {
  return p > 0.02 && p < 0.98;
}

/** The priors of a floor's height, and of the rise's place and ln(slope), which only keep the fit defined. */
const [FLOOR, LOOSE] = [0.1, 2];
/** A point lies on a floor if the rise adds less than this share of the floor's height. */
const ON_FLOOR = 0.5;

/**
 * Without the points on a floor above 0 or a ceiling below 1, which no polynomial follows. Short
 * cycles, for one, give a core to some graphs far below its onset.
 */
function withoutFloors(points: Share[]): Share[] {
  const [least, most] = [Math.min, Math.max].map((end) =>
    points.reduce((p, point) => end(p, point.p), Number(points[0]?.p)),
  ) as [number, number];
  const at = points.filter(({ p }) => p < (least + most) / 2).length;
  if (at === 0) return points;
  const middle = (Number(points[at - 1]?.x) + Number(points[at]?.x)) / 2;
  const unit =
    (Number((points[at + 1] ?? points[at])?.x) - Number(points[Math.max(0, at - 2)]?.x)) / 2;
  const risen = ([shift = 0, steepness = 0]: readonly number[], x: number): number =>
    normalBelow(Math.exp(steepness) * ((x - middle) / unit - shift));
  const fit = fitNonlinear(
    ([floor = 0, gap = 0, ...rise]) =>
      Float64Array.from(
        points,
        ({ x, p, samples }) =>
          (floor + (1 - gap - floor) * risen(rise, x) - p) / smoothedError(p, samples),
      ),
    [0, 0, 0, 0],
    [FLOOR, FLOOR, LOOSE * points.length, LOOSE].map((spread, axis) => ({
      axis,
      spread,
      isSystematic: true,
    })),
  );
  if (fit === undefined) return points;
  const [floor = 0, gap = 0, ...rise] = fit.parameters;
  return points.filter(
    ({ x }) => risen(rise, x) >= ON_FLOOR * floor && 1 - risen(rise, x) >= ON_FLOOR * gap,
  );
}

/** p_sat is critical near 1/2. Another probability need only be seen to rise. */
function faultOf(
  points: readonly Share[],
  steep: readonly Share[],
  control: ControlParameter,
  isOther: boolean,
): string | undefined {
  const { symbol, course } = control;
  if (points.length === 0) return `there are fewer than ${LEAST_SAMPLES} samples`;
  const isResolved = steep.filter(({ p }) => isRising(p)).length >= LEAST_RISING_POINTS;
  if (isOther && isResolved) return undefined;
  if (points.every(({ p }) => p < 0.5)) return `the transition lies above the measured ${symbol}`;
  if (points.every(({ p }) => p > 0.5)) return `the transition lies below the measured ${symbol}`;
  if (!isResolved) {
    return `fewer than ${LEAST_RISING_POINTS} values of ${symbol} lie on the ${course} of ${wordsOf(control).probability}`;
  }
  return undefined;
}

/** `points` are ordered by N and x. `leftOut` names each other size's fault. */
export function saturationCurves(
  points: readonly Share[],
  control: ControlParameter,
  { correction }: Corrections = {},
): {
  curves: SaturationCurve[];
  leftOut: string[];
} {
  const isOther = correction !== undefined;
  const sizes = groupBy(points, (point) => point.users).map((all) => {
    const points = all.filter(({ samples }) => samples >= LEAST_SAMPLES);
    const steep = isOther ? withoutFloors(points) : points;
    return {
      users: all[0]?.users as number,
      points: steep,
      fault: faultOf(points, steep, control, isOther),
    };
  });
  const faulty = sizes.filter(({ fault }) => fault !== undefined);
  return {
    curves: sizes.filter(({ fault }) => fault === undefined),
    leftOut: groupBy(faulty, ({ fault }) => fault).map(
      (group) =>
        `for ${wordsOf(control).size} = ${group.map(({ users }) => users).join(', ')}, ${group[0]?.fault}`,
    ),
  };
}
