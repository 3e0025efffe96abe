import { setImmediate as nextTurn } from 'node:timers/promises';

const LONGEST_TURN_MS = 20;

/** `items.map`, with pauses that keep the event loop free and let an abort through. */
export async function mapWithPauses<T, Result>(
  items: readonly T[],
  transform: (item: T) => Result,
  signal?: AbortSignal,
): Promise<Result[]> {
  const results: Result[] = [];
  let turnStart = performance.now();
  for (const item of items) {
    results.push(transform(item));
    if (performance.now() - turnStart > LONGEST_TURN_MS) {
      await nextTurn();
      signal?.throwIfAborted();
      turnStart = performance.now();
    }
  }
  return results;
}
