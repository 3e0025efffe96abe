import { Command } from '@commander-js/extra-typings';
import type { AnalyzeOptions } from '../../analysis/analyze.js';
import { jsonFlag, runGammaFlag, sizesFlag, windowFlag } from '../flags.js';
import { parseColumns, parseCorrection } from '../values.js';

/** A command with a run or tables of counts, and the flags for their fits, which `analyze` and `report` share. */
export function commandWithRun(
  name: string,
): Command<[string[]], Readonly<AnalyzeOptions> & { json?: true }> {
  return new Command(name)
    .argument(
      '<run...>',
      'the run folder; or a table of size, x, hits, trials, in one file or several',
    )
    .addOption(runGammaFlag)
    .option(
      '--along <name>',
      "the control parameter: k, eta, or one of the ensemble's or model's (default: the one with more values)",
    )
    .option(
      '--of <column>',
      "the probability to fit, such as pCore or a model's boolean (default: pSat)",
    )
    .option(
      '--correction <omega>',
      'the exponent of the correction to scaling, such as 1/6, or unknown',
      parseCorrection,
    )
    .option('--columns <size,x,hits/trials>', "a table's columns, by name or number", parseColumns)
    .addOption(sizesFlag)
    .addOption(windowFlag)
    .addOption(jsonFlag)
    .addHelpText('after', `\nExample:\n  zmatch-native ${name} my-run`);
}

/** One path may be a run; several are tables. */
export function sourceOf(paths: string[]): string | string[] {
  return paths.length === 1 ? (paths[0] as string) : paths;
}
