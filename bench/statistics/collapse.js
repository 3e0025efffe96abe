// One data collapse of 9 sizes and 20 points each, with its S+1 and bootstrap errors.
import { randomLcg, randomNormal } from 'd3-random';
import { collapse } from 'zmatch-native';
import { median, printTable, timed } from '../support.js';

const ROUNDS = 5;
const ERROR = 0.02;
const FITS = {
  'xc and a': { fix: 'b' },
  'xc, a and b': {},
  'xc, a and b, in a window': { window: [-1.5, 1.5] },
};

function syntheticRows(random) {
  const noise = randomNormal.source(random)(0, ERROR);
  return Array.from({ length: 9 }, (_, step) => 500 * 2 ** step).flatMap((size) =>
    Array.from({ length: 20 }, (_, point) => {
      const scaled = (point + random() - 10) / 5;
      return { size, x: 2 + scaled / Math.sqrt(size), y: Math.tanh(scaled) + noise(), dy: ERROR };
    }),
  );
}

export async function collapseTime() {
  const random = randomLcg(1);
  const rows = [['fitted', 's']];
  for (const [name, options] of Object.entries(FITS)) {
    const times = [];
    for (let round = 0; round < ROUNDS; round++) {
      const data = syntheticRows(random);
      const [fit, seconds] = await timed(() => collapse(data, options));
      if (!fit.converged) throw new Error(fit.reason);
      times.push(seconds);
    }
    rows.push([name, median(times).toFixed(2)]);
  }
  printTable(`A collapse of 9 sizes and 20 points each; the median of ${ROUNDS} data sets`, rows);
}
