import { Command } from '@commander-js/extra-typings';
import { jsonFlag, runGammaFlag, sizesFlag, windowFlag } from '../flags.js';
import { note, printJson, printLines } from '../output.js';
import { alongFlag } from '../sweeps/ensemble-flags.js';

export const command = new Command('report')
  .argument('<run>', 'the run folder')
  .addOption(runGammaFlag)
  .addOption(alongFlag)
  .addOption(sizesFlag)
  .addOption(windowFlag)
  .addOption(jsonFlag)
  .addHelpText('after', '\nExample:\n  zmatch-native report my-run')
  .action(async (run, { json, ...options }) => {
    const { report } = await import('../../report/report.js');
    const written = await report(run, options);
    written.notes.forEach(note);
    if (json) printJson(written);
    else printLines([`Report: ${written.page}`]);
  });
