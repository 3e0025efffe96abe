import { setTimeout as sleep } from 'node:timers/promises';
import { native } from './native.js';
import {
  finish,
  type Outcome,
  start,
  type Work,
  type WorkControls,
  type WorkKind,
} from './work.js';

const LONGEST_PAUSE_MS = 100;

/** The pause before the next look at background work. It adds at most a twentieth to its time. */
export function pauseSince(start: number): Promise<void> {
  return sleep(Math.min(LONGEST_PAUSE_MS, (performance.now() - start) / 20));
}

/** Starts work on a thread of the core, and waits for it. However that ends, the work is cancelled. */
export async function inBackground<Kind extends WorkKind>(
  work: Work<Kind>,
  { signal, onProgress }: WorkControls,
): Promise<Outcome<Kind>> {
  signal?.throwIfAborted();
  const running = native((core) => start(core, work));
  try {
    for (const since = performance.now(); ; ) {
      await pauseSince(since);
      signal?.throwIfAborted();
      onProgress?.(running.progress());
      if (running.hasEnded()) return native((core) => finish(core, work, running));
    }
  } finally {
    running.cancel();
  }
}
