import { native } from '../host/native.js';
import { pauseSince } from '../host/poll.js';
import type { SampleBatch } from '../plan/samples.js';
import { type ScheduledTask, samplesIn, type Wave } from './schedule.js';

export interface Computed {
  batches: SampleBatch[];
  /** The samples in them, and their tasks' steps. */
  samples: number;
  steps: number;
}

/** Each collection becomes a record, and a long run's would add up to gigabytes. */
const LONGEST_WAIT_MS = 1000;

/**
 * Runs a wave on background threads. It yields ten times a second or more, and at least once a
 * second with what they have finished. After an abort it yields once more, so that no finished
 * sample is lost, and then throws.
 */
export async function* compute(wave: Wave, signal?: AbortSignal): AsyncGenerator<Computed> {
  const job = native((core) => core.startJob(wave.tasks, wave.threads));
  const start = performance.now();
  let collected = start;
  try {
    do {
      await pauseSince(start);
      const computed: Computed = { batches: [], samples: 0, steps: 0 };
      const [now, stopped] = [performance.now(), signal?.aborted];
      const isDue = stopped || now - collected >= Math.min(LONGEST_WAIT_MS, (now - start) / 50);
      if (isDue) collected = now;
      for (const { task, first, count, tables } of isDue ? job.collect() : []) {
        const scheduled = wave.tasks[task] as ScheduledTask;
        for (const [place, source] of scheduled.sources.entries()) {
          const columns = Object.fromEntries(tables[place] ?? []);
          computed.batches.push(Object.assign({}, source, { first }, columns));
        }
        computed.samples += samplesIn(scheduled, count);
        computed.steps += count * scheduled.steps;
      }
      yield computed;
      if (stopped) signal?.throwIfAborted();
    } while (!native(() => job.finished()));
  } finally {
    job.cancel();
  }
}
