/** What the readers of graphs and of quotas share. */

import { type FileIdentity, identityOf, STANDARD_STREAM } from '../host/identity.js';
import { allocate, requireMemory } from '../host/memory.js';
import { isAnyArrayBuffer, isSharedArrayBuffer, isUint8Array } from '../host/value-types.js';
import { parsePath } from '../input/options.js';

/** A path, `'-'` for standard input, or the content of a file. */
export type FileOrBytes = string | URL | Uint8Array | ArrayBufferLike;

interface Input {
  /** For the binding; `null` is standard input. */
  source: string | Uint8Array | null;
  name: string;
  identity: FileIdentity | undefined;
}

export function inputOf(file: FileOrBytes): Input {
  if (!isUint8Array(file) && !isAnyArrayBuffer(file)) {
    const path = parsePath('file', file);
    const source = path === STANDARD_STREAM ? null : path;
    return { source, name: nameOfInput(path), identity: identityOf(path) };
  }
  const bytes = isUint8Array(file) ? file : new Uint8Array(file);
  let source = bytes;
  // Another thread could change shared memory while the core reads it.
  if (isSharedArrayBuffer(bytes.buffer)) {
    requireMemory('a copy of the bytes', bytes.length);
    source = allocate(Uint8Array, bytes.length);
    source.set(bytes);
  }
  return { source, name: 'the bytes', identity: undefined };
}

export function nameOfInput(path: string): string {
  return path === STANDARD_STREAM ? 'standard input' : path;
}
