import { setTimeout as sleep } from 'node:timers/promises';

const LONGEST_PAUSE_MS = 100;

/** The pause before the next look at background work. It adds at most a twentieth to its time. */
export function pauseSince(start: number): Promise<void> {
  return sleep(Math.min(LONGEST_PAUSE_MS, (performance.now() - start) / 20));
}

/** The first result of `poll` that is not `null`. However it ends, the work is cancelled. */
export async function untilDone<T>(
  work: { cancel(): void },
  poll: () => T | null,
  signal: AbortSignal | undefined,
): Promise<T> {
  try {
    for (const start = performance.now(); ; ) {
      await pauseSince(start);
      signal?.throwIfAborted();
      const result = poll();
      if (result !== null) return result;
    }
  } finally {
    work.cancel();
  }
}
