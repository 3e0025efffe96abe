import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { analyze, status, sweep } from '../../src/index.js';
import { BIN, failure, startCli, until } from '../support.js';
import { modelOf, TINY } from './support.js';

const measure = (body) => ['export function measure({ random, k }) {', body, '}'];
const AT = 'at sample 0 of .*N = 20.*k = 2';

test.each([
  ['throws', measure('  null.x;'), `m.mjs, line 2, ${AT}: TypeError`],
  ['throws no error', measure('throw 7;'), `m.mjs, ${AT}: it threw 7`],
  ['has a slip of syntax', measure('let = = 1;'), 'm.mjs, line 2: SyntaxError'],
  ['exports nothing useful', 'export default 1;', 'export function graph.*only default'],
  ['misspells an export', 'export const graph = () => [], measures = 1;', 'exports measures, and'],
  ['ends the process', measure('process.exit(0);'), `line 2, ${AT}: it called process.exit`],
  ['measures NaN', measure('return { a: 0 / 0 };'), `${AT}: measure gave NaN for a`],
  ['takes a name', measure('return { pSat: true };'), 'pSat. is one that the sweep uses'],
  ['draws outside', 'export const graph = () => [[0, 10]];', `${AT}: graph gave server 10`],
  ['uses Math.random', measure('return { a: Math.random() };'), 'line 2: it uses Math.random'],
  ['counts', ['let n = 0;', ...measure('return { a: n++ };')], 'keeps state.*two values of a'],
  [
    'keeps its first graph',
    [
      'let kept;',
      'export const graph = ({ random }) => (kept ??= [[0, random.integer(10)], [random.integer(20), 1]]);',
    ],
    'keeps state.*two different graphs',
  ],
])('a model that %s is refused, and leaves no run', async (_, lines, message) => {
  const files = modelOf(lines);
  await expect(sweep({ ...TINY, ...files })).rejects.toEqual(failure('bad-data', RegExp(message)));
  expect(existsSync(files.out)).toBe(false);
});

test.each([
  ['loops for ever', 'for (;;);', `m.mjs, line 2, ${AT}: it has not returned after`],
  ['waits for ever', 'return new Promise(() => {});', `m.mjs, ${AT}: it has not returned`],
])('a model that %s is stopped', async (_, body, message) => {
  await expect(sweep({ ...TINY, ...modelOf(measure(body)), timeout: 1 })).rejects.toEqual(
    failure('bad-data', RegExp(message)),
  );
});

test.each(
  [
    ['objects', 'for (const all = []; ; ) all.push({ at: all.length });'],
    ['one array', 'return { a: new Array(3e7).fill(0.5).map((x) => [x]).length };'],
    ['a buffer', 'return { a: new Float64Array(2 ** 32).length };', 'ulimit -v 8000000 && '],
  ].slice(0, process.platform === 'linux' ? 3 : 2),
)('a model that fills the memory with %s gets a message', (_, body, limit = '') => {
  const { model } = modelOf(measure(body));
  const node = `"${process.execPath}" --max-old-space-size=100 "${BIN}"`;
  const { status, stderr } = spawnSync(`${limit}${node} sweep --model m.mjs --users 20 -k 2`, {
    ...{ cwd: dirname(model), shell: true, encoding: 'utf8' },
  });
  expect(stderr).toMatch(RegExp(`^error: m.mjs.*${AT}: it ran out of memory`, 'm'));
  expect(status).toBe(1);
});

test('a late fault names its sample and its line in an import, and keeps the samples before it', async () => {
  const help = 'export function check(x) {\n  if (x < 0.002) throw new Error("rare");\n}';
  const files = modelOf(
    ['import { check } from "./help.mjs";', ...measure('check(random()); return { a: 1 };')],
    { 'help.mjs': help },
  );
  const error = await sweep({ ...TINY, ...files, samples: 1e5 }).catch((thrown) => thrown);
  const [, sample] = /help.mjs, line 2, at sample (\d+) .*: rare.* are kept in/.exec(error.message);
  expect(Number(sample)).toBeGreaterThan(1);
  expect((await status(files.out)).samplesDone).toBe(Number(sample));
});

test('a column that comes and goes is a fault', async () => {
  const files = modelOf(measure('return random() < 0.002 ? { a: true } : { a: 1 };'));
  await expect(sweep({ ...TINY, ...files, samples: 1e5 })).rejects.toEqual(
    failure('bad-data', /at sample \d+ .* gave true for a, and a number at other samples/),
  );
});

test('Math.random that changes no checked sample gets a note', async () => {
  const { notes } = await sweep({
    ...TINY,
    ...modelOf(measure('Math.random(); return { a: 1 };')),
  });
  expect(notes).toContainEqual(expect.stringMatching(/line 2: it uses Math.random/));
});

test('graphs without edges get a note, and a model without k no advice about it', async () => {
  const notes = [];
  const files = modelOf('export const graph = ({ N }) => Array.from({ length: N });');
  const result = await sweep(
    { ...TINY, ...files, k: 'auto' },
    { onNote: (its) => notes.push(its) },
  );
  expect(notes).toContainEqual(
    expect.stringMatching(/has an edge; .*{ users, servers, k, random }/),
  );
  expect((await analyze(result)).transitions[0].scalingFit.reason).toMatch(/does not read k/);
});

test('a slow sample gets a note with its line, and goes on', async () => {
  // It is slow until the note has come.
  const files = modelOf([
    'import { existsSync } from "node:fs";',
    ...measure('while (!existsSync(new URL("go", import.meta.url))); return { a: 1 };'),
  ]);
  const notes = [];
  const onNote = (note) => {
    notes.push(note);
    mkdirSync(join(dirname(files.model), 'go'), { recursive: true });
  };
  expect((await sweep({ ...TINY, ...files }, { onNote })).points[0].a).toBe(1);
  expect(notes[0]).toMatch(/m.mjs, line 3, at sample 0 .*may loop for ever/);
});

test.skipIf(process.platform === 'win32')('Ctrl-C ends a loop, and keeps the samples', async () => {
  const { model, out } = modelOf(measure('if (random() < 0.002) for (;;); return { a: 1 };'));
  const line = 'sweep --model m.mjs --users 20 -k 2 --samples 1e5 --out run';
  const { child, ended } = startCli(line, dirname(model));
  await until(async () => existsSync(join(out, 'run.json')) && (await status(out)).samplesDone);
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ status: 130, stderr: expect.stringMatching(/Interrupted/) });
  expect(await status(out)).toMatchObject({ complete: false, damage: [] });
});
