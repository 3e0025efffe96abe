import { note, printJson, printLines } from '../output.js';
import { commandWithRun, sourceOf } from '../sweeps/analysis-flags.js';

export const command = commandWithRun('report')
  .option('--all-figures', 'draw every figure of a run with over 12 cases too')
  .option(
    '--out <folder>',
    "where to write (default: the run's folder; for a table, NAME-report beside it)",
  )
  .action(async (paths, { json, ...options }) => {
    const { report } = await import('../../report/report.js');
    const written = await report(sourceOf(paths), options);
    written.notes.forEach(note);
    if (json) printJson(written);
    else printLines([`Report: ${written.page}`]);
  });
