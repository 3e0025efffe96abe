import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  analyze,
  explain,
  exportRun,
  generateGraph,
  merge,
  status,
  sweep,
} from '../../src/index.js';
import { cliJson, ROOT, resultsIn, scratch, snapshot, startCli, until } from '../support.js';
import { ER_MODEL, modelOf } from './support.js';

test('a model of er graphs gives the exact k_c, on a grid that the pilot finds', async () => {
  const result = await sweep({ model: ER_MODEL, users: [500, 1000, 2000, 4000], samples: 200 });
  const { kc, kcError, nu, nuError, distance } = (await analyze(result)).transitions[0].scalingFit;
  expect(kcError).toBeLessThan(0.01);
  expect(Math.abs(kc - 2.3856446)).toBeLessThan(3 * kcError);
  expect(Math.abs(nu - 2)).toBeLessThan(3 * nuError);
  // Nothing tells the fit that these are er graphs.
  expect(distance).toBeNull();
});

test.skipIf(process.platform === 'win32')(
  'one thread, two, shards and a sweep that was killed give the same numbers',
  async () => {
    const folder = scratch();
    const at = (name) => join(folder, name);
    const options = { model: ER_MODEL, users: 3000, k: [2.3, 2.5], samples: 1500 };
    await sweep({ ...options, threads: 1, out: at('one') });
    await sweep({ ...options, threads: 2, out: at('two') });
    for (const shard of ['0/2', '1/2']) await sweep({ ...options, shard, out: at(shard[0]) });
    await merge([at('0'), at('1')], { out: at('shards') });

    const flags = ['sweep', '--model', ER_MODEL, '--users', '3000', '-k', '2.3,2.5'];
    const { child, ended } = startCli([...flags, '--samples', '1e6', '--out', 'killed'], folder);
    await until(
      async () => existsSync(at('killed/run.json')) && (await status(at('killed'))).samplesDone,
    );
    child.kill('SIGKILL');
    await ended;
    const resumed = await sweep({ ...options, out: at('killed') });
    expect(resumed.computedSamples).toBeLessThan(3000);

    for (const name of ['two', 'shards']) expect(resultsIn(at(name))).toBe(resultsIn(at('one')));
    expect(resumed.points).toEqual((await sweep({ ...options, out: at('one') })).points);
  },
);

test("a measure sees the built-in ensemble's own graphs, and may call the library", async () => {
  const out = join(scratch(), 'run');
  const options = { ensemble: 'choice', users: 200, k: 2, samples: 6, measure: ['structure'] };
  const model = join(ROOT, 'examples', 'crowding.mjs');
  const [point] = (await sweep({ ...options, model, out })).points;
  expect(point).toMatchObject((await sweep(options)).points[0]);
  const rows = [...(await exportRun(out)).samples];
  const shares = rows.map(({ sample }) => {
    const graph = generateGraph({ ensemble: 'choice', users: 200, k: 2, sample });
    return explain(graph, { z: 2 }).bottlenecks.length / 100;
  });
  expect(new Set(shares).size).toBeGreaterThan(1);
  expect(rows.map(({ overloadedShare }) => overloadedShare)).toEqual(shares);
  const mean = shares.reduce((sum, share) => sum + share) / 6;
  expect(point.overloadedShare).toBeCloseTo(mean, 12);
  expect(point.overloadedShareError).toBeCloseTo(
    Math.hypot(...shares.map((share) => share - mean)) / Math.sqrt(30),
    12,
  );
});

test('parameters are axes, and quotas of its own decide what saturates', () => {
  const { model } = modelOf(`
    export const parameters = { room: 1, cut: 0.5 };
    export function graph({ users, servers, room }) {
      const edges = Array.from({ length: users }, (_, user) => [user, user % servers]);
      return { graph: edges, quotas: new Array(servers).fill(room) };
    }
    export const measure = async ({ matching, quotas, cut, random }) =>
      ({ served: matching.capacity, quota: quotas[0], low: random() < cut });`);
  const flags = '--users 20 --samples 400 --set room=1,3 --set cut=0:1:0.5 --no-report';
  const { points } = cliJson(['sweep', '--model', model, ...flags.split(' ')]);
  expect(
    points.map(({ room, cut, served, quota, pSat }) => [room, cut, served, quota, pSat]),
  ).toEqual(
    [1, 3].flatMap((room) => [0, 0.5, 1].map((cut) => [room, cut, room > 1 ? 20 : 10, room, 1])),
  );
  expect(points.map(({ energyDensity }) => energyDensity)).toEqual(Array(6).fill(0.5));
  const [never, half, always, , other] = points;
  expect([never.low, always.low]).toEqual([0, 1]);
  expect(Math.abs(half.low - 0.5)).toBeLessThan(3 * half.lowError);
  expect(half.lowError).toBeCloseTo(0.025, 3);
  expect(other.low).not.toBe(half.low);
});

test('the stored run of a model opens whole, and grows as a new one would', async () => {
  const [out, fresh] = [join(scratch(), 'run'), scratch()];
  cpSync(join(ROOT, '__test__', 'fixtures', 'format-1-model'), out, { recursive: true });
  const [stored, model] = [snapshot(out), join(out, 'model.mjs')];
  expect(await status(out)).toMatchObject({ complete: true, damage: [] });
  expect((await sweep({ resume: out, model })).computedSamples).toBe(0);
  expect(snapshot(out)).toMatchObject(stored);
  cpSync(join(out, 'run.json'), join(fresh, 'run.json'));
  const [grown, anew] = [out, fresh].map((resume) => sweep({ resume, model, samples: 9 }));
  expect((await grown).points).toEqual((await anew).points);
});
