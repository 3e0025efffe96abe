import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyze, sweep } from '../src/index.js';
import { BIN, ROOT, scratch } from './support.js';

const hasPandas = (python) => spawnSync(python, ['-c', 'import pandas']).status === 0;
/** One that is named is not tried first, so that `.ci/run` cannot skip the test. */
const PYTHON = process.env.ZMATCH_PYTHON || ['python3', '/usr/bin/python3'].find(hasPandas);

const PRINT_VARIABLES = `
tables = dict(points=points, results=results, density=density.reset_index(), quoted=fits[fits["quoted"]].dropna(axis=1))
rows = {name: table.to_dict("records") for name, table in tables.items()}
print(json.dumps(dict(rows, samples=len(samples), fit=fit, status=status, message=message)))`;

// On Windows, npx needs the scripts that only an installation writes.
test.skipIf(!PYTHON || process.platform === 'win32')(
  "the manual's Python program gets the library's numbers",
  async () => {
    const folder = scratch();
    mkdirSync(join(folder, 'node_modules', '.bin'), { recursive: true });
    symlinkSync(ROOT, join(folder, 'node_modules', 'zmatch-native'));
    symlinkSync(BIN, join(folder, 'node_modules', '.bin', 'zmatch-native'));
    const page = readFileSync(join(ROOT, 'docs/own/python.md'), 'utf8');
    const blocks = Array.from(page.matchAll(/```python\n(.*?)```/gs), ([, block]) => block);
    const { status, stdout, stderr, error } = spawnSync(PYTHON, ['-'], {
      ...{ input: [...blocks, PRINT_VARIABLES].join('\n'), cwd: folder, encoding: 'utf8' },
      env: { ...process.env, npm_config_offline: 'true', npm_config_update_notifier: 'false' },
    });
    expect(status, stderr || error?.message).toBe(0);
    const found = JSON.parse(stdout.trim().split('\n').at(-1));

    const run = await sweep({ users: [500, 1000, 2000], samples: 100, seed: 1 });
    const [{ scalingFit: fit }] = (await analyze(run)).transitions;
    expect(found).toEqual({
      points: run.points,
      results: run.points.map(({ skew, ...columns }) => columns),
      samples: 100 * run.points.length,
      density: run.points.map(({ users, k, capacityDensity, capacityDensityError }) => ({
        ...{ users, k, mean: expect.closeTo(capacityDensity, 12) },
        sem: expect.closeTo(capacityDensityError, 12),
      })),
      quoted: [
        expect.objectContaining({ critical: fit.kc, criticalError: fit.kcError, nu: fit.nu }),
      ],
      fit,
      status: 2,
      message: expect.stringContaining(/# (error: .*) \.\.\./.exec(page)[1]),
    });
    expect(stdout).toContain(`k_c = ${fit.kc.toFixed(3)} +- ${fit.kcError.toFixed(3)}`);
  },
);
