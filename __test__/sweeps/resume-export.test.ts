import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { exportRun, generateGraph, maximumMatching, status, sweep } from '../../src/index.js';
import { cli, failure, resultsIn, scratch, snapshot } from '../support.js';

const GRID = { users: [60, 90], eta: 3, z: 4, k: [1, 2], seed: 5, gamma: 0.8, samples: 6 };

async function interrupted(options, out) {
  const stop = new AbortController();
  const controls = { signal: stop.signal, onProgress: () => stop.abort() };
  await expect(sweep({ ...options, out }, controls)).rejects.toThrow(/aborted/);
}

test.each([
  { ...GRID, measure: 'heuristic', algorithm: 'hopcroft-karp' },
  { ...GRID, method: 'threshold', gamma: [0.8, 0.85] },
  { ...GRID, ensemble: 'custom', degrees: { 1: 0.5, 3: 0.5 }, k: undefined },
])('a run is resumed by its folder alone: %#', async (options) => {
  const [out, clean] = [scratch(), scratch()];
  const sweeps = [
    { ...options, samples: 3000 },
    { ...options, users: 30, z: 5 },
  ];
  for (const its of sweeps) await interrupted(its, out);
  for (const its of sweeps) await sweep({ ...its, out: clean });
  const { status: exit, stderr } = cli(['sweep', '--resume', out, '--no-report']);
  expect([exit, stderr]).toEqual([0, expect.not.stringMatching(/another model/)]);
  expect([resultsIn(out), snapshot(out)['run.json']]).toEqual([
    resultsIn(clean),
    snapshot(clean)['run.json'],
  ]);
  const again = await sweep({ resume: out });
  expect([again.computedSamples, again.points.length]).toEqual([
    0,
    resultsIn(out).split('\n').length - 2,
  ]);
});

test('resuming takes more samples, and no other setting', async () => {
  const [out, clean] = [scratch(), scratch()];
  await sweep({ ...GRID, out });
  const more = await sweep({ resume: out, samples: 10, threads: 1 });
  expect(more).toEqual({
    ...(await sweep({ ...GRID, samples: 10, out: clean })),
    computedSamples: 16,
  });
  expect(JSON.parse(snapshot(out)['run.json'])).toEqual(JSON.parse(snapshot(clean)['run.json']));
  await expect(sweep({ resume: out, seed: 1 })).rejects.toEqual(
    failure('invalid-option', /^seed cannot be given when resuming.*--eta 3 -z 4/),
  );
  await expect(sweep({ resume: scratch() })).rejects.toEqual(
    failure('bad-data', /not a run folder/),
  );
});

test('another model is announced before the work starts, and more of the same is not', async () => {
  const out = scratch();
  await sweep({ ...GRID, out });
  expect((await sweep({ ...GRID, users: 120, k: 3, out })).notes).toEqual([]);
  const events = [];
  const controls = { onNote: (note) => events.push(note), onProgress: () => events.push('work') };
  await sweep({ ...GRID, z: undefined, out }, controls);
  expect(events[0]).toMatch(/another model, \(η = 3, z = 2\), .* has \(η = 3, z = 4\)/);
});

test("export gives each sample with its graph's own capacity", async () => {
  const out = scratch();
  await sweep({ ...GRID, out });
  await sweep({ ...GRID, samples: 2, measure: 'heuristic', out });
  const [before, file] = [snapshot(out), join(scratch(), 'samples.csv')];
  const { stdout } = cli(['export', out]);
  const rows = parse(stdout, { columns: true, cast: true });
  expect(stdout).toMatch(/^users,servers,eta,z,k,sample,capacity,minDegree\n60,20,3,4,1,0,/);
  expect(rows.length).toBe((await status(out)).samplesDone);
  for (const { users, eta, z, k, sample, capacity, minDegree } of rows) {
    const graph = generateGraph({ users, eta, k, sample, seed: 5 });
    expect([capacity, minDegree === '']).toEqual([
      maximumMatching(graph, { z }).capacity,
      sample >= 2,
    ]);
  }
  await exportRun(out, { out: file });
  expect(readFileSync(file, 'utf8')).toBe(stdout);
  await expect(exportRun(out, { out: join(out, 'run.json') })).rejects.toEqual(
    failure('invalid-option', /belongs to the run/),
  );
  expect(snapshot(out)).toEqual(before);
});

test('export gives a threshold once, whatever the k', async () => {
  const out = scratch();
  await sweep({ ...GRID, method: 'threshold', out });
  const samples = [...(await exportRun(out)).samples];
  expect(samples.length).toBe(12);
  for (const { users, eta, z, k, sample, capacity, threshold: edges } of samples) {
    const graph = generateGraph({ users, eta, edges, sample, seed: 5 });
    expect([capacity, k]).toEqual([maximumMatching(graph, { z }).capacity, edges / users]);
  }
});
