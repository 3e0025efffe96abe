// What `--measure solutions` and `--measure message-passing` cost, against a plain sweep.
import { sweep } from 'zmatch-native';
import { median, megabytes, numbersFrom, printTable, timed } from './support.js';

const ROUNDS = 5;
const USERS_IN_ALL = 4e6;
const MAIN = { users: 500_000, eta: 2, z: 2, k: 2.4 };
const CASES = [
  ...[5000, 50_000, 500_000, 4e6].map((users) => ({ ...MAIN, users })),
  ...[1, 3].map((k) => ({ ...MAIN, k })),
  { ...MAIN, eta: 4, z: 4, k: 3 },
  { ...MAIN, users: 50_000, eta: 1, z: 1, k: 4 },
];

async function secondsForUser(options) {
  const [, seconds] = await timed(() => sweep(options));
  return seconds / options.samples / options.users;
}

export async function solutionsCost() {
  const rows = [
    ['N', 'η', 'z', 'k', 'plain, ns a user', 'solutions', 'message-passing', 'peak MB'],
  ];
  for (const model of CASES) {
    const shared = { ...model, samples: USERS_IN_ALL / model.users, threads: 1 };
    const rounds = [];
    for (let seed = 1; seed <= ROUNDS; seed++) {
      // A plain sweep gets more samples, so that its start does not count.
      const plain = await secondsForUser({ ...shared, seed, samples: 5 * shared.samples });
      const ratio = async (measure) => (await secondsForUser({ ...shared, seed, measure })) / plain;
      rounds.push([1e9 * plain, await ratio('solutions'), await ratio('message-passing')]);
    }
    const one = JSON.stringify({ ...shared, samples: 1, measure: 'solutions' });
    const [peak] = numbersFrom(
      `await zmatch.sweep(${one}); console.log(process.resourceUsage().maxRSS)`,
    );
    const middles = [0, 1, 2].map((place) =>
      median(rounds.map((round) => round[place])).toFixed(1),
    );
    rows.push([...Object.values(model), ...middles, megabytes(peak)]);
  }
  printTable(
    `Sweeps with a measure over plain ones, one thread; the median of ${ROUNDS} rounds`,
    rows,
  );
}
