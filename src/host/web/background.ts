/** In place of `poll.ts` and `programme/thread.ts`: in a worker if there are any, or else on this thread. */

import { ZMatchError } from '../../base/errors.js';
import type { Reached } from '../native.js';
import type * as Poll from '../poll.js';
import type { Finding } from '../programme/programme.js';
import type * as Thread from '../programme/thread.js';
import { type Done, doProgramme, doWork, highsCount, useHighs } from './jobs.js';
import type { Lent } from './loans.js';
import { coreModule, highsModule } from './modules.js';
import { inWorker, usesWorkers } from './workers.js';

export const inBackground: typeof Poll.inBackground = async (given, { signal, onProgress }) => {
  signal?.throwIfAborted();
  const filled = Array.from(given.filled as unknown[], (its) =>
    ArrayBuffer.isView(its) ? (its as Lent) : null,
  );
  const [work, report] = [{ ...given, filled }, (now: Reached) => onProgress?.(now)];
  report({ stage: 'preparing', done: 0 });
  const done = usesWorkers()
    ? await inWorker<Done, Reached>({ module: await coreModule(), work }, signal, report)
    : doWork(work, report);
  signal?.throwIfAborted();
  for (const [place, array] of filled.entries()) array?.set(done.filled[place] as Lent);
  return done.outcome as Awaited<ReturnType<typeof Poll.inBackground<typeof given.kind>>>;
};

/** A call that cannot wait needs a spare one, to follow one that fails. */
export async function loadHighs(count = 2): Promise<void> {
  const module = await highsModule();
  while (highsCount() < count) await useHighs(module);
}

export const runProgramme: typeof Thread.runProgramme = (programme) => {
  if (highsCount() === 0) {
    const advice = 'await init() once more, or use assignAsync or solve';
    throw new ZMatchError('no-binary', `these rules need HiGHS, which is not loaded; ${advice}`);
  }
  try {
    return doProgramme(programme, () => undefined);
  } catch (error) {
    // If this fails too, a later call says what to do.
    loadHighs().catch(() => undefined);
    throw error;
  }
};

export const runProgrammeAsync: typeof Thread.runProgrammeAsync = async (
  programme,
  signal,
  onProgress,
) => {
  signal?.throwIfAborted();
  onProgress(undefined);
  let finding: Finding;
  if (usesWorkers()) {
    finding = await inWorker({ module: await highsModule(), programme }, signal, onProgress);
  } else {
    await loadHighs(1);
    finding = doProgramme(programme, onProgress);
  }
  signal?.throwIfAborted();
  return finding;
};
