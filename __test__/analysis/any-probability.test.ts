import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomBinomial, randomLcg } from 'd3-random';
import { expect, test } from 'vitest';
import { percolation } from '../../examples/percolation.mjs';
import { ALONG_K } from '../../src/fits/control.js';
import { lackOfTransition, riseOf } from '../../src/fits/transition/rise.js';
import { saturationCurves } from '../../src/fits/transition/saturation-curves.js';
import { fitScaling } from '../../src/fits/transition/scaling-fit.js';
import { analyze } from '../../src/index.js';
import { ROOT } from '../support.js';
import { fitsOneSigma } from '../synthetic.js';

const logistic = (x) => 1 / (1 + Math.exp(-1.7 * x));

/** The fit of binomial shares around these chances; or why there is none. */
function fitOfChances(points, correction, samples, seed = 1) {
  const binomial = randomBinomial.source(randomLcg(seed));
  const shares = points.map(({ users, x, chance }) => ({
    users,
    x,
    samples,
    p: binomial(samples, chance)() / samples,
  }));
  const { curves } = saturationCurves(shares, ALONG_K, { correction });
  const rises = curves.flatMap(riseOf);
  return (
    lackOfTransition(rises, ALONG_K, { correction }) ??
    fitScaling(curves, rises, ALONG_K, { correction })
  );
}

/** The same for rises that have this middle and width at each size. */
function fitOf({ middle, width, floor = 0, samples = 400, seed = 1 }, correction) {
  const points = [1000, 4000, 16_000, 64_000].flatMap((users) =>
    Array.from({ length: 15 }, (_, step) => {
      const widths = 0.5 * (step - 9);
      return {
        users,
        x: middle(users) + widths * width(users),
        chance: floor + (1 - floor) * logistic(widths),
      };
    }),
  );
  return fitOfChances(points, correction, samples, seed);
}

const gridOf = (sizes, first, step, chanceAt) =>
  sizes.flatMap((users) =>
    Array.from({ length: 11 }, (_, at) => ({
      users,
      x: first + at * step,
      chance: chanceAt(users, first + at * step),
    })),
  );

const CORE = { middle: (N) => 2.422 - 8 * N ** (-2 / 3), width: (N) => 3.1 / Math.sqrt(N) };

test("a stated ω covers the onset of curves of the core's form about 68% of the time", () => {
  const fits = Array.from({ length: 40 }, (_, at) => fitOf({ ...CORE, seed: at + 1 }, 1 / 6));
  expect(fitsOneSigma(fits.map(({ kc, kcError }) => Math.abs(kc - 2.422) < kcError))).toBe(true);
});

test('precise shares give the onset, above a floor too', () => {
  for (const floor of [0, 0.03]) {
    const { kc, kcError, nu, nuError } = fitOf({ ...CORE, floor, samples: 20_000 }, 1 / 6);
    expect(kcError).toBeLessThan(0.001);
    expect(Math.abs(kc - 2.422)).toBeLessThan(3 * kcError);
    expect(Math.abs(nu - 2)).toBeLessThan(3 * nuError);
  }
});

test.each([0.6, 3])('a critical point at 0 with ν = %d needs no ω, and gets no warning', (nu) => {
  const fit = fitOf({ middle: () => 0, width: (N) => N ** (-1 / nu) }, 'unknown');
  expect(Math.abs(fit.kc)).toBeLessThan(3 * fit.kcError);
  expect(Math.abs(fit.nu - nu)).toBeLessThan(3 * fit.nuError);
  expect(fit.reason).toBeNull();
});

test.each([
  ['ln N', { middle: Math.log, width: () => 1 }],
  ['1/ln N', { middle: (N) => 1 / Math.log(N), width: (N) => 1 / Math.log(N) ** 2 }],
])('a drift as %s gets no critical point', (_, curves) => {
  expect(fitOf(curves, 'unknown')).toMatch(/no critical point|do not cross/);
});

test('a million trials of a repetition code, whose scale is far from linear, give ν = 2', () => {
  const majority = (d, p) => {
    let [sum, term] = [0, p ** d];
    for (let errors = d; errors > d / 2; errors--) {
      sum += term;
      term *= (errors / (d - errors + 1)) * ((1 - p) / p);
    }
    return sum;
  };
  for (const seed of [1, 2, 3]) {
    const fit = fitOfChances(gridOf([3, 5, 7, 9, 11], 0.3, 0.04, majority), 'unknown', 1e6, seed);
    expect(Math.abs(fit.kc - 0.5)).toBeLessThan(3 * fit.kcError);
    expect(Math.abs(fit.nu - 2)).toBeLessThan(2 * fit.nuError);
  }
});

test('an order parameter, whose curves merge and never cross, gets a warning', () => {
  // The chance that a branching process with Poisson offspring lives for so many generations.
  const survival = (generations, mean) =>
    Array.from({ length: generations }).reduce((alive) => 1 - Math.exp(-mean * alive), 1);
  const fit = fitOfChances(gridOf([4, 8, 16, 32], 0.7, 0.15, survival), 'unknown', 2000);
  expect(fit.reason ?? fit).toMatch(/not seen to cross.*use collapse/);
});

test('the counts of site percolation give its exact p_c and ν', async () => {
  const file = join(ROOT, 'examples', 'percolation.csv');
  const simulated = percolation({ sizes: [16, 32] }).map(Object.values);
  expect(readFileSync(file, 'utf8')).toContain(simulated.join('\n'));
  const { critical, criticalError, nu, nuError } = (await analyze(file)).transitions[0].scalingFit;
  expect(criticalError).toBeLessThan(0.002);
  expect(Math.abs(critical - 0.592746)).toBeLessThan(3 * criticalError);
  expect(Math.abs(nu - 4 / 3)).toBeLessThan(3 * nuError);
});
