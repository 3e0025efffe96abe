import { Command } from '@commander-js/extra-typings';
import { alignColumns } from '../../base/format.js';
import { describeStuck } from '../../cluster/pending.js';
import type { RunStatus } from '../../cluster/status.js';
import { methodOf } from '../../methods/list.js';
import { allBut, cellsOf, shownIn, symbolOf, varying } from '../../model/point.js';
import { jsonFlag } from '../flags.js';
import { note, printJson, printLines } from '../output.js';

/** The heading, and a row for each curve along k. */
function curveRows(run: RunStatus): string[][] {
  const place = shownIn(run.points, allBut('k'));
  const rows = varying(run.points, 'k').map((curve) => {
    const counted = methodOf(run).coversEveryK ? curve.slice(0, 1) : curve;
    const total = (name: 'samplesDone' | 'samplesWanted'): number =>
      counted.reduce((sum, point) => sum + point[name], 0);
    const counts = `${total('samplesDone')} of ${total('samplesWanted')}`;
    return [...cellsOf(curve[0] as object, place), String(curve.length), counts];
  });
  return [[...place.map(symbolOf), 'points', 'samples'], ...rows];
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
  return [
    `Ensemble ${run.ensemble}, ${methodOf(run).perGamma?.samples ?? `γ = ${run.gamma}`}, seed ${run.seed}`,
    '',
    ...alignColumns(curveRows(run)),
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
