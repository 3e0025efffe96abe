/**
 * Each graph grows until it reaches a target capacity. A sample is the number of edges at which it does,
 * with a census of its nodes of low degree, which sharpens the mean. A graph that grows by its radius
 * has the mean degree of that radius instead.
 */

import { invalidOption } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { checkGrowth } from '../ensembles/family.js';
import { type Family, kindOf } from '../ensembles/parameters.js';
import { criticalDegrees } from '../ensembles/predictions.js';
import { CENSUS_COLUMNS } from '../fits/census.js';
import {
  saturationAt,
  saturationByRadius,
  summariseThresholds,
  type ThresholdCurve,
} from '../fits/threshold-point.js';
import { mapWithPauses } from '../host/map-with-pauses.js';
import { schemas } from '../input/options.js';
import { maxCapacityOf, normaliseGamma, saturatingCapacity } from '../maths/saturation.js';
import { EXACT_COUNT } from '../measures/kind.js';
import { varying } from '../model/point.js';
import type { Kind, Picked } from './kind.js';

/** Of a threshold's time. */
const CENSUS_SHARE = 0.15;

/**
 * A census helps most near the mean threshold, which the theory places. Any other place would
 * leave the result as right, and only less precise. Four digits are the same on every machine.
 */
function censusDrawsOf(family: Family, source: Picked): number[] {
  const { users, servers, target } = source;
  const gamma = (Number(target) - 0.5) / maxCapacityOf(source);
  const { kc } = criticalDegrees(family, { ...source, eta: users / servers }, gamma);
  return kc === null ? [] : [Math.min(LIMITS.edges, Math.round(users * Number(kc.toPrecision(4))))];
}

export const threshold: Kind = {
  help: 'all k from each graph',
  coversEveryK: true,
  perGamma: { samples: 'thresholds', title: 'one threshold per graph' },
  check({ measure, gamma, model, ...family }) {
    if (model !== undefined) throw invalidOption('model', 'applies to the grid method only');
    checkGrowth(family, 'method', 'threshold ');
    // The rows of a run name their γ by its number, so no two may have the same.
    const long = gamma.find((its) => normaliseGamma(Number(its)) !== its);
    if (long !== undefined) {
      throw invalidOption(
        'gamma',
        `must have at most 15 digits for the threshold method, not ${long}`,
      );
    }
    if (measure.length > 0) throw invalidOption('measure', 'applies to the grid method only');
  },
  pick: {
    ...{ name: 'target', symbol: 'C', range: schemas.users },
    of: (point) => saturatingCapacity(String(point.gamma), maxCapacityOf(point)),
  },
  columns: {
    ...Object.fromEntries(['threshold', ...CENSUS_COLUMNS].map((name) => [name, EXACT_COUNT])),
    thresholdDegree: { whole: false, exact: true },
  },
  columnsFor: (family) => [
    'threshold',
    ...(kindOf(family).grows === 'by radius' ? ['thresholdDegree'] : CENSUS_COLUMNS),
  ],
  specOf: (family, sources) => ({
    targets: sources.map(({ target }) => Number(target)),
    censusDraws: sources.flatMap((source) => censusDrawsOf(family, source)),
  }),
  laterOf: (spec) =>
    spec.censusDraws?.length ? { spec: { ...spec, targets: [] }, share: CENSUS_SHARE } : undefined,
  rowsOf({ k, ...rest }, { column, areNew }) {
    const [curve, edges] = [rest as ThresholdCurve, column('threshold')];
    const degrees = column('thresholdDegree');
    if (!Number.isNaN(degrees[0])) {
      const expected = (): Float64Array => degrees.map((its) => its * curve.users);
      return {
        thresholdPoints: [saturationByRadius(k, curve, degrees)],
        thresholds: areNew ? [summariseThresholds(curve, expected())] : [],
      };
    }
    return {
      thresholdPoints: [saturationAt(k, curve, edges)],
      thresholds: areNew ? [summariseThresholds(curve, edges, column)] : [],
    };
  },
  printed: ['points', 'thresholds'],
  exported: {
    columns: ['capacity', 'gamma'],
    of: (row, { users, target }, { gamma }) => ({
      k: row.thresholdDegree ?? Number(row.threshold) / users,
      capacity: target,
      gamma: Number(gamma),
    }),
  },
  async fit(study, { window }) {
    if (study.thresholds.length === 0) return { transitions: [] };
    if (window !== undefined) {
      throw invalidOption('window', 'applies to the points of a grid, and this run has thresholds');
    }
    const { thresholdTransition } = await import('../transitions/of-thresholds.js');
    const cases = varying(study.thresholds, 'users');
    return { transitions: await mapWithPauses(cases, (rows) => thresholdTransition(study, rows)) };
  },
  quoted: { fit: 'threshold', name: 'extrapolation' },
};
