import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { requireRoom, rowsOfResult } from '../../src/files/write/assignment.js';
import {
  assign,
  type Graph,
  graphFromEdges,
  type Matching,
  maximumMatching,
  writeAssignment,
  writeMatchings,
} from '../../src/index.js';
import { cli, failure, folderWith, scratch } from '../support.js';

const MOST = 1_048_575;

/** Only the first user has edges: to both servers. */
const graphOf = (users: number): Graph =>
  graphFromEdges({
    ...{ users, servers: 2 },
    ...{ edgeUsers: Uint32Array.of(0, 0), edgeServers: Uint32Array.of(0, 1) },
  });
const problem = (rows: number): string =>
  `a.xlsx would need at least ${rows} rows, and a sheet holds at most ${MOST}; write CSV or JSON instead`;
const refusal = (rows: number): Error => failure('invalid-option', problem(rows));

test('a sheet may be full, and other files have no limit', () => {
  requireRoom('out', 'a.xlsx', MOST);
  requireRoom('out', 'a.csv', MOST + 1);
  expect(() => requireRoom('out', 'A.XLSX', MOST + 1)).toThrow(/at least 1048576 rows/);
});

test("writeAssignment counts the users, and a user's further pairs", () => {
  const folder = scratch();
  const file = join(folder, 'a.xlsx');
  expect(() => writeAssignment(maximumMatching(graphOf(3e6)), file)).toThrow(refusal(3e6));
  const graph = graphOf(MOST);
  expect(rowsOfResult(assign(graph)).fewest).toBe(MOST);
  expect(() => writeAssignment(assign(graph, { perUser: 2 }), file)).toThrow(refusal(MOST + 1));
  expect(readdirSync(folder)).toEqual([]);
});

test('writeMatchings counts a list at once, and reads other draws only as far as they fit', () => {
  const folder = scratch();
  const file = join(folder, 'a.xlsx');
  const matching = maximumMatching(graphOf(1024));
  expect(() => writeMatchings(Array(5000).fill(matching), file)).toThrow(refusal(5000 * 1024));
  let drawn = 0;
  function* endless(): Generator<Matching> {
    while (++drawn) yield matching;
  }
  expect(() => writeMatchings(endless(), file)).toThrow(refusal(MOST + 1));
  expect([drawn, readdirSync(folder)]).toEqual([1024, []]);
});

const matrixOf = (users: number): string =>
  `%%MatrixMarket matrix coordinate pattern general\n${users} 2 1\n1 1\n`;

test.each([
  // Solving would fail on the minimums, and drawing would take long.
  ['solve a.mtx --minimums 1', MOST + 1, MOST + 1],
  ['solutions a.mtx', MOST + 1, MOST + 1],
  ['solutions a.mtx --samples 1e7', 1000, 1e10],
])('%s refuses before it solves', (line, users, rows) => {
  const folder = folderWith({ 'a.mtx': matrixOf(users) });
  const { status, stderr } = cli(`${line} --out a.xlsx`, folder);
  expect([status, stderr.trim().split('\n').at(-1)]).toEqual([2, `error: --out ${problem(rows)}`]);
  expect(readdirSync(folder)).toEqual(['a.mtx']);
});

test('CSV takes what a sheet cannot', () => {
  const folder = folderWith({ 'a.mtx': matrixOf(MOST + 1) });
  expect(cli('solve a.mtx --out a.csv', folder).status).toBe(0);
  expect(statSync(join(folder, 'a.csv')).size).toBe(8_326_093);
});
