// `submit` on sites with rules of their own. The messages are in Slurm's words.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { status, submit } from '../../src/index.js';
import { mockSlurm, SMALL } from '../slurm.js';
import { cli, failure, scratch } from '../support.js';

/** A cluster whose jobs stay in the queue. `filter` is shell code that sbatch runs first. */
function cluster({ filter = '', config = '', reason = 'Priority', ...commands } = {}) {
  const [state, out] = [scratch(), join(scratch(), 'run')];
  const [queue, calls] = ['queue', 'calls'].map((name) => join(state, name));
  for (const file of [queue, calls]) writeFileSync(file, '');
  mockSlurm({
    scontrol: `echo 'ClusterName = home'; echo 'MaxArraySize = 4'; echo '${config}'`,
    sinfo: 'echo 9000',
    squeue: `while read -r row; do echo "$row"; done < '${queue}'`,
    sbatch: `
      for path; do :; done
      script=; while read -r line; do script="$script $line"; done < "$path"
      id=1; while read -r _; do id=$((id + 1)); done < '${calls}'
      queued=0; while read -r _; do queued=$((queued + 1)); done < '${queue}'
      ${filter}
      case "$*" in *--dependency*) why=Dependency ;; *) why='${reason}' ;; esac
      echo "$*" >> '${calls}'; echo "$id PENDING main $why" >> '${queue}'; echo "$id"`,
    ...commands,
  });
  return {
    out,
    submit: (more, controls) => submit({ ...SMALL, jobs: 2, out, ...more }, controls),
    setQueue: (...rows) => writeFileSync(queue, rows.map((row) => `${row}\n`).join('')),
    submitted: () => readFileSync(calls, 'utf8').match(/[\w-]+(?=\.sh$)/gm) ?? [],
  };
}

const memoryOf = ({ jobs }) =>
  jobs.map(({ script, options }) => `${script} ${options.join(' ')}`.match(/--mem\S*/g)?.join());
const refuse = (text) => `{ echo "sbatch: error: ${text}" >&2; exit 1; }`;
const estimate = (option) => expect.stringMatching(new RegExp(`^${option}=\\d{3}M$`));

describe.skipIf(process.platform === 'win32')('a site', () => {
  const DENIED = 'echo "slurm_load_node: Access/permission denied" >&2; exit 1';

  test.each([
    [DENIED, 'SelectTypeParameters = CR_CORE_MEMORY', estimate('--mem')],
    [DENIED, 'SelectTypeParameters = CR_CPU', undefined],
    ['', 'SelectTypeParameters = CR_CPU_MEMORY', estimate('--mem')],
  ])('that hides its nodes (%s) takes jobs, with %s', async (sinfo, config, memory) => {
    expect(memoryOf(await cluster({ sinfo, config }).submit())).toEqual([memory, memory]);
  });

  test('with many CPUs and little memory takes a job for a whole node', async () => {
    const site = cluster({ sinfo: "echo '64000 16'; echo '128000 128'" });
    const memory = memoryOf(await site.submit({ users: 1e8, sbatch: ['--exclusive'] }));
    expect(memory[0]).toBe('--mem-per-cpu=900M');
  });

  describe('that forbids --mem', () => {
    const filter = `case "$script $*" in *--mem=*) ${refuse('--mem is not allowed')} ;; esac`;

    test.each([
      [{ sbatch: ['--mem-per-cpu=2G'] }, ['--mem-per-cpu=2G', '--mem-per-cpu=2048M']],
      [{ sbatch: ['--mem-per-c', '300'] }, ['--mem-per-cpu=300', estimate('--mem-per-cpu')]],
      [{ mem: false }, [undefined, undefined]],
    ])('takes %j', async (more, memory) => {
      expect(memoryOf(await cluster({ filter }).submit(more))).toEqual(memory);
    });

    test("takes the environment's memory for each CPU", async () => {
      const site = cluster({ filter: `${filter}; [ -z "$SBATCH_MEM_PER_CPU" ] || exit 1` });
      vi.stubEnv('SBATCH_MEM_PER_CPU', '1G');
      expect(memoryOf(await site.submit())).toEqual(['--mem-per-cpu=1G', '--mem-per-cpu=1024M']);
    });

    test('gets advice that works', () => {
      const site = cluster({ filter });
      const line = ['submit', '--users', '100', '--jobs', '2', '--out', site.out];
      expect(cli(line)).toMatchObject({ status: 1, stderr: expect.stringMatching(/--no-mem/) });
      expect(cli([...line, '--no-mem'])).toMatchObject({ status: 0 });
      expect(site.submitted()).toEqual(['shards-from-0', 'report']);
    });

    test('gets the array once, however often it refuses the report job', async () => {
      const site = cluster({ filter });
      for (let attempt = 0; attempt < 3; attempt++) {
        await expect(site.submit({ sbatch: ['--exclusive'] })).rejects.toEqual(
          failure('io', /--mem is not allowed.*--no-mem.*job 1 is in the queue/),
        );
      }
      const { jobs } = await site.submit({ sbatch: ['--exclusive'], mem: false });
      expect(jobs[0].options).toContain('--dependency=afterany:1');
      expect(site.submitted()).toEqual(['shards-from-0', 'report']);
    });
  });

  describe('that limits the jobs in the queue', () => {
    const upTo = (most) =>
      `[ $queued -lt ${most} ] || ${refuse('QOSMaxSubmitJobPerUserLimit\nsbatch: error: Batch job submission failed: Job violates accounting/QOS policy')}`;

    test('takes the rest once there is room', async () => {
      const site = cluster({ filter: upTo(2) });
      const full = failure('io', /allows you no more; once some tasks have ended, the same submit/);
      await expect(site.submit({ jobs: 12 })).rejects.toEqual(full);
      await expect(site.submit({ jobs: 12 })).rejects.toEqual(full);
      expect(site.submitted()).toEqual(['shards-from-0', 'shards-from-4']);

      const roomy = cluster();
      roomy.setQueue('1 RUNNING main None', '2 PENDING main Priority');
      const { jobs } = await roomy.submit({ jobs: 12, out: site.out, dryRun: true });
      expect(jobs.map(({ name, options }) => [name, ...options.slice(1)])).toEqual([
        ['shards-from-8.sh'],
        ['report.sh', '--dependency=afterany:1:2:<shards-from-8.sh>'],
      ]);
    });

    test('asks for fewer jobs if not even the array fits', async () => {
      await expect(cluster({ filter: upTo(0) }).submit()).rejects.toEqual(
        failure('io', /lower --jobs/),
      );
    });
  });

  test.each([
    ['a whole submission', {}, ''],
    ['another sweep', { samples: 20 }, `case $path in *report.sh) [ $id != 2 ] || exit 1 ;; esac`],
  ])('queues a second submit behind %s', async (_, more, filter) => {
    const site = cluster({ filter });
    await site.submit().catch(() => {});
    const { jobs } = await site.submit(more);
    expect(jobs.map(({ name }) => name)).toEqual(['shards-from-0.sh', 'report.sh']);
    expect(jobs[0].options.at(-1)).toMatch(/^--dependency=afterany:1\b/);
  });

  test('is waited for, if the run noted only the ids of its jobs', async () => {
    const site = cluster();
    await site.submit();
    writeFileSync(join(site.out, 'slurm', 'job-ids.txt'), '1\n2\n');
    expect((await site.submit()).jobs[0].options.at(-1)).toBe('--dependency=afterany:1:2');
  });

  test.each([
    'PartitionTimeLimit',
    'MaxMemPerLimit',
    'DependencyNeverSatisfied',
    'QOSMaxWallDurationPerJobLimit',
    'AssocMaxMemPerNode',
  ])('where a job waits with %s is told to cancel it', async (reason) => {
    const site = cluster({ reason });
    const advice = new RegExp(`^job 1 can never start \\(${reason}\\); run scancel 1 2,`);
    expect((await site.submit()).notes).toEqual([expect.stringMatching(advice)]);
    await expect(site.submit({ wait: true })).rejects.toEqual(failure('io', advice));
    expect(site.submitted()).toHaveLength(2);
    expect((await status(site.out)).jobs).toEqual([
      { id: '1', state: 'PENDING', reason, stuck: true },
      { id: '2', state: 'PENDING', reason: 'Dependency', stuck: false },
    ]);
  });

  test.each([
    'main JobHeldUser',
    'main QOSMaxJobsPerUserLimit',
    'main ReqNodeNotAvail, Reserved for maintenance',
    'brief,main PartitionTimeLimit',
  ])('where a job waits in %s is waited for, with one note', async (row) => {
    const site = cluster();
    const onNote = (note) => {
      if (note.startsWith('waiting')) site.setQueue(`1 PENDING ${row}`);
      if (note.includes('for now')) site.setQueue();
    };
    const { notes } = await site.submit({ wait: true }, { onNote });
    expect(notes.slice(1)).toEqual([`job 1 does not start for now (${row.replace(/\S+ /, '')})`]);
  });

  test('that does not answer leaves status the rest to tell', async () => {
    const site = cluster();
    await site.submit();
    mockSlurm({});
    expect(await status(site.out)).toMatchObject({ samplesWanted: 48, jobs: null });
  });

  test('has its warnings passed on, once', async () => {
    const warning = 'sbatch: warning: no time limit given, so it is 10 minutes';
    const site = cluster({ filter: `echo '${warning}' >&2; echo 'Billing account 7'` });
    expect((await site.submit()).notes).toEqual([warning, 'Billing account 7']);
  });

  describe('with several clusters', () => {
    test.each([['--cluster=far'], ['--cluster', 'far'], ['--clusters=far'], ['-Mfar']])(
      'refuses %s, and names the way',
      async (...sbatch) => {
        await expect(cluster().submit({ sbatch })).rejects.toEqual(
          failure('invalid-option', /cannot include -.*set SLURM_CLUSTERS/),
        );
      },
    );

    test.each([
      ['SBATCH_CLUSTERS', 'far', /^SBATCH_CLUSTERS is far.*set SLURM_CLUSTERS/],
      ['SLURM_CLUSTERS', 'far,home', /need one cluster/],
    ])('refuses %s=%s', async (name, value, message) => {
      const site = cluster();
      vi.stubEnv(name, value);
      await expect(site.submit()).rejects.toEqual(failure('invalid-option', message));
      expect(site.submitted()).toEqual([]);
    });

    test('takes its own name, and hands SLURM_CLUSTERS on', async () => {
      const site = cluster({ filter: '[ "$SLURM_CLUSTERS" = home ] || exit 1' });
      vi.stubEnv('SBATCH_CLUSTERS', 'home');
      vi.stubEnv('SLURM_CLUSTERS', 'home');
      const { jobs } = await site.submit({ sbatch: ['--cluster-constraint=fast'] });
      expect(jobs.map(({ id }) => id)).toEqual(['1', '2']);
    });
  });
});
