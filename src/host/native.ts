/** The way to the binding, and its types. */

import { wrapError } from '../base/errors.js';
import { type Binding, binding } from './binding.js';

export type {
  Assigned,
  AssignRequest,
  Background,
  Batch,
  BuiltCounts,
  BuiltGraph,
  BuiltLabels,
  BuiltTable,
  Counted,
  FileLock,
  GraphSpec,
  LotteryFacts,
  LotteryRules,
  NetworkArrays,
  ProblemArrays,
  Question,
  Reached,
  ReadOptions,
  SampleSpec,
  SheetList,
  ShortGroups,
  Solution,
  Task,
} from '../../binding/index.cjs';

export type { Binding };

function twice<T>(array: T): [T, T] {
  return [array, array];
}

/** Makes the arrays for the binding's results. `arrays.rs` says why it gives each twice. */
export const allocator: Parameters<Binding['readGraph']>[0] = {
  words: (length) => twice(new Uint32Array(length)),
  bytes: (length) => twice(new Uint8Array(length)),
  doubles: (length) => twice(new Float64Array(length)),
};

/** Calls the binding, and turns what it throws into a `ZMatchError`. */
export function native<T>(call: (core: Binding) => T, context?: string): T {
  const core = binding();
  try {
    return call(core);
  } catch (error) {
    throw wrapError(error, context);
  }
}
