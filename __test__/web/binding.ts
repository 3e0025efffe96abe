// In the project `wasm`, this stands in for src/host/binding.ts. What needs a path or a sweep goes to Node's.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { CORE } from '../../scripts/web/toolchain.js';
import { useCore, binding as wasm } from '../../src/host/web/binding.ts';

export { COPIES_ARRAYS, toFill } from '../../src/host/web/binding.ts';

useCore(new WebAssembly.Module(readFileSync(CORE)));

const native = createRequire(import.meta.url)('../../binding/index.cjs');
const withBytes =
  (read) =>
  (allocator, source, ...rest) =>
    read(allocator, typeof source === 'string' ? readFileSync(source) : source, ...rest);
const bindings = new WeakMap();

export function binding() {
  const core = wasm();
  if (!bindings.has(core)) {
    const readers = ['readGraph', 'readQuotas', 'readTable'].map((its) => [
      its,
      withBytes(core[its]),
    ]);
    const { writeMatrixMarket } = native;
    bindings.set(core, { ...native, ...core, ...Object.fromEntries(readers), writeMatrixMarket });
  }
  return bindings.get(core);
}
