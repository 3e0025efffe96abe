/** A matching as a file, in the graph's own labels. */

import { closeSync, openSync, writeFileSync } from 'node:fs';
import { isatty } from 'node:tty';
import { invalidOption } from '../base/errors.js';
import { printable, safeJson } from '../base/format.js';
import { parsePath } from '../base/options.js';
import { type FileIdentity, identityOf, STANDARD_STREAM } from '../base/system/identity.js';
import { refuseReadOnly, replaceFile } from '../base/system/replace-file.js';
import type { Label } from './graph.js';
import { type Matching, problemOf } from './matching.js';

const USERS_PER_PIECE = 1024;
/**
 * What a spreadsheet would run, also in its full-width form or after spaces. A label that already
 * looks guarded gets another mark, so that no two labels come out the same.
 */
const FORMULA = /^'*(\s*[-=+@＝＋－＠]|[\t\r\n])/;
const PLAIN = /^\w[\w.-]*$/;
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?$/;
/** What some reader would split at, trim, or take for a comment. */
const NEEDS_QUOTES = /[",;\t\r\n]|^[\s#%]|\s$/;

function csvCell(label: Label | null, forTerminal: boolean): string {
  if (typeof label !== 'string') return String(label ?? '');
  if (PLAIN.test(label)) return label;
  const text = FORMULA.test(label) && !NEGATIVE_NUMBER.test(label) ? `'${label}` : label;
  const shown = forTerminal ? printable(text) : text;
  return NEEDS_QUOTES.test(shown) || shown === '' ? `"${shown.replaceAll('"', '""')}"` : shown;
}

/** The file's text, piece by piece. */
export function* assignmentText(
  matching: Matching,
  format: 'csv' | 'json',
  forTerminal: boolean,
): Generator<string> {
  const { graph } = problemOf(matching);
  const rowOf = (server: Label | null, index: number): string => {
    const user = graph.userLabel(index);
    return format === 'csv'
      ? `${csvCell(user, forTerminal)},${csvCell(server, forTerminal)}\n`
      : `${index === 0 ? '' : ','}\n${safeJson({ user, server })}`;
  };
  yield format === 'csv' ? 'user,server\n' : '[';
  for (let first = 0; first < graph.users; first += USERS_PER_PIECE) {
    // In a loop of their own, the scattered loads of the servers' labels overlap.
    const servers: (Label | null)[] = [];
    for (const server of matching.assignment.subarray(first, first + USERS_PER_PIECE)) {
      servers.push(server < 0 ? null : graph.serverLabel(server));
    }
    yield servers.map((server, place) => rowOf(server, first + place)).join('');
  }
  if (format === 'json') yield '\n]\n';
}

/** Refuses a name that promises another format, and one that leads to an input. */
export function assignmentFile(
  option: string,
  file: string | URL,
  inputs: readonly (FileIdentity | undefined)[],
): string {
  const path = parsePath(option, file);
  const identity = path === STANDARD_STREAM ? undefined : identityOf(path);
  if (identity !== undefined && inputs.includes(identity)) {
    throw invalidOption(option, `${path} is an input, and would be lost; choose another name`);
  }
  if (path === STANDARD_STREAM || /\.(gz|mtx|tsv|xlsx?|ods)$/i.test(path)) {
    throw invalidOption(
      option,
      `must name a CSV or JSON file, such as assignment.csv, not ${path}`,
    );
  }
  refuseReadOnly(path);
  return path;
}

/**
 * Writes every user with its server, atomically, and never over a file that the problem was read
 * from. A name that ends in `.json` gets JSON, with the labels exactly as they are. Any other gets
 * CSV, in which a label that a spreadsheet would run as a formula starts with `'`.
 */
export function writeAssignment(matching: Matching, file: string | URL): void {
  const path = assignmentFile('file', file, problemOf(matching).sources);
  replaceFile(path, (temporary) => {
    const descriptor = openSync(temporary, 'a');
    try {
      const format = /\.json$/i.test(path) ? 'json' : 'csv';
      for (const text of assignmentText(matching, format, isatty(descriptor))) {
        writeFileSync(descriptor, text);
      }
    } finally {
      closeSync(descriptor);
    }
  });
}
