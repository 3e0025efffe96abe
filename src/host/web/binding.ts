/** The core of this thread. One that is spent is replaced, so the next call always works. */

import { ZMatchError } from '../../base/errors.js';
import type * as Node from '../binding.js';
import { Instance } from './instance.js';
import { unwritten } from './loans.js';

export const COPIES_ARRAYS: typeof Node.COPIES_ARRAYS = true;

export const toFill: typeof Node.toFill = (array) => {
  unwritten.add(array);
  return [array, array];
};

let module: WebAssembly.Module | undefined;
let current: Instance | undefined;

export function useCore(compiled: WebAssembly.Module): void {
  module = compiled;
  instance();
}

export function instance(): Instance {
  if (module === undefined)
    throw new ZMatchError(
      'no-binary',
      'the core is not loaded; await init() before the first call',
    );
  if (current === undefined || current.isSpent) current = new Instance(module);
  return current;
}

export const binding: typeof Node.binding = () => instance().binding;
