import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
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
