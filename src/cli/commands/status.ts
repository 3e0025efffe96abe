import { Command } from '@commander-js/extra-typings';
import { alignColumns } from '../../base/format.js';
import { groupBy } from '../../base/group-by.js';
import { describeStuck } from '../../cluster/pending.js';
import type { RunStatus } from '../../cluster/status.js';
import { jsonFlag } from '../flags.js';
import { note, printJson, printLines } from '../output.js';

/** A row for each curve along k. */
function curveRows({ points, method }: RunStatus): string[][] {
  const curves = groupBy(points, ({ eta, z, gamma, users }) => `${eta} ${z} ${gamma} ${users}`);
  return curves.map((curve) => {
    const counted = method === 'grid' ? curve : curve.slice(0, 1);
    const total = (name: 'samplesDone' | 'samplesWanted'): number =>
      counted.reduce((sum, point) => sum + point[name], 0);
    const { eta, z, gamma = [], users } = curve[0] as RunStatus['points'][number];
    const counts = `${total('samplesDone')} of ${total('samplesWanted')}`;
    return [eta, z, gamma, users, curve.length, counts].flat().map(String);
  });
}

export function describeProgress(run: RunStatus): string[] {
  return [
    run.complete
      ? `Complete: ${run.samplesDone} samples.`
      : `Unfinished: ${run.samplesDone} of ${run.samplesWanted} samples. To resume:`,
    ...run.resume.map((command) => `  ${command}`),
  ];
}

function describeJobs({ jobs }: RunStatus): string[] {
  if (!jobs?.length) return [];
  const rows = jobs.map(({ id, state, reason }) => [id, state, reason ?? '']);
  return [...alignColumns([['Slurm job', 'state', 'reason'], ...rows]), ''];
}

function describe(run: RunStatus): string[] {
  const onGrid = run.method === 'grid';
  return [
    `Ensemble ${run.ensemble}, ${onGrid ? `γ = ${run.gamma}` : 'thresholds'}, seed ${run.seed}`,
    '',
    ...alignColumns([
      ['η', 'z', ...(onGrid ? [] : ['γ']), 'N', 'points', 'samples'],
      ...curveRows(run),
    ]),
    '',
    ...describeJobs(run),
    ...describeProgress(run),
  ];
}

export const command = new Command('status')
  .argument('<run>', 'the run folder')
  .addOption(jsonFlag)
  .addHelpText('after', '\nExample:\n  zmatch-native status my-run')
  .action(async (folder, { json }) => {
    const [{ status }, { describeDamage }] = await Promise.all([
      import('../../cluster/status.js'),
      import('../../run/damage.js'),
    ]);
    const run = await status(folder);
    if (json) printJson(run);
    else printLines(describe(run));
    const stuck = describeStuck(run.jobs ?? []);
    if (stuck !== undefined) note(stuck);
    describeDamage(folder, run.damage).forEach(note);
    if (run.damage.length > 0 && !run.complete) process.exitCode = 1;
  });
