import { type JobControls, runJob } from '../plan/jobs.js';
import type { SampleBatch } from '../plan/samples.js';
import { type ScheduledTask, samplesIn, type Wave } from './schedule.js';

export interface Computed {
  batches: SampleBatch[];
  /** The samples in them, and their tasks' steps. */
  samples: number;
  steps: number;
}

/** Runs a wave in the background, and yields what is finished whenever `runJob` does. */
export async function* compute(wave: Wave, controls: JobControls): AsyncGenerator<Computed> {
  for await (const finished of runJob(wave.tasks, wave.threads, controls)) {
    const computed: Computed = { batches: [], samples: 0, steps: 0 };
    for (const { task, first, count, tables, lists = [] } of finished) {
      const scheduled = wave.tasks[task] as ScheduledTask;
      for (const [place, source] of scheduled.sources.entries()) {
        const columns = Object.fromEntries<unknown>([...(tables[place] ?? []), ...lists]);
        computed.batches.push(Object.assign({}, source, { first }, columns));
      }
      computed.samples += samplesIn(scheduled, count);
      computed.steps += count * scheduled.steps;
    }
    yield computed;
  }
}
