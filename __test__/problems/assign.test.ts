import { randomInt, randomLcg } from 'd3-random';
import { expect, test } from 'vitest';
import {
  assign,
  assignAsync,
  explain,
  generateGraph,
  graphFromEdges,
  maximumMatching,
  UnmetMinimumsError,
} from 'zmatch-native';
import { failure } from '../support.js';

const WISHES = [
  ['ann', 'monday', 1],
  ['ann', 'friday', 2],
  ['bo', 'monday', 1],
];
const countsOf = (pairs, side, nodes) =>
  Array.from({ length: nodes }, (_, node) => pairs.filter((pair) => pair[side] === node).length);
const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);

/** Every set of `[user, server, weight]` edges that is within the quotas. */
function* subsets({ users, servers, edges, quotas, userQuotas }) {
  for (let bits = 0; bits < 2 ** edges.length; bits++) {
    const pairs = edges.filter((_, edge) => (bits >> edge) & 1);
    const [got, loads] = [countsOf(pairs, 0, users), countsOf(pairs, 1, servers)];
    const fits = (counts, limits) => counts.every((count, node) => count <= limits[node]);
    if (fits(got, userQuotas) && fits(loads, quotas)) yield { pairs, got, loads };
  }
}

/** The aims in their order; lower is better. Weights are in tenths, and so add up exactly. */
function aimsOf(pairs, servers, { prefer, objective, balance }) {
  const costs = pairs.map(([, , tenths]) => tenths * { low: 1, high: -1, none: 0 }[prefer]);
  const squares = total(countsOf(pairs, 1, servers).map((load) => load ** 2));
  const worst = objective === 'worst' ? Math.max(-99, ...costs) : 0;
  return [-pairs.length, worst + 0, total(costs), balance ? squares : 0];
}

function randomCase(below) {
  const [users, servers] = [1 + below(4), 1 + below(3)];
  const spread = [1, 3, 40][below(3)];
  const edges = Array.from({ length: users * servers }, (_, cell) => [
    cell % users,
    Math.floor(cell / users),
    below(spread) - 1,
  ])
    .filter(() => below(5) > 0)
    .slice(0, 9);
  const quotas = Array.from({ length: servers }, () => below(4));
  const userQuotas = Array.from({ length: users }, () => [1, 1, 2, 0, 3][below(5)]);
  const graph = graphFromEdges({
    users,
    servers,
    edgeUsers: edges.map(([user]) => user),
    edgeServers: edges.map(([, server]) => server),
    edgeWeights: edges.map(([, , tenths]) => tenths / 10),
  });
  return { users, servers, edges, quotas, userQuotas, graph };
}

test('every combination of the aims agrees with brute force', () => {
  const random = randomInt.source(randomLcg(1));
  const below = (limit) => random(limit)();
  let unmet = 0;
  for (let round = 0; round < 300; round++) {
    const given = randomCase(below);
    const { servers, edges, quotas, userQuotas, graph } = given;
    const minimums = quotas.map((quota) => (round % 2 ? below(quota + 1) : 0));
    const allowed = [...subsets(given)].filter(({ loads }) =>
      loads.every((load, server) => load >= minimums[server]),
    );
    if (allowed.length === 0) {
      expect(() => assign(graph, { quotas, userQuotas, minimums })).toThrow(UnmetMinimumsError);
      unmet++;
      continue;
    }
    for (let choice = 0; choice < 24; choice++) {
      const aims = {
        prefer: ['low', 'high', 'none'][choice >> 3],
        objective: choice & 1 ? 'worst' : 'sum',
        balance: Boolean(choice & 2),
        seed: choice & 4 ? round : undefined,
      };
      const [ideal] = allowed
        .map(({ pairs }) => aimsOf(pairs, servers, aims))
        .sort((a, b) => a.map((aim, place) => aim - b[place]).find(Boolean) ?? 0);
      const best = assign(graph, { quotas, userQuotas, minimums, ...aims });
      const pairs = [...best.pairs()].map(([user, server]) =>
        edges.find((edge) => edge[0] === user && edge[1] === server),
      );
      const isSame = (its) => its.length === pairs.length && pairs.every((p) => its.includes(p));
      expect(allowed.some((its) => isSame(its.pairs))).toBe(true);
      expect(aimsOf(pairs, servers, aims)).toEqual(ideal);
      const sum = total(pairs.map(([, , tenths]) => tenths)) / 10;
      expect([best.cost, best.score]).toEqual(
        ['low', 'high'].map((its) => (its === aims.prefer ? sum : null)),
      );
    }
  }
  expect(unmet).toBeGreaterThan(10);
});

test('explain agrees with brute force when users take several servers', () => {
  const random = randomInt.source(randomLcg(2));
  for (let round = 0; round < 400; round++) {
    const given = randomCase((limit) => random(limit)());
    const { quotas, userQuotas, graph } = given;
    const sizeWith = (more) =>
      Math.max(...[...subsets({ ...given, ...more })].map(({ pairs }) => pairs.length));
    const size = sizeWith({});
    const largest = [...subsets(given)].filter(({ pairs }) => pairs.length === size);
    const usersWith = (holds) =>
      [...userQuotas.keys()].filter((user) =>
        holds(largest.filter(({ got }) => got[user] === userQuotas[user]).length),
      );
    expect(explain(graph, { quotas, userQuotas })).toMatchObject({
      alwaysServed: usersWith((count) => count === largest.length),
      sometimesServed: usersWith((count) => count > 0 && count < largest.length),
      neverServed: usersWith((count) => count === 0),
      bottlenecks: [...quotas.keys()].filter(
        (server) => sizeWith({ quotas: quotas.with(server, quotas[server] + 1) }) > size,
      ),
    });
  }
});

test('weights come as triples, objects, maps, arrays, or the order of a list', () => {
  const forms = [
    WISHES,
    WISHES.map(([user, server, rank]) => [user, server, BigInt(rank)]),
    { ann: { monday: 1, friday: 2 }, bo: { monday: 1 } },
    new Map([
      ['ann', new Map(Object.entries({ monday: 1, friday: 2 }))],
      ['bo', [['monday', 1]]],
    ]),
    { ann: ['monday', 'friday'], bo: new Set(['monday']) },
  ];
  for (const form of forms) {
    const best = assign(graphFromEdges(form), { z: 1, prefer: 'low' });
    expect(best).toMatchObject({
      capacity: 2,
      cost: 3,
      worst: 2,
      ranks: { 1: 1, 2: 1 },
      tolerance: 0,
    });
    expect(Object.fromEntries(best.pairs())).toEqual({ ann: 'friday', bo: 'monday' });
  }
  const copy = graphFromEdges(graphFromEdges(WISHES).toArrays());
  expect(assign(copy, { z: 2, prefer: 'high' })).toMatchObject({ score: 3, cost: null, worst: 1 });
  expect(graphFromEdges(forms.at(-1)).toArrays()).not.toHaveProperty('edgeWeights');
});

test('weights that nobody has explained are not used, and a note says so', () => {
  const graph = graphFromEdges(WISHES);
  expect(assign(graph)).toMatchObject({ cost: null, notes: [expect.stringMatching(/not used/)] });
  expect(assign(graph, { prefer: 'none' }).notes).toEqual([]);
  const plain = graphFromEdges(WISHES.map((edge) => edge.slice(0, 2)));
  expect(maximumMatching(graph).assignment).toEqual(maximumMatching(plain).assignment);
  expect(() => assign(plain, { prefer: 'low' })).toThrow(
    failure('invalid-option', /needs weights/),
  );
  expect(() => assign(graphFromEdges({ ann: ['monday'] }), { prefer: 'high' })).toThrow(
    failure('invalid-option', /low is good/),
  );
});

test('typed decimals are exact, and other doubles come with their tolerance', () => {
  const costOf = (weights) =>
    assign(graphFromEdges(weights.map((weight, user) => [user, user, weight])), { prefer: 'low' });
  expect(costOf([0.1, 0.2])).toMatchObject({ cost: 0.3, tolerance: 0, ranks: null });
  const rounded = costOf([Math.PI, -Math.E]);
  expect(rounded.cost).toBe(Math.PI - Math.E);
  expect(rounded.tolerance).toBeGreaterThan(0);
  expect(rounded.tolerance).toBeLessThan(1e-11);
  expect(rounded.notes.at(-1)).toMatch(/the total is within/);
});

test('a repeated pair counts with its best weight, and an infinite one forbids it', () => {
  const twice = graphFromEdges([...WISHES, ['bo', 'monday', 5]]);
  expect(assign(twice, { prefer: 'low' }).cost).toBe(3);
  expect(assign(twice, { prefer: 'high' }).score).toBe(7);
  const barred = graphFromEdges(WISHES.with(1, ['ann', 'friday', Infinity]));
  expect(assign(barred, { prefer: 'low' })).toMatchObject({ capacity: 1, cost: 1 });
  expect(explain(barred, { prefer: 'low' }).sometimesServed).toEqual(['ann', 'bo']);
  expect(() => assign(barred, { prefer: 'high' })).toThrow(
    failure('bad-data', /'ann' and 'friday' have the weight Infinity/),
  );
});

test.each([
  [[['a', 'b', NaN]], /the weight of 'a' and 'b' must be a number within ±1e\+18.*not NaN/],
  [[['a', 'b', 1e300]], /so that no sum overflows/],
  [[['a', 'b', '1']], /not '1'/],
  [[...WISHES, ['cy', 'monday']], /'cy' and 'monday' is missing/],
  [[['cy', 'monday'], ...WISHES], /'ann' and 'monday' is the first/],
  [
    { users: 1, servers: 1, edgeUsers: [0], edgeServers: [0], edgeWeights: [NaN] },
    /entry 0 is NaN/,
  ],
  [{ users: 1, servers: 1, edgeUsers: [0], edgeServers: [0], edgeWeights: [] }, /0 numbers for 1/],
])('a bad weight is refused: %j', (edges, message) => {
  expect(() => graphFromEdges(edges)).toThrow(failure('invalid-option', message));
});

test('unmet minimums name the servers that want too much, and no others', () => {
  const graph = graphFromEdges({ a: ['x', 'y'], b: ['x', 'y'], c: ['y'], d: ['w'] });
  const groupsOf = (options) => {
    try {
      return assign(graph, options);
    } catch (error) {
      expect(error).toEqual(failure('unmet-minimums', /^the minimums cannot be met/));
      return error.groups;
    }
  };
  expect(groupsOf({ z: 2, minimums: { x: 2, y: 2, w: 1, v: 2, u: 0 } })).toEqual([
    { servers: ['v'], wanted: 2, available: 0 },
    { servers: ['x', 'y'], wanted: 4, available: 3 },
  ]);
  expect(groupsOf({ z: 2, minimums: { v: 1 } })).toEqual([
    { servers: ['v'], wanted: 1, available: 0 },
  ]);
  expect(groupsOf({ minimums: { x: 2 } })).toEqual([{ servers: ['x'], wanted: 2, available: 1 }]);
  expect(assign(graph, { z: 3, minimums: { y: 3 } }).loads).toEqual(Uint32Array.of(0, 3, 1));
});

test('thirty users who accept three servers are spread evenly', () => {
  const graph = graphFromEdges(Array.from({ length: 30 }, (_, user) => [user, ['A', 'B', 'C']]));
  expect(assign(graph, { z: 30, balance: true }).loads).toEqual(Uint32Array.of(10, 10, 10));
});

test('a draw gives alike users the same chance, whatever the order of the rows', () => {
  const rows = Array.from({ length: 10 }, (_, user) => [
    user < 5 ? `u${user}` : user,
    ['p', 'q', 'r'],
  ]);
  const reversed = rows.map(([user, servers]) => [user, servers.toReversed()]).reverse();
  const graphs = [rows, reversed].map((its) => graphFromEdges(its));
  const [draws, wins] = [3000, new Map()];
  for (let seed = 0; seed < draws; seed++) {
    const [first, second] = graphs.map((graph) => [...assign(graph, { seed }).pairs()].sort());
    expect(second).toEqual(first);
    for (const [user] of first) wins.set(user, (wins.get(user) ?? 0) + 1);
  }
  // Three of ten without replacement: each count has the variance 0.21, and their sum is fixed.
  const squares = total(rows.map(([user]) => ((wins.get(user) ?? 0) - 0.3 * draws) ** 2));
  const chiSquared = (squares / (0.21 * draws)) * (9 / 10);
  expect(chiSquared).toBeLessThan(27.88); // The 99.9% point for 9 degrees of freedom.
});

test('the plain-data form has the labels, and survives a structured clone', () => {
  const best = assign(graphFromEdges([...WISHES, ['cy', null]]), {
    perUser: 2,
    z: 2,
    prefer: 'low',
  });
  const data = structuredClone(best.toJSON());
  expect(data).toEqual(JSON.parse(JSON.stringify(best)));
  expect(data).toMatchObject({
    pairs: WISHES.map((edge) => edge.slice(0, 2)),
    pairWeights: [1, 2, 1],
    unserved: ['cy'],
    assignment: null,
    loads: [2, 1],
    maxCapacity: 4,
    energy: 4,
  });
});

test('the async form gives the same answer, and can be cancelled', async () => {
  const edges = generateGraph({ users: 4000, eta: 2, k: 4 }).toArrays();
  const edgeWeights = Float64Array.from(edges.edgeServers, (server, edge) => (server * edge) % 97);
  const graph = graphFromEdges({ ...edges, edgeWeights });
  const options = { z: 3, perUser: 2, prefer: 'high', balance: true, seed: 5 };
  const { solveSeconds, ...expected } = assign(graph, options).toJSON();
  expect((await assignAsync(graph, options)).toJSON()).toMatchObject(expected);
  await expect(assignAsync(graph, { z: 9, minimums: 9 })).rejects.toThrow(UnmetMinimumsError);
  const controller = new AbortController();
  const solving = assignAsync(graph, options, { signal: controller.signal });
  controller.abort(new Error('enough'));
  await expect(solving).rejects.toThrow('enough');
});
