/** k_c and ν from the p_sat of one line. It sees the data alone, and never the theory. */

import { toCurves, withoutPlateaus } from './collapse/curves.js';
import { fitCollapse, noCollapse } from './collapse/fit.js';
import {
  type SaturationCurve,
  type Share,
  saturationCurves,
  smoothedError,
} from './saturation-curves.js';
import { fitVariancePeak, type VariancePeakFit } from './variance-peak.js';
import { reasonOf, type Verdict } from './verdict.js';

/** `kcError` and `nuError` are S+1 errors. The bootstrap errors are one standard error. */
export interface SaturationCollapse extends Verdict {
  kc: number | null;
  kcError: number | null;
  kcBootstrapError: number | null;
  nu: number | null;
  nuError: number | null;
  nuBootstrapError: number | null;
  quality: number | null;
  /** The values of N that it had. */
  sizes: number[];
}

/** Two sizes always give some k_c and ν; only a third can contradict them. */
const LEAST_SIZES = 3;

/** Eq. 7 of Kahlke, Fränzle and Hartmann: p_sat is a function of (k − k_c)·N^(1/ν). */
export function collapseShares(
  curves: readonly SaturationCurve[],
  leftOut: string | null,
  advice: string,
): SaturationCollapse {
  const rows = curves.flatMap(({ users, points }) =>
    withoutPlateaus(
      points.map(({ k, pSat, samples }) => ({
        size: users,
        x: k,
        y: pSat,
        dy: smoothedError(pSat, samples),
      })),
      ({ y }) => y === 0 || y === 1,
    ),
  );
  const fit =
    curves.length >= LEAST_SIZES
      ? fitCollapse(toCurves(rows), {
          fixed: [undefined, undefined, 0],
          window: [-Infinity, Infinity],
          words: { xc: 'the critical point', a: 'ν' },
        })
      : noCollapse(
          `a collapse needs ${LEAST_SIZES} sizes that show the transition, and has ${curves.length}`,
        );
  const { a } = fit;
  const ofNu = (error: number | null): number | null =>
    a === null || error === null ? null : error / a ** 2;
  return {
    kc: fit.xc,
    kcError: fit.xcError,
    kcBootstrapError: fit.xcBootstrapError,
    nu: a === null ? null : 1 / a,
    nuError: ofNu(fit.aError),
    nuBootstrapError: ofNu(fit.aBootstrapError),
    quality: fit.quality,
    sizes: curves.map(({ users }) => users),
    converged: fit.converged,
    reason: reasonOf(fit.reason, leftOut, !fit.converged && advice),
  };
}

/** `points` are ordered by N and k. `advice` names the sweep that would help. */
export function fitTransition(
  points: readonly Share[],
  advice: string,
  symbol = 'k',
): { collapse: SaturationCollapse; variancePeak: VariancePeakFit } {
  const { curves, leftOut } = saturationCurves(points, symbol);
  const collapse = collapseShares(curves, reasonOf(...leftOut), advice);
  const peak = fitVariancePeak(curves, advice);
  const doubt =
    peak.converged &&
    Math.abs((collapse.nu ?? 2) - 2) > (collapse.nuError ?? 0) &&
    'the extrapolation of the peak assumes ν = 2, which the collapse contradicts; quote the collapse';
  return { collapse, variancePeak: { ...peak, reason: reasonOf(doubt, peak.reason) } };
}
