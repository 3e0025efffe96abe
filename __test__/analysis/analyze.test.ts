import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fitCapacity } from '../../src/fits/capacity-fit.js';
import { ALONG_K } from '../../src/fits/control.js';
import { fitTransition } from '../../src/fits/transition/critical-point.js';
import { fitVariancePeak } from '../../src/fits/transition/variance-peak.js';
import { analyze, sweep } from '../../src/index.js';
import { cli, cliJson, failure, scratch, snapshot } from '../support.js';
import { saturationPoints } from '../synthetic.js';

const SIZES = [100, 300, 1000, 3000];
const matching = (pattern) => expect.stringMatching(pattern);

test.each([
  [0.7, 1],
  [5.1, 4 / 3],
  [12, 3],
])('k_c = %d and ν = %d are recovered', (kc, nu) => {
  const { collapse } = fitTransition(saturationPoints({ kc, nu, sizes: SIZES }), ALONG_K, '');
  expect(Math.abs(collapse.kc - kc)).toBeLessThan(3 * collapse.kcBootstrapError);
  expect(Math.abs(collapse.nu - nu)).toBeLessThan(3 * collapse.nuBootstrapError);
  expect(collapse.nuBootstrapError).toBeLessThan(0.03 * nu);
});

test('on one wide grid, flat ends are harmless, and a size that is a mere step is left out', () => {
  const degrees = Array.from({ length: 101 }, (_, step) => 2.004 + step / 100);
  const points = saturationPoints({ kc: 2.4, nu: 2, sizes: [...SIZES, 1e6], degrees });
  const { collapse } = fitTransition(points, ALONG_K, '');
  expect(collapse).toMatchObject({ sizes: SIZES, reason: matching(/N = 1000000, fewer than 3/) });
  expect(Math.abs(collapse.kc - 2.4)).toBeLessThan(3 * collapse.kcBootstrapError);
  expect(Math.abs(collapse.nu - 2)).toBeLessThan(3 * collapse.nuBootstrapError);
});

test('the peaks give back the parameters of Eq. 8', () => {
  const curves = [100, 400, 1600, 6400, 25_600].map((users) => {
    const kc = 2 - (1.5 / Math.sqrt(users)) * (1 + 4 / Math.sqrt(users));
    return {
      users,
      points: saturationPoints({ kc, nu: 2, sizes: [users], samples: 5000, seed: users }),
    };
  });
  const fit = fitVariancePeak(curves, ALONG_K, '');
  for (const [name, truth] of Object.entries({ kc: 2, beta1: -1.5, beta2: 4 })) {
    expect(Math.abs(fit[name] - truth), name).toBeLessThan(3 * fit[`${name}Error`]);
  }
  expect([fit.beta1Error < 0.05, fit.goodness.degreesOfFreedom]).toEqual([true, 2]);
});

test('the 1/N fit has the values and errors of the textbook formulas', () => {
  // 1/N = 0.01, 0.02, 0.04 has the mean 0.07/3, and the summed squares 0.0014/3 about it.
  const points = [
    [25, 0.84],
    [50, 0.823],
    [100, 0.81],
  ].map(([users, capacityDensity]) => ({
    ...{ users, servers: users, eta: 1, z: 1, samples: 100 },
    ...{ capacityDensity, capacityDensityError: 0.001 },
  }));
  const slope = 1 - 0.003 * (0.01 / 3 / (0.0014 / 3));
  expect(fitCapacity(points)).toMatchObject({
    alpha1: expect.closeTo(slope, 10),
    alpha1Error: expect.closeTo(0.001 / Math.sqrt(0.0014 / 3), 10),
    cInfinity: expect.closeTo(2.473 / 3 - (slope * 0.07) / 3, 10),
    cInfinityError: expect.closeTo(0.001 * Math.sqrt(1 / 3 + 0.0049 / 9 / (0.0014 / 3)), 10),
    goodness: { chiSquared: expect.closeTo(81 / 14, 8), degreesOfFreedom: 1 },
  });
});

test('a real sweep meets the theory', async () => {
  const { transitions } = await analyze(await sweep({ users: [500, 1000, 2000, 4000, 8000] }));
  const [{ collapse, variancePeak, theory }] = transitions;
  expect(theory.kc).toBeCloseTo(2.3856446, 7);
  expect(Math.abs(collapse.kc - theory.kc)).toBeLessThan(collapse.kcError);
  expect(Math.abs(collapse.nu - 2)).toBeLessThan(collapse.nuError);
  expect(variancePeak.distance).toBe((variancePeak.kc - theory.kc) / variancePeak.kcError);
  expect(Math.abs(variancePeak.distance)).toBeLessThan(3);
});

test('c∞ meets the theory, and a capacity at its maximum has no dependence to fit', async () => {
  const result = await sweep({ users: SIZES, eta: [2, 4], k: [2, 3], samples: 3000 });
  const fits = (await analyze(result)).capacityFits;
  expect(fits.map(({ eta, k }) => `${eta} ${k}`).join()).toBe('2 2,2 3,4 2,4 3');
  expect(Math.abs(fits[0].cInfinity - 0.849036503)).toBeLessThan(3 * fits[0].cInfinityError);
  // The reference simulation has C/N = 0.853649 at N = 100.
  expect(Math.abs(fits[0].alpha1 - 0.461)).toBeLessThan(3 * fits[0].alpha1Error);
  expect(fits[3]).toMatchObject({ alpha1: null, reason: matching(/no size dependence/) });
});

test.each([
  [{ users: [500, 1000] }, /needs 3 sizes .* has 2; try zmatch-native sweep .* -k auto/],
  [{ users: SIZES, k: [1, 1.2, 1.4, 1.6] }, /the transition lies above the measured k; try/],
  [{ users: SIZES, k: [3, 4, 5] }, /the transition lies below the measured k/],
  [{ users: SIZES, k: [1, 4] }, /fewer than 3 values of k lie on the rise/],
  [{ users: SIZES, samples: 1 }, /fewer than 10 samples/],
  [{ users: SIZES, ensemble: 'regular' }, /regular graphs always reach C_max/],
])('%j gives a reason, and no number', async (options, reason) => {
  const [transition] = (await analyze(await sweep({ samples: 50, ...options }))).transitions;
  expect(transition).toMatchObject({
    collapse: { kc: null, nu: null, quality: null, converged: false, reason: matching(reason) },
    variancePeak: { kc: null, beta1: null, converged: false, reason: matching(/needs 4 sizes/) },
  });
});

test('sizes that need rounding are left out of the 1/N fit, and warned of in the others', async () => {
  const rounded = await sweep({ users: [100, 200, 500, 999], eta: 3, k: 4, samples: 20 });
  expect((await analyze(rounded)).capacityFits).toMatchObject([
    {
      cInfinity: null,
      reason: matching(/N = 100, 200, 500 is left out.* --users 102,201,501,1002,10002/),
    },
  ]);
  const [{ collapse, variancePeak }] = (
    await analyze(
      await sweep({ users: [500, 1000, 2000, 4000], eta: 4, gamma: 0.99, samples: 200 }),
    )
  ).transitions;
  for (const { reason } of [collapse, variancePeak]) {
    expect(reason).toMatch(/not whole for N = 500, which .* --users 600,1000,2000,4000/);
  }
});

test('a run folder is analysed at any γ, and stays as it is', async () => {
  const out = join(scratch(), 'run');
  const options = {
    users: [200, 400, 800],
    k: Array.from({ length: 21 }, (_, step) => (180 + 4 * step) / 100),
    samples: 100,
  };
  const result = await sweep({ ...options, out });
  const before = snapshot(out);
  expect(cliJson(['analyze', out])).toEqual(JSON.parse(JSON.stringify(await analyze(result))));
  const other = await analyze(out, { gamma: 0.85 });
  expect(other).toEqual(await analyze(await sweep({ ...options, gamma: 0.85 })));
  expect(other.transitions[0].collapse.kc).toBeCloseTo(2.006, 1);
  expect(cli(['analyze', out]).stdout).toMatch(/^2 +2 +0.9 +2.\d+\(\d+\) .* 2.385645/m);
  expect(snapshot(out)).toEqual(before);
  await expect(analyze(result, { gamma: 0.85 })).rejects.toEqual(
    failure('invalid-option', /^gamma needs a run folder/),
  );
});

test('an unfinished run is analysed, with a note', async () => {
  const out = join(scratch(), 'run');
  const stop = new AbortController();
  const controls = { signal: stop.signal, onProgress: ({ done }) => done > 0 && stop.abort() };
  // A point counts from sample 0, which among several threads need not be the first to finish.
  await expect(sweep({ samples: 1e5, threads: 1, out }, controls)).rejects.toThrow(/aborted/);
  expect(await analyze(out)).toMatchObject({
    transitions: [{ collapse: { kc: null, reason: matching(/finish the run first/) } }],
    notes: [matching(/unfinished/)],
  });
});
