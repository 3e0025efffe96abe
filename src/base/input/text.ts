/** Small text files as people save them. Every reader of tables gets its lines from here. */

import { readFileSync, statSync } from 'node:fs';
import { wrapError, ZMatchError } from '../errors.js';

const LARGEST_FILE_BYTES = 8e6;

export interface Line {
  /** From 1. */
  number: number;
  /** Without a comment, and never blank. */
  text: string;
  /** The comment line just above, which may name the columns. */
  heading: string | undefined;
}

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

export function readLines(path: string): Line[] {
  let bytes: Buffer;
  try {
    if (statSync(path).size > LARGEST_FILE_BYTES) {
      throw new ZMatchError('bad-data', `the limit is ${LARGEST_FILE_BYTES / 1e6} MB`);
    }
    bytes = readFileSync(path);
  } catch (error) {
    throw wrapError(error, `cannot read ${path}`);
  }
  const lines: Line[] = [];
  let heading: string | undefined;
  // Joined files have byte-order marks inside, and DOS ends a file with Ctrl-Z.
  const whole = decode(bytes).replaceAll('\uFEFF', '').replaceAll('\x1a', '');
  for (const [index, raw] of whole.split(/\r\n|\r|\n/).entries()) {
    const comment = /^\s*"?(?:#+|%|\/\/)(.*)/.exec(raw)?.[1];
    // Excel's #N/A is a missing value, not a comment.
    const text = raw.replace(/(?<=[\s\d])#(?!N\/A|DIV\/0!|NUM!|VALUE!).*/, '');
    if (comment !== undefined) heading = comment;
    else if (/[^\s,;|"]/.test(text)) lines.push({ number: index + 1, text, heading });
  }
  return lines;
}

export function badLine(path: string, line: Line, problem: string): ZMatchError {
  return new ZMatchError('bad-data', `${path}, line ${line.number}: ${problem}`);
}
