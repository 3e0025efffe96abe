import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { status, sweep } from '../../src/index.js';
import { encodeRecord } from '../../src/run/records.js';
import { failure, ROOT, resultsIn, scratch, snapshot } from '../support.js';

const SMALL = { users: 100, k: [2.2, 2.4, 2.6], samples: 20 };

async function finishedRun(options = {}) {
  const out = join(scratch(), 'run');
  const { points } = await sweep({ ...SMALL, ...options, out });
  const file = join(out, 'samples', readdirSync(join(out, 'samples'))[0]);
  return { out, points, file, results: resultsIn(out) };
}

const rewrite = (path, change) => writeFileSync(path, change(readFileSync(path, 'utf8')));

test('results.csv holds the points, and the same sweep again changes nothing', async () => {
  const { out, points, results } = await finishedRun({ measure: ['heuristic', 'time'] });
  // A parameter at its default has no column.
  const shown = points.map(({ skew, ...point }) => point);
  const lines = [Object.keys(shown[0]), ...shown.map(Object.values)];
  expect(results).toBe(`${lines.join('\n')}\n`);

  const before = snapshot(out);
  const again = await sweep({ ...SMALL, measure: ['time', 'heuristic'], out });
  expect(again).toMatchObject({ points, notes: [], computedSamples: 0 });
  expect(snapshot(out)).toEqual(before);
});

test.each([
  [{ samples: 30 }, 30],
  [{ k: [2.2, 2.3, 2.4, 2.6] }, 20],
  [{ users: [50, 100] }, 60],
  [{ measure: 'heuristic' }, 60],
  [{ gamma: 0.85 }, 0],
])('extending by %o computes %d samples, and equals a fresh run', async (more, computed) => {
  const [{ out }, fresh] = [await finishedRun(), await finishedRun(more)];
  const extended = await sweep({ ...SMALL, ...more, out });
  expect(extended).toMatchObject({ points: fresh.points, computedSamples: computed });
  expect(resultsIn(out)).toBe(fresh.results);
});

test('asking for less answers just that, and the run keeps the rest', async () => {
  const { out, results } = await finishedRun({ measure: 'heuristic' });
  const less = { ...SMALL, k: 2.4, samples: 5 };
  expect(await sweep({ ...less, out })).toEqual({ ...(await sweep(less)), computedSamples: 0 });
  expect(resultsIn(out)).toBe(results);
});

test('results.csv leaves out a measure that only some samples have, and says so', async () => {
  const { out } = await finishedRun({ measure: 'heuristic' });
  const { notes } = await sweep({ ...SMALL, k: 2.6, samples: 30, out });
  const rows = resultsIn(out).trim().split('\n');
  expect(rows.map((row) => row.endsWith(',,,,'))).toEqual([false, false, false, true]);
  expect(notes).toEqual([expect.stringMatching(/results.csv has no heuristic/)]);
});

test.each([{ seed: 2 }, { ensemble: 'regular', k: 3 }, { algorithm: 'hopcroft-karp' }])(
  '%o contradicts the run, and changes nothing',
  async (other) => {
    const { out } = await finishedRun();
    const before = snapshot(out);
    await expect(sweep({ ...SMALL, ...other, out })).rejects.toEqual(
      failure('run-conflict', `^${Object.keys(other)[0]} .* contradicts`),
    );
    expect(snapshot(out)).toEqual(before);
  },
);

test('a γ that is left out does not replace that of the run', async () => {
  const { out } = await finishedRun({ gamma: 0.8 });
  const before = snapshot(out);
  await expect(sweep({ ...SMALL, out })).rejects.toEqual(failure('run-conflict', /γ = 0.8/));
  expect(snapshot(out)).toEqual(before);
});

test('without run.json, the samples still say whose run it is', async () => {
  const { out, results } = await finishedRun({ seed: 5 });
  for (const name of ['run.json', 'run.lock']) rmSync(join(out, name));
  await expect(sweep({ ...SMALL, out })).rejects.toEqual(failure('run-conflict', /has seed 5/));
  expect(resultsIn(out)).toBe(results);
  expect((await sweep({ ...SMALL, seed: 5, out })).computedSamples).toBe(0);
});

test('a run without its results.csv is not complete', async () => {
  const { out } = await finishedRun();
  rmSync(join(out, 'results.csv'));
  expect(await status(out)).toMatchObject({ complete: false, resume: [expect.any(String)] });
});

test('of two sweeps that start at once, one is refused', async () => {
  const out = join(scratch(), 'run');
  const stop = new AbortController();
  const both = [1, 2].map(() => sweep({ ...SMALL, samples: 1e6, out }, { signal: stop.signal }));
  await expect(Promise.race(both)).rejects.toEqual(failure('run-busy', /another sweep/));
  stop.abort();
  await Promise.allSettled(both);
});

test("another's folder or file is left alone", async () => {
  const folder = scratch();
  writeFileSync(join(folder, 'results.csv'), 'mine');
  await expect(sweep({ ...SMALL, out: folder })).rejects.toEqual(
    failure('run-conflict', /not a run folder/),
  );
  await expect(sweep({ ...SMALL, out: join(folder, 'results.csv') })).rejects.toEqual(
    failure('io', /cannot use/),
  );
  await expect(status(folder)).rejects.toEqual(failure('bad-data', /not a run folder/));
  expect(snapshot(folder)).toEqual({ 'results.csv': 'mine' });
});

test("a folder with only the job's log counts as empty", async () => {
  const out = join(scratch(), 'run');
  mkdirSync(out);
  writeFileSync(join(out, 'slurm-7.out'), '');
  expect((await sweep({ ...SMALL, out })).computedSamples).toBe(60);
});

test('a file cut at any byte is completed without complaint', async () => {
  const { out, file, results } = await finishedRun();
  const whole = readFileSync(file);
  const property = fc.asyncProperty(fc.nat(whole.length), async (length) => {
    rmSync(join(out, 'samples'), { recursive: true });
    mkdirSync(join(out, 'samples'));
    writeFileSync(file, whole.subarray(0, length));
    const records = whole.subarray(0, length).toString().split('}').length - 1;
    const { notes, computedSamples } = await sweep({ ...SMALL, out });
    expect([notes, computedSamples, resultsIn(out)]).toEqual([[], 60 - 20 * records, results]);
    expect(await status(out)).toMatchObject({ complete: true, damage: [] });
  });
  await fc.assert(property, { seed: 1, numRuns: 40, examples: [[whole.length - 1]] });
});

test('a changed byte is reported with its line, and never averaged in', async () => {
  const { out, file, results } = await finishedRun();
  const whole = readFileSync(file);
  const property = fc.asyncProperty(fc.nat(whole.length - 2), async (place) => {
    rmSync(join(out, 'samples'), { recursive: true });
    mkdirSync(join(out, 'samples'));
    writeFileSync(file, whole.with(place, whole[place] ^ 1));
    const line = whole.subarray(0, place).toString().split('\n').length;
    expect(await status(out)).toMatchObject({ complete: false, damage: [{ line }] });
    const { notes } = await sweep({ ...SMALL, out });
    expect(notes).toEqual([expect.stringContaining(`${file}, line ${line} is damaged`)]);
    expect(resultsIn(out)).toBe(results);
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test('a file that lost its line ends is damaged, not torn', async () => {
  const { out, file } = await finishedRun();
  rewrite(file, (text) => text.replaceAll('\n', '\r'));
  expect(await status(out)).toMatchObject({ complete: false, damage: [{ line: 1 }] });
});

test("a copied file counts once, and another run's file not at all", async () => {
  const [{ out, file, results }, other] = [await finishedRun(), await finishedRun({ seed: 2 })];
  cpSync(file, join(out, 'samples', 'copy.jsonl'));
  cpSync(other.file, join(out, 'samples', '0.jsonl'));
  const { notes, computedSamples } = await sweep({ ...SMALL, out });
  expect(notes).toEqual(Array(3).fill(expect.stringMatching(/0.jsonl.*run with seed 2/)));
  expect([computedSamples, resultsIn(out)]).toEqual([0, results]);
});

test('two answers for one sample stop the run', async () => {
  const { out, file } = await finishedRun();
  const settings = { method: 'grid', ensemble: 'er', seed: 1, swaps: 0, algorithm: 'auto' };
  const batch = { users: 100, servers: 50, z: 2, k: 2.4, first: 3, capacity: [1] };
  appendFileSync(file, encodeRecord(settings, batch));
  await expect(sweep({ ...SMALL, out })).rejects.toEqual(
    failure('bad-data', /line 4: sample 3 of .* has two values/),
  );
});

test('a run that went through Windows reads the same', async () => {
  const { out, file } = await finishedRun();
  for (const path of [file, join(out, 'run.json')]) {
    rewrite(path, (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`);
  }
  expect(await status(out)).toMatchObject({ complete: true, damage: [] });
});

test.each([
  [(text) => text.slice(0, 50), /run.json is damaged/],
  [(text) => text.replace('"users": 100', '"users": -1'), /sweeps.0.grids.0.users/],
  [(text) => text.replace('"format": 1', '"format": 99'), /format 99.*update/],
])('a bad run.json is refused, and the samples outlive it: %#', async (change, message) => {
  const { out, results } = await finishedRun();
  rewrite(join(out, 'run.json'), change);
  const before = snapshot(out);
  await expect(sweep({ ...SMALL, out })).rejects.toEqual(failure('bad-data', message));
  expect(snapshot(out)).toEqual(before);

  rmSync(join(out, 'run.json'));
  expect((await sweep({ ...SMALL, out })).computedSamples).toBe(0);
  expect(resultsIn(out)).toBe(results);
});

test('a stopped sweep with a new γ leaves no results of the old one', async () => {
  const { out } = await finishedRun();
  const stop = new AbortController();
  const controls = { signal: stop.signal, onProgress: () => stop.abort() };
  await expect(sweep({ ...SMALL, samples: 1e6, gamma: 0.8, out }, controls)).rejects.toThrow(
    /aborted/,
  );
  expect(existsSync(join(out, 'results.csv'))).toBe(false);
  expect(await status(out)).toMatchObject({ gamma: 0.8, complete: false, samplesWanted: 3e6 });
});

test('a run of format 1 opens whole, and new samples continue it', async () => {
  const out = join(scratch(), 'run');
  cpSync(join(ROOT, '__test__', 'fixtures', 'format-1'), out, { recursive: true });
  const stored = resultsIn(out);
  expect(await status(out)).toMatchObject({ complete: true, samplesDone: 48, damage: [] });

  const options = { users: [101, 2000], k: [2.3, 2.6], seed: 7, gamma: 0.92, samples: 12 };
  const again = await sweep({ ...options, measure: ['heuristic', 'time'], out });
  expect([again.computedSamples, resultsIn(out)]).toEqual([0, stored]);
  const more = { ...options, samples: 15, measure: 'heuristic' };
  expect(await sweep({ ...more, out })).toMatchObject({
    points: (await sweep(more)).points,
    computedSamples: 12,
  });
});

test('a run of format 1 with its own degrees, structure and shards opens whole', async () => {
  const out = join(scratch(), 'run');
  cpSync(join(ROOT, '__test__', 'fixtures', 'format-1-custom'), out, { recursive: true });
  const stored = resultsIn(out);
  expect(await status(out)).toMatchObject({ complete: true, samplesDone: 12, damage: [] });
  const options = {
    ensemble: 'custom',
    degrees: { 2: 0.5, 8: 0.5 },
    users: 200,
    eta: [1.5, 2],
    samples: 6,
    measure: 'structure',
  };
  expect(await sweep({ ...options, out })).toEqual({
    ...(await sweep(options)),
    computedSamples: 0,
  });
  // The run is older than pCore, and gains it from its stored cores.
  const added = [',pCore,pCoreError', ',1,0', ',1,0'];
  expect(resultsIn(out)).toBe(stored.replaceAll('\n', () => `${added.shift()}\n`));
});
