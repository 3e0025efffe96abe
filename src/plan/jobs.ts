/** Samples that are computed in the background: by the core, or by the threads of a model. */

import { sampleSpecOf } from '../ensembles/family.js';
import { availableMemory, tooLarge } from '../host/memory.js';
import { type Batch, native, type SampleSpec, type Task } from '../host/native.js';
import { pauseSince } from '../host/poll.js';
import { usableCores } from '../host/threads.js';
import type { Measure } from '../measures/list.js';
import type { Settings, Source } from './request.js';
import type { Range } from './samples.js';

export interface JobTask extends Task {
  /** What its samples belong to; of several, the first. */
  source: Source;
  /** Whether only the capacities are wanted. */
  isPilot?: boolean;
}

export interface Job {
  /** What has been finished since the last call. */
  collect(): Batch[];
  /** Whether all has been collected. It throws if the job ended in a failure. */
  finished(): boolean;
  cancel(): void;
}

export interface Engine {
  startJob(tasks: JobTask[], threads: number): Job;
}

export interface JobControls {
  threads?: number | undefined;
  signal?: AbortSignal | undefined;
  /** Default: the core. */
  engine?: Engine | undefined;
}

export function taskAt(
  settings: Settings,
  source: Source,
  range: Range,
  measures: Measure[] = [],
): JobTask {
  const spec = sampleSpecOf(settings, { k: 0, ...source }, measures, settings.algorithm);
  return { spec, source, ...range };
}

/** What a model's thread takes beside the core: Node itself, and an array for each edge. */
const MODEL_BYTES = { thread: 200e6, step: 200 };

/** The most memory that one thread takes, and a sample's steps. With a model, both are guesses. */
export function costOf(spec: SampleSpec, hasModel: boolean): { bytes: number; steps: number } {
  const { bytes, steps } = native((core) => core.sampleCost(spec));
  return { bytes: bytes + (hasModel ? MODEL_BYTES.thread + MODEL_BYTES.step * steps : 0), steps };
}

/** Each collection becomes a record, and a long run's would add up to gigabytes. */
const LONGEST_WAIT_MS = 1000;

/**
 * It yields ten times a second or more, and at least once a second with what is finished. After an
 * abort it yields once more, so that no finished sample is lost, and then throws.
 */
export async function* runJob(
  tasks: JobTask[],
  threads: number,
  { engine, signal }: JobControls,
): AsyncGenerator<Batch[]> {
  const job = native((core) => (engine ?? core).startJob(tasks, threads));
  const start = performance.now();
  let collected = start;
  try {
    do {
      await pauseSince(start);
      const [now, stopped] = [performance.now(), signal?.aborted];
      const isDue = stopped || now - collected >= Math.min(LONGEST_WAIT_MS, (now - start) / 50);
      if (isDue) collected = now;
      yield isDue ? job.collect() : [];
      if (stopped) signal?.throwIfAborted();
    } while (!native(() => job.finished()));
  } finally {
    job.cancel();
  }
}

/** A few samples that belong to no run. For each task, it gives its columns by name. */
export async function sideJob(
  tasks: JobTask[],
  controls: JobControls,
): Promise<Record<string, Float64Array>[]> {
  const { threads = usableCores(), engine } = controls;
  const needs = tasks.map(({ spec }) => costOf(spec, engine !== undefined).bytes);
  const [bytes, memory] = [Math.max(...needs), availableMemory()];
  if (bytes > memory) throw tooLarge(`one sample of N = ${tasks[0]?.source.users}`, bytes, memory);
  const results = tasks.map((): Record<string, Float64Array> => ({}));
  for await (const batches of runJob(
    tasks,
    Math.min(threads, Math.floor(memory / bytes)),
    controls,
  )) {
    for (const { task, first, tables } of batches) {
      const [range, columns = {}] = [tasks[task] as Task, results[task]];
      for (const [name, values] of tables[0] ?? []) {
        columns[name] ??= new Float64Array(range.end - range.first);
        columns[name].set(values, first - range.first);
      }
    }
  }
  return results;
}
