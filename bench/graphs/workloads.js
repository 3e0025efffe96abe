// The graphs of the race, in groups. A workload has a name, a quota, and a few graphs.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { generateGraph, readGraph } from 'zmatch-native';
import { COSTS, HARD_COSTS } from './cost-workloads.js';
import { families } from './families.js';

function random({ ensemble = 'er', users = 500_000, eta = 2, z = eta, k, graphs = 3 }) {
  return {
    name: `${ensemble} N=${users} η=${eta} z=${z} k=${Number(k.toFixed(3))}`,
    z,
    graphs,
    graph: (sample) => generateGraph({ ensemble, users, eta, k, sample }),
  };
}

function publicGraphs(subfolder, quotas) {
  const folder = join(process.env.ZMATCH_REFERENCE_DATA ?? '', subfolder);
  if (!process.env.ZMATCH_REFERENCE_DATA || !existsSync(folder)) {
    console.log(
      `The public graphs are missing: set ZMATCH_REFERENCE_DATA to a folder with ${subfolder}/.\n`,
    );
    return [];
  }
  return readdirSync(folder)
    .filter((name) => !['EXPECTED.tsv', 'README.md'].includes(name))
    .flatMap((name) =>
      quotas.map((z) => ({
        name: `${name} z=${z}`,
        z,
        graphs: 1,
        graph: () => readGraph(join(folder, name)),
      })),
    );
}

export const WORKLOADS = {
  main: () => [1, 2, 2.4, 3, 4, 6].map((k) => random({ k })),
  hard: () => [2, Math.E, 3, 4].map((k) => random({ eta: 1, k })),
  quotas: () => [
    random({ eta: 4, k: 2.3 }),
    random({ eta: 4, k: 4 }),
    random({ eta: 4, z: 2, k: 0.9 }),
    random({ eta: 4, z: 2, k: 3 }),
    random({ ensemble: 'regular', k: 3 }),
    random({ ensemble: 'regular', eta: 1, k: 3 }),
    random({ users: 100_000, eta: 100, k: 3 }),
  ],
  sizes: () =>
    [1e3, 1e4, 1e5, 1e6, 5e6, 1e7].map((users) =>
      random({ users, k: 2.4, graphs: users > 1e6 ? 1 : 3 }),
    ),
  families: () => families(250_000),
  public: () => publicGraphs('graphs', [2]),
  large: () => publicGraphs('large', [1, 2]),
  costs: () => Object.values(COSTS).map((workload) => workload(100_000)),
  'hard-costs': () => HARD_COSTS,
};
