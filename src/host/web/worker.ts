/** A worker for the calls that end in `Async`. It has a core of its own. */

import { wrapError } from '../../base/errors.js';
import { useCore } from './binding.js';
import { doProgramme, doWork, highsCount, useHighs } from './jobs.js';
import type { Job, Reply } from './workers.js';

const reply = (message: Reply): void => postMessage(message);
const report = (progress: unknown): void => reply({ progress });

addEventListener('message', async ({ data: job }: MessageEvent<Job>) => {
  try {
    if ('work' in job) {
      useCore(job.module);
      reply({ done: doWork(job.work, report) });
    } else {
      if (highsCount() === 0) await useHighs(job.module);
      reply({ done: doProgramme(job.programme, report) });
    }
  } catch (error) {
    const { code, message } = wrapError(error);
    reply({ failure: { code, message } });
  }
});
