import { counted, formatDuration } from '../../base/format.js';
import { methodOf } from '../../methods/list.js';
import type { Plan, SweepOptions } from '../../plan/plan.js';
import { jsonFlag, threadsFlag } from '../flags.js';
import { runInterruptibly } from '../interruptible.js';
import { printJson, printLines, say } from '../output.js';
import { commandWithGrid, typedOf } from '../sweeps/flags.js';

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

/** From this size on, a pilot takes long enough to need a word. */
const SLOW_PILOT = 100_000;

export const command = commandWithGrid('sweep')
  .addOption(threadsFlag)
  .option('--shard <i/n>', 'compute only share i of n, counted from 0')
  .option('--out <folder>', 'the run folder (default: one in zmatch-runs)')
  .option('--resume <run>', 'complete a run with its own flags; --samples extends it')
  .option('--no-report', 'skip the fits and the report')
  .addOption(jsonFlag)
  .addHelpText('after', HELP)
  .action(async ({ json, report, ...options }, parsed) => {
    const start = performance.now();
    const [{ plansOf, runPlans }, { defaultFolder }, { sweepLines, reusedSamples }] =
      await Promise.all([
        import('../../sweep/sweep.js'),
        import('../../run/default-folder.js'),
        import('../sweeps/output.js'),
      ]);
    const onPilot = (users: number): void => {
      if (users >= SLOW_PILOT) say(`A pilot looks for the transition of N = ${users}.`);
    };
    const plans = await runInterruptibly(
      ({ signal, onNote }) =>
        plansOf(typedOf(options, parsed) as SweepOptions, { signal, onPilot, onNote }),
      'The sweep had not started.',
    );
    const plan = plans.at(-1) as Plan;
    const out = plan.out ?? defaultFolder(plan);
    const result = await runInterruptibly((controls) =>
      runPlans(
        plans.map((its) => ({ ...its, out })),
        controls,
      ),
    );

    const { points, thresholds, original, originals, computedSamples, hasResults } = result;
    if (json)
      printJson(
        methodOf(result).coversEveryK ? { points, thresholds } : { points, original, originals },
      );
    else printLines(sweepLines(plans, result));
    const time = formatDuration((performance.now() - start) / 1000);
    const reused = reusedSamples(plans, result);
    say(
      `Computed ${counted(computedSamples, 'sample')} in ${time}${reused ? `, and reused ${reused}` : ''}.`,
    );
    const state = hasResults
      ? 'the numbers are in its results.csv'
      : "it lacks other shards' samples";
    say(`Run folder: ${out} (${state})`);
    if (!report || !hasResults) return;
    const { analyzeAndReport } = await import('../sweeps/report.js');
    await analyzeAndReport(out, json ? (lines) => lines.forEach(say) : printLines);
  });
