/** The results that an analysis or a report starts from, wherever they are kept. */

import * as v from 'valibot';
import { invalidOption, ZMatchError } from '../base/errors.js';
import { pick } from '../base/pick.js';
import { ENSEMBLES } from '../ensembles/list.js';
import { sharedOf } from '../ensembles/parameters.js';
import { roundingNote } from '../ensembles/sizes.js';
import { ofSizes, show } from '../input/options.js';
import type { Rows } from '../methods/kind.js';
import type { Method } from '../methods/list.js';
import { byPoint } from '../model/point.js';
import { describeDamage } from '../run/damage.js';
import { commandOf, readRun } from '../run/reader.js';
import { resultsOf } from '../run/results.js';
import { notesOnRows, pointRows } from '../run/rows.js';
import { type Originals, originalsOf } from '../sweep/original.js';
import type { AnySweepResult } from '../sweep/sweep.js';
import type { Subject } from '../transitions/transition.js';

/** The rows are in the order of results. */
export interface Study extends Rows, Subject, Originals {
  seed: number;
  notes: string[];
}

export interface StoredStudy extends Study {
  method: Method;
  /** The sweeps that made it, each with the version that ran it. */
  sweeps: { command: string; version: string }[];
}

/** Thresholds belong to their γ, so `gamma` can only choose among them. */
function withGamma(rows: Rows, gamma: string | undefined): Rows {
  if (gamma === undefined || rows.thresholds.length === 0) return rows;
  const hasIt = (row: { gamma: number }): boolean => row.gamma === Number(gamma);
  if (!rows.thresholds.some(hasIt)) {
    const measured = [...new Set(rows.thresholds.map((row) => row.gamma))].join(', ');
    throw invalidOption(
      'gamma',
      `${gamma} was not measured: the thresholds are for γ = ${measured}; sweep with it first`,
    );
  }
  const [thresholds, thresholdPoints] = [
    rows.thresholds.filter(hasIt),
    rows.thresholdPoints.filter(hasIt),
  ];
  return { ...rows, thresholds, thresholdPoints };
}

export function withSizes<Its extends Study>(study: Its, sizes: number[] | undefined): Its {
  const chosen = <Row extends { users: number }>(rows: Row[]): Row[] =>
    ofSizes(rows, ({ users }) => users, sizes);
  return {
    ...study,
    gridPoints: chosen(study.gridPoints),
    thresholdPoints: chosen(study.thresholdPoints),
    thresholds: chosen(study.thresholds),
    distributions: chosen(study.distributions),
  };
}

/** With `gamma`, p_sat is computed anew from the stored capacities. The folder stays as it is. */
export async function studyOfRun(folder: string, gamma?: string): Promise<StoredStudy> {
  const { manifest, store, damage, unfinished } = await readRun(folder);
  const { rows, notes } = await resultsOf({ ...manifest, gamma: gamma ?? manifest.gamma }, store);
  const { notes: ofOriginals, ...originals } = await originalsOf(manifest, rows.gridPoints);
  const remarks = [
    unfinished.length > 0 ? 'the run is unfinished; this uses the samples that it has' : undefined,
    roundingNote([...pointRows(rows), ...rows.distributions]),
    ...notesOnRows(rows),
  ];
  return {
    method: manifest.method,
    ensemble: manifest.ensemble,
    ...sharedOf(manifest),
    ...originals,
    seed: manifest.seed,
    gamma: Number(gamma ?? manifest.gamma),
    ...withGamma(rows, gamma),
    unfinished: unfinished.length > 0,
    notes: [
      ...remarks.filter((note) => note !== undefined),
      ...describeDamage(folder, damage),
      ...notes,
      ...ofOriginals,
    ],
    sweeps: manifest.sweeps.map((sweep) => ({
      command: commandOf(manifest, sweep, 'RUN'),
      version: sweep.version,
    })),
  };
}

const sweepResult = v.object({
  ensemble: v.picklist(ENSEMBLES),
  gamma: v.number(),
  points: v.array(v.object({ users: v.number(), k: v.number(), pSat: v.number() })),
});

export function studyOfResult(result: AnySweepResult, gamma?: string): Study {
  if (!v.safeParse(sweepResult, result).success) {
    const message = `expected a run folder or the result of sweep, not ${show(result)}`;
    throw new ZMatchError('invalid-option', message);
  }
  const points = result.points.toSorted(byPoint);
  const rows = {
    gridPoints: points.filter((point) => point.capacityDensity !== null),
    thresholdPoints: points.filter((point) => point.capacityDensity === null),
    thresholds: result.thresholds?.toSorted(byPoint) ?? [],
    distributions: result.distributions ?? [],
  };
  if (
    gamma !== undefined &&
    rows.gridPoints.length + rows.distributions.length > 0 &&
    Number(gamma) !== result.gamma
  ) {
    throw invalidOption(
      'gamma',
      `needs a run folder: this result holds p_sat for ${result.gamma} only`,
    );
  }
  const { ensemble, seed } = result;
  return {
    ensemble,
    ...sharedOf(result),
    ...pick<Originals>(result, ['original', 'originals']),
    seed,
    gamma: result.gamma,
    ...withGamma(rows, gamma),
    notes: [],
  };
}
