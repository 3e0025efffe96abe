/** From the stored samples to the rows of results. */

import type { ThresholdPoint } from '../fits/threshold-point.js';
import { mapWithPauses } from '../host/map-with-pauses.js';
import type { Measure } from '../measures/list.js';
import type { PointResult } from '../measures/point-result.js';
import type { GridPoint, Rows } from '../methods/kind.js';
import { methodOf } from '../methods/list.js';
import { keyOf, PARAMETERS, placeOf, titleOf } from '../model/point.js';
import { type Settings, sourceOf } from '../plan/request.js';
import type { Range, SampleStore } from '../plan/samples.js';

/** A point, and the samples and measures of it to use, none of which may be missing. */
export interface Selection {
  point: GridPoint;
  ranges: Range[];
  measure: readonly Measure[];
}

/** The same for points whose rows come from the same samples. */
export function curveKeyOf(settings: Pick<Settings, 'method'>, point: object): string {
  return methodOf(settings).coversEveryK ? keyOf(point, 'k') : keyOf(point);
}

/** The selections are in the order of results. The run's `gamma` is for the points that have none. */
export async function rowsOf(
  run: Settings & { gamma: string },
  selections: readonly Selection[],
  store: SampleStore,
  signal?: AbortSignal,
): Promise<Rows> {
  const seen = new Set<string>();
  const summarise = ({ point, ranges, measure: measures }: Selection): Partial<Rows> => {
    const [source, key] = [sourceOf(run, point), curveKeyOf(run, point)];
    const column = (name: string): Float64Array => store.values(source, ranges, name);
    const lists = (name: string): (readonly number[])[] => store.lists(source, ranges, name);
    const samples = {
      column,
      lists,
      measures,
      gamma: run.gamma,
      family: run,
      areNew: !seen.has(key),
    };
    seen.add(key);
    return methodOf(run).rowsOf(placeOf(run, point), samples);
  };
  const parts = await mapWithPauses(selections, summarise, signal);
  return {
    gridPoints: parts.flatMap((part) => part.gridPoints ?? []),
    thresholdPoints: parts.flatMap((part) => part.thresholdPoints ?? []),
    thresholds: parts.flatMap((part) => part.thresholds ?? []),
    distributions: parts.flatMap((part) => part.distributions ?? []),
  };
}

/** The rows of `results.csv`. */
export function pointRows(rows: Rows): (PointResult | ThresholdPoint)[] {
  return [...rows.gridPoints, ...rows.thresholdPoints];
}

/** Why any of them lack numbers. */
export function notesOnRows({ distributions }: Rows): string[] {
  return distributions.flatMap((its) =>
    its.notes.map((note) => `for ${titleOf(its, PARAMETERS)}, ${note}`),
  );
}
