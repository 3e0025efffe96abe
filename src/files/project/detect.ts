/** Tells a project from a file of wishes, by its first bytes. */

import { readIfItStarts } from '../../host/read-text.js';

const startsProject = (start: string): boolean => /^\ufeff?\s*\{\s*"zmatchProject"\s*:/.test(start);

/** The text of a path or of bytes, if that is a project. */
export function projectTextOf(source: string | Uint8Array | null): string | undefined {
  if (source === null) return undefined;
  if (typeof source === 'string') return readIfItStarts(source, startsProject);
  const decoder = new TextDecoder();
  return startsProject(decoder.decode(source.subarray(0, 100)))
    ? decoder.decode(source)
    : undefined;
}
