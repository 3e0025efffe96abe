// How often one standard error covers the truth, on synthetic p_sat that scales exactly.
import { randomBinomial, randomLcg } from 'd3-random';
import { ALONG_K } from '../../dist/fits/control.js';
import { fitTransition } from '../../dist/fits/transition/critical-point.js';
import { printTable } from '../support.js';

const REPETITIONS = 200;
const SIZES = [500, 2000, 8000, 32_000];
const SAMPLES = 500;
const KC = 2.4;

const ownGrid = (width, offset) =>
  Array.from({ length: 15 }, (_, step) => KC + 0.35 * (step + offset - 7.5) * width);
const sharedGrid = () => Array.from({ length: 41 }, (_, step) => 2.203 + step / 100);
const CASES = [
  ['own', 1, ownGrid],
  ['own', 2, ownGrid],
  ['own', 3, ownGrid],
  ['shared', 2, sharedGrid],
];

function syntheticPoints(nu, grid, random) {
  const binomial = randomBinomial.source(random);
  return SIZES.flatMap((users) => {
    const width = 2.8 * users ** (-1 / nu);
    return grid(width, random()).map((k) => {
      const chance = 1 / (1 + Math.exp((-1.7 * (k - KC)) / width));
      return { users, x: k, samples: SAMPLES, p: binomial(SAMPLES, chance)() / SAMPLES };
    });
  });
}

export function errorCoverage() {
  const random = randomLcg(1);
  const rows = CASES.map(([name, nu, grid]) => {
    const fits = Array.from({ length: REPETITIONS }, () =>
      fitTransition(syntheticPoints(nu, grid, random), ALONG_K, ''),
    );
    const share = (covers) => `${((100 * fits.filter(covers).length) / REPETITIONS).toFixed(0)}%`;
    return [
      ...[name, nu],
      share(({ collapse }) => Math.abs(collapse.kc - KC) < collapse.kcBootstrapError),
      share(({ collapse }) => Math.abs(collapse.nu - nu) < collapse.nuBootstrapError),
      share(({ variancePeak }) => Math.abs(variancePeak.kc - KC) < variancePeak.kcError),
    ];
  });
  const headings = ['grids', 'ν', 'k_c', 'ν', 'k_c of the peak'];
  printTable(`Coverage of one standard error, over ${REPETITIONS} data sets`, [headings, ...rows]);
}
