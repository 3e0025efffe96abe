import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ALONG_K } from '../../src/fits/control.js';
import { riseOf } from '../../src/fits/transition/rise.js';
import { saturationCurves } from '../../src/fits/transition/saturation-curves.js';
import { fitScaling } from '../../src/fits/transition/scaling-fit.js';
import { analyze, sweep } from '../../src/index.js';
import { normalBelow } from '../../src/maths/special.js';
import { cli, cliJson, failure, scratch } from '../support.js';
import { saturationPoints } from '../synthetic.js';

const SIZES = [100, 400, 1600, 6400];
const matching = (pattern) => expect.stringMatching(pattern);
const range = (first, step, length) => Array.from({ length }, (_, at) => first + at * step);
const fitOf = (points, choices = {}) => {
  const { curves } = saturationCurves(points, ALONG_K);
  return fitScaling(curves, curves.flatMap(riseOf), ALONG_K, choices);
};

/** Without noise. The critical point is 3, and ν is 2. */
function exactPoints(probit) {
  return SIZES.flatMap((users) =>
    range(-3, 0.25, 25).map((X) => ({
      ...{ users, x: 3 + X / Math.sqrt(users), samples: 1e5 },
      p: normalBelow(probit(X, users)),
    })),
  );
}

// From scipy.stats.norm.cdf.
test.each([
  [1, 0.8413447460685429],
  [0, 0.5],
  [-8, 6.22096057427174e-16],
])('Φ(%d)', (z, expected) => {
  expect(normalBelow(z) / expected).toBeCloseTo(1, 9);
});

test('it gives back the parameters of its own form', () => {
  const cubic = (X) => 0.2 + X + 0.03 * X ** 2;
  const points = exactPoints((X, users) => cubic(X + 2 / Math.sqrt(users)));
  expect(fitOf(points)).toMatchObject({
    ...{ kc: expect.closeTo(3, 5), nu: expect.closeTo(2, 3), sizes: SIZES, reason: null },
    shape: {
      correction: expect.closeTo(2, 2),
      polynomial: [0.2, 1, 0.03, 0].map((factor) => expect.closeTo(factor, 2)),
    },
  });
});

test('a size that departs is dropped, unless the user chose it', () => {
  const points = exactPoints((X, users) => X + (users === 100 ? 0.1 : 0));
  expect(fitOf(points)).toMatchObject({
    ...{ kc: expect.closeTo(3, 5), sizes: SIZES.slice(1) },
    reason: 'N = 100 departs from the larger sizes, so it is left out',
  });
  expect(fitOf(points, { keepsSizes: true })).toMatchObject({
    sizes: SIZES,
    reason: matching(/N = 100 departs.*one correction is not enough/),
  });
});

test('a window keeps out the points that do not scale', () => {
  const points = exactPoints((X, users) => X + (Math.abs(X) > 1.6 ? X / Math.log(users) : 0));
  expect(fitOf(points).reason).toMatch(/do not follow the scaling form/);
  expect(fitOf(points, { window: [-1.4, 1.4] })).toMatchObject({
    nu: expect.closeTo(2, 3),
    reason: null,
  });
  expect(fitOf(points, { window: [2.3, 2.4] })).toMatchObject({
    kc: null,
    reason: matching(/widen/),
  });
});

test('on a wide grid, flat ends change neither the values nor the goodness', () => {
  const points = saturationPoints({ kc: 3, nu: 2, sizes: SIZES, degrees: range(0, 0.01, 600) });
  const { kc, kcError, goodness } = fitOf(points);
  expect(Math.abs(kc - 3)).toBeLessThan(3 * kcError);
  expect(goodness.chiSquared / goodness.degreesOfFreedom).toBeCloseTo(1, 0);
});

test('a ν far from 2 is found, with a warning', () => {
  const { nu, nuError, reason } = fitOf(saturationPoints({ kc: 3, nu: 1, sizes: SIZES }));
  expect(Math.abs(nu - 1)).toBeLessThan(3 * nuError);
  expect(reason).toMatch(/ν is not near 2/);
});

test('ten servers are too few for one correction', async () => {
  const result = await sweep({ eta: 50, z: 50, users: [500, 1000, 2000, 4000], samples: 200 });
  expect((await analyze(result)).transitions[0].scalingFit).toMatchObject({
    sizes: [1000, 2000, 4000],
    reason: matching(/N = 500 .* left out; .* N = 1000 .* not enough/),
  });
});

test.each([
  { k: range(3, 0.5, 19) },
  { eta: 4, k: range(0.5, 0.125, 28) },
  { ensemble: 'choice', k: 1, z: 4, eta: range(0.1, 0.1, 20) },
  { ensemble: 'choice', k: 1, z: 2, eta: range(0.02, 0.02, 25) },
  { method: 'threshold', gamma: 0.9999 },
])('a rise that only drifts has no critical point: %#', async (options) => {
  const result = await sweep({ gamma: 1, users: [100, 200, 400, 800], samples: 200, ...options });
  const [{ scalingFit, collapse, variancePeak, threshold }] = (await analyze(result)).transitions;
  for (const fit of options.method ? [threshold] : [scalingFit, collapse, variancePeak]) {
    expect(fit).toMatchObject({ converged: false, reason: matching(/no critical point.* drifts/) });
    expect(fit.kc ?? fit.etaC ?? null).toBe(null);
  }
});

test('it heads the sweep and the report, and takes sizes and a window', async () => {
  const folder = scratch();
  const { stdout } = cli('sweep --users 200,400,800,1600 --samples 200 --out run', folder);
  expect(stdout).toMatch(/z = 2:\n {2}scaling fit \(quote this\) +k_c = 2\.[34]/);
  const page = readFileSync(join(folder, 'run', 'report.html'), 'utf8');
  expect(page).toMatch(/The fit to quote.*Data collapse.*scaling-fit-eta2-z2/s);
  const [whole] = cliJson('analyze run', folder).transitions;
  const [part] = cliJson('analyze run --sizes 400,800,1600 --window -3:3', folder).transitions;
  expect([part.scalingFit.sizes, part.collapse.sizes]).toEqual(Array(2).fill([400, 800, 1600]));
  expect(part.scalingFit.goodness.degreesOfFreedom).toBeLessThan(
    whole.scalingFit.goodness.degreesOfFreedom / 2,
  );
  expect(Math.abs(whole.scalingFit.distance)).toBeLessThan(3);
  await expect(analyze(join(folder, 'run'), { sizes: 300 })).rejects.toEqual(
    failure('invalid-option', /^sizes names 300, but the data have 200, 400/),
  );
});
