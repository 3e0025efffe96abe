import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { wrapError, ZMatchError } from '../../base/errors.js';

function decode(bytes: Buffer): string {
  // UTF-16 shows by its byte-order mark, or by the zero half of a first character in ASCII.
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) {
    return new TextDecoder('utf-16le').decode(bytes);
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) {
    return new TextDecoder('utf-16be').decode(bytes);
  }
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Digits are the same in every code page.
    return bytes.toString('latin1');
  }
}

export function readText(path: string, mostBytes: number): string {
  try {
    if (statSync(path).size <= mostBytes) return decode(readFileSync(path));
    throw new ZMatchError('bad-data', `the limit is ${mostBytes / 1e6} MB`);
  } catch (error) {
    throw wrapError(error, `cannot read ${path}`);
  }
}

/** The text of an ordinary file whose start fits. It takes nothing from a pipe, and leaves errors to the next reader. */
export function readIfItStarts(
  path: string,
  fits: (start: string, bytes: number) => boolean,
): string | undefined {
  const head = Buffer.alloc(100);
  let size: number;
  try {
    const stats = statSync(path);
    if (!stats.isFile()) return undefined;
    size = stats.size;
    const file = openSync(path, 'r');
    readSync(file, head);
    closeSync(file);
  } catch {
    return undefined;
  }
  return fits(head.toString(), size) ? readText(path, Infinity) : undefined;
}
