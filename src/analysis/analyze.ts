/** Sets the fits and the theory side by side. Neither knows of the other. */

import * as v from 'valibot';
import { invalidOption } from '../base/errors.js';
import { groupBy } from '../base/group-by.js';
import { CONTROLS, type Control } from '../base/option-values.js';
import { knownCapacity } from '../ensembles/predictions.js';
import { type CapacityFit, fitCapacity } from '../fits/capacity-fit.js';
import { linesOf } from '../model/lines.js';
import { mapWithPauses } from '../host/map-with-pauses.js';
import { axis, oneOf, parseOptions, schemas } from '../input/options.js';
import type { PointResult } from '../measures/point-result.js';
import type { AnySweepResult } from '../sweep/sweep.js';
import { gridTransition } from '../transitions/of-grid.js';
import { type Study, studyOfResult, studyOfRun, withSizes } from './study.js';
import { thresholdTransition } from '../transitions/of-thresholds.js';
import { type Compared, distanceOf, type Transition } from '../transitions/transition.js';

export interface CapacityScaling extends CapacityFit, Compared {
  eta: number;
  z: number;
  k: number;
  /** The exact c∞. */
  theory: number | null;
}

export interface Analysis<Fitted = Transition> {
  /** One for each η and z; for each γ of a run of thresholds; along η, for each k and z. */
  transitions: Fitted[];
  /** One for each η, z and k that three sizes share, or that two have on a common grid. */
  capacityFits: CapacityScaling[];
  notes: string[];
}

/** The rows of each η, z and γ. */
export function casesOf<Row extends { eta: number; z: number; gamma?: number }>(
  rows: readonly Row[],
): Row[][] {
  return groupBy(rows, ({ eta, z, gamma }) => `${eta} ${z} ${gamma}`);
}

function capacityScalingOf(study: Study, points: PointResult[]): CapacityScaling {
  const { eta, z, k } = points[0] as PointResult;
  const fit = fitCapacity(points);
  const theory = knownCapacity(study, { eta, z, k });
  return {
    eta,
    z,
    k,
    ...fit,
    theory,
    distance: distanceOf(fit.cInfinity, fit.cInfinityError, theory),
  };
}

/** With `sizes`, the study must hold no others. */
export async function analyzeStudy(
  study: Study,
  { along, sizes, window }: Omit<AnalyzeOptions, 'gamma'> = {},
): Promise<Analysis> {
  if (window !== undefined && study.thresholds.length > 0) {
    throw invalidOption('window', 'applies to the points of a grid, and this run has thresholds');
  }
  const choices = { window, keepsSizes: sizes !== undefined };
  const lines = linesOf(study.gridPoints, along);
  const series = casesOf(study.gridPoints).flatMap((points) => {
    const byDegree = groupBy(
      points.toSorted((a, b) => a.k - b.k),
      ({ k }) => k,
    );
    // Two sizes with grids of their own share a few k by chance, which need no excuse.
    const isOneGrid = byDegree.every(({ length }) => length > 1);
    return byDegree.filter(({ length }) => length > (isOneGrid ? 1 : 2));
  });
  const capacityFits = await mapWithPauses(series, (points) => capacityScalingOf(study, points));
  const alongK = new Set(lines.map(({ line }) => `${line.eta} ${line.z}`));
  return {
    transitions: [
      ...(await mapWithPauses(lines, ({ line, points }) =>
        gridTransition(study, line, points, choices),
      )),
      ...(await mapWithPauses(casesOf(study.thresholds), (rows) =>
        thresholdTransition(study, rows),
      )),
    ],
    // Along η, nearly every S is rounded, which needs no excuse either.
    capacityFits: capacityFits.filter(
      (fit) => fit.cInfinity !== null || alongK.has(`${fit.eta} ${fit.z}`),
    ),
    notes: study.notes,
  };
}

export interface AnalyzeOptions {
  /** Default: the run's own. */
  gamma?: number | string | undefined;
  /** The control parameter of a grid. Default: η where it has more values than k, and 3 or more. */
  along?: Control | undefined;
  /** The values of N to use. Default: all, and the scaling fit drops those that are too small. */
  sizes?: number | ArrayLike<number> | undefined;
  /** The range of (k − k_c)·N^(1/ν), or the same in η, for the scaling fit and the collapse. */
  window?: readonly [low: number, high: number] | undefined;
}

export const analyzeOptions = {
  gamma: v.optional(schemas.gamma),
  along: v.optional(oneOf(CONTROLS)),
  sizes: v.optional(axis(schemas.users)),
  window: v.optional(schemas.window),
};

/**
 * Finite-size scaling of a run folder, or of what `sweep` returned. A fit that the data do not
 * allow has `null` values and a `reason`.
 *
 * @example
 * const { transitions } = await analyze(await sweep());
 * transitions[0].scalingFit.kc; // about 2.386
 */
export async function analyze(
  run: string | AnySweepResult,
  options: AnalyzeOptions = {},
): Promise<Analysis> {
  const { gamma, ...choices } = parseOptions(analyzeOptions, options);
  const study = typeof run === 'string' ? await studyOfRun(run, gamma) : studyOfResult(run, gamma);
  return analyzeStudy(withSizes(study, choices.sizes), choices);
}
