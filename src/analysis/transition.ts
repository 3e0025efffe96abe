/** The transition of one line and γ: what each method's fits say, beside the theory. */

import type { Method } from '../base/option-values.js';
import { fitTransition, type SaturationCollapse } from '../fits/critical-point.js';
import { fitHeuristicFall, type HeuristicFall } from '../fits/heuristic-fall.js';
import type { Line } from '../fits/lines.js';
import { loadShares } from '../fits/load-shares.js';
import { noThresholdFit, type ThresholdFit } from '../fits/threshold-fit.js';
import type { VariancePeakFit } from '../fits/variance-peak.js';
import { reasonOf } from '../fits/verdict.js';
import type { PointResult } from '../measures/point-result.js';
import type { Model } from '../theory/cavity.js';
import { type CriticalDegrees, criticalDegrees, criticalLoads } from '../theory/critical.js';
import { adviceFor, loadAdviceFor, suggest, warnOfRounding } from './advice.js';
import type { Study } from './study.js';

export interface Compared {
  /** The estimate minus the theory's value, in standard errors. */
  distance: number | null;
}

/** Along η, the fields that are named after k hold values of η. */
export type Transition = Line & Fits;

interface Fits {
  /** Along η: the side of η = z that was fitted. */
  side?: 'below' | 'above';
  gamma: number;
  /** Those that were run. The fits of any other have no values. */
  methods: Method[];
  /** Its `distance` is in S+1 errors, which also cover the usual corrections to scaling. */
  collapse: SaturationCollapse & Compared & { bootstrapDistance: number | null };
  variancePeak: VariancePeakFit & Compared;
  /** From one threshold per graph, which a grid does not measure. */
  threshold: ThresholdFit & Compared;
  theory: CriticalDegrees;
  /** With the heuristic, along k. The distances are in S+1 errors. */
  minDegreeFall?: HeuristicFall & { onsetDistance: number | null; kcDistance: number | null };
}

export function distanceOf(
  value: number | null,
  error: number | null,
  exact: number | null,
): number | null {
  return value === null || !error || exact === null ? null : (value - exact) / error;
}

/** `model` decides whether a size is rounded. */
function compared(
  fits: ReturnType<typeof fitTransition>,
  theory: CriticalDegrees,
  model: Model,
  gamma: number,
): Fits {
  const peakSizes = fits.variancePeak.peaks.map(({ users }) => users);
  const collapse = warnOfRounding(fits.collapse, fits.collapse.sizes, model, gamma);
  const variancePeak = warnOfRounding(fits.variancePeak, peakSizes, model, gamma);
  return {
    gamma,
    methods: ['grid'],
    collapse: {
      ...collapse,
      distance: distanceOf(collapse.kc, collapse.kcError, theory.kc),
      bootstrapDistance: distanceOf(collapse.kc, collapse.kcBootstrapError, theory.kc),
    },
    variancePeak: {
      ...variancePeak,
      distance: distanceOf(variancePeak.kc, variancePeak.kcError, theory.kc),
    },
    threshold: { ...noThresholdFit('the grid method does not measure thresholds'), distance: null },
    theory,
  };
}

function fallOf(
  points: PointResult[],
  { kc, coreOnset }: CriticalDegrees,
): Pick<Fits, 'minDegreeFall'> {
  const measured = points.filter(({ pMinDegree }) => pMinDegree !== undefined);
  if (measured.length === 0) return {};
  const fit = fitHeuristicFall(measured);
  const from = (exact: number | null): number | null => distanceOf(fit.k, fit.kError, exact);
  return { minDegreeFall: { ...fit, onsetDistance: from(coreOnset), kcDistance: from(kc) } };
}

function alongDegree(study: Study, model: Model, points: PointResult[]): Fits {
  const { gamma, degrees } = study;
  const theory = criticalDegrees(study, model, gamma);
  const advice =
    theory.reason === null
      ? adviceFor(study, points, gamma)
      : (reasonOf(
          theory.reason,
          degrees && suggest(study, { eta: 'auto', z: model.z, gamma }),
        ) as string);
  return {
    ...compared(fitTransition(points, advice), theory, model, gamma),
    ...fallOf(points, theory),
  };
}

function alongLoad(study: Study, line: { z: number; k: number }, points: PointResult[]): Fits {
  const { shares, beyond } = loadShares(points);
  const { etaC, ...others } = criticalLoads(study, line, study.gamma, beyond);
  const advice =
    others.reason ??
    (beyond
      ? 'sweep more sizes and values of η across the rise'
      : loadAdviceFor(study, line, points));
  const fits = fitTransition(shares, advice, 'η');
  fits.collapse.reason = reasonOf(
    beyond && 'this is the rise of p_sat above η = z, where the servers fill up',
    fits.collapse.reason,
  );
  // The fits take η as N/S, so only γ·N is left to be rounded.
  const all = compared(fits, { kc: etaC, ...others }, { eta: 1, z: 1 }, study.gamma);
  return { side: beyond ? 'above' : 'below', ...all };
}

export function gridTransition(study: Study, line: Line, points: PointResult[]): Transition {
  const fits =
    line.k === undefined ? alongDegree(study, line, points) : alongLoad(study, line, points);
  return { ...line, ...fits };
}
