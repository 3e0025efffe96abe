import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { assign } from '../../src/index.js';
import { bestOf, graphOf, keyOf, pairsOf } from './brute-force.js';
import { caseOf, RULES } from './cases.js';

const users = ['a', 'b', 'c', 'd', 'e'];
const ALIKE = {
  users,
  servers: ['x', 'y', 'z'],
  wishes: users.flatMap((user) => [
    [user, 'x', 1],
    [user, 'y', 2],
  ]),
};
const everyone = (value) => Object.fromEntries(users.map((user) => [user, value]));

test.each([
  { rankCosts: [0, 10], objective: 'first' },
  { unservedCost: 1.5, objective: 'last' },
  { fill: true },
  { fill: true, balance: true, forbidden: everyone('y') },
  { priority: everyone(1), keep: everyone('x') },
  { perUser: 2, balanceUsers: true },
  { groups: { x: 'g', y: 'g' }, groupQuotas: { g: 2 } },
  { perUser: 2, slots: { x: 1, y: 1 }, fill: true },
  { close: true, minimums: { y: 2, z: 2 } },
  { rounds: 2 },
])('users who are alike have the same chance with %j', (rules) => {
  const [graph, draws] = [graphOf(ALIKE), 400];
  const counts = new Map();
  for (let seed = 0; seed < draws; seed++) {
    const { pairs } = assign(graph, {
      prefer: 'low',
      quotas: { x: 1, y: 2, z: 1 },
      ...rules,
      seed,
    });
    for (const [user, server] of pairs()) {
      if (!counts.has(server))
        counts.set(
          server,
          users.map(() => 0),
        );
      counts.get(server)[users.indexOf(user)]++;
    }
  }
  expect(counts.size).toBeGreaterThan(0);
  for (const row of counts.values()) {
    const mean = row.reduce((a, b) => a + b) / users.length;
    // χ² with 4 degrees of freedom lies above this once in 100,000 times.
    expect(
      row.reduce((sum, count) => sum + (count - mean) ** 2 / mean, 0),
      String(row),
    ).toBeLessThan(28.5);
  }
});

test.each(['keep', 'priority', 'unservedCost', 'groups', 'slots', 'close', 'rounds'])(
  'every best assignment can be drawn with %s',
  (rule) => {
    const cases = Array.from({ length: 200 }, (_, seed) => caseOf([rule], seed));
    const tied = cases.filter((given) => [2, 3].includes(bestOf(given).length)).slice(0, 4);
    expect(tied).toHaveLength(4);
    for (const given of tied) {
      const drawn = Array.from({ length: 60 }, (_, seed) =>
        keyOf(pairsOf(assign(graphOf(given), { ...given.options, seed }))),
      );
      expect(new Set(drawn), JSON.stringify(given)).toEqual(new Set(bestOf(given).map(keyOf)));
    }
  },
);

test('a flow rule that changes nothing leaves the draw as it is', () => {
  for (let seed = 0; seed < 10; seed++) {
    const given = caseOf([], seed, [60, 5, 3]);
    const draw = (rules) =>
      assign(graphOf(given), {
        ...given.options,
        prefer: 'low',
        balance: seed % 2 === 0,
        seed,
        ...rules,
      });
    const plain = pairsOf(draw({}));
    const rules = [
      { rankCosts: [10, 20, 30] },
      { unservedCost: 1000 },
      { fixed: [plain[0].slice(0, 2)] },
      { forbidden: [] },
      { priority: {} },
    ];
    for (const rule of rules) expect(pairsOf(draw(rule)), JSON.stringify(rule)).toEqual(plain);
  }
});

// Published draws rely on these. They must never change, not even with a new version of HiGHS.
test('a seed keeps its draw under each rule', () => {
  const digestOf = (rule, seed) => {
    const given = caseOf([rule], 3, [80, 6, 3]);
    const quotas = Object.fromEntries(given.servers.map((its) => [its, 11]));
    const pairs = pairsOf(assign(graphOf(given), { ...given.options, quotas, seed }));
    return createHash('sha256').update(keyOf(pairs)).digest('hex').slice(0, 8);
  };
  const digests = Object.keys(RULES).map((rule) => digestOf(rule, 2027));
  expect(Object.keys(RULES).filter((rule) => digests.includes(digestOf(rule, 2028)))).toEqual([]);
  expect(digests.join(' ')).toMatchInlineSnapshot(
    `"5523ca56 bceada05 1765f099 13fe4fe4 36bd02f8 7fed0e83 f53128e6 7c862aff 10f13ecf 63aaf140 fa65e696 28b2aad4 0c891e21 a2c8dc29 13fe4fe4 bceada05 a5a37599 d4cdd05c"`,
  );
});
