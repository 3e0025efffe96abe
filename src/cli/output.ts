/** Results go to standard output, and all else to standard error. */

import { printable, safeJson } from '../base/format.js';

export function printLines(lines: readonly string[]): void {
  process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(''));
}

export function printJson(document: unknown): void {
  process.stdout.write(`${safeJson(document, 2)}\n`);
}

export function say(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

export function note(text: string): void {
  say(`note: ${text}`);
}
