// A matcher's changes against fresh solves, and against the fewest moves that would do.
import {
  assign,
  createMatcher,
  generateGraph,
  graphFromEdges,
  maximumMatching,
} from 'zmatch-native';
import { median, megabytes, numbersFrom, printTable, timed } from '../support.js';

const USUAL = { eta: 2, z: 2, k: 2.4 };
const WEAK = [
  { eta: 2, z: 2, k: 3 },
  { eta: 2, z: 2, k: 6 },
  { eta: 1, z: 1, k: 2.72 },
  { eta: 1, z: 1, k: 3 },
  { eta: 1, z: 1, k: 5 },
];
const TIGHT = { ensemble: 'choice', eta: 2, z: 2, k: 8 };
const SERVICE = { ensemble: 'choice', eta: 200, z: 201, k: 2 };
const titleOf = ({ ensemble = 'er', eta, z, k }) => `${ensemble}, η = ${eta}, z = ${z}, k = ${k}`;
/** Scatters the users that change, since the graphs themselves are random. */
const userAt = (change, users) => (change * 7919) % users;

function rowsOf({ z, ...model }, users, sample) {
  const { edgeUsers, edgeServers } = generateGraph({ ...model, users, sample }).toArrays();
  const rows = Array.from({ length: users }, () => []);
  for (const [edge, user] of edgeUsers.entries()) rows[user].push(edgeServers[edge]);
  return rows;
}

export async function matcherSpeed() {
  const rows = [
    ['graphs', 'N', 'solve, ms', 'opening, ms', 'change, µs', 'ratio', 'entries read', 'moves'],
  ];
  const cases = [
    ...[1000, 100_000, 1_000_000].map((users) => [USUAL, users]),
    ...[...WEAK, TIGHT, SERVICE].map((model) => [model, 100_000]),
  ];
  for (const [model, users] of cases) {
    const { z, ...graphs } = model;
    const graph = generateGraph({ ...graphs, users });
    const solves = [];
    for (let round = 0; round < 9; round++)
      solves.push((await timed(() => maximumMatching(graph, { z })))[1]);
    const [live, opening] = await timed(() => createMatcher(graph, { z }));
    const changes = 100_000;
    const fresh = Array.from({ length: Math.ceil(changes / users) }, (_, at) =>
      rowsOf(model, users, at + 1),
    ).flat();
    const [moves, seconds] = await timed(() => {
      let count = 0;
      for (let change = 0; change < changes; change++)
        count += live.setUser(userAt(change, users), fresh[change]).length;
      return count;
    });
    live.matching();
    const [solve, each] = [median(solves), seconds / changes];
    rows.push([
      ...[
        titleOf(model),
        users,
        (1e3 * solve).toFixed(2),
        (1e3 * opening).toFixed(1),
        (1e6 * each).toFixed(1),
      ],
      ...[
        (solve / each).toFixed(0),
        (live.work / changes).toFixed(0),
        (moves / changes).toFixed(2),
      ],
    ]);
    live.close();
  }
  printTable(
    "A change that draws one user's edges anew, from JavaScript; the mean of 100,000",
    rows,
  );
}

/** By the least cost: a pair that stays costs 0, another of a served user 1, and a newcomer's 2. */
function fewestMoves(live, z, quotas, before) {
  const { edgeUsers, edgeServers, ...sizes } = live.graph().toArrays();
  const costOf = (server, edge) =>
    before[edgeUsers[edge]] < 0 ? 2 : Number(before[edgeUsers[edge]] !== server);
  const graph = graphFromEdges({
    ...sizes,
    edgeUsers,
    edgeServers,
    edgeWeights: Float64Array.from(edgeServers, costOf),
  });
  const { cost, capacity } = assign(graph, { z, quotas, prefer: 'low' });
  return before.filter((server) => server >= 0).length + cost - capacity;
}

export function matcherMoves() {
  const rows = [['graphs', 'N', 'change', 'moves', 'fewest', 'ratio']];
  for (const [model, users, changes] of [
    [USUAL, 2000, 1000],
    [WEAK[1], 2000, 500],
    [WEAK[3], 2000, 500],
    [SERVICE, 100_000, 10],
  ]) {
    const { z, ...graphs } = model;
    const [graph, fresh] = [generateGraph({ ...graphs, users }), rowsOf(model, users, 1)];
    for (const kind of ['a user drawn anew', 'a server fails']) {
      const [live, quotas] = [createMatcher(graph, { z }), new Uint32Array(graph.servers).fill(z)];
      let [moves, fewest] = [0, 0];
      for (let change = 0; change < changes; change++) {
        const [before, server] = [live.matching().assignment, userAt(change, graph.servers)];
        const fails = kind === 'a server fails';
        if (fails) quotas[server] = 0;
        moves += (
          fails ? live.setQuota(server, 0) : live.setUser(userAt(change, users), fresh[change])
        ).length;
        fewest += fewestMoves(live, z, quotas, before);
        quotas[server] = z;
        live.setQuota(server, z);
      }
      const means = [moves, fewest].map((count) => (count / changes).toFixed(2));
      rows.push([titleOf(model), users, kind, ...means, (moves / fewest).toFixed(3)]);
    }
  }
  printTable(
    'The users that a change moves, against the fewest that a maximum matching allows',
    rows,
  );
}

export function matcherMemory() {
  const sizes = numbersFrom(`
    (await import('node:v8')).setFlagsFromString('--expose-gc');
    const collect = (await import('node:vm')).runInNewContext('gc');
    const users = 100_000, live = zmatch.createMatcher(zmatch.graphFromEdges([]), { z: 2 });
    const pick = (first) => 's' + (first + Math.floor(Math.random() * users / 2));
    for (let step = 0, changes = 0; changes <= 1e7; step++) {
      const first = step >> 1, before = changes;
      live.setUser('u' + step, Array.from({ length: 2 + step % 2 }, () => pick(first)));
      if (step >= users) live.removeUser('u' + (step - users));
      const drops = live.hasServer('s' + (first - 1));
      if (drops) live.removeServer('s' + (first - 1));
      changes += 1 + Number(step >= users) + Number(drops);
      if (Math.floor(before / 1e6) === Math.floor(changes / 1e6)) continue;
      collect();
      const { rss, heapTotal, heapUsed } = process.memoryUsage();
      console.log((rss - heapTotal + heapUsed) / 1024);
    }
    live.matching();`);
  printTable(
    "A process with a matcher of 100,000 ever new users: resident MB, less the free part of JavaScript's heap",
    [
      ['million changes', ...sizes.map((_, at) => at + 1)],
      ['MB', ...sizes.map(megabytes)],
    ],
  );
}
