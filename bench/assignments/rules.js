// What each rule costs: the flows beside a plain `assign` of the same graph, and the others in seconds.
import { randomLcg } from 'd3-random';
import { assign, graphFromEdges } from 'zmatch-native';
import { median, printTable, timed } from '../support.js';

const TURNS = 7;

/** Each user ranks `k` servers, and chooses server s in proportion to 1/√s. */
function wishes(users, servers, k, random) {
  const edges = { users, servers, edgeUsers: [], edgeServers: [], edgeWeights: [] };
  for (let user = 0; user < users; user++) {
    const listed = new Set();
    while (listed.size < k) listed.add(Math.floor(servers * random() ** 2));
    for (const [place, server] of [...listed].entries()) {
      edges.edgeUsers.push(user);
      edges.edgeServers.push(server);
      edges.edgeWeights.push(place + 1);
    }
  }
  return graphFromEdges(edges);
}

const each = (length, make) => Array.from({ length }, (_, index) => make(index));

function flowRules(graph, usual, random) {
  const { edgeUsers, edgeServers } = graph.toArrays();
  const pairs = [...assign(graph, { ...usual, prefer: 'none' }).pairs()];
  const listed = Array.from(edgeUsers, (user, edge) => [user, edgeServers[edge]]);
  const k = graph.edges / graph.users;
  const earlier = assign(graph, { ...usual, rankCosts: each(k, (rank) => rank ** 2) });
  return {
    'rank costs': { rankCosts: [0, 10, 11, 12, 13] },
    'first, a rank': { objective: 'first' },
    'last, a rank': { objective: 'last' },
    'unserved cost': { unservedCost: 4 },
    fill: { fill: true },
    '5% fixed': { fixed: pairs.filter(() => random() < 0.05) },
    '5% forbidden': { forbidden: listed.filter(() => random() < 0.05) },
    keep: { keep: [...earlier.pairs()].filter(() => random() < 0.99) },
    '3 priorities': { priority: each(graph.users, () => Math.floor(3 * random())) },
    'shortage, 2 each': { balanceUsers: true, perUser: 2 },
  };
}

async function ratioOf(graph, usual, rule) {
  const plain = { ...usual, perUser: rule.perUser };
  const times = [];
  for (let turn = 0; turn < TURNS; turn++) {
    const [, without] = await timed(() => assign(graph, plain));
    times.push((await timed(() => assign(graph, { ...usual, ...rule })))[1] / without);
  }
  return median(times) / (rule.objective ? graph.edges / graph.users : 1);
}

export async function flowRuleCost() {
  const shapes = [
    [5000, 22, 5],
    [5000, 19, 5],
    [200, 520, 3],
    [50_000, 2, 5],
  ];
  const columns = [];
  for (const [servers, z, k] of shapes) {
    const random = randomLcg(servers / 1e5 + z / 1e3);
    const [graph, usual] = [wishes(100_000, servers, k, random), { z, prefer: 'low' }];
    const rules = Object.entries(flowRules(graph, usual, random));
    const column = [['', `${k} of ${servers}, z=${z}`]];
    for (const [name, rule] of rules)
      column.push([name, (await ratioOf(graph, usual, rule)).toFixed(1)]);
    const [, seconds] = await timed(() => assign(graph, usual));
    columns.push([...column, ['plain, ms', Math.round(1000 * seconds)]]);
  }
  printTable(
    `A rule's time over that of a plain assign, for 100,000 users; medians of ${TURNS}`,
    columns[0].map(([name], row) => [name, ...columns.map((column) => column[row][1])]),
  );
}

/** Users, servers, and the options for so many servers. */
const PROGRAMMES = {
  'groups of 4': [
    5000,
    250,
    (servers) => ({
      z: 25,
      groups: each(servers, (its) => its % 63),
      groupQuotas: each(63, (its) => [its, 82]),
    }),
  ],
  '4 slots, 2 each': [
    5000,
    250,
    (servers) => ({ z: 44, perUser: 2, slots: each(servers, (its) => its % 4) }),
  ],
  'closing below 12 of 25': [5000, 250, () => ({ z: 25, minimums: 12, close: true })],
  'closing below 20 of 30': [5000, 250, () => ({ z: 30, minimums: 20, close: true })],
  'closing below 6 of 10': [5000, 700, () => ({ z: 10, minimums: 6, close: true })],
  '3 rounds': [1000, 50, () => ({ z: 22, rounds: 3 })],
  '3 rounds, own quotas': [
    1000,
    50,
    (servers, random) => ({
      rounds: 3,
      roundQuotas: each(3, () => each(servers, () => 12 + Math.floor(21 * random()))),
    }),
  ],
};

export async function programmeTime() {
  const rows = [];
  for (const [name, [users, servers, optionsFor]] of Object.entries(PROGRAMMES)) {
    const cells = [];
    for (const [sample, seed] of [[1], [2], [3, 1]]) {
      const random = randomLcg(sample / 7);
      const options = { ...optionsFor(servers, random), prefer: 'low', seed, timeLimit: 60 };
      const graph = wishes(users, servers, 5, random);
      const [{ gap }, seconds] = await timed(() => assign(graph, options));
      cells.push(`${seconds.toFixed(1)}${gap > 0 ? ` (gap ${gap.toPrecision(1)})` : ''}`);
    }
    rows.push([name, users, servers, ...cells]);
  }
  printTable('Seconds to a proved optimum, with five choices each', [
    ['', 'users', 'servers', 'one graph', 'another', 'a third, with a seed'],
    ...rows,
  ]);
}
