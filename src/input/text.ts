/** Small text files as people save them. Every reader of tables gets its lines from here. */

import { ZMatchError } from '../base/errors.js';
import { readText } from '../host/disk/read-text.js';

const LARGEST_FILE_BYTES = 8e6;
const MOST_LINES = 5e4;
const LONGEST_LINE = 2e4;
/** Control characters and unassigned code points, of which text has next to none. */
const BINARY = /(?![\t\n\r\f\x80-\x9f])[\p{Cc}\p{Co}\p{Cn}]/gu;
const SNIFFED = 1e4;

export interface Line {
  /** From 1. */
  number: number;
  /** Without a comment, and never blank. */
  text: string;
  /** The comment lines just above, which may name the columns or a size. */
  comments: readonly string[];
}

export function readLines(path: string): Line[] {
  const lines: Line[] = [];
  let comments: string[] = [];
  // Joined files have byte-order marks inside, and DOS ends a file with Ctrl-Z.
  const whole = readText(path, LARGEST_FILE_BYTES).replaceAll('\uFEFF', '').replaceAll('\x1a', '');
  if (
    (whole.slice(0, SNIFFED).match(BINARY)?.length ?? 0) >
    Math.min(whole.length, SNIFFED) / 100
  ) {
    throw new ZMatchError(
      'bad-data',
      `${path} is not a text file; unpack it, or save its table as CSV`,
    );
  }
  for (const [index, raw] of whole.split(/\r\n|\r|\n/).entries()) {
    const comment = /^\s*"?(?:#+|%|\/\/)(.*)/.exec(raw)?.[1];
    // Excel's #N/A is a missing value, not a comment.
    const text = raw.replace(/(?<=[\s\d])#(?!N\/A|DIV\/0!|NUM!|VALUE!).*/, '');
    if (comment !== undefined) comments.push(comment.trim());
    else if (/[^\s,;|"]/.test(text)) {
      lines.push({ number: index + 1, text, comments });
      comments = [];
    }
    if (lines.length > MOST_LINES || text.length > LONGEST_LINE) {
      const limits = `${MOST_LINES} rows, of ${LONGEST_LINE} characters each`;
      throw new ZMatchError('bad-data', `${path}, line ${index + 1}: the limit is ${limits}`);
    }
  }
  return lines;
}

export function badLine(path: string, line: Line, problem: string): ZMatchError {
  return new ZMatchError('bad-data', `${path}, line ${line.number}: ${problem}`);
}

export function listLines(lines: readonly Line[]): string {
  const numbers = lines.slice(0, 5).map((line) => line.number);
  const more = lines.length - numbers.length;
  return `line${lines.length > 1 ? 's' : ''} ${numbers.join(', ')}${more > 0 ? ` and ${more} more` : ''}`;
}
