/** Refuses a job that would not fit in memory. */

import { ZMatchError } from '../base/errors.js';
import { availableMemory, freeHeap, HEAP } from './free-memory.js';

export { availableMemory };

/** Below this, asking the system would cost more than the job. */
const SMALL_JOB_BYTES = 16e6;

/** Too short to fill much memory in. */
const FRESH_MS = 10;
let recent = { at: -Infinity, bytes: 0 };

/** For a call that may stand in a tight loop: asking takes longer than reading a small file. */
export function recentAvailableMemory(): number {
  const now = performance.now();
  if (now - recent.at > FRESH_MS) recent = { at: now, bytes: availableMemory() };
  return recent.bytes;
}

export function formatBytes(bytes: number): string {
  return bytes < 1e9 ? `${Math.round(bytes / 1e6)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
}

export function tooLarge(job: string, bytes: number, available: number): ZMatchError {
  return new ZMatchError(
    'too-large',
    `${job} needs about ${formatBytes(bytes)} of memory, and ${formatBytes(available)} are ` +
      'available; make the job smaller, or give it more memory',
  );
}

export function requireMemory(job: string, bytes: number): void {
  if (bytes < SMALL_JOB_BYTES) return;
  const available = availableMemory();
  if (bytes > available) throw tooLarge(job, bytes, available);
}

/** Running out of JavaScript's own heap would end the process. */
export function requireHeap(job: string, bytes: number): void {
  const free = freeHeap();
  if (bytes > free) throw tooLarge(`${job}, in ${HEAP},`, bytes, free);
}

/** A typed array, or a clear error where the system refuses one. */
export function allocate<T>(type: new (length: number) => T, length: number): T {
  try {
    return new type(length);
  } catch (cause) {
    const message = `out of memory: the system refused an array of ${length} numbers`;
    throw new ZMatchError('too-large', message, { cause });
  }
}
