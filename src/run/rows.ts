/** From the stored samples to the rows of results, for either method. */

import type { CensusColumn } from '../fits/census.js';
import {
  saturationAt,
  summariseThresholds,
  type ThresholdPoint,
  type ThresholdResult,
} from '../fits/threshold-point.js';
import { mapWithPauses } from '../host/map-with-pauses.js';
import type { Measure } from '../measures/list.js';
import { type PointResult, summarise } from '../measures/point-result.js';
import { type GridPoint, sourceOf } from '../plan/request.js';
import type { Range, SampleStore } from '../plan/samples.js';

/** A run has the rows of one method only. */
export interface Rows {
  gridPoints: PointResult[];
  thresholdPoints: ThresholdPoint[];
  thresholds: ThresholdResult[];
}

/** A point, and the samples and measures of it to use, none of which may be missing. */
export interface Selection {
  point: GridPoint;
  ranges: Range[];
  measure: readonly Measure[];
}

/** The selections are in the order of results. `gamma` is for the points that have none. */
export async function rowsOf(
  selections: readonly Selection[],
  store: SampleStore,
  gamma: string,
  signal?: AbortSignal,
): Promise<Rows> {
  const rows: Rows = { gridPoints: [], thresholdPoints: [], thresholds: [] };
  const thresholds = new Map<string, ThresholdResult>();
  const add = ({ point, ranges, measure }: Selection): void => {
    if (point.gamma === undefined) {
      const columns = store.take(sourceOf(point), ranges, measure);
      rows.gridPoints.push(summarise(point, columns, measure, gamma));
      return;
    }
    const curve = { ...point, gamma: Number(point.gamma) };
    const edges = store.values(sourceOf(point), ranges, 'threshold');
    rows.thresholdPoints.push(saturationAt(point.k, curve, edges));
    const key = `${curve.eta} ${curve.z} ${point.gamma} ${curve.users}`;
    if (thresholds.has(key)) return;
    const census = (name: CensusColumn): Float64Array =>
      store.values(sourceOf(point), ranges, name);
    thresholds.set(key, summariseThresholds(curve, edges, census));
  };
  await mapWithPauses(selections, add, signal);
  return { ...rows, thresholds: [...thresholds.values()] };
}

/** The rows of `results.csv`. */
export function pointRows(rows: Rows): (PointResult | ThresholdPoint)[] {
  return [...rows.gridPoints, ...rows.thresholdPoints];
}
