/** Which samples to compute, and on how many threads they fit in memory. */

import { groupBy } from '../base/group-by.js';
import { LIMITS } from '../base/limits.js';
import { criticalDegrees } from '../ensembles/predictions.js';
import { CENSUS_COLUMNS } from '../fits/census.js';
import { formatBytes, tooLarge } from '../host/memory.js';
import { native, type Task } from '../host/native.js';
import type { Plan } from '../plan/plan.js';
import {
  describeSource,
  graphsOf,
  keyOf,
  type Request,
  type Source,
  sourcesOf,
} from '../plan/request.js';
import { columnsFor, type Range, SampleStore } from '../plan/samples.js';
import { shareOf } from '../plan/shard.js';

/** For Node's own heap to grow while the threads work. */
const RESERVE_BYTES = 32e6;

/** Of a threshold's time. */
const CENSUS_SHARE = 0.15;

export interface ScheduledTask extends Task {
  /** What its samples belong to: one degree, or each of its targets. */
  sources: Source[];
  /** Roughly in proportion to the time of one sample. */
  steps: number;
}

/** The samples that `count` indices of a task add. A census of stored thresholds adds none. */
export function samplesIn({ spec, sources }: ScheduledTask, count: number): number {
  return spec.targets?.length === 0 ? 0 : count * sources.length;
}

/** Tasks that run together. */
export interface Wave {
  threads: number;
  tasks: ScheduledTask[];
}

interface Gap {
  sources: Source[];
  missing: Range[];
  /** Thresholds that a run holds without their census. */
  uncounted: Range[];
}

/** The sources that lack samples. Targets that lack the same ones share their graphs. */
function gapsOf(plan: Plan, store: SampleStore): Gap[] {
  const [{ grids, measure }, share] = [plan.request, shareOf(plan)];
  const gaps = sourcesOf(grids).flatMap((source) => {
    const missing = store.missing(source, share(source), measure);
    if (missing.length === 0) return [];
    const present = source.k === undefined ? store.present(source, share(source)) : [];
    const uncounted = present.flatMap((range) => store.lacking(source, range, ['censusDraws']));
    return { source, ranges: { missing, uncounted } };
  });
  return groupBy(gaps, ({ source, ranges }) => JSON.stringify([graphsOf(source), ranges])).map(
    (group) => ({
      sources: group
        .map(({ source }) => source)
        .sort((a, b) => Number(a.target) - Number(b.target)),
      ...(group[0] as (typeof group)[number]).ranges,
    }),
  );
}

function specOf({ settings, request }: Plan, sources: Source[]): Task['spec'] {
  const { users, servers, z, k } = sources[0] as Source;
  return {
    graph: { ...settings, users, servers, k: k ?? 0 },
    z,
    algorithm: settings.algorithm,
    measures: request.measure,
    ...(k === undefined && { targets: sources.map(({ target }) => Number(target)) }),
  };
}

/**
 * A census helps most near the mean threshold, which the theory places. Any other place would
 * leave the result as right, and only less precise. Four digits are the same on every machine.
 */
function censusDrawsOf({ settings }: Plan, { users, servers, z, target }: Source): number[] {
  if (target === undefined) return [];
  const gamma = (target - 0.5) / Math.min(users, z * servers);
  const { kc } = criticalDegrees(settings, { eta: users / servers, z }, gamma);
  return kc === null ? [] : [Math.min(LIMITS.edges, Math.round(users * Number(kc.toPrecision(4))))];
}

/** The memory of all samples of these sweeps. */
export function storeBytesOf(requests: readonly Request[]): number {
  const lengths = new Map<string, number>();
  for (const { grids, samples, measure } of requests) {
    for (const source of sourcesOf(grids)) {
      const names = [
        ...columnsFor(source, measure),
        ...(source.k === undefined ? CENSUS_COLUMNS : []),
      ];
      for (const key of names.map((name) => `${keyOf(source)} ${name}`)) {
        lengths.set(key, Math.max(samples, lengths.get(key) ?? 0));
      }
    }
  }
  return 8 * [...lengths.values()].reduce((sum, length) => sum + length, 0);
}

/** The memory of one thread at the largest point. */
export function threadBytesOf(plan: Plan): number {
  return gapsOf(plan, new SampleStore())
    .map(({ sources }) => native((core) => core.sampleCost(specOf(plan, sources))).bytes)
    .reduce((most, bytes) => Math.max(most, bytes), 0);
}

/** Not every site binds a job to its CPUs. */
function usableCores(): number {
  const allocated = Number(process.env.SLURM_CPUS_PER_TASK ?? process.env.SLURM_CPUS_ON_NODE);
  const cores = native((core) => core.availableCores());
  return Number.isInteger(allocated) && allocated > 0 ? Math.min(allocated, cores) : cores;
}

export function schedule(
  plan: Plan,
  store: SampleStore,
  memory: number,
): { waves: Wave[]; notes: string[] } {
  const { grids, samples } = plan.request;
  const wanted = plan.threads ?? usableCores();
  const storeBytes = storeBytesOf([plan.request]) + RESERVE_BYTES;
  if (storeBytes > memory) {
    throw tooLarge(
      `keeping ${samples} samples of ${sourcesOf(grids).length} points`,
      storeBytes,
      memory,
    );
  }

  const waves = new Map<number, Wave>();
  let tightest = { threads: wanted, note: '' };
  for (const { sources, missing, uncounted } of gapsOf(plan, store)) {
    const censusDraws = sources.flatMap((source) => censusDrawsOf(plan, source));
    const spec = { ...specOf(plan, sources), censusDraws };
    const { bytes, steps } = native((core) => core.sampleCost(spec));
    const threads = Math.min(wanted, Math.floor((memory - storeBytes) / bytes));
    const largest = describeSource(sources.at(-1) as Source);
    if (threads < 1) throw tooLarge(`one sample of ${largest}`, bytes + storeBytes, memory);
    if (threads < tightest.threads) {
      const need = `a sample of ${largest} needs about ${formatBytes(bytes)}`;
      const room = `${formatBytes(memory)} of memory are available`;
      tightest = {
        threads,
        note: `${need} and ${room}, so it gets ${threads} of ${wanted} threads`,
      };
    }
    const wave = waves.get(threads) ?? { threads, tasks: [] };
    waves.set(threads, wave);
    for (const range of missing) wave.tasks.push({ spec, sources, steps, ...range });
    for (const range of censusDraws.length > 0 ? uncounted : []) {
      wave.tasks.push({
        spec: { ...spec, targets: [] },
        sources,
        steps: CENSUS_SHARE * steps,
        ...range,
      });
    }
  }
  return { waves: [...waves.values()], notes: tightest.note ? [tightest.note] : [] };
}
