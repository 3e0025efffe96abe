import { Command, Option } from '@commander-js/extra-typings';
import { formatDuration } from '../../base/format.js';
import { SCALES } from '../../base/option-values.js';
import { tableText } from '../../report/table.js';
import { jsonFlag, seedFlag, threadsFlag } from '../flags.js';
import { runInterruptibly } from '../interruptible.js';
import { printJson, printLines, say } from '../output.js';

export const command = new Command('reproduce')
  .addOption(
    new Option('--scale <name>', 'on two cores, about a minute, or thirty')
      .choices(SCALES)
      .default('quick' as const),
  )
  .addOption(seedFlag)
  .addOption(threadsFlag)
  .option('--out <folder>', 'for the report and its runs (default: one in zmatch-runs)')
  .addOption(jsonFlag)
  .addHelpText('after', '\nExample:\n  zmatch-native reproduce --scale quick --out reproduction')
  .action(async ({ json, ...options }) => {
    const start = performance.now();
    const [{ reproduce }, { analysisTables, fallTables }] = await Promise.all([
      import('../../reproduce/reproduce.js'),
      import('../../report/analysis-tables.js'),
    ]);
    const result = await runInterruptibly((controls) => reproduce(options, controls));
    const tables = [
      ...analysisTables({ ...result, notes: [] }),
      ...fallTables(result.heuristicFalls),
    ];
    if (json) printJson(result);
    else printLines(tables.flatMap(tableText));
    const time = formatDuration((performance.now() - start) / 1000);
    say(`Computed ${result.computedSamples} samples in ${time}.`);
    say(`Report: ${result.page}`);
  });
