/** Where p_MD begins to fall, from a data collapse and from the likelihood. It sees the data alone, and never the theory. */

import { groupBy } from '../../base/group-by.js';
import type { ControlParameter } from '../control.js';
import { OMEGA_OF_CORE } from '../corrections.js';
import { reasonOf } from '../verdict.js';
import { collapseShares, type ShareCollapse } from './critical-point.js';
import { lackOfTransition, riseOf } from './rise.js';
import { LEAST_SAMPLES, type SaturationCurve, saturationCurves } from './saturation-curves.js';
import { fitScaling, noScalingFit, type ScalingFit } from './scaling-fit.js';

export type HeuristicFall = ShareCollapse<'k'> & {
  /** The fit to quote. Its `shape` is that of 1 − p_MD. */
  scalingFit: ScalingFit<'k'>;
};

type HeuristicPoint = { users: number; k: number; samples: number; pMinDegree?: number };

/** p_MD need not reach 0: for η = z = 1 it stays near 1/2 at any size within reach. */
const LEAST_DROP = 0.25;
const LEAST_FALLING_POINTS = 3;
const SHALLOW_BELOW = 5000;

const FALL: ControlParameter<'k'> = {
  symbol: 'k',
  critical: 'k',
  peak: 'kMax',
  course: 'slope',
  words: { probability: 'p_MD', size: 'N' },
};
/** The heuristic fails only in a core, so it has the correction of the core's onset. */
const AS_THE_CORE = { correction: OMEGA_OF_CORE };

/** Up to its least value, since p_MD rises again where most users have servers to spare. */
export function fallingPart<P extends HeuristicPoint>(curve: readonly P[]): P[] {
  const least = Math.min(...curve.map(({ pMinDegree }) => Number(pMinDegree)));
  return curve.slice(0, curve.findIndex(({ pMinDegree }) => pMinDegree === least) + 1);
}

function showsFall({ points }: SaturationCurve): boolean {
  const drop = Number(points.at(-1)?.p) - Number(points[0]?.p);
  const falling = points.filter(({ p }) => p > 0.05 && p < 0.98);
  return drop >= LEAST_DROP && falling.length >= LEAST_FALLING_POINTS;
}

function likelihoodOf(
  falls: readonly SaturationCurve[],
  flat: string | null,
  advice: string,
): ScalingFit<'k'> {
  const shares = falls.flatMap(({ points }) => points);
  const { curves, leftOut: faults } = saturationCurves(shares, FALL, AS_THE_CORE);
  const leftOut = reasonOf(flat, ...faults);
  const rises = curves.flatMap(riseOf);
  const lack = lackOfTransition(rises, FALL, AS_THE_CORE);
  const sizes = curves.map(({ users }) => users);
  if (lack !== null) return noScalingFit(FALL, reasonOf(lack, leftOut), sizes);
  return fitScaling(curves, rises, FALL, { ...AS_THE_CORE, leftOut, advice });
}

/** `points` share η and z, have p_MD, and are ordered by N and k. */
export function fitHeuristicFall(points: readonly HeuristicPoint[]): HeuristicFall {
  const usable = points.filter(({ samples }) => samples >= LEAST_SAMPLES);
  const all = groupBy(usable, ({ users }) => users).map((curve) => ({
    users: curve[0]?.users as number,
    points: fallingPart(curve).map(({ users, k, samples, pMinDegree }) => ({
      users,
      x: k,
      p: 1 - Number(pMinDegree),
      samples,
    })),
  }));
  const flat = all.filter((curve) => !showsFall(curve)).map(({ users }) => users);
  const leftOut = reasonOf(
    flat.length > 0 && `for N = ${flat.join(', ')}, the values of k do not resolve a fall of p_MD`,
  );
  const advice = 'sweep sizes from 10,000 on a fine grid of k across the fall';
  const falls = all.filter(showsFall);
  const fit = {
    ...collapseShares(falls, 'k', leftOut, advice),
    scalingFit: likelihoodOf(falls, leftOut, advice),
  };
  const isShallow = fit.converged && Number(fit.sizes[0]) < SHALLOW_BELOW;
  const warning = `sizes below ${SHALLOW_BELOW} move the fall by several errors; ${advice}`;
  return isShallow ? { ...fit, reason: reasonOf(fit.reason, warning) } : fit;
}
