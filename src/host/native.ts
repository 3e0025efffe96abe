/** The way to the binding, and its types. */

import { wrapError } from '../base/errors.js';
import { type Binding, binding, toFill } from './binding.js';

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

/** Makes the arrays for the binding's results. */
export const allocator: Parameters<Binding['readGraph']>[0] = {
  words: (length) => toFill(new Uint32Array(length)),
  bytes: (length) => toFill(new Uint8Array(length)),
  doubles: (length) => toFill(new Float64Array(length)),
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
