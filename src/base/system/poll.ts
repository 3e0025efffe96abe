import { setTimeout as sleep } from 'node:timers/promises';

const LONGEST_PAUSE_MS = 100;

/** The pause before the next look at background work. It adds at most a twentieth to its time. */
export function pauseSince(start: number): Promise<void> {
  return sleep(Math.min(LONGEST_PAUSE_MS, (performance.now() - start) / 20));
}
