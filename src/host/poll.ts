import { setTimeout as sleep } from 'node:timers/promises';
import { type Background, type Binding, native, type Reached } from './native.js';

const LONGEST_PAUSE_MS = 100;

/** The pause before the next look at background work. It adds at most a twentieth to its time. */
export function pauseSince(start: number): Promise<void> {
  return sleep(Math.min(LONGEST_PAUSE_MS, (performance.now() - start) / 20));
}

/** Starts work on a thread of the core, and waits for it. However that ends, the work is cancelled. */
export async function inBackground<T>(
  start: (core: Binding) => Background,
  finish: (core: Binding, work: Background) => T,
  { signal, onProgress }: { signal?: AbortSignal; onProgress?: (progress: Reached) => void },
): Promise<T> {
  signal?.throwIfAborted();
  const work = native(start);
  try {
    for (const since = performance.now(); ; ) {
      await pauseSince(since);
      signal?.throwIfAborted();
      onProgress?.(work.progress());
      if (work.hasEnded()) return native((core) => finish(core, work));
    }
  } finally {
    work.cancel();
  }
}
