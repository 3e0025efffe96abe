import { commandWithGrid, typedOf } from '../sweeps/flags.js';
import { runSweep, withRunFlags } from '../sweeps/run.js';

const HELP = `
It is sweep --method tails, and submit takes that too.
The same command resumes its run, and more chains or points extend it.

Example:
  zmatch-native tails --users 40,80 -k 2.4 --depth 20 --samples 8 --out my-tails`;

export const command = withRunFlags(commandWithGrid('tails', 'tails'))
  .addHelpText('after', HELP)
  .action(async ({ json, report, ...options }, parsed) => {
    const { asSweep } = await import('../../sweep/tails.js');
    await runSweep(asSweep(typedOf(options, parsed)), { json, report });
  });
