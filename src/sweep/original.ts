/** The given graph beside its shuffles. */

import { counted } from '../base/format.js';
import { pick } from '../base/pick.js';
import { graphOf, isOnlyOfItsDegrees } from '../ensembles/given-graph.js';
import type { Label } from '../graph/graph.js';
import { MEASURES } from '../measures/list.js';
import {
  type MeasuredField,
  type PointResult,
  quantitiesOf,
  summarise,
} from '../measures/point-result.js';
import { FIELDS, type Point, partOf } from '../model/point.js';
import { type JobControls, sideJob, taskAt } from '../plan/jobs.js';
import type { Settings } from '../plan/request.js';

export type ComparedField = 'capacityDensity' | 'energyDensity' | MeasuredField;

/** The given graph's own values, under the names that its shuffles' means have. */
export interface Original extends Point, Partial<Record<MeasuredField, number>> {
  capacity: number;
  capacityDensity: number;
  energyDensity: number;
  /**
   * How far its C lies above the shuffles' mean, in standard deviations of one shuffle. It is `null`
   * if the shuffles do not vary.
   */
  distance: number | null;
  /** The same for each of its values. */
  distances: Partial<Record<ComparedField, number | null>>;
  /** Whether the second half of the swaps took the shuffles no further from it. `null` for too few samples. */
  mixed: boolean | null;
  /** The point of its shuffles. */
  shuffles: PointResult;
  /** For a network with z = 1: one smallest set of driver nodes. */
  driverNodes?: Label[];
}

export interface Originals {
  /** For `'shuffle'`: the first of `originals`. */
  original?: Original;
  /** For `'shuffle'`: the given graph at each point, which is for each z. */
  originals?: Original[];
}

/** A fall by this share of the edges that have moved is too little to count. */
const SLIGHT_DRIFT = 0.01;
/** Samples that would miss this one are too few to tell. */
const PLAIN_DRIFT = 0.1;

function hasMixed({ graph }: Settings, shuffles: PointResult): boolean | null {
  const { keptFraction = 1, keptDrift = 0, keptDriftError = null } = shuffles;
  // Beside a large hub, nearly every swap may be refused.
  if (keptFraction === 1) return graph !== undefined && isOnlyOfItsDegrees(graph);
  if (keptDriftError === null) return null;
  const [moved, doubt] = [1 - keptFraction, 3 * keptDriftError];
  if (keptDrift - doubt > SLIGHT_DRIFT * moved) return false;
  return doubt <= PLAIN_DRIFT * moved ? true : null;
}

function compared(own: PointResult, shuffles: PointResult, field: ComparedField): number | null {
  const deviation = Number(shuffles[`${field}Error`]) * Math.sqrt(shuffles.samples);
  return deviation > 0 ? (Number(own[field]) - Number(shuffles[field])) / deviation : null;
}

/** It solves the given graph as a shuffle without swaps. Other ensembles have nothing. */
export async function originalsOf(
  settings: Settings,
  points: readonly PointResult[],
  controls: JobControls = {},
): Promise<Originals & { notes: string[] }> {
  const { graph } = settings;
  const originals: Original[] = [];
  if (graph === undefined || points.length === 0) return { notes: [] };
  const { driverNodesOf } = await import('../solve/drivers.js');
  for (const shuffles of points) {
    const point = partOf<Point>(shuffles, FIELDS);
    const measures = MEASURES.filter(
      (name) =>
        name !== 'time' &&
        name !== 'mixing' &&
        quantitiesOf([name]).every(
          ([field]) => field in shuffles && !settings.model?.columns[field],
        ),
    );
    // Drawn quotas and costs are no part of the given graph, so it gets as many draws as its shuffles.
    const end = settings.quotaMix || settings.costs ? shuffles.samples : 1;
    const task = taskAt(
      { ...settings, swaps: 0 },
      { ...point, method: 'grid' },
      { first: 0, end },
      measures,
    );
    const [columns = {}] = await sideJob([task], controls);
    const own = summarise(point, (name) => columns[name] as Float64Array, measures, '1');
    const fields: ComparedField[] = ['capacityDensity', 'energyDensity'];
    fields.push(...quantitiesOf(measures).map(([field]) => field));
    const distances = fields.map((field) => [field, compared(own, shuffles, field)]);
    const hasDrivers = graph.nodes && point.z === 1 && point.seats === undefined;
    originals.push({
      ...point,
      capacity: Number((own.capacityDensity * point.users).toPrecision(12)),
      ...pick<Pick<Original, 'capacityDensity' | 'energyDensity'>>(own, fields),
      distance: compared(own, shuffles, 'capacityDensity'),
      distances: Object.fromEntries(distances),
      mixed: hasMixed(settings, shuffles),
      shuffles,
      ...(hasDrivers && { driverNodes: driverNodesOf(graphOf(graph)) }),
    });
  }
  const original = originals[0] as Original;
  const notes = [
    original.mixed === false &&
      `with ${counted(Number(settings.swaps), 'swap')} for each edge, the shuffles have not mixed; start a run with more`,
    originals.some(({ distance, shuffles }) => distance === null && shuffles.samples > 1) &&
      'where all shuffles have the same C, the given graph has no distance from them',
  ];
  return { original, originals, notes: notes.filter((note) => note !== false) };
}
