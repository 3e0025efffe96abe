/** The critical point and ν from one line of p_sat, or of another probability. It sees the data alone, and never the theory. */

import { toCurves, withoutPlateaus } from '../collapse/curves.js';
import { fitCollapse, noCollapse } from '../collapse/fit.js';
import type { Window } from '../collapse/quality.js';
import { type ControlParameter, wordsOf } from '../control.js';
import { slowTermOf } from '../corrections.js';
import { type Fields, field, fields } from '../fields.js';
import { reasonOf, type Verdict } from '../verdict.js';
import { lackOfTransition, riseOf } from './rise.js';
import {
  type SaturationCurve,
  type Share,
  saturationCurves,
  smoothedError,
} from './saturation-curves.js';
import { fitScaling, noScalingFit, type ScalingChoices, type ScalingFit } from './scaling-fit.js';
import { fitVariancePeak, type VariancePeakFit } from './variance-peak.js';

/**
 * `Name` is the field of the critical point. Its error and `nuError` are S+1 errors. The bootstrap
 * errors are one standard error.
 */
export type ShareCollapse<Name extends string> = Fields<Name> &
  Record<`${Name}BootstrapError`, number | null> &
  Exponent;

interface Exponent extends Verdict {
  nu: number | null;
  nuError: number | null;
  nuBootstrapError: number | null;
  quality: number | null;
  /** The values of N that it had. */
  sizes: number[];
}

/** Two sizes always give some critical point and ν; only a third can contradict them. */
const LEAST_SIZES = 3;

/** Eq. 7 of Kahlke, Fränzle and Hartmann: p_sat is a function of (x − x_c)·N^(1/ν). */
export function collapseShares<Name extends string>(
  curves: readonly SaturationCurve[],
  name: Name,
  leftOut: string | null,
  advice: string,
  window: Window = [-Infinity, Infinity],
): ShareCollapse<Name> {
  const rows = curves.flatMap(({ users, points }) =>
    withoutPlateaus(
      points.map(({ x, p, samples }) => ({ size: users, x, y: p, dy: smoothedError(p, samples) })),
      ({ y }) => y === 0 || y === 1,
    ),
  );
  const fit =
    curves.length >= LEAST_SIZES
      ? fitCollapse(toCurves(rows), {
          fixed: [undefined, undefined, 0],
          window,
          words: { xc: 'the critical point', a: 'ν' },
        }).fit
      : noCollapse(
          `a collapse needs ${LEAST_SIZES} sizes that show the transition, and has ${curves.length}`,
        );
  const { a } = fit;
  const ofNu = (error: number | null): number | null =>
    a === null || error === null ? null : error / a ** 2;
  return {
    ...fields(name, { value: fit.xc, error: fit.xcError }),
    ...field(`${name}BootstrapError` as const, fit.xcBootstrapError),
    nu: a === null ? null : 1 / a,
    nuError: ofNu(fit.aError),
    nuBootstrapError: ofNu(fit.aBootstrapError),
    quality: fit.quality,
    sizes: curves.map(({ users }) => users),
    converged: fit.converged,
    reason: reasonOf(fit.reason, leftOut, !fit.converged && advice),
  };
}

export interface TransitionFits<Critical extends string, Peak extends string> {
  scalingFit: ScalingFit<Critical>;
  collapse: ShareCollapse<Critical>;
  variancePeak: VariancePeakFit<Critical, Peak>;
}

export function noTransitionFits<Critical extends string, Peak extends string>(
  control: ControlParameter<Critical, Peak>,
  reason: string | null,
  sizes: number[] = [],
): TransitionFits<Critical, Peak> {
  return {
    scalingFit: noScalingFit(control, reason, sizes),
    collapse: { ...collapseShares([], control.critical, null, ''), reason, sizes },
    variancePeak: { ...fitVariancePeak([], control, ''), reason },
  };
}

/** `points` are ordered by N and x. `advice` names the sweep that would help. */
export function fitTransition<Critical extends string, Peak extends string>(
  points: readonly Share[],
  control: ControlParameter<Critical, Peak>,
  advice: string,
  given: ScalingChoices = {},
): TransitionFits<Critical, Peak> {
  const isOther = given.correction !== undefined;
  // An ensemble's terms are those of C/N, and so of p_sat alone.
  const choices = isOther ? { ...given, slowPower: undefined } : given;
  const { curves, leftOut: faults } = saturationCurves(points, control, choices);
  const leftOut = reasonOf(...faults);
  const rises = curves.flatMap(riseOf);
  const lack = lackOfTransition(rises, control, choices);
  const sizes = curves.map(({ users }) => users);
  const slow = slowTermOf(choices, wordsOf(control).size);
  const isSlow = (choices.slowPower ?? 1) < 1;
  if (lack !== null) {
    const far =
      isSlow &&
      `but this ensemble nears its limit only as ${slow}, so far larger sizes may show one`;
    return noTransitionFits(control, reasonOf(lack, far, leftOut), sizes);
  }
  const scalingFit = fitScaling(curves, rises, control, { ...choices, leftOut, advice });
  const collapse = collapseShares(curves, control.critical, leftOut, advice, choices.window);
  if (isOther) {
    const plain =
      'the collapse has no correction to scaling, which its errors need not cover; quote the scaling fit';
    const unfit = `the extrapolation of the peak assumes ν = 2 and the corrections of the saturation transition`;
    return {
      scalingFit,
      collapse: { ...collapse, reason: reasonOf(collapse.converged && plain, collapse.reason) },
      variancePeak: noTransitionFits(control, unfit).variancePeak,
    };
  }
  // Its extrapolation in 1/N would be off by many errors.
  const peak = fitVariancePeak(isSlow ? [] : curves, control, advice);
  const isFarFrom2 = ({ nu, nuError }: Pick<Exponent, 'nu' | 'nuError'>, errors: number): boolean =>
    Math.abs((nu ?? 2) - 2) > errors * (nuError ?? 0);
  const witness = isFarFrom2(collapse, 1) ? 'collapse' : isFarFrom2(scalingFit, 3) && 'scaling fit';
  const doubt =
    peak.converged &&
    witness &&
    `the extrapolation of the peak assumes ν = 2, which the ${witness} contradicts; quote another fit`;
  const lacking = (fit: Verdict): string | false =>
    fit.converged &&
    slow !== null &&
    `the fit lacks this ensemble's term in ${slow}; quote the scaling fit`;
  return {
    scalingFit,
    collapse: { ...collapse, reason: reasonOf(lacking(collapse), collapse.reason) },
    variancePeak: {
      ...peak,
      reason: isSlow
        ? `the peak nears its limit as ${slow}, too slowly to extrapolate`
        : reasonOf(doubt, lacking(peak), peak.reason),
    },
  };
}
