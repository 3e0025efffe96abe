/** Which sizes of a run show the transition well enough to be fitted. */

import { groupBy } from '../base/group-by.js';
import type { CapacityPoint } from './point.js';

/** With fewer points on the rise, a straight line between neighbours is far from the curve. */
export const LEAST_RISING_POINTS = 3;
export const LEAST_SAMPLES = 10;

/** One point of a probability that rises along its control parameter, which the fits call k. */
export type Share = Pick<CapacityPoint, 'users' | 'k' | 'pSat' | 'samples'>;

export interface SaturationCurve {
  users: number;
  /** Ordered by k. */
  points: Share[];
}

/** The binomial error with two successes and two failures added, which keeps it above 0. */
export function smoothedError(p: number, samples: number): number {
  const smoothed = (p * samples + 2) / (samples + 4);
  return Math.sqrt((smoothed * (1 - smoothed)) / samples);
}

export function isRising({ pSat }: Share): boolean {
  return pSat > 0.02 && pSat < 0.98;
}

function faultOf(points: readonly Share[], symbol: string): string | undefined {
  if (points.length === 0) return `there are fewer than ${LEAST_SAMPLES} samples`;
  if (points.every(({ pSat }) => pSat < 0.5))
    return `the transition lies above the measured ${symbol}`;
  if (points.every(({ pSat }) => pSat > 0.5))
    return `the transition lies below the measured ${symbol}`;
  if (points.filter(isRising).length < LEAST_RISING_POINTS) {
    return `fewer than ${LEAST_RISING_POINTS} values of ${symbol} lie on the ${symbol === 'k' ? 'rise' : 'slope'} of p_sat`;
  }
  return undefined;
}

/** `points` are ordered by N and k. `leftOut` names each other size's fault. */
export function saturationCurves(
  points: readonly Share[],
  symbol: string,
): {
  curves: SaturationCurve[];
  leftOut: string[];
} {
  const sizes = groupBy(points, (point) => point.users).map((all) => {
    const points = all.filter(({ samples }) => samples >= LEAST_SAMPLES);
    return { users: all[0]?.users as number, points, fault: faultOf(points, symbol) };
  });
  const faulty = sizes.filter(({ fault }) => fault !== undefined);
  return {
    curves: sizes.filter(({ fault }) => fault === undefined),
    leftOut: groupBy(faulty, ({ fault }) => fault).map(
      (group) => `for N = ${group.map(({ users }) => users).join(', ')}, ${group[0]?.fault}`,
    ),
  };
}
