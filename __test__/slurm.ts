import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { scratch } from './support.js';

export const SMALL = { users: [100, 200], k: [2.2, 2.6], samples: 12 };

/** Leaves nothing on the PATH but these shell scripts. */
export function mockSlurm(commands) {
  const folder = join(scratch(), 'bin');
  mkdirSync(folder);
  for (const [name, text] of Object.entries(commands)) {
    writeFileSync(join(folder, name), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  }
  vi.stubEnv('PATH', folder);
  onTestFinished(() => void vi.unstubAllEnvs());
}

/** Runs an array of two tasks, the last first, and then the job that reports. */
export function runTwoShards([array, report]) {
  for (const [{ script }, task] of [
    [array, '1'],
    [array, '0'],
    [report, ''],
  ]) {
    const ids = { SLURM_ARRAY_TASK_ID: task, SLURM_ARRAY_JOB_ID: '7', SLURM_JOB_ID: '8' };
    const env = { ...process.env, ...ids };
    const ran = spawnSync('sh', { input: script, env, encoding: 'utf8' });
    expect(ran.status, ran.stderr).toBe(0);
  }
}
