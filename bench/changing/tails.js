// The tails against exact distributions and plain sampling, and the time to a depth of 100 decades.
import { exportRun, sweep, tails } from 'zmatch-native';
import { inScratchFolder, printTable, timed } from '../support.js';
import { ampleSeats, noEdges, oneChoice } from './exact.js';

const DEPTH = 50;
const choiceOf = (users, z) => ({
  options: { ensemble: 'choice', k: 1, users, eta: z, z },
  exact: () => oneChoice(users, Array(users / z).fill(z)),
});
const EXACT = [
  { ...choiceOf(100, 2), seeds: 30 },
  { ...choiceOf(50, 1), seeds: 60 },
  { ...choiceOf(80, 4), seeds: 20 },
  // At a depth of 50, it would show C = 0 only in the seeds that put P(1) too high.
  { options: { users: 48, k: 2.4, depth: 55 }, exact: () => noEdges(48, 24, 2.4), seeds: 150 },
  { options: { users: 60, z: 60, k: 3 }, exact: () => ampleSeats(60, 30, 3), seeds: 100 },
];

const titleOf = (options) =>
  Object.entries({ ensemble: 'er', ...options })
    .map(([name, value]) => (name === 'ensemble' ? value : `${name} ${value}`))
    .join(', ');
const shareWithin = (pulls, most) =>
  `${((100 * pulls.filter((pull) => Math.abs(pull) <= most).length) / pulls.length).toFixed(0)}%`;
const average = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export async function tailCoverage() {
  const rows = [
    [
      'graphs',
      'seeds',
      'ended early',
      'within 1 error',
      'within 2',
      'deepest: log10 P',
      'mean miss',
      'mean error',
    ],
  ];
  for (const { options, exact: exactOf, seeds } of EXACT) {
    const [exact, pulls, deepest] = [exactOf(), [], []];
    let early = 0;
    for (let seed = 1; seed <= seeds; seed++) {
      const { distributions, notes } = await tails({ depth: DEPTH, ...options, seed });
      const known = distributions[0].capacities.filter(({ capacity }) => capacity < exact.length);
      const misses = known.map((its) => ({ ...its, miss: its.log10P - exact[its.capacity] }));
      pulls.push(...misses.map(({ miss, log10PError }) => miss / log10PError));
      deepest.push(...misses.slice(0, 1));
      early += Number(notes.length > 0);
    }
    const means = ['log10P', 'miss', 'log10PError'].map((name) =>
      average(deepest.map((its) => its[name])).toFixed(3),
    );
    rows.push([
      titleOf(options),
      seeds,
      early,
      shareWithin(pulls, 1),
      shareWithin(pulls, 2),
      ...means,
    ]);
  }
  printTable(`The tails against exact distributions, down to 10^-${DEPTH}, with 20 chains`, rows);
}

/** For graphs too large for an exact answer. */
export async function tailScatter() {
  const runs = [];
  for (let seed = 1; seed <= 40; seed++)
    runs.push((await tails({ users: 200, depth: 25, seed })).distributions[0]);
  const rows = [['C', 'mean log10 P', 'its deviation', 'mean error']];
  for (const capacity of [130, 150, 170, 180, 190, 200]) {
    const chances = runs.map(({ capacities }) =>
      capacities.find((its) => its.capacity === capacity),
    );
    const [mean, error] = ['log10P', 'log10PError'].map((name) =>
      average(chances.map((its) => its[name])),
    );
    const variance =
      (average(chances.map(({ log10P }) => (log10P - mean) ** 2)) * runs.length) /
      (runs.length - 1);
    rows.push([capacity, ...[mean, Math.sqrt(variance), error].map((value) => value.toFixed(3))]);
  }
  printTable(`er with N = 200 at k_c, over ${runs.length} seeds`, rows);
}

const SAMPLED = [
  { users: 200, k: 2.4 },
  { users: 100, eta: 1, z: 1, k: 4 },
  { users: 200, ensemble: 'choice', k: 2 },
  { users: 120, k: 3, skew: 0.5, quotaMix: '1:0.5,3:0.5' },
];
const GRAPHS = 2_000_000;

export async function tailSampling() {
  const rows = [['graphs', 'capacities', 'within 1 error', 'within 2', 'largest miss, in errors']];
  for (const options of SAMPLED) {
    const counts = new Map();
    await inScratchFolder(async (out) => {
      await sweep({ ...options, samples: GRAPHS, out });
      for (const { capacity } of (await exportRun(out)).samples)
        counts.set(capacity, (counts.get(capacity) ?? 0) + 1);
    });
    const [pulls, capacities] = [[], new Set()];
    for (let seed = 1; seed <= 10; seed++) {
      const { distributions } = await tails({ ...options, depth: 6, seed });
      for (const { capacity, log10P, log10PError } of distributions[0].capacities) {
        const count = counts.get(capacity) ?? 0;
        if (count < 100) continue;
        const noise = Math.sqrt((1 - count / GRAPHS) / count) / Math.LN10;
        pulls.push((log10P - Math.log10(count / GRAPHS)) / Math.hypot(log10PError, noise));
        capacities.add(capacity);
      }
    }
    const worst = Math.max(...pulls.map(Math.abs)).toFixed(1);
    rows.push([
      titleOf(options),
      capacities.size,
      shareWithin(pulls, 1),
      shareWithin(pulls, 2),
      worst,
    ]);
  }
  printTable(
    `The tails of 10 seeds against ${GRAPHS} plain samples, where 100 of those have a capacity`,
    rows,
  );
}

export async function tailTime() {
  const rows = [
    [
      'N',
      'depth',
      'seconds',
      'lowest C',
      'its log10 P',
      'highest C',
      'its log10 P',
      'largest error',
    ],
  ];
  for (const [users, depth] of [
    [500, 100],
    [500, 30],
    [2000, 30],
  ]) {
    const [{ distributions }, seconds] = await timed(() => tails({ users, depth }));
    const { capacities } = distributions[0];
    const ends = [capacities[0], capacities.at(-1)].flatMap((its) => [
      its.capacity,
      its.log10P.toFixed(2),
    ]);
    const error = Math.max(...capacities.map(({ log10PError }) => log10PError));
    rows.push([users, depth, seconds.toFixed(0), ...ends, error.toFixed(3)]);
  }
  printTable('The tails of er for η = z = 2 at k_c, with 20 chains on every core', rows);
}
