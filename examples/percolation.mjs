// Site percolation on the square lattice: how often open sites join the top row to the bottom row.
// The exact values are p_c = 0.592746 and ν = 4/3.
//
//   node examples/percolation.mjs [SEED] > percolation.csv

import { realpathSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Uniform numbers in [0, 1), by sfc32. Its counter keeps the streams of any two seeds apart. */
function randomOf(seed) {
  const state = Int32Array.of(0, seed, 0, 1);
  const next = () => {
    const sum = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + sum;
    return (sum >>> 0) / 2 ** 32;
  };
  for (let round = 0; round < 20; round++) next();
  return next;
}

/** A search from the top row, which draws a site only when it gets there. */
function spans(L, p, random) {
  const isDrawn = new Uint8Array(L * L);
  const open = [];
  const reach = (site) => {
    if (!isDrawn[site] && random() < p) open.push(site);
    isDrawn[site] = 1;
  };
  for (let site = 0; site < L; site++) reach(site);
  while (open.length > 0) {
    const site = open.pop();
    if (site >= L * (L - 1)) return true;
    if (site >= L) reach(site - L);
    if (site % L > 0) reach(site - 1);
    if (site % L < L - 1) reach(site + 1);
    reach(site + L);
  }
  return false;
}

/** Rows of 11 values of p for each L, across its rise. Each trial is a new lattice. */
export function percolation({ sizes = [16, 32, 64, 128], trials = 1000, seed = 1 } = {}) {
  const random = randomOf(seed);
  return sizes.flatMap((L) =>
    Array.from({ length: 11 }, (_, step) => {
      const p = Number((0.59 + (0.2 * (step - 5)) / L ** 0.75).toFixed(4));
      let hits = 0;
      for (let trial = 0; trial < trials; trial++) hits += spans(L, p, random);
      return { L, p, hits, trials };
    }),
  );
}

if (process.argv[1] && realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  const seed = process.argv[2] ?? '1';
  if (!/^\d{1,9}$/.test(seed)) {
    console.error(`The seed must be a whole number of up to 9 digits, not ${seed}.`);
    process.exit(2);
  }
  console.log('L,p,hits,trials');
  for (const row of percolation({ seed: Number(seed) })) console.log(Object.values(row).join(','));
}
