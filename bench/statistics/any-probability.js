// How often one standard error covers the truth, for probabilities other than p_sat.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { analyze, sweep } from 'zmatch-native';
import { percolation } from '../../examples/percolation.mjs';
import { inScratchFolder, median, printTable } from '../support.js';

/** The priors of the fit were chosen without these. */
const SEEDS = Array.from({ length: 40 }, (_, at) => 5001 + at);
const HEADINGS = ['fits', 'mean', 'median error', 'within one error', 'rms pull'];
const steps = (from, step, length) =>
  Array.from({ length }, (_, at) => Number((from + at * step).toFixed(5)));

const CORES = [
  { eta: 2, z: 2, k: steps(2.2, 0.02, 16) },
  { eta: 4, z: 4, k: steps(1.88, 0.0125, 17) },
];

/** A fit without a value counts as a miss. */
function cellsOf(fits, name, exact, error = `${name}Error`) {
  const found = fits.filter((fit) => fit.converged);
  if (found.length === 0) return [0, '', '', '', ''];
  const pulls = found.map((fit) => (fit[name] - exact) / fit[error]);
  return [
    found.length,
    (found.reduce((sum, fit) => sum + fit[name], 0) / found.length).toFixed(5),
    median(found.map((fit) => fit[error])).toPrecision(2),
    `${pulls.filter((pull) => Math.abs(pull) <= 1).length} of ${fits.length}`,
    (Math.hypot(...pulls) / Math.sqrt(found.length)).toFixed(2),
  ];
}

async function overSeeds(fit) {
  const fits = [];
  for (const seed of SEEDS) fits.push(await fit(seed));
  return fits;
}

const transitionOf = async (...given) => (await analyze(...given)).transitions[0];

export async function coreCoverage() {
  const rows = [['η = z', 'ω', 'of', 'exact', ...HEADINGS]];
  for (const grid of CORES) {
    const users = [1000, 2000, 4000, 8000, 16_000];
    const results = await overSeeds((seed) =>
      sweep({ ...grid, users, samples: 200, measure: 'structure', seed }),
    );
    for (const correction of [undefined, 'unknown']) {
      const all = await Promise.all(
        results.map((result) => transitionOf(result, { of: 'pCore', correction })),
      );
      const fits = all.map(({ scalingFit }) => scalingFit);
      for (const [name, exact] of Object.entries({ kc: all[0].theory.kc, nu: 2 }))
        rows.push([
          grid.z,
          correction ?? '1/6',
          name,
          exact.toFixed(5),
          ...cellsOf(fits, name, exact),
        ]);
    }
  }
  printTable(`The onset of the core, over ${SEEDS.length} seeds`, rows);
}

export async function fallCoverage() {
  const grid = { users: [4000, 8000, 16_000, 32_000], k: steps(2.3, 0.02, 14), samples: 100 };
  const all = await overSeeds(async (seed) =>
    transitionOf(await sweep({ ...grid, measure: 'heuristic', seed })),
  );
  const [falls, exact] = [all.map((its) => its.minDegreeFall), all[0].theory.coreOnset];
  const likelihoods = falls.map(({ scalingFit }) => scalingFit);
  printTable(`The fall of p_MD against the core's onset, ${exact.toFixed(5)}`, [
    ['fit', ...HEADINGS],
    ['scaling fit', ...cellsOf(likelihoods, 'k', exact)],
    ['collapse, S+1', ...cellsOf(falls, 'k', exact)],
    ['collapse, bootstrap', ...cellsOf(falls, 'k', exact, 'kBootstrapError')],
  ]);
}

export async function percolationCoverage() {
  const fits = await inScratchFolder((folder) =>
    overSeeds(async (seed) => {
      const [file, rows] = [join(folder, 'counts.csv'), percolation({ seed }).map(Object.values)];
      writeFileSync(file, ['L,p,hits,trials', ...rows].join('\n'));
      return (await transitionOf(file)).scalingFit;
    }),
  );
  printTable(`Site percolation from its counts, over ${SEEDS.length} seeds`, [
    ['of', 'exact', ...HEADINGS],
    ['p_c', 0.592746, ...cellsOf(fits, 'critical', 0.592746)],
    ['ν', '4/3', ...cellsOf(fits, 'nu', 4 / 3)],
  ]);
}
