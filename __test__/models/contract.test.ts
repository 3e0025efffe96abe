import { expect, test } from 'vitest';
import { graphFromEdges } from '../../src/index.js';
import { chiSquaredTail } from '../../src/maths/special.js';
import { instanceFrom } from '../../src/sweep/model/instance.js';
import { randomFor } from '../../src/sweep/model/random.js';
import { rowsOf } from '../support.js';

const SIZE = { users: 3, servers: 3, z: 2 };
const PAIRS = [
  [2, 1],
  [0, 1],
  [2, 0],
];

test.each([
  ['pairs', PAIRS],
  ['an iterator', PAIRS.values()],
  ['a graph', graphFromEdges(PAIRS)],
  ['an object', { 2: [1, 0], 0: [1] }],
  [
    'a Map',
    new Map([
      [2, [1, 0]],
      [0, [1]],
    ]),
  ],
  ['arrays', { users: 3, servers: 3, edgeUsers: [2, 0, 2], edgeServers: [1, 1, 0] }],
  ['triples', PAIRS.map((pair) => [...pair, 0.5])],
])('numbers in %s are indices, and idle nodes count', (_, given) => {
  const { graph, quotas } = instanceFrom(given, SIZE);
  expect(rowsOf(graph).map((row) => row.toSorted())).toEqual([[1], [], [0, 1]]);
  expect([graph.servers, quotas]).toEqual([3, undefined]);
});

test('a quota stays with its server', () => {
  const quotasOf = (graph, quotas) => [...instanceFrom({ graph, quotas }, SIZE).quotas];
  expect(quotasOf(PAIRS, [5, 0, 7])).toEqual([5, 0, 7]);
  expect(quotasOf({ 2: [1, 0] }, new Map([[1, 9]]))).toEqual([2, 9, 2]);
  expect(quotasOf({ ann: ['x', 'y'] }, { idle: 4, y: 9 })).toEqual([2, 9, 4]);
});

test.each([
  [undefined, /must return edges/],
  [[[3, 0]], /user 3, and the point's users are 0 to 2/],
  [[[0, 0.5]], /server 0.5/],
  [[[0, -1]], /server -1/],
  [[[0, Number.NaN]], /NaN/],
  [{ ann: ['a', 'b', 'c', 'd'] }, /4 servers, and the point has 3/],
  [{ users: 2, servers: 3, edgeUsers: [], edgeServers: [] }, /2 users and 3 servers/],
  [{ edges: PAIRS, quotas: [1, 1, 1] }, /{ graph, quotas }, but no edges/],
  [{ graph: PAIRS, quota: [1, 1, 1] }, /but no quota/],
  [{ graph: PAIRS, quotas: [1, 1] }, /quotas/],
  [{ graph: PAIRS, quotas: [1, 1, 0.5] }, /quotas/],
  [{ graph: PAIRS, quotas: { 3: 1 } }, /servers are 0 to 2/],
  [{ graph: { ann: ['x'] }, quotas: [1, 1, 1] }, /must be a map/],
])('%j is no graph of this point', (given, message) => {
  expect(() => instanceFrom(given, SIZE)).toThrow(message);
});

test('the random numbers are those of AES-128-CTR, across its blocks', () => {
  // From: openssl enc -aes-128-ctr on zeros, with the halves of sha256("1") as key and counter.
  const random = randomFor(1);
  const words = Array.from({ length: 20_001 }, () => random.integer(2 ** 32));
  expect([words[0], words[256], words[20_000]]).toEqual([3771347470, 1818579373, 3378003563]);
  expect(randomFor(1)()).toBe(((words[0] >>> 11) * 2 ** 32 + words[1]) / 2 ** 53);
});

test('a range is refused, but not what a callback gets', () => {
  const random = randomFor(2);
  expect(() => random(10)).toThrow(/takes no range/);
  expect(() => random.integer(3, 10)).toThrow(/takes one number/);
  expect([...Array.from({ length: 2 }, random), ...[7].map(random)].map(Math.floor)).toEqual([
    0, 0, 0,
  ]);
  expect([1, 1].map(random.integer)).toEqual([0, 0]);
});

test('they are uniform, also below a bound that divides 2^32 badly', () => {
  const random = randomFor('uniform');
  for (const draw of [() => 12 * random(), () => random.integer(3 * 2 ** 30) / 2 ** 28]) {
    const counts = Array(12).fill(0);
    for (let turn = 0; turn < 120_000; turn++) counts[Math.floor(draw())]++;
    const chiSquared = counts.reduce((sum, count) => sum + (count - 1e4) ** 2 / 1e4, 0);
    expect(chiSquaredTail(chiSquared, 11)).toBeGreaterThan(0.001);
  }
  for (const bound of [0, 1.5, 2 ** 32 + 1, undefined])
    expect(() => random.integer(bound)).toThrow(/whole number from 1/);
});
