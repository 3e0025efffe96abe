/** What `sweep` and `tails` share: the flags of a run, and computing it. */

import type { Command } from '@commander-js/extra-typings';
import { counted, formatDuration } from '../../base/format.js';
import { methodOf } from '../../methods/list.js';
import type { Plan, SweepOptions } from '../../plan/plan.js';
import { jsonFlag, threadsFlag } from '../flags.js';
import { runInterruptibly } from '../interruptible.js';
import { printJson, printLines, say } from '../output.js';

/** From this size on, a pilot takes long enough to need a word. */
const SLOW_PILOT = 100_000;

type Output = { json?: true | undefined; report: boolean };

export function withRunFlags(command: Command): Command<[], Output> {
  return command
    .addOption(threadsFlag)
    .option('--shard <i/n>', 'compute only share i of n, counted from 0')
    .option('--out <folder>', 'the run folder (default: one in zmatch-runs)')
    .option('--resume <run>', 'complete a run with its own flags; --samples extends it')
    .option('--no-report', 'skip the fits and the report')
    .addOption(jsonFlag) as object as Command<[], Output>;
}

export async function runSweep(options: SweepOptions, { json, report }: Output): Promise<void> {
  const start = performance.now();
  const [{ plansOf, runPlans }, { defaultFolder }, { sweepLines, reusedSamples }] =
    await Promise.all([
      import('../../sweep/sweep.js'),
      import('../../run/default-folder.js'),
      import('./output.js'),
    ]);
  const onPilot = (users: number): void => {
    if (users >= SLOW_PILOT) say(`A pilot looks for the transition of N = ${users}.`);
  };
  const plans = await runInterruptibly(
    ({ signal, onNote }) => plansOf(options, { signal, onPilot, onNote }),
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

  const { computedSamples, hasResults } = result;
  if (json)
    printJson(
      Object.fromEntries(
        methodOf(result).printed.map((name) => [name, { distributions: [], ...result }[name]]),
      ),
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
  const { analyzeAndReport } = await import('./report.js');
  await analyzeAndReport(out, json ? (lines) => lines.forEach(say) : printLines);
}
