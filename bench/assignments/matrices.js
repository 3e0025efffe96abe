// Whole calls of `assignMatrix` against SciPy, lap and munkres, which take turns on each matrix and
// must agree on the total.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { randomLcg } from 'd3-random';
import { munkres } from 'munkres';
import { assignMatrix } from 'zmatch-native';
import { MATRICES } from '../graphs/matrices.js';
import { geometricMean, inScratchFolder, median, printTable, ROOT } from '../support.js';

const SHAPES = [100, 300, 1000].flatMap((n) => [
  [n, n],
  [n, 1.5 * n],
  [1.5 * n, n],
]);
const SMALL = { side: 10, matrices: 200, rounds: 9 };

function draw(kind, rows, columns, sample = 0) {
  const costOf = MATRICES[kind](randomLcg((sample + 1) / 997), rows, columns);
  return Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => costOf(row, column)),
  );
}

/** The least seconds of a call within a tenth of a second, and its result. */
function fastest(call) {
  let [seconds, result] = [Infinity];
  for (const deadline = performance.now() + 100; performance.now() < deadline; ) {
    const start = performance.now();
    result = call();
    seconds = Math.min(seconds, (performance.now() - start) / 1000);
  }
  return [seconds, result];
}

/** The seconds for a typed array and for rows, and then those of the peers. */
function race(matrix, path) {
  const [rows, columns] = [matrix.length, matrix[0].length];
  const flat = Float64Array.from(matrix.flat());
  writeFileSync(path, flat);
  const program = [join(ROOT, 'bench/peers/matrix.py'), path, String(rows), String(columns)];
  const lines = String(execFileSync(process.env.PYTHON ?? 'python3', program))
    .trim()
    .split('\n');
  const [seconds, pairs] = fastest(() => munkres(matrix));
  const results = [
    fastest(() => assignMatrix(flat, { rows, columns }).cost),
    fastest(() => assignMatrix(matrix).cost),
    ...lines.map((line) => line.split(' ').map(Number)),
    [seconds, pairs.reduce((sum, [row, column]) => sum + matrix[row][column], 0)],
  ];
  const totals = results.map(([, total]) => total);
  if (totals.some((total) => !(Math.abs(total / totals[0] - 1) < 1e-11))) {
    throw new Error(`The totals differ: ${totals}`);
  }
  return results.map(([seconds]) => seconds);
}

function largeMatrices(folder) {
  const results = Object.keys(MATRICES).flatMap((kind) =>
    SHAPES.map(([rows, columns]) => {
      const seconds = race(draw(kind, rows, columns), join(folder, 'matrix'));
      const ratios = [0, 1].map((form) => Math.min(...seconds.slice(2)) / seconds[form]);
      return { name: `${kind}, ${rows} × ${columns}`, seconds, ratios };
    }),
  );
  const overAll = (name, of) => [
    ...[name, '', '', '', '', ''],
    ...[0, 1].map((form) => of(results.map(({ ratios }) => ratios[form])).toFixed(1)),
  ];
  const { instructionSets } = createRequire(import.meta.url)('../../binding/index.cjs');
  const instructions = process.env.ZMATCH_INSTRUCTIONS || instructionSets()[0];
  printTable(`Matrices with ${instructions}: ms, and the fastest peer's time over ours`, [
    ['', 'typed array', 'rows', 'SciPy', 'lap', 'munkres', 'typed array', 'rows'],
    ...results.map(({ name, seconds, ratios }) => [
      name,
      ...seconds.map((its) => Number((1000 * its).toPrecision(3))),
      ...ratios.map((ratio) => ratio.toFixed(1)),
    ]),
    overAll('geometric mean', geometricMean),
    overAll('least', (ratios) => Math.min(...ratios)),
  ]);
}

/** Many different ones in turn, since a processor learns the branches of a single one. */
function smallMatrices() {
  const { side, matrices, rounds } = SMALL;
  const rows = Object.keys(MATRICES).map((kind) => {
    const drawn = Array.from({ length: matrices }, (_, sample) => draw(kind, side, side, sample));
    const times = Array.from({ length: rounds }, () =>
      [assignMatrix, munkres].map((solve) => fastest(() => drawn.map((its) => solve(its)))[0]),
    );
    return [
      kind,
      ...[0, 1].map((place) =>
        ((1e6 * median(times.map((its) => its[place]))) / matrices).toFixed(2),
      ),
      median(times.map(([ours, theirs]) => theirs / ours)).toFixed(2),
    ];
  });
  printTable(`${side} × ${side}, as rows: µs a call; the median of ${rounds} rounds`, [
    ['', 'assignMatrix', 'munkres', 'ratio'],
    ...rows,
  ]);
}

export const MATRIX_RACES = {
  matrices: () => inScratchFolder(largeMatrices),
  'small-matrices': smallMatrices,
};
