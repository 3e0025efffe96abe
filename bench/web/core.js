// The WebAssembly core in Chromium: against the native one, against munkres, and in a long loop.
import * as native from 'zmatch-native';
import { geometricMean, printTable } from '../support.js';
import { LOAD_LIBRARY, onServer } from './browser.js';
import { fastest, TASKS } from './tasks.js';

const withLibrary = (action, args) =>
  onServer(
    async (page) => {
      await page.evaluate(LOAD_LIBRARY);
      await page.evaluate(async () => {
        globalThis.tasks = await import('/bench/web/tasks.js');
        await zmatch.init({ highs: false });
      });
      return action(page);
    },
    { args },
  );

export const webSpeed = () =>
  withLibrary(async (page) => {
    const [rows, ratios] = [[], []];
    for (const [name, prepare] of Object.entries(TASKS)) {
      const [ours, expected] = fastest(prepare(native));
      const [web, found] = await page.evaluate(
        (its) => tasks.fastest(tasks.TASKS[its](zmatch)),
        name,
      );
      if (found !== expected) throw new Error(`${name}: ${found} is not ${expected}`);
      ratios.push(web / ours);
      rows.push([name, ours.toPrecision(3), web.toPrecision(3), (web / ours).toFixed(2)]);
    }
    printTable(`Whole calls, in ms; Chromium ${page.context().browser().version()}`, [
      ['', 'native', 'WebAssembly', 'ratio'],
      ...rows,
      ['geometric mean', '', '', geometricMean(ratios).toFixed(2)],
    ]);
  });

async function raceMunkres(side) {
  const { munkres } = await import('/node_modules/munkres/dist/munkres.mjs');
  const matrices = Array.from({ length: side > 300 ? 1 : 8 }, (_, its) =>
    tasks.matrixOf(side, its),
  );
  const costs = [
    (matrix) => zmatch.assignMatrix(matrix).cost,
    (matrix) => munkres(matrix).reduce((sum, [row, column]) => sum + matrix[row][column], 0),
  ];
  const [[ours, total], [theirs, expected]] = costs.map((costOf) =>
    tasks.fastest(() => matrices.reduce((sum, matrix) => sum + costOf(matrix), 0)),
  );
  if (Math.abs(total / expected - 1) > 1e-11) throw new Error(`${total} is not ${expected}`);
  return [ours, theirs].map((time) => (1000 * time) / matrices.length);
}

export const webMatrices = () =>
  withLibrary(async (page) => {
    const rows = [];
    for (const side of [10, 20, 30, 50, 100, 300, 1000]) {
      const [ours, theirs] = await page.evaluate(raceMunkres, side);
      rows.push([side, ours.toFixed(1), theirs.toFixed(1), (theirs / ours).toFixed(2)]);
    }
    printTable('Square matrices of uniform costs, as rows, in Chromium; in µs', [
      ['n', 'assignMatrix', 'munkres', 'times as fast'],
      ...rows,
    ]);
  });

/** It never yields, so no finaliser can help. */
function loop() {
  const [form, matrix] = [new TextEncoder().encode(tasks.formText(100)), tasks.matrixOf(30)];
  const wishes = zmatch.readGraph(form);
  const calls = [
    () => zmatch.readGraph(form),
    () => zmatch.assign(wishes, { z: 26, seed: 1 }),
    () => zmatch.assignMatrix(matrix),
    (seed) => zmatch.maximumMatching(zmatch.generateGraph({ users: 1000, eta: 2, k: 3, seed })),
    (seed) => [...zmatch.sampleMatchings(zmatch.generateGraph({ users: 20, eta: 2, k: 2, seed }))],
  ];
  const rows = [];
  for (let call = 1; call <= 1e5; call++) {
    calls[call % calls.length](call);
    if (call !== 1000 && call % 25_000 !== 0) continue;
    gc();
    const bytes = [memories.at(-1).buffer.byteLength, performance.memory.usedJSHeapSize];
    rows.push([call, memories.length, ...bytes.map((its) => (its / 1e6).toFixed(1))]);
  }
  return rows;
}

export const webMemory = () =>
  withLibrary(
    async (page) =>
      printTable('Five kinds of calls in turn, in one loop in Chromium', [
        ['calls', 'instances', "the core's MB", "JavaScript's MB"],
        ...(await page.evaluate(loop)),
      ]),
    ['--js-flags=--expose-gc', '--enable-precise-memory-info'],
  );
