// Every small graph through every call that takes one. The core's own test has more quotas.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  explain,
  graphFromEdges,
  maximumMatching,
  maximumMatchingAsync,
  minimumDegreeMatching,
  readGraph,
  structure,
  writeAssignment,
  writeGraph,
} from '../../src/index.js';
import { cliJson, ROOT, rowsOf, scratch } from '../support.js';

const ALGORITHMS = ['auto', 'push-relabel', 'hopcroft-karp'];
const range = (length) => Array.from({ length }, (_, index) => index);

function shapesUpTo(cells) {
  const all = range(6).flatMap((users) => range(6).map((servers) => [users, servers]));
  return all.filter(([users, servers]) => users * servers <= cells);
}

/** The core's own test goes on to 16 cells. */
const CELLS = process.env.ZMATCH_THOROUGH ? 16 : 12;
/** Threads and files take a hundred times as long as a solve. */
const CELLS_FOR_SLOW_CALLS = process.env.ZMATCH_THOROUGH ? 16 : 9;

function* graphsOf(users, servers) {
  for (let bits = 0; bits < 2 ** (users * servers); bits++) {
    const edges = range(users * servers).filter((edge) => (bits >> edge) & 1);
    const edgeUsers = edges.map((edge) => Math.floor(edge / servers));
    const edgeServers = edges.map((edge) => edge % servers);
    yield graphFromEdges({ users, servers, edgeUsers, edgeServers });
  }
}

/** Each with the seats of every server. */
function quotasFor(servers) {
  const uneven = range(servers).map((server) => (server + 1) % 3);
  const uniform = [1, 2, 3].map((z) => [{ z }, Array(servers).fill(z)]);
  return [...uniform, [{ quotas: Uint32Array.from(uneven) }, uneven]];
}

/** The capacity, and for each user the servers, or −1, that maximum matchings give it. */
function bruteForce(rows, free) {
  let [capacity, got] = [-1, []];
  const chosen = [];
  const visit = (user, size) => {
    if (user === rows.length) {
      if (size > capacity) [capacity, got] = [size, rows.map(() => new Set())];
      if (size === capacity) for (const [its, server] of chosen.entries()) got[its].add(server);
      return;
    }
    for (const server of rows[user].filter((its) => free[its] > 0)) {
      [chosen[user], free[server]] = [server, free[server] - 1];
      visit(user + 1, size + 1);
      free[server]++;
    }
    chosen[user] = -1;
    visit(user + 1, size);
  };
  visit(0, 0);
  return { capacity, got };
}

test.each(shapesUpTo(CELLS))('every graph of %i × %i agrees with brute force', (users, servers) => {
  for (const graph of graphsOf(users, servers)) {
    const rows = rowsOf(graph);
    for (const [options, seats] of quotasFor(servers)) {
      const { capacity, got } = bruteForce(rows, seats);
      const { alwaysServed, neverServed } = explain(graph, options);
      const heuristic = minimumDegreeMatching(graph, options).capacity;
      const found = [
        ALGORITHMS.map((algorithm) => maximumMatching(graph, { ...options, algorithm }).capacity),
        [alwaysServed, neverServed, [...structure(graph, options).frozen]],
        heuristic <= capacity && 2 * heuristic >= capacity,
      ];
      const expected = [
        ALGORITHMS.map(() => capacity),
        [
          range(users).filter((user) => !got[user].has(-1)),
          range(users).filter((user) => got[user].has(-1) && got[user].size === 1),
          got.map((its) => Number(!its.has(-1) && its.size === 1)),
        ],
        true,
      ];
      // Half a million calls of `expect` would take most of the time.
      if (JSON.stringify(found) !== JSON.stringify(expected)) {
        expect(found, JSON.stringify({ rows, seats })).toEqual(expected);
      }
    }
  }
});

test.each(shapesUpTo(CELLS_FOR_SLOW_CALLS))(
  'every graph of %i × %i is the same on a thread, and through files',
  async (users, servers) => {
    const [matrix, assignment] = ['graph.mtx', 'out.json'].map((name) => join(scratch(), name));
    for (const graph of graphsOf(users, servers)) {
      const cases = quotasFor(servers).flatMap(([options]) =>
        ALGORITHMS.map((algorithm) => ({ ...options, algorithm })),
      );
      const matchings = await Promise.all(cases.map((its) => maximumMatchingAsync(graph, its)));
      expect(matchings.map((its) => its.assignment.join())).toEqual(
        cases.map((its) => maximumMatching(graph, its).assignment.join()),
      );
      writeGraph(graph, matrix);
      expect(rowsOf(readGraph(matrix))).toEqual(rowsOf(graph));
      writeAssignment(matchings[0], assignment);
      const written = JSON.parse(readFileSync(assignment, 'utf8'));
      expect(written.map(({ server }) => server ?? -1)).toEqual([...matchings[0].assignment]);
    }
  },
  1_200_000,
);

test('solve certifies and explains five users who fight over three servers', () => {
  const file = join(ROOT, '__test__', 'fixtures', 'solve', 'lists', 'failed-check.csv');
  expect(cliJson(['solve', file, '--explain'])).toMatchObject({
    capacity: 4,
    certified: true,
    explanation: { alwaysServed: ['u3'], overloaded: [{ places: 3, unserved: 2 }] },
  });
});
