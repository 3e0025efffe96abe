// Everything beyond an ensemble's own file must follow from the list. A mock plays the core's side.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { commandWithGrid } from '../../src/cli/sweeps/flags.js';
import {
  analyze,
  collapse,
  exportRun,
  generateGraph,
  merge,
  report,
  status,
  sweep,
  theory,
} from '../../src/index.js';
import { planSweep } from '../../src/plan/plan.js';
import { analysisTables } from '../../src/report/analysis-tables.js';
import { sweepTable } from '../../src/report/sweep-table.js';
import { defaultFolder } from '../../src/run/default-folder.js';
import { failure, resultsIn, rowsOf, scratch, snapshot } from '../support.js';

// `toy` is `er` with the degree k·reach·(1 − loss), and with `spare` more seats at each server.
vi.mock('../../src/ensembles/list.js', async (original) => {
  const { numberThat, whole } = await import('../../src/input/options.js');
  const { er } = await import('../../src/ensembles/kinds/er.js');
  const range = numberThat('from 0 to 9', (value) => value >= 0 && value <= 9);
  const toy = {
    axes: {
      reach: { symbol: 'r', help: 'a factor of k', range, default: 1 },
      loss: { symbol: 'q', help: 'the share of lost edges', range, default: 0 },
    },
    settings: { spare: { help: 'more seats', range: whole(0, 9), default: 0, sharesSeed: true } },
    seats: ({ servers, z }, { spare }) => (spare === 0 ? undefined : servers * (z + spare)),
    theory: {
      limits: (z, k, { reach, loss, spare }) =>
        er.theory.limits(z + spare, k * reach * (1 - loss), {}),
    },
  };
  const real = await original();
  const KINDS = { ...real.KINDS, toy };
  return { ...real, KINDS, ENSEMBLES: Object.keys(KINDS), BUILT_IN: [...real.BUILT_IN, 'toy'] };
});

vi.mock('../../src/host/native.js', async (original) => {
  const real = await original();
  const own = ({ parameters }) =>
    Object.fromEntries(parameters.map(({ name, value }) => [name, value]));
  const graphOf = (graph) => {
    const { reach, loss } = own(graph);
    return graph.ensemble === 'toy'
      ? { ...graph, ensemble: 'er', k: graph.k * reach * (1 - loss) }
      : graph;
  };
  const specOf = (spec) => ({
    ...spec,
    graph: graphOf(spec.graph),
    z: spec.z + (own(spec.graph).spare ?? 0),
  });
  const withToy = (core) => ({
    ...core,
    sampleCost: (spec) => core.sampleCost(specOf(spec)),
    generatorBytes: (graph) => core.generatorBytes(graphOf(graph)),
    generateGraph: (allocator, graph, sample) =>
      core.generateGraph(allocator, graphOf(graph), sample),
    startJob: (tasks, threads) =>
      core.startJob(
        tasks.map((task) => ({ ...task, spec: specOf(task.spec) })),
        threads,
      ),
  });
  return {
    ...real,
    native: (call, context) => real.native((core) => call(withToy(core)), context),
  };
});

const ensemble = 'toy';
const SMALL = { ensemble, users: 100, k: [2, 3], reach: [0.5, 1], samples: 10 };
const KC = 2.3856446;
const newRun = () => join(scratch(), 'run');
const steps = (first, step) =>
  Array.from({ length: 17 }, (_, place) => Number((first + place * step).toFixed(3)));

test('its points stay apart in the result, the table, the files and the export', async () => {
  const out = newRun();
  const { points, computedSamples } = await sweep({ ...SMALL, out });
  expect(computedSamples).toBe(40);
  expect(points.map(({ reach, loss, k }) => [reach, loss, k].join())).toEqual([
    '0.5,0,2',
    '0.5,0,3',
    '1,0,2',
    '1,0,3',
  ]);
  expect(points.map(({ capacityDensity }) => capacityDensity)).toEqual(
    theory({ k: [1, 1.5, 2, 3] }).cases[0].points.map((its) =>
      expect.closeTo(its.capacityDensity, 1),
    ),
  );
  expect(sweepTable(points)[0]).toMatch(/^η +z +r +N +k +C\/N/);
  expect(resultsIn(out)).toMatch(/^users,servers,eta,z,reach,k,samples,.*\n100,50,2,2,0.5,2,10,/);
  expect((await status(out)).points[2]).toMatchObject({ reach: 1, k: 2, samplesDone: 10 });
  const { columns, samples } = await exportRun(out);
  expect(columns.join()).toBe('users,servers,eta,z,reach,k,sample,capacity');
  expect([...samples].filter(({ reach }) => reach === 1)).toHaveLength(20);
});

test('it is resumed, extended along its parameter, and merged from shards', async () => {
  const [whole, later, first, second, merged] = [...'abcde'].map(newRun);
  await sweep({ ...SMALL, out: whole });
  await sweep({ ...SMALL, reach: undefined, samples: 4, out: later });
  expect((await sweep({ ...SMALL, samples: 4, out: later })).computedSamples).toBe(8);
  expect((await sweep({ resume: later, samples: 10 })).computedSamples).toBe(24);
  await sweep({ ...SMALL, shard: '0/2', out: first });
  expect((await status(first)).resume[0]).toContain(
    '--ensemble toy --users 100 --eta 2 -z 2 --reach 0.5,1 -k 2,3',
  );
  await sweep({ ...SMALL, shard: '1/2', out: second });
  await merge([first, second], { out: merged });
  expect([later, merged].map(resultsIn)).toEqual([whole, whole].map(resultsIn));
});

test('a parameter at its default changes no graph and no file, and any other value seeds new graphs', async () => {
  const drawn = (options) => rowsOf(generateGraph({ users: 40, ...options }));
  expect(drawn({ ensemble, k: 2, reach: 1 })).toEqual(drawn({ k: 2 }));
  expect(drawn({ ensemble, k: 2, spare: 1 })).toEqual(drawn({ k: 2 }));
  expect(drawn({ ensemble, k: 1, reach: 2 })).not.toEqual(drawn({ k: 2 }));
  const out = newRun();
  await sweep({ ...SMALL, reach: 1, spare: 0, out });
  expect(Object.values(snapshot(out)).join()).not.toMatch(/reach|loss|spare|seats/);
});

test.each([
  ['reach', { k: 2, reach: steps(1.03, 0.02) }, KC / 2, 'eta2-z2-k2'],
  ['loss', { k: 3, loss: steps(0.1, 0.013) }, 1 - KC / 3, 'eta2-z2-k3'],
])('it is fitted along its %s, and drawn', async (along, grid, exact, line) => {
  const out = newRun();
  await sweep({ ensemble, users: [200, 400, 800, 1600], samples: 300, out, ...grid });
  const analysis = await analyze(out);
  expect(analysis.transitions).toMatchObject([
    { along, eta: 2, z: 2, k: grid.k, falls: along === 'loss' },
  ]);
  const { critical, criticalError } = analysis.transitions[0].scalingFit;
  expect(criticalError).toBeLessThan(0.01);
  expect(Math.abs(critical - exact)).toBeLessThan(3 * criticalError);
  expect(analysisTables(analysis)[0].columns.join(' ')).toMatch(/^η z k γ [rq]_\{c\} ν/);
  expect((await analyze(out, { along: 'k' })).transitions).toHaveLength(17);
  const collapsed = await collapse(join(out, 'results.csv'));
  expect(Math.abs(collapsed.xc - exact)).toBeLessThan(3 * collapsed.xcError);

  await report(out);
  const names = ['scaling-fit', 'collapse', 'saturation', 'capacity'].map(
    (name) => `${name}-${line}.svg`,
  );
  expect(readdirSync(join(out, 'figures'))).toEqual(expect.arrayContaining(names));
  const curve = readFileSync(join(out, 'figures', `capacity-${line}.csv`), 'utf8').match(
    /^curve,"theory",.*/gm,
  );
  const [, , x, y] = curve.at(-1).split(',').map(Number);
  const k = grid.k * (along === 'loss' ? 1 - x : x);
  expect(y).toBeCloseTo(theory({ k }).cases[0].points[0].capacityDensity, 9);
});

test('each of its values has a transition along k, which auto finds by its theory', async () => {
  const result = await sweep({ ensemble, users: [200, 400, 800], reach: [1, 2], samples: 60 });
  const { transitions } = await analyze(result);
  expect(transitions.map(({ reach, theory }) => reach * theory.kc)).toEqual(
    [KC, KC].map((kc) => expect.closeTo(kc, 6)),
  );
  for (const { collapse } of transitions) expect(Math.abs(collapse.distance)).toBeLessThan(3);
  expect(theory({ ensemble, reach: [1, 2] }).cases).toMatchObject(
    transitions.map(({ reach, theory }) => ({ reach, kc: theory.kc })),
  );
});

test('its own quotas decide what is saturated, and its setting belongs to the run', async () => {
  const [out, size] = [newRun(), { users: 120, eta: 4, k: [1.5, 2, 2.5], samples: 20 }];
  const { points } = await sweep({ ...size, ensemble, z: 1, spare: 2, out });
  const same = (await sweep({ ...size, z: 3 })).points;
  expect(points).toMatchObject(same.map(({ skew, ...point }) => ({ ...point, z: 1, seats: 90 })));
  expect((await sweep({ resume: out })).points).toEqual(points);
  await expect(sweep({ ...size, ensemble, z: 1, out })).rejects.toThrow(
    failure('run-conflict', /^spare 0 contradicts .* which has spare 2/),
  );
});

test('its flags, checks and folder follow too', async () => {
  const command = commandWithGrid('sweep').parse(
    '--ensemble toy --reach 1:2:0.5 --spare 1 -k 2'.split(' '),
    { from: 'user' },
  );
  expect(command.helpInformation()).toMatch(/--reach <list> +for toy: a factor of k/);
  expect(defaultFolder(await planSweep(command.opts()))).toMatch(/toy-eta2-z2-k2-seed1-spare1$/);
  await expect(sweep({ reach: 2 })).rejects.toThrow(
    failure('invalid-option', /^reach applies to the toy ensemble only/),
  );
  await expect(sweep({ ...SMALL, reach: 10 })).rejects.toThrow(
    failure('invalid-option', /^reach must be from 0 to 9/),
  );
  const plain = await sweep({ users: 20, k: 2, samples: 2 });
  await expect(analyze(plain, { along: 'reach' })).rejects.toThrow(
    failure('invalid-option', /toy ensemble only/),
  );
});
