import { expect, test, vi } from 'vitest';
import { sweep } from '../../src/index.js';
import { failure } from '../support.js';
import { modelOf, TINY } from './support.js';

vi.mock('../../src/host/memory.js', async (original) => ({
  ...(await original()),
  availableMemory: () => 900e6,
}));

test('typed arrays, which no limit of the heap counts, stop at the share of their thread', async () => {
  // It takes 900 MB at most, and slowly enough to be seen.
  const files = modelOf(`export function measure() {
    for (const all = []; ; ) {
      if (all.length < 90) all.push(new Uint8Array(1e7).fill(1));
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }`);
  await expect(sweep({ ...TINY, ...files })).rejects.toEqual(
    failure('too-large', /m.mjs.*at sample 0 .*ran out of memory, of which each thread has/),
  );
});
