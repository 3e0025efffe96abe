import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  generateGraph,
  graphFromEdges,
  maximumMatching,
  minimumDegreeMatching,
} from '../../src/index.js';
import { failure, rowsOf } from '../support.js';

function bruteForce(rows, free) {
  if (rows.length === 0) return 0;
  const [row, ...rest] = rows;
  const seated = row
    .filter((server) => free[server] > 0)
    .map((server) => 1 + bruteForce(rest, free.with(server, free[server] - 1)));
  return Math.max(bruteForce(rest, free), ...seated);
}

const label = (most) => fc.oneof(fc.nat(most), fc.nat(most).map(String));
const pairs = fc.array(fc.tuple(label(3), label(1)), { maxLength: 14 });

test.each(['auto', 'push-relabel', 'hopcroft-karp'])('%s agrees with brute force', (algorithm) => {
  const property = fc.property(pairs, fc.integer({ min: 1, max: 3 }), (edges, z) => {
    const graph = graphFromEdges(edges);
    const rows = rowsOf(graph);
    const matching = maximumMatching(graph, { z, algorithm });
    const capacity = bruteForce(rows, Array(graph.servers).fill(z));
    expect(matching).toMatchObject({
      capacity,
      maxCapacity: Math.min(graph.users, z * graph.servers),
      energy: z * graph.servers + graph.users - 2 * capacity,
      certified: true,
    });

    const served = [...matching.pairs()];
    expect(new Map(served).size).toBe(capacity);
    for (const pair of served) {
      expect(edges).toContainEqual(pair);
      expect(served.filter(([, server]) => server === pair[1]).length).toBeLessThanOrEqual(z);
    }
    const inside = matching.certificate;
    const withWayOut = rows.filter((row) => row.some((server) => inside[server] === 0));
    expect(z * inside.filter(Boolean).length + withWayOut.length).toBe(capacity);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('labels come back, and z is 1 by default', () => {
  const shifts = graphFromEdges([
    ['ann', 'monday'],
    ['bo', 'monday'],
    ['bo', 'friday'],
    ['bo', 'friday'],
    ['monday', '__proto__'],
  ]);
  expect(shifts).toMatchObject({ users: 3, servers: 3, edges: 4 });
  expect([...maximumMatching(shifts).pairs()]).toEqual([
    ['ann', 'monday'],
    ['bo', 'friday'],
    ['monday', '__proto__'],
  ]);
});

test.each([Uint32Array, Int32Array, Float64Array, Array])('indices go in as %o', (type) => {
  const [edgeUsers, edgeServers] = [type.from([2, 0, 2]), type.from([1, 1, 0])];
  const graph = graphFromEdges({ users: 4, servers: 3, edgeUsers, edgeServers });
  edgeServers.fill(2);
  graph.toArrays().edgeServers.fill(2);
  expect(rowsOf(graph)).toEqual([[1], [], [1, 0], []]);
  expect(maximumMatching(graph).assignment).toEqual(Int32Array.of(1, -1, 0, -1));
});

test('a chain of a million users is solved', () => {
  const users = 1e6;
  const edgeUsers = new Uint32Array(2 * users - 1).map((_, edge) => edge >> 1);
  const edgeServers = edgeUsers.map((user, edge) => (user === users - 1 ? 0 : user + (edge & 1)));
  const graph = graphFromEdges({ users, servers: users, edgeUsers, edgeServers });
  expect(maximumMatching(graph).capacity).toBe(users);
});

test('the heuristic falls short above the core onset, and claims no proof', () => {
  const graph = generateGraph({ users: 100_000, k: 2.6 });
  const heuristic = minimumDegreeMatching(graph, { z: 2 });
  expect(heuristic).toMatchObject({ certified: false, certificate: null });
  expect([...heuristic.pairs()]).toHaveLength(heuristic.capacity);
  expect(heuristic.capacity).toBeLessThan(maximumMatching(graph, { z: 2 }).capacity);
});

describe('bad input', () => {
  const graph = graphFromEdges([[1, 1]]);
  const arrays = { users: 2, servers: 2, edgeUsers: [0, 1], edgeServers: [0, 1] };

  test.each([0, -1, 1.9, Number.NaN, Infinity, 2 ** 32, '2', null, 2n])('z = %o', (z) => {
    for (const solve of [maximumMatching, minimumDegreeMatching]) {
      expect(() => solve(graph, { z })).toThrow(failure('invalid-option', /^z must be a whole/));
    }
  });

  test.each([
    [() => maximumMatching(graph, 2), /options must be an object/],
    [() => maximumMatching(graph, { Z: 2 }), /^Z is not an option/],
    [() => maximumMatching(graph, { algorithm: 'min-degree' }), /^algorithm must be/],
    [() => maximumMatching({ ...graph }), /expected a graph/],
    [() => maximumMatching(undefined), /expected a graph/],
    [() => graph.userLabel(1), /no user 1/],
    [() => graphFromEdges('ab'), /edges must be/],
    [() => graphFromEdges([[1, 2], 'ab']), /edge 1 must be a \[user, server\] pair/],
    [() => graphFromEdges([[1, undefined]]), /edge 0 must be/],
    [() => graphFromEdges([[1, 2, 3, 4]]), /edge 0 must be/],
    [() => graphFromEdges({ ...arrays, edgeUsers: [0, -1] }), /entry 1 is -1/],
    [() => graphFromEdges({ ...arrays, edgeUsers: [0, 0.5] }), /entry 1 is 0.5/],
    [() => graphFromEdges({ ...arrays, edgeServers: [0, 2] }), /edge 1 names server 2/],
    [() => graphFromEdges({ ...arrays, edgeServers: [0] }), /differ in length/],
    [() => graphFromEdges({ ...arrays, users: 2e9 }), /^users must be/],
    [() => generateGraph({ k: 2 }), /^users is required/],
    [() => generateGraph({ users: 10, k: 2, sample: -1 }), /^sample must be/],
    [
      () => maximumMatching(graphFromEdges({ ...arrays, servers: 3e6 }), { z: 4e9 }),
      /zS must stay below/,
    ],
  ])('%s', (call, message) => {
    expect(call).toThrow(failure('invalid-option', message));
  });
});
