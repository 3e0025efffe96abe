/** The only module that touches the binding. It is loaded at the first call. */

import { codeOf, messageOf, wrapError, ZMatchError } from '../base/errors.js';
import { fromInstallation, VERSION } from './installation.js';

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

export type Binding = typeof import('../../binding/index.cjs');

let binding: Binding | undefined;

function twice<T>(array: T): [T, T] {
  return [array, array];
}

/** Makes the arrays for the binding's results. `arrays.rs` says why it gives each twice. */
export const allocator: Parameters<Binding['readGraph']>[0] = {
  words: (length) => twice(new Uint32Array(length)),
  bytes: (length) => twice(new Uint8Array(length)),
  doubles: (length) => twice(new Float64Array(length)),
};

function noBinary(problem: string, cause?: unknown): ZMatchError {
  const advice =
    'install zmatch-native again on this machine, with its optional dependencies; ' +
    'in a clone, which needs Rust, run npm run setup';
  return new ZMatchError('no-binary', `${problem}; ${advice}`, { cause });
}

/** The generated loader tries several places, and chains their errors. */
function describeFailure(error: unknown): string {
  const platform = `${process.platform}-${process.arch}`;
  for (let its = error; its instanceof Error; its = its.cause) {
    if (/MODULE_NOT_FOUND/.test(String(codeOf(its))) || /^Cannot find /.test(its.message)) continue;
    return `the binary for ${platform} does not load here (${messageOf(its).split('\n')[0]})`;
  }
  return `there is no binary for ${platform}`;
}

function load(): Binding {
  let loaded: Partial<Binding>;
  try {
    loaded = fromInstallation((load) => load('../../binding/index.cjs'));
  } catch (error) {
    throw error instanceof ZMatchError ? error : noBinary(describeFailure(error), error);
  }
  const version = loaded.version?.();
  if (version === VERSION) return loaded as Binding;
  throw noBinary(
    `the binary is of ${version ? `version ${version}` : 'another version'}, not ${VERSION}`,
  );
}

/** Calls the binding, and turns what it throws into a `ZMatchError`. */
export function native<T>(call: (core: Binding) => T, context?: string): T {
  binding ??= load();
  try {
    return call(binding);
  } catch (error) {
    throw wrapError(error, context);
  }
}
