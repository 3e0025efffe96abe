import type { SweepOptions } from '../../plan/plan.js';
import { commandWithGrid, typedOf } from '../sweeps/flags.js';
import { runSweep, withRunFlags } from '../sweeps/run.js';

const HELP = `
A list is 1,2,5, or start:stop:step with both ends included, or a mix.
The same command resumes its run, and more samples or points extend it.

Example:
  zmatch-native sweep --users 500,2000,8000,32000 --samples 200 --out my-run
  zmatch-native sweep --resume my-run
  zmatch-native sweep --method threshold --gamma 0.85,0.9 --samples 100
  zmatch-native sweep --ensemble choice -k 3 -z 1 --gamma 1 --eta auto --samples 50
  zmatch-native sweep --ensemble geometric --dimension 1,2 --method threshold --samples 20
  zmatch-native sweep --model examples/ring.mjs --set reach=5,20 --users 500,1000 --samples 20`;

export const command = withRunFlags(commandWithGrid('sweep'))
  .addHelpText('after', HELP)
  .action(({ json, report, ...options }, parsed) =>
    runSweep(typedOf(options, parsed) as SweepOptions, { json, report }),
  );
