import { Command, Option } from '@commander-js/extra-typings';
import type { AnalyzeOptions } from '../../analysis/analyze.js';
import { CONTROLS } from '../../model/lines.js';
import { jsonFlag, runGammaFlag, sizesFlag, windowFlag } from '../flags.js';

const alongFlag = new Option(
  '--along <name>',
  'the control parameter (default: the one with more values)',
).choices(CONTROLS);

/** A command with a run and the flags for its fits, which `analyze` and `report` share. */
export function commandWithRun(
  name: string,
): Command<[string], Readonly<AnalyzeOptions> & { json?: true }> {
  return new Command(name)
    .argument('<run>', 'the run folder')
    .addOption(runGammaFlag)
    .addOption(alongFlag)
    .addOption(sizesFlag)
    .addOption(windowFlag)
    .addOption(jsonFlag)
    .addHelpText('after', `\nExample:\n  zmatch-native ${name} my-run`);
}
