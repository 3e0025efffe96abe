import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { randomLcg } from 'd3-random';
import { describe, expect, test } from 'vitest';
import { assign, assignMatrix, graphFromEdges } from '../../src/index.js';
import { failure, ROOT } from '../support.js';

const COSTS = [
  [4, 1, 3],
  [2, 0, 5],
];
const plain = ({ assignment, ...rest }) => ({ assignment: [...assignment], ...rest });

test('a matrix of three columns is a matrix', () => {
  expect(plain(assignMatrix(COSTS))).toEqual({
    ...{ assignment: [1, 0], capacity: 2, cost: 3, score: null, certified: true },
    tolerance: expect.closeTo(0, 12),
  });
});

test.each([
  ['typed rows', COSTS.map((row) => Float32Array.from(row)), {}],
  ['big integers', COSTS.map((row) => row.map(BigInt)), { rows: 2, columns: 3 }],
  ['one array', COSTS.flat(), { rows: 2 }],
  ['doubles', Float64Array.from(COSTS.flat()), { rows: 2, columns: 3 }],
  ['a part of an array', Float64Array.from([9, ...COSTS.flat(), 9]).subarray(1, 7), { columns: 3 }],
  ['bytes', Uint8Array.from(COSTS.flat()), { columns: 3 }],
  ['64-bit integers', BigInt64Array.from(COSTS.flat(), BigInt), { columns: 3 }],
])('takes %s, and leaves them as they are', (_, matrix, shape) => {
  const before = structuredClone(matrix);
  expect(plain(assignMatrix(matrix, shape))).toMatchObject({ assignment: [1, 0], cost: 3 });
  expect(plain(assignMatrix(matrix, { ...shape, prefer: 'high' }))).toMatchObject({
    ...{ assignment: [0, 2], cost: null, score: 9 },
  });
  expect(matrix).toEqual(before);
});

test.each([
  ['no rows', [], {}, [], 0],
  ['no columns', [[], []], {}, [-1, -1], 0],
  ['no columns, in one array', new Float64Array(), { rows: 2, unservedCost: 3 }, [-1, -1], 6],
  ['more rows than columns', [[3], [1], [2]], {}, [-1, 0, -1], 1],
  [
    'the most pairs first',
    [
      [1, 9],
      [8, Infinity],
    ],
    {},
    [1, 0],
    17,
  ],
  [
    'the total first',
    [
      [1, 9],
      [8, Infinity],
    ],
    { unservedCost: 10 },
    [0, -1],
    11,
  ],
  ['only bans', [[Infinity]], {}, [-1], 0],
  [
    'decimals',
    [
      [0.1, 1],
      [1, 0.2],
    ],
    {},
    [0, 1],
    0.3,
  ],
  [
    'scores and a ban',
    [
      [-Infinity, 1],
      [-2, 5],
    ],
    { prefer: 'high' },
    [1, 0],
    -1,
  ],
  [
    'scores, of which 0 is no pair',
    [
      [0.9, 0.4],
      [0.4, 0],
    ],
    { prefer: 'high', unservedCost: 0 },
    [0, -1],
    0.9,
  ],
  [
    'what the unserved take from a score',
    [[5], [4]],
    { prefer: 'high', unservedCost: 2 },
    [0, -1],
    3,
  ],
  [
    'a huge penalty',
    [
      [0.3, 1e18],
      [0.2, 1e18],
    ],
    {},
    [1, 0],
    1e18,
  ],
  [
    'several huge costs',
    [
      [5, 1, 1e17],
      [2, 6, 1e17],
      [1, 4, 2e17],
    ],
    {},
    [1, 2, 0],
    1e17,
  ],
])('solves %s', (_, matrix, options, assignment, total) => {
  const result = assignMatrix(matrix, options);
  expect([[...result.assignment], result.cost ?? result.score]).toEqual([assignment, total]);
  expect(result.capacity).toBe(assignment.filter((column) => column >= 0).length);
});

test('a result outlives the next call', () => {
  const first = assignMatrix(COSTS);
  assignMatrix([
    [0, 1, 1],
    [1, 1, 0],
  ]);
  expect([...first.assignment]).toEqual([1, 0]);
});

test.each([
  [
    [
      [1, 2],
      [3, Number.NaN],
    ],
    {},
    /^row 1, column 1 of the matrix \(counted from 0\) must be a number .* not NaN$/,
  ],
  [Float64Array.of(1, 2, 3, 4, Number.NaN, 6), { rows: 2 }, /^row 1, column 1 .* not NaN$/],
  [
    [
      [1, 2, 3, 4, 5],
      [1, '2', 3, 4, 5],
    ],
    {},
    /^row 1, column 1 .* not '2'$/,
  ],
  [[[1, 2, null, 4]], {}, /^row 0, column 2 .* not null$/],
  [[new Array(2)], {}, /^row 0, column 0 .* not undefined$/],
  [[[1, Number.MAX_VALUE]], {}, /within ±1e\+18.* infinity to forbid the pair, not 1.79/],
  [
    [[1, -Infinity]],
    {},
    /column 1 .* is -Infinity, which no total can hold; Infinity forbids a pair$/,
  ],
  [
    [[Infinity]],
    { prefer: 'high' },
    /is Infinity, which no total can hold; -Infinity forbids a pair$/,
  ],
  [[[1, 2], [3]], {}, /^row 1 of the matrix has 1 number, and row 0 has 2/],
  [[[1], [2, 3]], {}, /^row 1 of the matrix has 2 numbers, and row 0 has 1/],
  [[[1], 2], {}, /^row 1 of the matrix must be an array of numbers, not 2$/],
  [[1, 2, 3, 4], {}, /^4 numbers in one list need the options rows and columns$/],
  [[1, 2, 3, 4], { rows: 3 }, /^4 numbers in one list do not fill 3 rows$/],
  [[1, 2, 3, 4], { rows: 2, columns: 3 }, /do not fill 2 rows and 3 columns$/],
  [COSTS, { rows: 3 }, /^rows is 3, but the matrix has 2$/],
  [COSTS, { prefer: 'none' }, /^prefer must be low or high/],
  [COSTS, { unservedCost: Number.NaN }, /^unservedCost must be a number/],
  [COSTS, { maximize: true }, /^maximize is not an option here/],
  ['1,2', {}, /^the matrix must be an array of rows/],
])('refuses %j with %j', (matrix, options, message) => {
  expect(() => assignMatrix(matrix, options)).toThrow(failure('invalid-option', message));
});

test('the calls for graphs point to it', () => {
  const advice = failure('invalid-option', /a matrix of costs goes to assignMatrix$/);
  expect(() => assign(COSTS)).toThrow(advice);
  expect(() => graphFromEdges([[1, 2, 3, 4]])).toThrow(advice);
});

describe('each set of instructions', () => {
  const random = randomLcg(0.5);
  const kinds = [random, () => 1 + Math.floor(3 * random()), (row, column) => row * column];
  const matrices = [
    [5, 5],
    [9, 30],
    [30, 9],
    [70, 70],
  ].flatMap(([rows, columns]) =>
    kinds.flatMap((costOf) =>
      [0, 0.8].map((bans) =>
        Array.from({ length: rows }, (_, row) =>
          Array.from({ length: columns }, (_, column) =>
            random() < bans ? null : costOf(row, column),
          ),
        ),
      ),
    ),
  );
  const withBans = (matrix) => matrix.map((row) => row.map((cost) => cost ?? Infinity));

  function runWith(name) {
    const program = `
      import { readFileSync } from 'node:fs';
      import { assignMatrix } from 'zmatch-native';
      const results = JSON.parse(readFileSync(0)).map(${withBans}).map((its) => assignMatrix(its));
      console.log(JSON.stringify(results.map(${plain})));`;
    return spawnSync(process.execPath, ['--input-type=module', '--eval', program], {
      ...{ cwd: ROOT, encoding: 'utf8', input: JSON.stringify(matrices) },
      env: { ...process.env, ZMATCH_INSTRUCTIONS: name },
    });
  }

  const { instructionSets } = createRequire(import.meta.url)('../../binding/index.cjs');
  test.each(instructionSets())('%s gives the same answers', (name) => {
    const expected = matrices.map((matrix) => plain(assignMatrix(withBans(matrix))));
    expect(JSON.parse(runWith(name).stdout)).toEqual(expected);
  });

  test('they are those of assign', () => {
    for (const matrix of matrices.map(withBans)) {
      const edges = matrix.flatMap((row, user) => row.map((cost, server) => [user, server, cost]));
      const { capacity, cost } = assign(graphFromEdges(edges), { prefer: 'low' });
      expect(assignMatrix(matrix)).toMatchObject({ capacity, cost: expect.closeTo(cost, 9) });
    }
  });

  test('one that the processor lacks is refused', () => {
    expect(runWith('mmx').stderr).toMatch(
      /ZMATCH_INSTRUCTIONS is "mmx", but this processor has .*portable/,
    );
  });
});

test('a cell may be computed by another assignment', () => {
  const lazy = Object.defineProperty([2, 0], 1, {
    get: () => assignMatrix([[0, 0, 0, 0]]).cost + 9,
  });
  expect(assignMatrix([[9, 1], lazy]).cost).toBe(3);
});

test('a BigInt that no double holds is refused for that', () => {
  expect(() => assignMatrix([[10n ** 17n + 1n]])).toThrow(/a BigInt within ±9007199254740991/);
});
