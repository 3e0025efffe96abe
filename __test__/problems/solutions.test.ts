import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fitSingularity } from '../../src/fits/singularity.js';
import {
  exportRun,
  generateGraph,
  graphFromEdges,
  maximumMatching,
  merge,
  messagePassing,
  sampleMatchings,
  sampleMatchingsAsync,
  solutionSpace,
  solutionSpaceAsync,
  sweep,
  writeMatchings,
} from '../../src/index.js';
import {
  cli,
  cliJson,
  failure,
  folderWith,
  ROOT,
  resultsIn,
  scratch,
  startCli,
  until,
} from '../support.js';

// Two of ann, bo and cy get monday; di and ed can swap; flo has no server.
const WISHES = {
  ann: ['mon'],
  bo: ['mon'],
  cy: ['mon'],
  di: ['tue', 'wed'],
  ed: ['tue', 'wed'],
  flo: [],
};
const QUOTAS = { quotas: { mon: 2 } };
const FILES = {
  'wishes.csv': 'user,server\nann,mon\nbo,mon\n=cy,mon\ndi,tue\ndi,wed\ned,tue\ned,wed\nflo,\n',
  'quotas.csv': 'server,quota\nmon,2\nsun,1\n',
};
const COMMAND = 'solutions wishes.csv --quotas quotas.csv';
const assignments = (draws) => Array.from(draws, ({ assignment }) => assignment.join());

describe('the space of solutions', () => {
  test('of a small assignment is exact', async () => {
    const space = solutionSpace(graphFromEdges(WISHES), QUOTAS);
    expect(space).toMatchObject({
      capacity: 4,
      count: 6,
      clusters: 2,
      exact: true,
      converged: true,
      notes: [expect.stringMatching(/^these servers have no quota in the list/)],
    });
    expect([space.logCount, space.logClusters]).toEqual([
      expect.closeTo(Math.log(6), 12),
      expect.closeTo(Math.LN2, 12),
    ]);
    expect(space.overlap).toBeCloseTo((3 * (2 / 3) ** 2 + 4 / 4) / 4, 12);
    expect([...space.chances]).toEqual(
      [2 / 3, 2 / 3, 2 / 3, 1, 1, 0].map((chance) => expect.closeTo(chance, 12)),
    );
    expect(await solutionSpaceAsync(graphFromEdges(WISHES), QUOTAS)).toEqual(space);
  });

  test('without any pair has one solution', () => {
    for (const graph of [graphFromEdges([]), graphFromEdges({ ann: [] })]) {
      expect(solutionSpace(graph)).toMatchObject({
        capacity: 0,
        count: 1,
        logCount: 0,
        overlap: 1,
      });
      expect([...sampleMatchings(graph, { samples: 2 })].map(({ capacity }) => capacity)).toEqual([
        0, 0,
      ]);
      expect(messagePassing(graph)).toEqual({ capacity: 0, fromFull: 0, fromFree: 0, rounds: 0 });
    }
  });

  test('of a class with three choices each is exact', () => {
    for (const [users, servers, z] of [
      [30, 6, 5],
      [32, 6, 5],
      [28, 6, 5],
      [24, 12, 2],
      [60, 4, 16],
    ]) {
      const graph = generateGraph({ ensemble: 'choice', users, eta: users / servers, k: 3 });
      expect(solutionSpace(graph, { z }).exact, `${users} users`).toBe(true);
    }
  });

  test('leaves out the pairs that an infinite weight forbids, as assign does', () => {
    const graph = graphFromEdges([
      ['ann', 'mon', 1],
      ['ann', 'tue', Infinity],
      ['ann', 'wed', 9],
    ]);
    expect(solutionSpace(graph).count).toBe(3);
    expect(solutionSpace(graph, { prefer: 'low' })).toMatchObject({
      count: 2,
      notes: [expect.stringMatching(/forbids 1/)],
    });
  });

  test('meets the reference values of large random graphs', async () => {
    const lines = readFileSync(join(ROOT, '__test__/fixtures/solution-space.csv'), 'utf8')
      .trim()
      .split('\n');
    for (const line of lines.slice(1)) {
      const [users, eta, z, k, samples, ...expected] = line.split(',').map(Number);
      const [point] = (
        await sweep({ users, eta, z, k, samples, measure: ['solutions', 'message-passing'] })
      ).points;
      for (const [place, field] of ['entropyDensity', 'overlap'].entries()) {
        const [value, error] = expected.slice(2 * place);
        expect(Math.abs(point[field] - value), `${field} of ${line}`).toBeLessThan(
          3 * Math.hypot(error, point[`${field}Error`]),
        );
      }
      expect(point).toMatchObject({ pUnconverged: 0, messagePassingGap: 0 });
    }
  });

  // WebAssembly has no threads; `web/library.test.ts` aborts its workers.
  test.skipIf(process.env.ZMATCH_TESTS_WASM)(
    'stops in the background when it is aborted',
    async () => {
      const graph = generateGraph({ users: 200_000, eta: 1, k: 3 });
      for (const start of [solutionSpaceAsync, sampleMatchingsAsync]) {
        const stop = new AbortController();
        const onProgress = ({ stage }) => stage !== 'preparing' && stop.abort('enough');
        await expect(start(graph, {}, { signal: stop.signal, onProgress })).rejects.toBe('enough');
      }
    },
  );
});

describe('draws', () => {
  test('are certified matchings, and reach every solution', () => {
    const draws = [...sampleMatchings(graphFromEdges(WISHES), { ...QUOTAS, samples: 200 })];
    expect(new Set(assignments(draws)).size).toBe(6);
    expect(JSON.parse(JSON.stringify(draws[0]))).toMatchObject({
      ...{
        capacity: 4,
        certified: true,
        certificate: [1, 0, 0],
        exact: true,
        mixed: true,
        sweeps: 0,
      },
      unserved: [expect.any(String), 'flo'],
    });
  });

  test('follow from the seed, in the background too, and more of them keep the first', async () => {
    const graph = generateGraph({ users: 600, k: 2.8 });
    const options = { z: 2, samples: 3, seed: 5 };
    const draws = [...sampleMatchings(graph, options)];
    expect(draws[2]).toMatchObject({
      exact: false,
      mixed: true,
      capacity: maximumMatching(graph, { z: 2 }).capacity,
    });
    expect(assignments(await sampleMatchingsAsync(graph, options))).toEqual(assignments(draws));
    const [first] = sampleMatchings(graph, { ...options, samples: 1e7 });
    expect(first.assignment).toEqual(draws[0].assignment);
    expect(assignments(sampleMatchings(graph, { z: 2, seed: 6 }))).not.toContain(
      first.assignment.join(),
    );
  });

  test('say so where the chain has not mixed', () => {
    const [hasty] = sampleMatchings(generateGraph({ users: 3000, k: 3 }), { z: 2, maxSweeps: 1 });
    expect(hasty).toMatchObject({
      certified: true,
      mixed: false,
      notes: [expect.stringMatching(/has not mixed/)],
    });
  });

  test('lie as far apart as is asked for', () => {
    const [patient] = sampleMatchings(generateGraph({ users: 600, k: 3 }), {
      z: 2,
      minSweeps: 200,
    });
    expect(patient.sweeps).toBeGreaterThanOrEqual(200);
  });

  test('refuse bad options before the first is read', () => {
    const graph = graphFromEdges(WISHES);
    expect(() => sampleMatchings(graph, { samples: 0 })).toThrow(
      failure('invalid-option', /^samples/),
    );
    expect(() => sampleMatchings(graph, { perUser: 2 })).toThrow(
      failure('invalid-option', /perUser/),
    );
    expect(() => solutionSpace({})).toThrow(failure('invalid-option', /expected a graph/));
  });

  test('go into one file only if they are of one graph', () => {
    const file = join(scratch(), 'draws.json');
    const [one, other] = [{ ann: ['mon'] }, { bo: ['mon'] }].map((rows) =>
      maximumMatching(graphFromEdges(rows)),
    );
    expect(() => writeMatchings([], file)).toThrow(failure('invalid-option', /at least one/));
    expect(() => writeMatchings([one, other], file)).toThrow(
      failure('invalid-option', /one graph/),
    );
    expect(existsSync(file)).toBe(false);
    writeMatchings([one, one], file);
    expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual(
      [1, 2].map((sample) => ({ user: 'ann', server: 'mon', sample })),
    );
  });
});

describe('the command', () => {
  test('gives the count and the chances', () => {
    const folder = folderWith(FILES);
    const { stdout, stderr } = cli(COMMAND, folder);
    expect(stdout).toMatch(/^solutions +6 \(exact\)\n.*\nclusters +2 \(exact\)$/m);
    expect(stdout).toMatch(
      /Always served: 2 users. Sometimes: 3. Never: 1.\n.*\n {2}ann +0.6667$/m,
    );
    expect(stderr).toMatch(/unknown servers, which play no part: sun/);
    const json = cliJson(`${COMMAND} --samples 3`, folder);
    expect(json).toMatchObject({
      count: 6,
      exact: true,
      messagePassing: { capacity: 4 },
      draws: { samples: 3, mixed: true },
    });
    expect([
      json.userLabels[5],
      json.chances[5],
      json.matchings.map(({ length }) => length),
    ]).toEqual(['flo', 0, [4, 4, 4]]);
  });

  test('writes its draws, with the labels as text, and never over an input', () => {
    const folder = folderWith(FILES);
    expect(cli(`${COMMAND} --samples 2 --seed 3 --out lots.csv`, folder).status).toBe(0);
    const text = readFileSync(join(folder, 'lots.csv'), 'utf8');
    expect(text).toMatch(/^user,server,sample\n(.*,1\n){6}(.*,2\n){6}$/);
    expect(text).toContain("\n'=cy,");
    expect(cli(`${COMMAND} --samples 2 --seed 3 --out -`, folder).stdout).toBe(text);
    expect(cli(`${COMMAND} --out quotas.csv`, folder)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/is an input/),
    });
  });

  test('prints a number beyond any double', () => {
    const rows = Array.from({ length: 2000 }, (_, user) => `u${user},hall\n`).join('');
    const { stdout } = cli(
      'solutions all.csv -z 1000',
      folderWith({ 'all.csv': `user,server\n${rows}` }),
    );
    expect(stdout).toMatch(/^solutions +2\.04815e\+600 \(exact\)$/m);
  });

  test('says what it cannot take into account', () => {
    const folder = folderWith({ ...FILES, 'quotas.csv': 'server,min,max\nmon,1,2\n' });
    expect(cli(COMMAND, folder).stderr).toMatch(/the minimums play no part/);
    expect(cli(`${COMMAND} --per-user 2`, folder)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/--per-user is only for solve/),
    });
  });

  test.skipIf(process.platform === 'win32')('shows its progress, and stops on Ctrl-C', async () => {
    const folder = scratch();
    cli('generate --users 3000 --eta 1 -k 4 --out graph.mtx', folder);
    const { child, ended } = startCli('solutions graph.mtx --samples 20000 --out lots.csv', folder);
    let progress = '';
    child.stderr.on('data', (text) => {
      progress += text;
    });
    await until(() => /\d+ of 20000 draws/.test(progress) || child.exitCode !== null);
    child.kill('SIGINT');
    expect(await ended).toMatchObject({
      status: 130,
      stderr: expect.stringMatching(/Interrupted. Nothing is written/),
    });
    expect(existsSync(join(folder, 'lots.csv'))).toBe(false);
  });
});

describe('a sweep', () => {
  const options = {
    users: 1500,
    k: [1.5, 2.8],
    samples: 6,
    measure: ['solutions', 'message-passing'],
  };

  test('stores for each graph what the calls for one graph give', async () => {
    const out = scratch();
    await sweep({ ...options, k: 2.8, out });
    for (const row of (await exportRun(out)).samples) {
      const graph = generateGraph({ users: 1500, k: 2.8, sample: row.sample });
      const [{ logCount, overlap, logClusters }, bounds] = [
        solutionSpace(graph, { z: 2 }),
        messagePassing(graph, { z: 2 }),
      ];
      expect(row).toMatchObject({
        logCount,
        overlap,
        logClusters,
        messagePassingBound: bounds.capacity,
        messagePassingRounds: bounds.rounds,
      });
    }
    expect.assertions(6);
  });

  test('has the same digits on any threads and solver, in shards, and when it is extended', async () => {
    const [whole, extended, first, second, merged] = Array.from({ length: 5 }, scratch);
    const { points } = await sweep({ ...options, threads: 1, out: whole });
    expect((await sweep({ ...options, threads: 3, algorithm: 'hopcroft-karp' })).points).toEqual(
      points,
    );
    await sweep({ ...options, samples: 3, measure: 'solutions', out: extended });
    await sweep({ ...options, out: extended });
    await sweep({ ...options, shard: '1/2', out: first });
    await sweep({ ...options, shard: '0/2', out: second });
    await merge([first, second], { out: merged });
    expect([resultsIn(extended), resultsIn(merged)]).toEqual([resultsIn(whole), resultsIn(whole)]);
  });
});

test('the fit of a singularity finds a jump and a kink, and none in a smooth curve', () => {
  const fit = (f) => {
    const xs = Array.from({ length: 30 }, (_, step) => 1.275 + step / 20);
    return fitSingularity(
      xs.map((x) => ({ x, y: f(x), dy: 0.001 })),
      2,
      0.4,
    );
  };
  const broken = fit((x) => x ** 3 + (x > 2 ? 0.1 - 0.5 * (x - 2) : 0));
  expect([broken.jump.value, broken.kink.value]).toEqual([
    expect.closeTo(0.1, 9),
    expect.closeTo(-0.5, 9),
  ]);
  const { jump, kink } = fit(Math.log);
  expect(Math.hypot(jump.value / jump.error, kink.value / kink.error)).toBeLessThan(0.5);
});
