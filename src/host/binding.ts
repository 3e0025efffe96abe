/** Loads the compiled core, at the first call. */

import { codeOf, messageOf, ZMatchError } from '../base/errors.js';
import { fromInstallation, VERSION } from './installation.js';

export type Binding = typeof import('../../binding/index.cjs');

/** Whether each array is copied for a call, so that its unused part costs time too. */
export const COPIES_ARRAYS: boolean = false;

/** A new array for a result. `arrays.rs` says why it is given twice. */
export function toFill<T extends object>(array: T): [T, T] {
  return [array, array];
}

let current: Binding | undefined;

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

export function binding(): Binding {
  current ??= load();
  return current;
}
