/** Which sizes of a run show the transition well enough to be fitted. */

import { groupBy } from '../../base/group-by.js';
import type { ControlParameter } from '../control.js';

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

function faultOf(
  points: readonly Share[],
  { symbol, course }: ControlParameter,
): string | undefined {
  if (points.length === 0) return `there are fewer than ${LEAST_SAMPLES} samples`;
  if (points.every(({ p }) => p < 0.5)) return `the transition lies above the measured ${symbol}`;
  if (points.every(({ p }) => p > 0.5)) return `the transition lies below the measured ${symbol}`;
  if (points.filter(({ p }) => isRising(p)).length < LEAST_RISING_POINTS) {
    return `fewer than ${LEAST_RISING_POINTS} values of ${symbol} lie on the ${course} of p_sat`;
  }
  return undefined;
}

/** `points` are ordered by N and x. `leftOut` names each other size's fault. */
export function saturationCurves(
  points: readonly Share[],
  control: ControlParameter,
): {
  curves: SaturationCurve[];
  leftOut: string[];
} {
  const sizes = groupBy(points, (point) => point.users).map((all) => {
    const points = all.filter(({ samples }) => samples >= LEAST_SAMPLES);
    return { users: all[0]?.users as number, points, fault: faultOf(points, control) };
  });
  const faulty = sizes.filter(({ fault }) => fault !== undefined);
  return {
    curves: sizes.filter(({ fault }) => fault === undefined),
    leftOut: groupBy(faulty, ({ fault }) => fault).map(
      (group) => `for N = ${group.map(({ users }) => users).join(', ')}, ${group[0]?.fault}`,
    ),
  };
}
