/** The results of a whole run, over all the sweeps that joined it. */

import { mapWithPauses } from '../host/map-with-pauses.js';
import { MEASURES, type Measure } from '../measures/list.js';
import type { GridPoint, Rows } from '../methods/kind.js';
import { byPoint, keyOf } from '../model/point.js';
import { pointsOf, sourceOf } from '../plan/request.js';
import type { SampleStore } from '../plan/samples.js';
import type { Manifest } from './manifest.js';
import { curveKeyOf, rowsOf, type Selection } from './rows.js';

export const RESULTS_FILE = 'results.csv';
export const THRESHOLDS_FILE = 'thresholds.csv';
export const DISTRIBUTIONS_FILE = 'distributions.csv';

/** A point, with how many samples and which measures each sweep asked of it. */
export interface Demand {
  point: GridPoint;
  asked: { samples: number; measure: Measure[] }[];
  /** The most samples asked. */
  samples: number;
}

/** In the order of results. */
export function demandsOf(manifest: Manifest): Demand[] {
  const points = new Map<string, GridPoint>();
  const askers = new Map<string, Set<Manifest['sweeps'][number]>>();
  for (const sweep of manifest.sweeps) {
    for (const point of pointsOf(sweep.grids)) {
      const key = curveKeyOf(manifest, point);
      points.set(keyOf(point), point);
      askers.set(key, (askers.get(key) ?? new Set()).add(sweep));
    }
  }
  return [...points.values()].sort(byPoint).map((point) => {
    const asked = [...(askers.get(curveKeyOf(manifest, point)) ?? [])];
    return { point, asked, samples: Math.max(...asked.map(({ samples }) => samples)) };
  });
}

/** Each point has all its samples that are there, and the measures that all of those have. */
export async function resultsOf(
  manifest: Manifest,
  store: SampleStore,
  signal?: AbortSignal,
): Promise<{ rows: Rows; notes: string[] }> {
  const partial = new Set<Measure>();
  const select = ({ point, asked, samples }: Demand): Selection | [] => {
    const source = sourceOf(manifest, point);
    const ranges = store.present(source, { first: 0, end: samples });
    if (ranges.length === 0) return [];
    const wanted = MEASURES.filter((name) => asked.some(({ measure }) => measure.includes(name)));
    const whole = wanted.filter((name) =>
      ranges.every((range) => store.missing(source, range, [name]).length === 0),
    );
    for (const name of wanted) if (!whole.includes(name)) partial.add(name);
    return { point, ranges, measure: whole };
  };
  const selections = (await mapWithPauses(demandsOf(manifest), select, signal)).flat();
  const rows = await rowsOf(manifest, selections, store, signal);
  const notes = [...partial].map(
    (name) => `results.csv has no ${name} columns for points where only some samples measured it`,
  );
  return { rows, notes };
}
