/** A published seed must give its draw for good, so the draws here are pinned. */

import { describe, expect, test } from 'vitest';
import {
  assign,
  assignAsync,
  type Graph,
  graphFromEdges,
  type Label,
  type ReadOptions,
  readGraph,
  sampleMatchings,
} from '../../src/index.js';
import { cli, folderWith } from '../support.js';

/** More than nine, since 10 sorts before 2 only as text. */
const SIZE = 12;
const NUMBERS = Array.from({ length: SIZE }, (_, index) => index + 1);
/** Everyone accepts everything, so the seed alone decides. */
const EDGES = NUMBERS.flatMap((user) => NUMBERS.map((server): [number, number] => [user, server]));
const SEED = { seed: 2026 };

const lines = (rows: readonly (readonly unknown[])[], separator = ','): string =>
  rows.map((row) => `${row.join(separator)}\n`).join('');
const read = (text: string, options?: ReadOptions): Graph => readGraph(Buffer.from(text), options);
const json = (value: unknown, options?: ReadOptions): Graph => read(JSON.stringify(value), options);
const CSV = lines([['user', 'server'], ...EDGES]);

/** The servers, by the users' order. */
const serversOf = (result: { pairs(): Iterable<readonly [Label, Label, ...unknown[]]> }): string =>
  Array.from(result.pairs(), ([, server]) => server).join(' ');

const AS_TEXT = '11 2 4 12 6 3 5 10 8 9 7 1';
const AS_NUMBERS = '3 12 10 1 5 7 4 9 6 8 2 11';

describe('the draw of assign', () => {
  test.each<[string, () => Graph]>([
    ['CSV', () => read(CSV)],
    ['JSON pairs', () => json(EDGES)],
    ['JSON strings', () => json(EDGES.map((edge) => edge.map(String)))],
    ['JSON with numbers on one side', () => json(EDGES.map(([user, to]) => [user, String(to)]))],
    ['JSON records', () => json(EDGES.map(([user, server]) => ({ user, server })))],
    ['JSON lists', () => json(Object.fromEntries(NUMBERS.map((user) => [user, NUMBERS])))],
    [
      'transposed JSON',
      () =>
        json(
          EDGES.map(([a, b]) => [String(b), a]),
          { transpose: true },
        ),
    ],
    ['strings', () => graphFromEdges(EDGES.map(([user, to]) => [String(user), String(to)]))],
  ])('sorts the labels of %s as text', async (_, graph) => {
    expect(serversOf(assign(graph(), SEED))).toBe(AS_TEXT);
    expect(serversOf(await assignAsync(graph(), SEED))).toBe(AS_TEXT);
  });

  const banner = `%%MatrixMarket matrix coordinate pattern general\n${SIZE} ${SIZE} ${EDGES.length}\n`;
  const ones = NUMBERS.map(() => NUMBERS.map(() => 1));
  test.each<[string, () => Graph]>([
    ['numbers', () => graphFromEdges(EDGES)],
    ['Matrix Market', () => read(banner + lines(EDGES, ' '))],
    ['a bare table', () => read(lines(ones), { format: 'table' })],
    ['a bare table in JSON', () => json(ones, { format: 'table' })],
  ])('sorts %s as numbers', (_, graph) => {
    expect(serversOf(assign(graph(), SEED))).toBe(AS_NUMBERS);
  });

  test('sorts the indices of typed arrays as numbers', () => {
    const graph = graphFromEdges({
      ...{ users: SIZE, servers: SIZE },
      edgeUsers: Uint32Array.from(EDGES, ([user]) => user - 1),
      edgeServers: Uint32Array.from(EDGES, ([, server]) => server - 1),
    });
    const servers = Array.from(assign(graph, SEED).pairs(), ([, server]) => server + 1);
    expect(servers.join(' ')).toBe(AS_NUMBERS);
  });

  test("sorts PrefLib's voters as numbers", () => {
    const names = NUMBERS.map((name) => `# ALTERNATIVE NAME ${name}: ${name}\n`).join('');
    const header = `# DATA TYPE: soc\n# NUMBER ALTERNATIVES: ${SIZE}\n# NUMBER VOTERS: ${SIZE}\n`;
    const graph = read(`${header}${names}${SIZE}: ${NUMBERS.join()}\n`);
    expect(serversOf(assign(graph, SEED))).toBe('11 9 7 1 2 4 12 6 3 5 10 8');
  });

  test('is the same from JSON and CSV where a pair is forbidden', () => {
    const costs = EDGES.map(([user, server]) => [user, server, user === server ? 'inf' : 1]);
    const records = costs.map(([user, server, cost]) => ({ user, server, cost }));
    for (const graph of [read(lines([['user', 'server', 'cost'], ...costs])), json(records)]) {
      expect(serversOf(assign(graph, { ...SEED, prefer: 'low' }))).toBe(
        '11 4 9 12 6 3 5 10 2 8 7 1',
      );
    }
  });

  test("leaves JSON's labels numbers", () => {
    expect([...assign(json(EDGES), SEED).pairs()][0]?.slice(0, 2)).toEqual([1, 11]);
  });
});

test('sampleMatchings draws alike from CSV, JSON and numbers', () => {
  for (const graph of [read(CSV), json(EDGES), graphFromEdges(EDGES)]) {
    expect(Array.from(sampleMatchings(graph, SEED), serversOf)).toEqual([
      '2 4 6 3 7 10 8 5 1 12 11 9',
    ]);
  }
});

test.each(['solve', 'solutions'])('%s --seed prints the same for CSV and JSON', (command) => {
  const folder = folderWith({ 'a.csv': CSV, 'a.json': JSON.stringify(EDGES) });
  const [first, second] = ['a.csv', 'a.json'].map(
    (file) => cli(`${command} ${file} --seed 2026 --out -`, folder).stdout,
  );
  expect(first?.trim().split('\n')).toHaveLength(SIZE + 1);
  expect(second).toBe(first);
});
