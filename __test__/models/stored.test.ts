import { createHash } from 'node:crypto';
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { submit, sweep } from '../../src/index.js';
import { mockSlurm, runTwoShards } from '../slurm.js';
import { cli, failure, resultsIn, scratch, snapshot } from '../support.js';
import { modelOf, TINY } from './support.js';

const MEASURE = 'export const measure = ({ random }) => ({ heads: random() < 0.5 });';

test('a run keeps its model, and no command runs that unless it is named', async () => {
  const mark = join(scratch(), 'ran');
  const source = `import { writeFileSync } from 'node:fs';\nwriteFileSync(${JSON.stringify(mark)}, '');\n${MEASURE}`;
  const { model, out } = modelOf(source);
  await sweep({ ...TINY, model, out });
  expect(readFileSync(join(out, 'model.mjs'), 'utf8')).toBe(source);
  expect(JSON.parse(readFileSync(join(out, 'run.json'), 'utf8')).model.hash).toBe(
    createHash('sha256').update(source).digest('hex'),
  );
  rmSync(mark);

  const run = (line) => cli(line, dirname(out));
  for (const line of [
    'analyze run --of heads',
    'report run',
    'status run',
    'export run',
    'merge run --out copy',
  ])
    expect(run(line).status, line).toBe(0);
  expect(resultsIn(join(dirname(out), 'copy'))).toBe(resultsIn(out));
  for (const line of ['sweep --resume run --samples 6', 'sweep --users 20 -k 2 --out run'])
    expect(run(line)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/--model .*model.mjs/),
    });
  expect(existsSync(mark)).toBe(false);

  expect(run('sweep --resume copy --model copy/model.mjs --samples 6 --no-report').stderr).toMatch(
    /Computed 2 samples/,
  );
  expect(existsSync(mark)).toBe(true);
});

test.each([
  ['its text', 'm.mjs', '// a comment', /has changed since the run/],
  ['an import', 'help.mjs', '// a comment', /has changed since the run/],
  [
    'a file that it reads',
    'data.txt',
    '0',
    /no longer gives the samples.*two values of a, 1 and 10/,
  ],
])('a change to %s is refused, and the run stays as it was', async (_, file, more, message) => {
  const files = modelOf(
    `import { readFileSync } from 'node:fs';
     import './help.mjs';
     const a = Number(readFileSync(new URL('data.txt', import.meta.url), 'utf8'));
     export const measure = () => ({ a });`,
    { 'help.mjs': '', 'data.txt': '1' },
  );
  await sweep({ ...TINY, ...files });
  const before = snapshot(files.out);
  appendFileSync(join(dirname(files.model), file), more);
  await expect(sweep({ ...TINY, ...files, samples: 8 })).rejects.toEqual(
    failure('run-conflict', message),
  );
  await expect(sweep({ resume: files.out, model: files.model, samples: 8 })).rejects.toThrow(
    /has changed/,
  );
  expect(snapshot(files.out)).toEqual(before);
});

test.skipIf(process.platform === 'win32')(
  "Slurm's jobs run the model as it was submitted",
  async () => {
    const files = modelOf(MEASURE);
    const expected = join(scratch(), 'run');
    await sweep({ ...TINY, ...files, out: expected });
    mockSlurm({
      scontrol: "echo 'MaxArraySize = 9'",
      sinfo: 'echo 9000',
      squeue: '',
      sbatch: 'echo 7',
    });
    const { jobs } = await submit({ ...TINY, ...files, jobs: 2 });
    vi.unstubAllEnvs();
    writeFileSync(files.model, 'throw 1');
    mkdirSync(join(files.out, 'run.locks'), { recursive: true });
    runTwoShards(jobs);
    expect(resultsIn(files.out)).toBe(resultsIn(expected));
    expect(existsSync(join(files.out, 'report.html'))).toBe(true);
  },
);

test.each([
  [{ model: undefined, set: { a: 1 } }, /^set applies to a model, but none is given/],
  [{ model: () => [] }, /^model must be the path or URL of a file/],
  [{ set: { raech: 1 } }, /^set names 'raech', but the model's parameters are reach/],
  [{ ensemble: 'choice' }, /^ensemble applies to the built-in graphs/],
  [{ method: 'threshold' }, /^model applies to the grid method only/],
])('%o is refused', async (options, message) => {
  const files = modelOf('export const parameters = { reach: 1 }, graph = () => [];');
  await expect(sweep({ ...TINY, ...files, ...options })).rejects.toEqual(
    failure('invalid-option', message),
  );
});
