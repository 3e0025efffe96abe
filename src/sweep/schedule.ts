/** Which samples to compute, and on how many threads they fit in memory. */

import { groupBy } from '../base/group-by.js';
import { formatBytes, tooLarge } from '../host/memory.js';
import { usableCores } from '../host/threads.js';
import { listColumns, ownColumns } from '../methods/columns.js';
import { methodOf } from '../methods/list.js';
import { costOf, type JobTask, taskAt } from '../plan/jobs.js';
import type { Plan } from '../plan/plan.js';
import {
  describeSource,
  graphsOf,
  pickOf,
  type Request,
  type Settings,
  type Source,
  sourceKeyOf,
  sourcesOf,
} from '../plan/request.js';
import { columnsFor, type Range, SampleStore } from '../plan/samples.js';
import { shareOf } from '../plan/shard.js';

/** For Node's own heap to grow while the threads work. */
const RESERVE_BYTES = 32e6;

export interface ScheduledTask extends JobTask {
  /** What its samples belong to: sources that share their graphs. */
  sources: Source[];
  /** Roughly in proportion to the time of one sample. */
  steps: number;
  /** Whether it only gives stored samples their later columns. */
  completes?: boolean;
}

/** The samples that `count` indices of a task add. */
export function samplesIn({ completes, sources }: ScheduledTask, count: number): number {
  return completes ? 0 : count * sources.length;
}

/** Tasks that run together. */
export interface Wave {
  threads: number;
  tasks: ScheduledTask[];
}

interface Gap {
  sources: Source[];
  missing: Range[];
  /** Samples that a run holds without their later columns. */
  incomplete: Range[];
}

/** The sources that lack samples. Those that share their graphs and lack the same ones go together. */
function gapsOf(plan: Plan, store: SampleStore): Gap[] {
  const [{ grids, measure }, share] = [plan.request, shareOf(plan)];
  const [, ...later] = ownColumns(plan.settings);
  const gaps = sourcesOf(plan.settings, grids).flatMap((source) => {
    const missing = store.missing(source, share(source), measure);
    if (missing.length === 0) return [];
    const present = later.length > 0 ? store.present(source, share(source)) : [];
    const incomplete = present.flatMap((range) => store.lacking(source, range, later));
    return { source, ranges: { missing, incomplete } };
  });
  return groupBy(gaps, ({ source, ranges }) => JSON.stringify([graphsOf(source), ranges])).map(
    (group) => ({
      sources: group.map(({ source }) => source).sort((a, b) => pickOf(a) - pickOf(b)),
      ...(group[0] as (typeof group)[number]).ranges,
    }),
  );
}

function specOf({ settings, request }: Plan, sources: Source[]): JobTask['spec'] {
  const { spec } = taskAt(settings, sources[0] as Source, { first: 0, end: 0 }, request.measure);
  return { ...spec, ...methodOf(settings).specOf(settings, sources) };
}

/** The memory of all samples of these sweeps. */
export function storeBytesOf(settings: Settings, requests: readonly Request[]): number {
  const lengths = new Map<string, number>();
  for (const { grids, samples, measure } of requests) {
    for (const source of sourcesOf(settings, grids)) {
      const sourceKey = sourceKeyOf(source);
      const [lists, length = 0] = [
        listColumns(settings),
        methodOf(settings).listLength?.(settings, source),
      ];
      for (const name of [...ownColumns(settings), ...lists, ...columnsFor(source, measure)]) {
        const key = `${sourceKey} ${name}`;
        lengths.set(
          key,
          Math.max(samples * (lists.includes(name) ? length : 1), lengths.get(key) ?? 0),
        );
      }
    }
  }
  return 8 * [...lengths.values()].reduce((sum, length) => sum + length, 0);
}

/** The memory of one thread at the largest point. */
export function threadBytesOf(plan: Plan): number {
  return gapsOf(plan, new SampleStore())
    .map(({ sources }) => costOf(specOf(plan, sources), 'model' in plan.settings).bytes)
    .reduce((most, bytes) => Math.max(most, bytes), 0);
}

export function schedule(
  plan: Plan,
  store: SampleStore,
  memory: number,
): { waves: Wave[]; notes: string[] } {
  const { grids, samples } = plan.request;
  const wanted = plan.threads ?? usableCores();
  const storeBytes = storeBytesOf(plan.settings, [plan.request]) + RESERVE_BYTES;
  if (storeBytes > memory) {
    throw tooLarge(
      `keeping ${samples} samples of ${sourcesOf(plan.settings, grids).length} points`,
      storeBytes,
      memory,
    );
  }

  const waves = new Map<number, Wave>();
  let tightest = { threads: wanted, note: '' };
  for (const { sources, missing, incomplete } of gapsOf(plan, store)) {
    const spec = specOf(plan, sources);
    const { bytes, steps } = costOf(spec, 'model' in plan.settings);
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
    const source = sources[0] as Source;
    for (const range of missing) wave.tasks.push({ spec, source, sources, steps, ...range });
    const later = methodOf(plan.settings).laterOf?.(spec);
    if (later === undefined) continue;
    const task = { spec: later.spec, source, sources, steps: later.share * steps, completes: true };
    for (const range of incomplete) wave.tasks.push({ ...task, ...range });
  }
  return { waves: [...waves.values()], notes: tightest.note ? [tightest.note] : [] };
}
