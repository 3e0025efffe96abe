import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ampleSeats, noEdges, oneChoice } from '../../bench/changing/exact.js';
import { tailsOf } from '../../src/fits/tails/distribution.js';
import { analyze, exportRun, merge, status, submit, sweep, tails } from '../../src/index.js';
import { cli, failure, ROOT, scratch } from '../support.js';

/** `.ci/run` has time for only the first cases of the long tests. */
const QUICK = Boolean(process.env.ZMATCH_QUICK_BUILD);
const affordableOf = (cases) => (QUICK ? cases.slice(0, 2) : cases);

const only = async (options) => (await tails(options)).distributions[0];
const log10Sum = (logs) => Math.log10(logs.reduce((sum, log) => sum + 10 ** log, 0));

/** With 19 degrees of freedom, 5 errors are missed once in 12,000 times. */
function expectNear({ capacities }, exact) {
  for (const { capacity, log10P, log10PError } of capacities) {
    if (capacity >= exact.length) continue;
    expect(Math.abs(log10P - exact[capacity]), `C = ${capacity}`).toBeLessThan(5 * log10PError);
    expect(log10PError).toBeLessThan(0.2);
  }
}

describe('exact distributions', () => {
  test('the formula for one choice gives what counting gives', () => {
    // Of the 8 ways for three users to pick one of two servers, two serve only two of them.
    expect(oneChoice(3, [2, 2]).map((log) => Number((8 * 10 ** log).toFixed(9)))).toEqual([
      0, 0, 2, 6,
    ]);
  });

  test.each(
    affordableOf([
      [{ users: 60, eta: 2, z: 2 }, Array(30).fill(2)],
      [{ users: 50, eta: 1, z: 1 }, Array(50).fill(1)],
      [{ users: 60, eta: 6, z: 6 }, Array(10).fill(6)],
      [{ users: 48, quotaMix: '1:0.5,3:0.5' }, [...Array(12).fill(1), ...Array(12).fill(3)]],
    ]),
  )('one choice each, down to 1e-50: %j', async (options, quotas) => {
    const found = await only({ ensemble: 'choice', k: 1, depth: 50, ...options });
    expect(found).toMatchObject({ lowEnd: 'depth', highEnd: 'support', notes: [] });
    expect(found.capacities[0].log10P).toBeLessThan(-50);
    expect(found.capacities[1].log10P).toBeGreaterThan(-50);
    expectNear(found, oneChoice(options.users, quotas));
  });

  test.each(
    affordableOf([
      { users: 48, k: 2.4 },
      // A chain must not be caught among the graphs that lack servers, which are rarer here.
      { users: 40, k: 8 },
      { users: 40, eta: 4, k: 4 },
    ]),
  )('er reaches the graph without edges: %j', async (options) => {
    const found = await only({ ...options, depth: 300 });
    const [empty] = found.capacities;
    expect(empty).toMatchObject({
      capacity: 0,
      meanDegree: 0,
      isolatedUsers: 1,
      isolatedServers: 1,
    });
    expectNear(found, noEdges(found.users, found.servers, found.k));
  });

  test('p_sat and the degrees are right where p_sat is 1e-30', async () => {
    const [users, servers, k] = [60, 30, 0.22];
    const found = await only({ users, z: users, k, effort: 0.5 });
    const exact = ampleSeats(users, servers, k);
    expect(log10Sum(exact.slice(54))).toBeCloseTo(-30.9, 0);
    expect(Math.abs(found.log10PSat - log10Sum(exact.slice(54)))).toBeLessThan(
      5 * found.log10PSatError,
    );
    expectNear(found, exact);
    const served = 1 - (1 - k / servers) ** servers;
    expect(Math.abs(found.mean - users * served)).toBeLessThan(5 * found.meanError);
    for (const { capacity, isolatedUsers, meanDegree, meanDegreeError } of found.capacities.slice(
      1,
    )) {
      expect(isolatedUsers).toBeCloseTo(1 - capacity / users, 12);
      expect(Math.abs(meanDegree - ((capacity / users) * k) / served)).toBeLessThan(
        5 * meanDegreeError,
      );
    }
    expect(await only({ users, k, depth: 5, samples: 3 })).toMatchObject({
      log10PSat: null,
    });
  });

  test.skipIf(QUICK)('one error covers the truth in about two cases of three', async () => {
    const [exact, within] = [oneChoice(12, Array(6).fill(2)), []];
    for (let seed = 1; seed <= 60; seed++) {
      const { capacities } = await only({ ensemble: 'choice', k: 1, users: 12, seed, effort: 0.5 });
      within.push(
        ...capacities.map((its) => Math.abs(its.log10P - exact[its.capacity]) < its.log10PError),
      );
    }
    // The capacities of a seed are worth about three independent ones, so this is 3.5 deviations.
    expect(Math.abs(within.filter(Boolean).length / within.length - 0.67)).toBeLessThan(0.12);
  });

  test('it meets plain sampling', async () => {
    const [options, out, samples] = [
      { users: 40, k: 2.5, skew: 0.4, quotaMix: '1:0.5,3:0.5' },
      scratch(),
      100_000,
    ];
    await sweep({ ...options, samples, out });
    const counts = Array(41).fill(0);
    for (const { capacity } of (await exportRun(out)).samples) counts[capacity]++;
    const common = (await only({ ...options, depth: 4 })).capacities.filter(
      (its) => counts[its.capacity] > 100,
    );
    expect(common.length).toBeGreaterThan(10);
    for (const { capacity, log10P, log10PError } of common) {
      const error = Math.hypot(log10PError, Math.LOG10E / Math.sqrt(counts[capacity]));
      expect(Math.abs(log10P - Math.log10(counts[capacity] / samples))).toBeLessThan(5 * error);
    }
  });
});

describe('where it gives no number', () => {
  test('a capacity that no chain reaches', async () => {
    const { distributions, notes } = await tails({
      ensemble: 'choice',
      users: 20,
      eta: 0.4,
      k: 3,
      effort: 0.1,
      samples: 2,
    });
    expect(distributions[0]).toMatchObject({
      lowEnd: 'no-overlap',
      log10PUnsat: null,
      capacities: [{ capacity: 20 }],
    });
    expect(notes).toEqual([
      expect.stringMatching(/N = 20, k = 3, there is no number below C = 20, .*do not overlap/),
    ]);
  });

  test('what is not known beyond an end widens the errors', async () => {
    // Three users on the same two servers, and the like, have a chance of 1.4e-4.
    const found = await only({
      ensemble: 'choice',
      users: 40,
      eta: 0.2,
      z: 1,
      k: 2,
      effort: 0.1,
      samples: 2,
    });
    expect(found.varianceError).toBeGreaterThan(1.4e-4);
    expect(found.capacities).toMatchObject([{ capacity: 40, meanDegree: 2, isolatedUsers: 0 }]);
    expect(found.capacities[0].log10PError).toBeGreaterThan(1.4e-4 * Math.LOG10E);
  });

  test('an easy way down does not hide a likelier one', async () => {
    // Four users of degree 1 on one server have a chance of 6e-7, and a server with too few edges of 1e-9.
    const options = {
      ensemble: 'custom',
      degrees: '1:0.01,8:0.99',
      users: 60,
      eta: 3,
      z: 3,
      gamma: 1,
    };
    expect(await only({ ...options, effort: 0.1, samples: 2 })).toMatchObject({
      lowEnd: 'no-overlap',
      log10PUnsat: null,
    });
  });

  test('graphs of another kind take over', async () => {
    // Five users without an edge cost no capacity, so no weight draws a chain towards them.
    const found = await only({ users: 105, eta: 2.1, k: 7, depth: 40, samples: 6 });
    expect(found.lowEnd).toBe('not-mixed');
    const [{ capacity, log10P }] = found.capacities;
    expect(log10P).toBeGreaterThan(ampleSeats(105, 50, 7)[capacity]);
  });

  /** From C = 0 to 30, where P rises by e at each step; `shift` spoils that of a pass. */
  function made(shift) {
    const chains = Array.from({ length: 20 }, (_, chain) => {
      const each = (length, value) => Array.from({ length }, (_, at) => value(at));
      const upper = (pass) =>
        each(
          30,
          (at) =>
            100 * Math.exp(0.05 * Math.sin(chain * 31 + at * 7 + pass) + shift(chain, pass, at)),
        );
      const [lower, ones] = [each(30, () => 100), each(31, () => 1)];
      return {
        ...{
          lowestCapacity: 0,
          highestCapacity: 30,
          lowEnd: 1,
          highEnd: 1,
          tilts: each(30, () => -1),
        },
        ...{
          lowerOut: lower,
          lowerBack: lower,
          upperOut: upper(0),
          upperBack: upper(1),
          visits: ones,
        },
        ...{ edgeSums: ones, isolatedUserSums: ones, isolatedServerSums: ones, squareSums: ones },
      };
    });
    return tailsOf(chains, { users: 30, servers: 15, saturating: 5, depth: 30, isolations: [] });
  }

  test('the way back disagrees, or the chains do', () => {
    const sound = made(() => 0);
    expect(sound).toMatchObject({ lowEnd: 'support', notes: [] });
    expect(sound.capacities[0].log10P).toBeCloseTo(
      Math.LOG10E * -30 + Math.log10(1 - 1 / Math.E),
      1,
    );
    for (const [shift, reason] of [
      [(_, pass, at) => (pass === 1 && at === 10 ? 1.5 : 0), /the way back disagree/],
      [(chain, _, at) => (chain === 3 && at === 10 ? 6 : 0), /with each other/],
    ]) {
      const found = made(shift);
      expect(found).toMatchObject({
        lowEnd: 'not-mixed',
        log10PUnsat: null,
        notes: [expect.stringMatching(reason)],
      });
      expect(found.capacities[0].capacity).toBeGreaterThan(10);
      expect(found.capacities[0].capacity).toBeLessThan(15);
    }
  });
});

describe('as a method', () => {
  const SMALL = { users: [16, 24], k: 2, depth: 6, samples: 5 };
  const FLAGS = ['--users', '16,24', '-k', '2', '--depth', '6', '--samples', '5'];
  const resultsIn = (out) =>
    ['results.csv', 'distributions.csv'].map((name) => readFileSync(join(out, name), 'utf8'));

  test('threads, a second sweep and shards change no digit', async () => {
    const [whole, grown, first, second] = [scratch(), scratch(), scratch(), scratch()];
    const fractions = [];
    const { distributions } = await tails(
      { ...SMALL, threads: 1, out: whole },
      { onProgress: ({ fraction }) => fractions.push(fraction) },
    );
    expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);
    await tails({ ...SMALL, samples: 2, threads: 3, out: grown });
    expect(await tails({ resume: grown, samples: 5 })).toMatchObject({
      distributions,
      depth: 6,
      computedSamples: 6,
    });
    await tails({ ...SMALL, shard: '0/2', out: first });
    await tails({ ...SMALL, shard: '1/2', out: second });
    expect((await status(first)).resume[0]).toMatch(/--method tails --depth 6/);
    await merge([first, second], { out: first });
    for (const out of [grown, first]) expect(resultsIn(out)).toEqual(resultsIn(whole));
    for (const run of [whole, await tails({ resume: whole })])
      expect((await analyze(run)).distributions).toEqual(distributions);
    await expect(tails({ ...SMALL, depth: 7, out: whole })).rejects.toEqual(
      failure('run-conflict', /depth 7 contradicts/),
    );
  });

  test('a stored run opens, and its seed gives the same chains again', async () => {
    const [stored, fresh] = [scratch(), scratch()];
    cpSync(join(ROOT, '__test__/fixtures/format-1-tails'), stored, { recursive: true });
    expect(await status(stored)).toMatchObject({ complete: true, samplesDone: 2, damage: [] });
    const before = await analyze(stored);
    const { distributions } = await tails({ users: 8, k: 2, depth: 4, samples: 2, out: fresh });
    expect(distributions).toEqual(before.distributions);
    expect(await merge([fresh], { out: stored })).toMatchObject({ complete: true, notes: [] });
  });

  test('an abort ends a long chain', async () => {
    const signal = AbortSignal.timeout(200);
    await expect(tails({ users: 100_000 }, { signal })).rejects.toThrow(/timeout/);
  });

  test('the command prints JSON, and writes the report', () => {
    const out = scratch();
    const { status, stdout } = cli(['tails', ...FLAGS, '--out', out, '--json']);
    expect(status).toBe(0);
    const { distributions, ...rest } = JSON.parse(stdout);
    expect(rest).toEqual({});
    expect(distributions.map(({ users, eta, z, k }) => [users, eta, z, k])).toEqual([
      [16, 2, 2, 2],
      [24, 2, 2, 2],
    ]);
    expect(log10Sum(distributions[0].capacities.map(({ log10P }) => log10P))).toBeCloseTo(0, 5);
    const page = readFileSync(join(out, 'report.html'), 'utf8');
    for (const name of ['distribution', 'rate-function', 'rare-degrees', 'rare-isolated'])
      expect(page).toContain(`figures/${name}-eta2-z2-k2`);
    expect(page).not.toMatch(/NaN|undefined|Infinity/);
    expect(cli(['analyze', out]).stdout).toMatch(/low end.*differs from the Gaussian/s);
  });

  test("Slurm's tasks get the method and its settings", async () => {
    const { jobs } = await submit({
      ...SMALL,
      method: 'tails',
      jobs: 2,
      out: scratch(),
      dryRun: true,
    });
    expect(jobs[0].script).toMatch(/--method tails --depth 6 .*--shard/s);
  });

  test.each([
    [{ ensemble: 'regular' }, /regular has no tails: .* the servers' degrees are fixed/],
    [{ ensemble: 'geometric' }, /geometric has no tails: .* positions/],
    [{ ensemble: 'lattice' }, /lattice has no tails: .* er or choice or custom/],
    [{ costs: 'uniform' }, /^costs applies to the grid method only/],
    [{ measure: 'time' }, /^measure applies/],
    [{ eta: 'auto', k: 2 }, /^eta auto applies/],
    [{ gamma: [0.8, 0.9] }, /^gamma takes a list only/],
    [{ gamma: 1 }, /^k is needed/],
    [{ depth: 0 }, /^depth must be a number from 1/],
    [{ effort: Number.NaN }, /^effort must be/],
    [{ method: 'grid' }, /^method grid applies to sweep only/],
    [
      { resume: join(ROOT, '__test__/fixtures/format-1') },
      /^resume names a run of the grid method/,
    ],
  ])('%j is refused', async (options, message) => {
    await expect(tails(options)).rejects.toEqual(failure('invalid-option', message));
  });

  test('another method has no depth', async () => {
    await expect(sweep({ depth: 5 })).rejects.toEqual(
      failure('invalid-option', /tails method only/),
    );
  });
});
