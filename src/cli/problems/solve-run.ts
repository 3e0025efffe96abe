/** What `solve` does, apart from its flags, so that `--help` loads none of it. */

import { formatDuration, percent } from '../../base/format.js';
import { type Solved, type SolveOptions, solve } from '../../files/solve-file.js';
import { rowsOfResult } from '../../files/write/assignment.js';
import { answerOf } from '../../solve/answer.js';
import type { SolveProgress } from '../../solve/engine/steps.js';
import { needsProgramme } from '../../solve/rules/options.js';
import { printJson, printLines, say } from '../output.js';
import { summary } from './solve-summary.js';
import { checkOutput, controls, type OutputFlags, printRows } from './terminal.js';

function progressText({ aim, step, steps, gap, seconds }: SolveProgress): string {
  const standing = gap === null ? 'searching' : `gap ${percent(gap)}`;
  return `${aim} (${step} of ${steps}): ${standing}, ${formatDuration(seconds)}; --time-limit ends it sooner`;
}

async function solveWatched(file: string, options: SolveOptions): Promise<Solved> {
  if (!needsProgramme(options)) return solve(file, options, controls);
  const { withInterruption } = await import('../interruptible.js');
  return withInterruption('Nothing is written.', (signal, display) =>
    solve(file, options, {
      ...controls,
      signal,
      onProgress: (progress) =>
        display.show((progress.step - 1) / progress.steps, progressText(progress)),
      onNote(note) {
        display.stop();
        controls.onNote(note);
      },
    }),
  );
}

export async function runSolve(file: string, flags: SolveOptions & OutputFlags): Promise<void> {
  const { out, prints } = checkOutput(file, flags);
  const { json, ...options } = flags;
  const solved = await solveWatched(file, { ...options, out });
  if (json) return printJson(solved);
  if (prints) await printRows(rowsOfResult(solved.result));
  const [lines, answer] = [summary(solved, options), answerOf(solved.result)];
  const { explanation, seatGains, why } = solved;
  if (explanation) {
    const { explanationText } = await import('../../report/explanation.js');
    lines.push('', ...explanationText(explanation, seatGains ?? [], answer));
  }
  if (why) lines.push('', ...(await import('../../report/why.js')).whyText(why, answer));
  if (prints) lines.forEach(say);
  else printLines(lines);
}
