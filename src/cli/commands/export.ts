import { Command } from '@commander-js/extra-typings';
import { jsonFlag } from '../flags.js';
import { note, printJson, say } from '../output.js';

export const command = new Command('export')
  .argument('<run>', 'the run folder')
  .option('--out <file>', 'the CSV file to write (default: standard output)')
  .addOption(jsonFlag)
  .addHelpText('after', '\nExample:\n  zmatch-native export my-run --out samples.csv')
  .action(async (run, { json, out }) => {
    const { csvOf, exportRun } = await import('../../run/export.js');
    const exported = await exportRun(run, { out });
    const { columns, samples, notes } = exported;
    notes.forEach(note);
    if (out !== undefined) say(`Samples: ${out}`);
    if (json) printJson({ columns, ...(out === undefined && { samples: [...samples] }), notes });
    if (json || out !== undefined) return;
    for (const text of csvOf(exported)) {
      // Waiting keeps a slow reader from filling the memory. A failed write ends the work.
      if (await new Promise((written) => process.stdout.write(text, written))) break;
    }
  });
