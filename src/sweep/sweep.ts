import { resolve } from 'node:path';
import type { Ensemble } from '../ensembles/list.js';
import { type Shared, sharedOf } from '../ensembles/parameters.js';
import type { ThresholdPoint, ThresholdResult } from '../fits/threshold-point.js';
import { availableMemory } from '../host/memory.js';
import { parseOptions, schemas } from '../input/options.js';
import type { PointResult } from '../measures/point-result.js';
import { mainColumn } from '../methods/columns.js';
import type { CapacityDistribution, MethodSettings, Rows } from '../methods/kind.js';
import { type Method, methodSettingsOf } from '../methods/list.js';
import type { PlanControls } from '../plan/grids.js';
import type { Engine } from '../plan/jobs.js';
import { type Plan, planSweep, type SweepOptions } from '../plan/plan.js';
import { pointsOf, sourceOf } from '../plan/request.js';
import { columnIn, columnsIn, countOf, type SampleBatch, SampleStore } from '../plan/samples.js';
import { shareOf } from '../plan/shard.js';
import { entryOf, otherModelNotes } from '../run/entry.js';
import { readRun } from '../run/reader.js';
import { resultsOf } from '../run/results.js';
import { notesOnRows, pointRows, rowsOf } from '../run/rows.js';
import { RunWriter } from '../run/writer.js';
import { compute } from './compute.js';
import { type Originals, originalsOf } from './original.js';
import { knownGrids, plansOfRun } from './resume.js';
import { samplesIn, schedule, type Wave } from './schedule.js';

/** Counts only the samples that this call computes. */
export interface SweepProgress {
  done: number;
  total: number;
  /** The share of the work that is done, from 0 to 1, with large graphs counting for more. */
  fraction: number;
}

export interface SweepControls {
  /** Stops the sweep, which then rejects with the signal's reason. A run folder keeps its samples. */
  signal?: AbortSignal | undefined;
  /** Called at the start, about ten times a second, and at the end. */
  onProgress?: ((progress: SweepProgress) => void) | undefined;
  /** Called with each of the result's `notes` as soon as it is known. */
  onNote?: ((note: string) => void) | undefined;
}

export interface SweepResult<Row = PointResult> extends Shared, MethodSettings, Originals {
  method: Method;
  ensemble: Ensemble;
  seed: number;
  /** The γ of the points' `pSat`; of a list, the smallest. */
  gamma: number;
  /** Ordered by η, z, γ, N and k. */
  points: Row[];
  /** With the threshold method: a row for each η, z, γ and N. */
  thresholds: ThresholdResult[];
  /** Only with the tails method, which has no points. */
  distributions?: CapacityDistribution[];
  /** What a user should know: a rounded S, fewer threads, a damaged record, a missing value. */
  notes: string[];
  /** The samples that the run folder did not hold yet. */
  computedSamples: number;
}

export type AnySweepResult = SweepResult<PointResult | ThresholdPoint>;

export const sweepControls = {
  signal: schemas.signal,
  onProgress: schemas.callback,
  onNote: schemas.callback,
};

/** A record needs the main column, so one of later columns alone repeats it. */
function whole(batch: SampleBatch, store: SampleStore): SampleBatch {
  const main = mainColumn(batch);
  if (columnIn(batch, main)) return batch;
  const count = columnsIn(batch)[0]?.[1].length ?? 0;
  const range = { first: batch.first, end: batch.first + count };
  return { ...batch, [main]: [...store.values(batch, [range], main)] };
}

/** Computes the waves into the store and the run, and returns the number of samples. */
async function runWaves(
  waves: Wave[],
  { signal, onProgress, engine }: SweepControls & { engine?: Engine | undefined },
  store: SampleStore,
  run: RunWriter | undefined,
): Promise<number> {
  const tasks = waves.flatMap((wave) => wave.tasks);
  const total = tasks.reduce((sum, task) => sum + samplesIn(task, task.end - task.first), 0);
  const totalCost = tasks.reduce((sum, task) => sum + (task.end - task.first) * task.steps, 0);
  let [done, cost] = [0, 0];
  const report = (): void =>
    onProgress?.({ done, total, fraction: done === total ? 1 : Math.min(1, cost / totalCost) });

  report();
  for (const wave of waves) {
    for await (const { batches, samples, steps } of compute(wave, { signal, engine })) {
      const records = batches.map((batch) => whole(batch, store));
      for (const record of records) store.add(record);
      done += samples;
      cost += steps;
      await run?.append(records);
      report();
    }
  }
  return total;
}

function publicRows(rows: Rows): Pick<AnySweepResult, 'points' | 'thresholds' | 'distributions'> {
  const { thresholds, distributions } = rows;
  return {
    points: pointRows(rows),
    thresholds,
    ...(distributions.length > 0 && { distributions }),
  };
}

/** `hasResults` says whether it wrote the run's `results.csv`. */
export async function runPlan(
  plan: Plan,
  controls: SweepControls,
): Promise<AnySweepResult & { hasResults: boolean }> {
  const notes: string[] = [];
  const tell = (news: readonly string[]): void => {
    for (const note of news) {
      notes.push(note);
      controls.onNote?.(note);
    }
  };
  controls.signal?.throwIfAborted();
  tell(plan.notes);
  const memory = availableMemory();
  const store = new SampleStore();
  const [{ out: folder, shard }, { signal }] = [plan, controls];
  const run =
    folder === undefined
      ? undefined
      : new RunWriter({ folder, entry: entryOf(plan), shard, store, tell, signal });
  try {
    await run?.open();
    const work = schedule(plan, store, memory);
    tell(work.notes);
    const computeOn = async (engine?: Engine): Promise<number> => {
      if (folder !== undefined) tell(otherModelNotes(folder, plan.request));
      await run?.begin();
      return runWaves(work.waves, { ...controls, engine }, store, run);
    };
    const { modelFile } = plan;
    const computedSamples =
      modelFile && work.waves.length > 0
        ? await (await import('./model/planning.js')).runModel(
            { ...plan, modelFile },
            store,
            { signal, onNote: (note) => tell([note]) },
            computeOn,
          )
        : await computeOn();
    const hasResults = (await run?.finish()) ?? false;
    const [{ grids, measure }, share] = [plan.request, shareOf(plan)];
    const selections = pointsOf(grids)
      .map((point) => ({ point, ranges: [share(sourceOf(plan.settings, point))], measure }))
      .filter(({ ranges }) => countOf(ranges) > 0);
    const rows = await rowsOf({ ...plan.settings, gamma: plan.gamma }, selections, store, signal);
    const { notes: remarks, ...originals } = await originalsOf(plan.settings, rows.gridPoints, {
      signal,
      threads: plan.threads,
    });
    tell([...remarks, ...notesOnRows(rows)]);
    const { method, ensemble, seed } = plan.settings;
    return {
      ...{
        method,
        ensemble,
        ...sharedOf(plan.settings),
        ...methodSettingsOf(plan.settings),
        seed,
        gamma: Number(plan.gamma),
      },
      ...{
        ...publicRows(rows),
        ...originals,
        notes,
        computedSamples,
        hasResults,
      },
    };
  } finally {
    await run?.close();
  }
}

/** Runs the plans of one folder in turn. Of several, the result has the rows of the whole run. */
export async function runPlans(
  plans: readonly Plan[],
  controls: SweepControls,
): ReturnType<typeof runPlan> {
  const results: Awaited<ReturnType<typeof runPlan>>[] = [];
  for (const plan of plans) results.push(await runPlan(plan, controls));
  const last = results.at(-1) as (typeof results)[number];
  if (results.length === 1) return last;
  const { manifest, store } = await readRun(plans[0]?.out as string);
  const { rows } = await resultsOf(manifest, store, controls.signal);
  const { notes, ...originals } = await originalsOf(manifest, rows.gridPoints, {
    signal: controls.signal,
  });
  return {
    ...{ ...last, ...originals, ...publicRows(rows) },
    notes: [...new Set(results.flatMap(({ notes }) => notes))],
    computedSamples: results.reduce((sum, { computedSamples }) => sum + computedSamples, 0),
  };
}

type PlanningControls = PlanControls & Pick<SweepControls, 'onNote'>;

export async function planOf(options: SweepOptions, controls: PlanningControls): Promise<Plan> {
  const plan =
    options?.model === undefined ? planSweep : (await import('./model/planning.js')).planModel;
  return plan(options, { ...controls, knownGrids });
}

export async function plansOf(options: SweepOptions, controls: PlanningControls): Promise<Plan[]> {
  return options?.resume === undefined ? [await planOf(options, controls)] : plansOfRun(options);
}

/** With your own model. Each point has its parameters, and its measures with their errors. */
export function sweep(
  options: SweepOptions & { model: string | URL },
  controls?: SweepControls,
): Promise<SweepResult<PointResult & Record<string, number | null>>>;
/**
 * Solves random graphs at every point of a grid, exactly, on background threads. The same seed
 * gives the same results, whatever the threads, the rest of the grid, or interruptions.
 *
 * @example
 * const { points } = await sweep({ users: [1000, 10_000], k: [2.3, 2.4, 2.5], samples: 200 });
 */
export function sweep(
  options?: SweepOptions & { method?: 'grid' | undefined },
  controls?: SweepControls,
): Promise<SweepResult>;
/** Grows each graph until it saturates, which gives p_sat at every k at once. */
export function sweep(
  options: SweepOptions & { method: 'threshold' },
  controls?: SweepControls,
): Promise<SweepResult<ThresholdPoint>>;
export function sweep(options: SweepOptions, controls?: SweepControls): Promise<AnySweepResult>;
export async function sweep(
  options: SweepOptions = {},
  controls: SweepControls = {},
): Promise<AnySweepResult> {
  parseOptions(sweepControls, controls);
  // The caller may change its working directory while this runs.
  const here = resolve();
  const plans = (await plansOf(options, { signal: controls.signal, onNote: controls.onNote })).map(
    (plan) => ({
      ...plan,
      out: plan.out && resolve(here, plan.out),
    }),
  );
  const { hasResults, ...result } = await runPlans(plans, controls);
  return result;
}
