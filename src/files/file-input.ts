/** What the readers of graphs and of quotas share. */

import { type FileIdentity, identityOf, STANDARD_STREAM } from '../host/disk/identity.js';
import { allocate, requireMemory } from '../host/memory.js';
import { isAnyArrayBuffer, isSharedArrayBuffer, isUint8Array } from '../host/value-types.js';
import { parsePath } from '../input/options.js';

/** A path, `'-'` for standard input, or the content of a file. */
export type FileOrBytes = string | URL | Uint8Array | ArrayBufferLike;

const isBytes = (file: unknown): file is Uint8Array | ArrayBufferLike =>
  isUint8Array(file) || isAnyArrayBuffer(file);

export const isFileOrBytes = (file: unknown): boolean =>
  typeof file === 'string' || file instanceof URL || isBytes(file);

const pathOf = (file: string | URL): string => parsePath('file', file);

/** The same bytes, with their file's name for messages. */
export function named(bytes: Uint8Array, name: string): Uint8Array {
  return Object.assign(bytes.subarray(), { name });
}

export function nameOfInput(file: FileOrBytes): string {
  if (isBytes(file)) return (file as { name?: string }).name ?? 'the bytes';
  return file === STANDARD_STREAM ? 'standard input' : pathOf(file);
}

export function identityOfInput(file: FileOrBytes): FileIdentity | undefined {
  return isBytes(file) ? undefined : identityOf(typeof file === 'string' ? file : pathOf(file));
}

/** A pipe cannot be read a second time. */
export function canReread(file: FileOrBytes): boolean {
  return isBytes(file) || (file !== STANDARD_STREAM && identityOfInput(file) !== undefined);
}

/** For the binding; `null` is standard input. */
export function sourceOf(file: FileOrBytes): string | Uint8Array | null {
  if (!isBytes(file)) return file === STANDARD_STREAM ? null : pathOf(file);
  const bytes = isUint8Array(file) ? file : new Uint8Array(file);
  if (!isSharedArrayBuffer(bytes.buffer)) return bytes;
  // Another thread could change shared memory while the core reads it.
  requireMemory('a copy of the bytes', bytes.length);
  const copy = allocate(Uint8Array, bytes.length);
  copy.set(bytes);
  return copy;
}
