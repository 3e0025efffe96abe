import { formatDuration } from '../base/format.js';
import type { SweepOptions } from '../plan/plan.js';
import { jsonFlag, threadsFlag } from './flags.js';
import { runInterruptibly } from './interruptible.js';
import { printJson, printLines, say } from './output.js';
import { commandWithGrid } from './sweep-flags.js';

const HELP = `
A list is 1,2,5, or start:stop:step with both ends included, or a mix.
The same command resumes its run, and more samples or points extend it.

Example:
  zmatch-native sweep --users 500,2000,5000,2e4 --samples 200 --out my-run
  zmatch-native sweep --method threshold --gamma 0.85,0.9 --samples 100
  zmatch-native sweep --ensemble choice -k 3 -z 1 --gamma 1 --eta auto --samples 50`;

export const command = commandWithGrid('sweep')
  .addOption(threadsFlag)
  .option('--shard <i/n>', 'compute only share i of n, counted from 0')
  .option('--out <folder>', 'the run folder (default: one in zmatch-runs)')
  .option('--no-report', 'skip the fits and the report')
  .addOption(jsonFlag)
  .addHelpText('after', HELP)
  .action(async ({ json, report, ...options }) => {
    const start = performance.now();
    const [{ planSweep }, { runPlan }, { defaultFolder }, { sweepLines, reusedSamples }] =
      await Promise.all([
        import('../plan/plan.js'),
        import('../sweep/sweep.js'),
        import('../run/default-folder.js'),
        import('./sweep-output.js'),
      ]);
    const plan = planSweep(options as SweepOptions);
    const out = plan.out ?? defaultFolder(plan);
    const result = await runInterruptibly((controls) => runPlan({ ...plan, out }, controls));

    const { method, points, thresholds, computedSamples, hasResults } = result;
    if (json) printJson(method === 'grid' ? { points } : { points, thresholds });
    else printLines(sweepLines(plan, result));
    const time = formatDuration((performance.now() - start) / 1000);
    const reused = reusedSamples(plan, result);
    say(`Computed ${computedSamples} samples in ${time}${reused ? `, and reused ${reused}` : ''}.`);
    const state = hasResults
      ? 'the numbers are in its results.csv'
      : "it lacks other shards' samples";
    say(`Run folder: ${out} (${state})`);
    if (!report || !hasResults) return;
    const { analyzeAndReport } = await import('./sweep-report.js');
    await analyzeAndReport(out, json ? (lines) => lines.forEach(say) : printLines);
  });
