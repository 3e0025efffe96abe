import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { report, status, submit, sweep } from '../../src/index.js';
import { mockSlurm, runTwoShards, SMALL } from '../slurm.js';
import { cli, cliJson, failure, resultsIn, scratch, until } from '../support.js';

const AWKWARD = `it's a "run" $HOME %j \`x\``;

async function resultsOf(options) {
  const out = join(scratch(), 'run');
  await sweep({ ...options, out });
  return resultsIn(out);
}

describe.skipIf(process.platform === 'win32')('without a cluster', () => {
  test('a dry run writes nothing, and its scripts make the run', async () => {
    const out = join(scratch(), `${AWKWARD} \\\n#SBATCH`);
    const options = { ensemble: 'choice', ...SMALL, gamma: 0.8 };
    mockSlurm({});
    const { jobs } = await submit({ ...options, jobs: 2, out, dryRun: true });
    await expect(submit({ jobs: 2, out })).rejects.toEqual(failure('io', /not on the PATH/));
    expect(existsSync(out)).toBe(false);
    vi.unstubAllEnvs();
    for (const folder of ['slurm', 'run.locks']) mkdirSync(join(out, folder), { recursive: true });
    runTwoShards(jobs);
    expect(resultsIn(out)).toBe(await resultsOf(options));
    expect(readFileSync(join(out, 'slurm', 'shard-7_1.log'), 'utf8')).toMatch(/only shard 1\/2/);
  });

  const CLUSTER = { scontrol: "echo 'MaxArraySize = 100'", sinfo: 'echo 9000', squeue: '' };

  test('a sweep that sbatch refuses is not asked of the run', async () => {
    const out = scratch();
    mockSlurm({ ...CLUSTER, sbatch: 'read -r script; echo no such partition >&2; exit 1' });
    await expect(submit({ ...SMALL, seed: 2, jobs: 2, out })).rejects.toEqual(
      failure('io', /sbatch failed: no such partition/),
    );
    await sweep({ ...SMALL, out });
    expect((await status(out)).complete).toBe(true);
  });

  test('new rows need the report job, whose failure leaves the run incomplete', async () => {
    const options = { ...SMALL, method: 'threshold', out: scratch() };
    await sweep(options);
    await report(options.out);
    mockSlurm({ ...CLUSTER, sbatch: 'echo 5' });
    const more = { jobs: 2, wait: true, sbatch: ['--mem=3G'] };
    expect(await submit({ ...options, ...more })).toMatchObject({ jobs: [], complete: true });
    expect(await submit({ ...options, ...more, k: 2.4 })).toMatchObject({
      jobs: [{ name: 'report.sh', script: expect.stringContaining('--mem=3072M') }],
      complete: false,
    });
  });

  test.each([
    [{}, [], /--cpus-per-task=1\n#SBATCH --mem=2\d\dM/, []],
    [{ users: 1e7 }, ['-c4'], /--cpus-per-task=4\n#SBATCH --mem=\d{4}M/, []],
    [
      { threads: 2 },
      ['--mem-per-cpu', '1G', '-p', 'long'],
      /=2\n#SBATCH --open/,
      ['-p', 'long', '--mem-per-cpu=1G'],
    ],
    [
      {},
      ['--exclusive', '--array=%5'],
      /=0-1%5\n.*--mem-per-cpu=2\d\dM.*CPUS_ON_NODE/s,
      ['--exclusive'],
    ],
    [{}, ['--dep', 'afterok:7', '--arr=%5'], /--array=0-1%5\n/, ['--dependency=afterok:7']],
    [{}, ['-d', 'afterok:7'], /--array=0-1\n/, ['--dependency=afterok:7']],
  ])('%o with %j asks for its resources', async (more, sbatch, script, options) => {
    mockSlurm({});
    const { jobs } = await submit({
      ...SMALL,
      ...more,
      sbatch,
      jobs: 2,
      out: scratch(),
      dryRun: true,
    });
    expect(jobs[0].script).toMatch(script);
    expect(jobs[0].options.slice(1)).toEqual(options);
  });

  test('the limits of the site shape the arrays', async () => {
    mockSlurm({
      scontrol: "echo 'MaxArraySize = 100'; echo 'SchedulerParameters = max_array_tasks=4'",
      sinfo: 'echo 1',
    });
    const { jobs, notes } = await submit({ ...SMALL, jobs: 9, out: scratch(), dryRun: true });
    const arrays = jobs.map(({ script }) => /--array=(.*)/.exec(script)?.[1]);
    expect(arrays).toEqual(['0-3', '0-3', '0', undefined]);
    expect(jobs.filter(({ script }) => script.includes('--mem'))).toEqual([]);
    expect(notes).toEqual([expect.stringMatching(/declare no memory/)]);
  });

  test.each([
    [{ sbatch: ['--array=1-3'] }, /^sbatch option --array takes only a limit/],
    [{ sbatch: ['--quiet'] }, /^sbatch options cannot include --quiet/],
    [{ sbatch: ['--test'] }, /^sbatch options cannot include --test-only/],
    [{ sbatch: ['job.sh'] }, /^sbatch options have 'job.sh' in place of an option/],
    [{ sbatch: ['-c', '2'], threads: 3 }, /^threads 3 contradicts/],
    [{ jobs: 0 }, /^jobs must be/],
    [{ shard: '0/2' }, /^shard is not an option/],
  ])('%o is refused', async (more, message) => {
    const options = { jobs: 2, out: scratch(), dryRun: true, ...more };
    await expect(submit(options)).rejects.toEqual(failure('invalid-option', message));
  });
});

// Stops that shard at its first samples, so that it cannot finish before it is cancelled.
const FREEZE_SHARD_1 = `
  const fs = require('node:fs');
  const samples = process.argv[process.argv.indexOf('--out') + 1] + '/samples';
  const timer = process.argv.includes('1/4') && setInterval(() => {
    if (!fs.existsSync(samples)) return;
    clearInterval(timer);
    fs.writeFileSync(__filename + '.frozen', '');
    process.kill(process.pid, 'SIGSTOP');
  }, 1).unref();`;

const slurm = (command, ...args) => execFileSync(command, args, { encoding: 'utf8' }).trim();

// `.ci/slurm npm test` starts one. A cluster that merely happens to be there gets no jobs.
test.skipIf(!process.env.ZMATCH_TEST_SLURM)(
  'on Slurm, a second submit mends a cancelled task',
  async () => {
    const out = join(scratch(), AWKWARD);
    const options = { users: 3000, k: [2.3, 2.5], samples: 8000 };
    const hook = join(scratch(), 'freeze.cjs');
    writeFileSync(hook, FREEZE_SHARD_1);
    const sbatch = ['--hold', '--time', '5', `--export=ALL,NODE_OPTIONS=--require=${hook}`];
    const first = await submit({ ...options, jobs: 4, out, sbatch });
    const [low, high, last] = first.jobs.map(({ id }) => id);
    expect(slurm('squeue', '-h', '-j', `${low}_0`, '-o', '%l %m %c')).toMatch(/^5:00 \d{3}M 1$/);
    expect(await status(out)).toMatchObject({ samplesDone: 0, samplesWanted: 16_000 });

    slurm('scontrol', 'release', `${low}_1`);
    await until(() => existsSync(`${hook}.frozen`));
    slurm('scancel', `${low}_1`);
    slurm('scontrol', 'release', `${low}_0,${low}_2,${high},${last}`);
    while (slurm('squeue', '-h') !== '') await sleep(200);
    const { samplesDone } = await status(out);
    expect([samplesDone > 12_000, samplesDone < 16_000]).toEqual([true, true]);
    expect(readFileSync(join(out, 'analysis.json'), 'utf8')).toMatch(/the run is unfinished/);

    const line = [
      'submit',
      ...'--users 3000 -k 2.3,2.5 --samples 8000 --jobs 4 --wait --out'.split(' '),
      out,
    ];
    expect(cliJson(line)).toMatchObject({ shards: [1], complete: true });
    expect(resultsIn(out)).toBe(await resultsOf(options));
    expect(readFileSync(join(out, 'report.html'), 'utf8')).not.toMatch(/unfinished/);
    const logs = readdirSync(join(out, 'slurm'))
      .filter((name) => name.endsWith('_1.log'))
      .map((name) => readFileSync(join(out, 'slurm', name), 'utf8'));
    expect(logs.join()).toContain(`Computed ${16_000 - samplesDone} samples`);
    expect(cliJson(line)).toMatchObject({ jobs: [], complete: true });
  },
  400_000,
);

describe.skipIf(!process.env.ZMATCH_TEST_SLURM)('on Slurm, in a partition with a limit', () => {
  test.each([
    ['node-limit', '--exclusive'],
    ['cpu-limit', '--exclusive'],
    ['cpu-limit', '--mem-per-cpu=900M'],
  ])('%s lets a sweep with %s finish', async (partition, option) => {
    const options = { ...SMALL, jobs: 1, out: scratch(), sbatch: ['-p', partition, option] };
    expect(await submit({ ...options, wait: true })).toMatchObject({ complete: true });
  });

  test('a job that asks for too much time is named everywhere, until it is cancelled', async () => {
    const options = { ...SMALL, jobs: 2, out: scratch() };
    const tooLong = { ...options, sbatch: ['-p', 'brief', '--time=20'], wait: true };
    const stuck = failure('io', /^job \d+ can never start \(Partition\w+\); run scancel/);
    await expect(submit(tooLong)).rejects.toEqual(stuck);
    await expect(submit(options)).rejects.toEqual(stuck);

    // Until its scheduler has seen the job, Slurm gives a general reason.
    await until(async () => (await status(options.out)).jobs[0].reason !== 'PartitionConfig');
    const { jobs } = await status(options.out);
    expect(jobs).toMatchObject([{ reason: 'PartitionTimeLimit', stuck: true }, {}]);
    const { stdout, stderr } = cli(['status', options.out]);
    expect(stdout).toMatch(/PENDING +PartitionTimeLimit/);
    slurm(.../scancel [\d ]+/.exec(stderr)[0].split(' '));
    await until(async () => (await status(options.out)).jobs.length === 0);
    expect(await submit({ ...options, wait: true })).toMatchObject({ complete: true });
  });
});
