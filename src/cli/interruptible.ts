import { constants } from 'node:os';
import type { SweepControls } from '../sweep/sweep.js';
import { note, say } from './output.js';
import type { ProgressDisplay } from './progress.js';

/** Runs long work with a progress display. On a signal it aborts the work, waits for it, and exits. */
export async function withInterruption<T>(
  aftermath: string,
  run: (signal: AbortSignal, display: ProgressDisplay) => Promise<T>,
): Promise<T> {
  const { ProgressDisplay } = await import('./progress.js');
  const controller = new AbortController();
  const stop = (signal: NodeJS.Signals): void => controller.abort(128 + constants.signals[signal]);
  // Not `once`: npm passes a terminal's Ctrl-C on, so that it arrives twice.
  process.on('SIGINT', stop).on('SIGTERM', stop);
  const display = new ProgressDisplay();
  try {
    const result = await run(controller.signal, display);
    display.stop();
    controller.signal.throwIfAborted();
    return result;
  } catch (error) {
    display.stop();
    if (typeof error !== 'number') throw error;
    say(`Interrupted. ${aftermath}`);
    process.exit(error);
  } finally {
    process.off('SIGINT', stop).off('SIGTERM', stop);
  }
}

/** For sweeps, which save what is finished. */
export function runInterruptibly<T>(
  run: (controls: SweepControls) => Promise<T>,
  aftermath = 'The finished samples are kept, and the same command resumes.',
): Promise<T> {
  return withInterruption(aftermath, (signal, display) =>
    run({ signal, onProgress: (progress) => display.update(progress), onNote: note }),
  );
}
