/** What `solve` does, apart from its flags, so that `--help` loads none of it. */

import { type SolveOptions, solve } from '../../files/solve-file.js';
import { rowsOfResult } from '../../files/write-assignment.js';
import { answerOf } from '../../solve/answer.js';
import { printJson, printLines, say } from '../output.js';
import { summary } from './solve-summary.js';
import { checkOutput, controls, type OutputFlags, printRows } from './terminal.js';

export async function runSolve(file: string, flags: SolveOptions & OutputFlags): Promise<void> {
  const { out, prints } = checkOutput(file, flags);
  const { json, ...options } = flags;
  const solved = await solve(file, { ...options, out }, controls);
  if (json) return printJson(solved);
  if (prints) await printRows(rowsOfResult(solved.result));
  const lines = summary(solved, options);
  if (solved.explanation) {
    const { explanationText } = await import('../../report/explanation.js');
    lines.push('', ...explanationText(solved.explanation, answerOf(solved.result)));
  }
  if (prints) lines.forEach(say);
  else printLines(lines);
}
