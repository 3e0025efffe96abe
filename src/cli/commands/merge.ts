import { Command } from '@commander-js/extra-typings';
import { jsonFlag } from '../flags.js';
import { note, printJson, printLines, say } from '../output.js';
import { describeProgress } from './status.js';

export const command = new Command('merge')
  .argument('<runs...>', 'the run folders')
  .requiredOption('--out <folder>', 'a new folder, or a run to add to')
  .option('--gamma <g>', 'the γ of the results, where the runs differ in theirs')
  .addOption(jsonFlag)
  .addHelpText('after', '\nExample:\n  zmatch-native merge my-run --out all-runs')
  .action(async (runs, { json, ...options }) => {
    const { merge } = await import('../../run/merge.js');
    const merged = await merge(runs, options);
    merged.notes.forEach(note);
    if (json) printJson(merged);
    else printLines(describeProgress(merged));
    say(`Run folder: ${options.out} (the numbers are in its results.csv; report draws them)`);
  });
