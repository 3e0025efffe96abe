// How often one standard error covers the exact theory, on real sweeps.
import { analyze, sweep } from 'zmatch-native';
import { criticalOf } from '../../dist/transitions/transition.js';
import { median, printTable } from '../support.js';

const SEEDS = 100;
const SHARED = { users: [1000, 2000, 4000, 8000, 16_000], samples: 200 };
const CASES = {
  'η = 2, z = 2': { eta: 2, z: 2 },
  'η = 4, z = 2': { eta: 4, z: 2 },
  'η = 10, z = 3': { eta: 10, z: 3 },
  'η = 1, z = 1': { eta: 1, z: 1 },
  'choice, k = 3, along η': { ensemble: 'choice', k: 3, z: 1, gamma: 1, eta: 'auto' },
};

async function transitionsOf(options) {
  const transitions = [];
  for (let seed = 1; seed <= SEEDS; seed++) {
    transitions.push((await analyze(await sweep({ ...SHARED, ...options, seed }))).transitions[0]);
  }
  return transitions;
}

/** The share within one error, and the root mean square. A fit without a value counts as a miss. */
function coverage(pulls) {
  const found = pulls.filter(Number.isFinite);
  const share = (100 * found.filter((pull) => Math.abs(pull) < 1).length) / SEEDS;
  return `${share.toFixed(0)}% (${(Math.hypot(...found) / Math.sqrt(found.length)).toFixed(2)})`;
}

const typical = (values) => median(values).toPrecision(2);

function cellsOf(transitions, name) {
  const fits = transitions.map((its) => its[name]);
  return [
    coverage(fits.map(({ distance }) => distance)),
    coverage(fits.map(({ nu, nuError }) => (nu - 2) / nuError)),
    typical(transitions.map((its) => criticalOf(its, name).error)),
    typical(fits.map(({ nuError }) => nuError)),
  ];
}

export async function realCoverage() {
  const headings = ['case', 'k_c', 'ν', 'error of k_c', 'of ν'];
  const grids = [[...headings, 'over the S+1 error', 'warnings', "collapse's bootstrap"]];
  const thresholds = [headings];
  for (const [name, model] of Object.entries(CASES)) {
    const all = await transitionsOf(model);
    const errorOf = (fit) => (its) => criticalOf(its, fit).error;
    grids.push([
      ...[name, ...cellsOf(all, 'scalingFit')],
      typical(all.map((its) => errorOf('scalingFit')(its) / errorOf('collapse')(its))),
      all.filter(({ scalingFit }) => scalingFit.reason !== null).length,
      coverage(all.map(({ collapse }) => collapse.bootstrapDistance)),
    ]);
    if (model.ensemble !== undefined) continue;
    const grown = await transitionsOf({ ...model, method: 'threshold' });
    thresholds.push([name, ...cellsOf(grown, 'threshold')]);
  }
  const method = `over ${SEEDS} seeds; in brackets the root mean square of miss over error`;
  printTable(`Coverage of the scaling fit, ${method}`, grids);
  printTable(`Coverage of the thresholds, ${method}`, thresholds);
}
