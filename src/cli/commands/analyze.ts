import { tableText } from '../../report/table.js';
import { note, printJson, printLines } from '../output.js';
import { commandWithRun } from '../sweeps/analysis-flags.js';

export const command = commandWithRun('analyze').action(async (run, { json, ...options }) => {
  const [{ analyze }, { analysisTables }] = await Promise.all([
    import('../../analysis/analyze.js'),
    import('../../report/analysis-tables.js'),
  ]);
  const analysis = await analyze(run, options);
  analysis.notes.forEach(note);
  if (json) printJson(analysis);
  else printLines(analysisTables(analysis).flatMap(tableText));
});
