import { Command } from '@commander-js/extra-typings';
import { tableText } from '../../report/table.js';
import { jsonFlag, runGammaFlag, sizesFlag, windowFlag } from '../flags.js';
import { note, printJson, printLines } from '../output.js';
import { alongFlag } from '../sweeps/ensemble-flags.js';

export const command = new Command('analyze')
  .argument('<run>', 'the run folder')
  .addOption(runGammaFlag)
  .addOption(alongFlag)
  .addOption(sizesFlag)
  .addOption(windowFlag)
  .addOption(jsonFlag)
  .addHelpText('after', '\nExample:\n  zmatch-native analyze my-run')
  .action(async (run, { json, ...options }) => {
    const [{ analyze }, { analysisTables }] = await Promise.all([
      import('../../analysis/analyze.js'),
      import('../../report/analysis-tables.js'),
    ]);
    const analysis = await analyze(run, options);
    analysis.notes.forEach(note);
    if (json) printJson(analysis);
    else printLines(analysisTables(analysis).flatMap(tableText));
  });
