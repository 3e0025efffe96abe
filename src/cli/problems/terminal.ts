/** How `solve` and `solutions` tell, ask and print. */

import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { withFlags } from '../../base/command.js';
import { codeOf, invalidOption } from '../../base/errors.js';
import { checkFiles, type SolveControls } from '../../files/read-problem.js';
import { type Rows, rowsText } from '../../files/write/assignment.js';
import { note } from '../output.js';

export interface OutputFlags {
  out?: string;
  json?: boolean;
}

export const controls = {
  onNote: ({ text }) => note(withFlags(text)),
  onQuestion: async (question) => (await import('./ask.js')).ask(question),
} satisfies SolveControls;

/** `--out` names a file, or means that the rows are printed. The summary then goes to standard error. */
export function checkOutput(
  file: string,
  flags: OutputFlags,
): { out: string | undefined; prints: boolean } {
  // Opened anew, /dev/stdout would have its own place in a file, and the summary would overwrite it.
  const prints = /^(-|\/dev\/stdout|\/(dev|proc\/self)\/fd\/1)$/.test(flags.out ?? '');
  const out = checkFiles(file, prints ? { ...flags, out: undefined } : flags);
  if (!(prints && flags.json)) return { out, prints };
  throw invalidOption('out', '- and --json would both print; give --out a file');
}

export async function printRows(rows: Rows): Promise<void> {
  const text = Readable.from(rowsText(rows, 'csv', process.stdout.isTTY === true));
  await pipeline(text, process.stdout, { end: false }).catch((error: unknown) => {
    if (codeOf(error) !== 'EPIPE') throw error;
  });
}
