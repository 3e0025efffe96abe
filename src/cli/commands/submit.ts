import { join } from 'node:path';
import { shellWord } from '../../base/command.js';
import type { Submission, SubmitOptions } from '../../cluster/submit.js';
import { jsonFlag } from '../flags.js';
import { runInterruptibly } from '../interruptible.js';
import { printJson, printLines, say } from '../output.js';
import { commandWithGrid, typedOf } from '../sweeps/flags.js';
import { parseNumber } from '../values.js';

const HELP = `
Options after -- go to sbatch. The same command again submits only what is missing.

Example:
  zmatch-native submit --users 1e5,1e6 --jobs 50 --out big-run --dry-run -- --time=1:00:00`;

function describe({ jobs, shards }: Submission, count: number, dryRun: boolean): string[] {
  if (jobs.length === 0) return ['Nothing is missing, so nothing is submitted.'];
  if (dryRun) {
    return jobs.flatMap(({ name, options, script }) => [
      `# sbatch ${[...options, name].map(shellWord).join(' ')}`,
      ...script.split('\n'),
    ]);
  }
  const arrays = jobs.slice(0, -1).map(({ id }) => id);
  return [
    ...(arrays.length > 0 ? [`Job ${arrays.join(', ')}: ${shards.length} of ${count} shards`] : []),
    `Job ${jobs.at(-1)?.id}: the results and the report`,
  ];
}

export const command = commandWithGrid('submit')
  .usage('[options] [-- sbatch options]')
  .argument('[sbatch...]')
  .requiredOption('--jobs <n>', 'the number of shards', parseNumber)
  .requiredOption('--out <folder>', 'the run folder, which the nodes must share')
  .option('--threads <n>', "each job's CPUs (default: sbatch's -c, or 1)", parseNumber)
  .option('--no-mem', 'ask for no memory, where the site forbids it')
  .option('--dry-run', 'print the scripts, and write and submit nothing')
  .option('--wait', 'wait until the jobs have ended')
  .addOption(jsonFlag)
  .addHelpText('after', HELP)
  .action(async (sbatch, { json, ...options }, parsed) => {
    const { submit } = await import('../../cluster/submit.js');
    const submission = await runInterruptibly(
      ({ signal, onNote }) =>
        submit({ ...typedOf(options, parsed), sbatch } as SubmitOptions, { signal, onNote }),
      'Any jobs that were submitted go on; scancel stops them.',
    );
    if (json) printJson(submission);
    else printLines(describe(submission, options.jobs, options.dryRun ?? false));
    if (submission.complete === false) {
      const logs = join(options.out, 'slurm');
      say(
        `error: the jobs have ended, but samples or the report are missing; see the logs in ${logs}, and submit again`,
      );
      process.exitCode = 1;
    } else if (!options.dryRun) {
      say(
        `Run folder: ${options.out} (${submission.complete ? 'complete' : 'status shows its progress'})`,
      );
    }
  });
