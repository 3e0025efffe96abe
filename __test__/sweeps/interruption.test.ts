import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { status, sweep } from '../../src/index.js';
import { BIN, cli, cliJson, resultsIn, scratch, snapshot, startCli, until } from '../support.js';

const SWEEP = 'sweep --users 2000 -k 2.3,2.5 --samples 5000 --out run';
const ENDLESS = SWEEP.replace('5000', '5e6');

async function samplesIn(run) {
  return existsSync(join(run, 'run.json')) ? (await status(run)).samplesDone : 0;
}

const { points } = await sweep({ users: 2000, k: [2.3, 2.5], samples: 5000 });

describe.skipIf(process.platform === 'win32')('a sweep that is stopped', () => {
  test.each([
    ['SIGINT', { status: 130, stderr: expect.stringMatching(/Interrupted.*resumes/) }],
    ['SIGTERM', { status: 143 }],
    ['SIGKILL', { signal: 'SIGKILL' }],
  ])('by %s keeps its samples, and resumes to the same results', async (signal, outcome) => {
    const folder = scratch();
    const { child, ended } = startCli(ENDLESS, folder);
    await until(() => samplesIn(join(folder, 'run')));
    child.kill(signal);
    expect(await ended).toMatchObject(outcome);

    const stopped = cliJson('status run', folder);
    expect(stopped).toMatchObject({ complete: false, samplesWanted: 1e7, damage: [] });
    const { stdout, stderr } = cli(`${SWEEP} --json`, folder);
    expect(stderr).toMatch(/, and reused [1-9]/);
    expect(JSON.parse(stdout)).toEqual({ points });
  });

  test('by a file that cannot grow says so, and the command that status gives completes it', () => {
    const [folder, clean] = [scratch(), scratch()];
    const limited = ['-c', 'ulimit -f 16; exec "$@"', 'sh', process.execPath, BIN];
    const full = spawnSync('sh', [...limited, ...SWEEP.split(' ')], { cwd: folder });
    expect(full.status).toBe(1);
    expect(String(full.stderr)).toMatch(/^error: cannot write run.*file too large.* are kept/m);

    const [command] = cliJson('status run', folder).resume;
    expect(cliJson(command.replace('zmatch-native ', ''), folder)).toEqual({ points });
    cliJson(SWEEP, clean);
    expect(resultsIn(join(folder, 'run'))).toBe(resultsIn(join(clean, 'run')));
  });

  test('in its tracks still keeps a second writer out', async () => {
    const folder = scratch();
    const { child } = startCli(ENDLESS, folder);
    await until(() => samplesIn(join(folder, 'run')));
    child.kill('SIGSTOP');
    const names = Object.keys(snapshot(folder));
    const manifest = snapshot(folder)['run/run.json'];
    expect(cli(`${SWEEP} --gamma 0.5`, folder)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^error: another sweep is writing to run/),
    });
    expect(Object.keys(snapshot(folder))).toEqual(names);
    expect(snapshot(folder)['run/run.json']).toBe(manifest);
  });
});
