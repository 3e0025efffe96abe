import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomLcg, randomNormal } from 'd3-random';
import { expect, test, vi } from 'vitest';
import { collapse } from '../../src/index.js';
import { picturesOf } from '../../src/report/draw/pictures.js';
import { cli, cliJson, failure, folderWith, scratch } from '../support.js';

vi.mock('../../src/report/draw/pictures.js', { spy: true });

const OMEGA = 0.8;
const NONE = { c1: 0, c2: 0, c3: 0, c4: 0 };
const ALL = { c1: 0.9, c2: -0.7, c3: 60, c4: -600 };

/** The manual's model, with X of order 40 and y of order 300, so that a wrong unit shows. */
function plantedRows(coefficients, b = 0.25) {
  const { c1, c2, c3, c4 } = { ...NONE, ...coefficients };
  const random = randomLcg(1);
  const noise = randomNormal.source(random)(0, 0.01);
  return [8, 16, 32, 64, 128].flatMap((size) =>
    Array.from({ length: 21 }, (_, step) => {
      const [X, u] = [8 * (step + random() - 10.5), size ** -OMEGA];
      const f = 300 * (3 + 2 * Math.tanh(((1 + c2 * u) * X + c3 * u) / 40));
      const y = ((1 + c1 * u) * f + c4 * u + noise()) / size ** b;
      return { size, x: 90 + X / size ** 0.75, y, dy: 0.01 / size ** b };
    }),
  );
}

const csvOf = (rows) => ['L,T,M,dM', ...rows.map((row) => Object.values(row).join())].join('\n');
const wordsIn = (file) => readFileSync(file, 'utf8').replace(/<.*?>/g, '');

async function plotted(data, options) {
  const plot = join(scratch(), 'plot.svg');
  const fit = await collapse(data, { ...options, plot });
  return { fit, figure: vi.mocked(picturesOf).mock.lastCall[0], words: wordsIn(plot) };
}

test.each([[ALL], [{ c1: 0.9 }], [{ c2: -0.7 }], [{ c3: 60 }], [{ c4: -600 }]])(
  'the planted coefficients %j are found',
  async (planted) => {
    const { correction } = await collapse(plantedRows(planted), { correction: OMEGA });
    expect(correction.omega).toBe(OMEGA);
    for (const [name, scale] of Object.entries(ALL)) {
      expect(Math.abs((correction[name] - (planted[name] ?? 0)) / scale), name).toBeLessThan(0.01);
    }
  },
);

test.each([
  ['', {}],
  [' --window -50:40', { window: [-50, 40] }],
  [' --fix xc,b --xc 90 --b 0.25', { fix: ['xc', 'b'], xc: 90, b: 0.25 }],
])("the JSON and the manual's formulas give each plotted point%s", async (flags, options) => {
  const rows = plantedRows(ALL);
  const folder = folderWith({ 'data.csv': csvOf(rows) });
  const { xc, a, b, correction } = cliJson(
    `collapse data.csv --correction ${OMEGA}${flags}`,
    folder,
  );
  const { omega, c1, c2, c3, c4 } = correction;
  const [low, high] = options.window ?? [-Infinity, Infinity];
  const redrawn = rows.flatMap(({ size: L, x, y, dy }) => {
    const u = L ** -omega;
    const across = (1 + c2 * u) * (x - xc) * L ** a + c3 * u;
    if (across < low || across > high) return [];
    return {
      label: String(L),
      x: expect.closeTo(across, 8),
      y: expect.closeTo((y * L ** b - c4 * u) / (1 + c1 * u), 8),
      error: expect.closeTo((dy * L ** b) / Math.abs(1 + c1 * u), 12),
    };
  });
  const { figure } = await plotted(join(folder, 'data.csv'), { correction: OMEGA, ...options });
  expect(redrawn.length).toBeGreaterThan(40);
  expect(
    figure.measured.flatMap(({ label, points }) => points.map((point) => ({ label, ...point }))),
  ).toEqual(redrawn);
  expect([figure.x.title, figure.y.title]).toEqual([
    '(1 + c_{2}L^{−ω})(T − T_{c}) L^{a} + c_{3}L^{−ω}',
    '(M L^{b} − c_{4}L^{−ω})/(1 + c_{1}L^{−ω})',
  ]);
  expect(figure.facts.slice(3, 6)).toEqual([
    'ω = 0.8',
    `c_{1} = ${c1.toFixed(3)}`,
    `c_{2} = −${(-c2).toFixed(3)}`,
  ]);
});

test.each([[{ c1: 0.9 }], [{ c2: -0.7 }], [{ c3: 60 }], [{ c4: -600 }]])(
  'with %j, the axes name the fitted terms, and no others',
  async (planted) => {
    const { fit, figure } = await plotted(plantedRows(planted, 0), { fix: 'b', correction: OMEGA });
    const named = ({ title }) => Array.from(title.matchAll(/c_\{(\d)\}/g), ([, n]) => `c${n}`);
    const found = (names) => names.filter((name) => fit.correction[name] !== 0);
    expect([named(figure.x), named(figure.y)]).toEqual([found(['c2', 'c3']), found(['c4', 'c1'])]);
    expect(found(Object.keys(NONE)).length).toBeLessThan(4);
  },
);

test('the text gives the correction, and without a fitted one there is none', async () => {
  const rows = plantedRows(ALL);
  const { c1, c2, c3, c4 } = (await collapse(rows, { correction: OMEGA })).correction;
  const { stdout } = cli(`collapse a.csv --correction 0.8`, folderWith({ 'a.csv': csvOf(rows) }));
  expect(stdout).toContain('u = L^−0.8');
  expect(Array.from(stdout.matchAll(/c\d = (\S+)[,.]/g), ([, value]) => Number(value))).toEqual(
    [c1, c2, c3, c4].map((value) => Number(value.toPrecision(6))),
  );
  expect((await collapse(rows)).correction).toBeNull();
  expect(await collapse(rows, { correction: OMEGA, sizes: [8, 16] })).toMatchObject({
    converged: false,
    correction: null,
  });
});

const PLAIN = plantedRows({}).map((row) => ({ ...row, dy: 100 * row.dy }));
const LONG = 'the mean absolute magnetisation per site of the largest cluster';

test.each([
  [
    { xLabel: 'p_{s}', yLabel: '⟨m^{2}⟩', sizeLabel: 'N', aLabel: '1/ν', bLabel: 'β/ν' },
    ['(p_{s} − p_{s,c}) N^{1/ν}', '⟨m^{2}⟩ N^{β/ν}', 'N'],
    /^p_\{s,c\} = 90.* 1\/ν = 0\.7.* β\/ν = 0\.2/,
    /^$/,
  ],
  [
    { xLabel: 'T/J', yLabel: '1−p', sizeLabel: 'N^{2}' },
    ['((T/J) − (T/J)_{c}) (N^{2})^{a}', '(1−p) (N^{2})^{b}', 'N^{2}'],
    /^\(T\/J\)_\{c\} = /,
    /^$/,
  ],
  [
    { yLabel: LONG, sizeLabel: 'N' },
    ['(x − x_{c}) N^{a}', 'y N^{b}', 'N'],
    new RegExp(`^y: ${LONG} x_`),
    /^the y label has several words/,
  ],
  [
    { xLabel: 'W_{WWWWWWWWWW}' },
    ['(x − x_{c}) L^{a}', 'y L^{b}', 'L'],
    /^x: W_\{W{10}\} x_/,
    /^the x label is too long/,
  ],
  [
    { xLabel: 'T温', yLabel: 'U_4' },
    ['(x − x_{c}) L^{a}', 'U_{4} L^{b}', 'L'],
    /^x_/,
    /lacks '温'/,
  ],
])('the labels %j are drawn whole, or a note says why not', async (labels, titles, facts, note) => {
  const { fit, figure, words } = await plotted(PLAIN, labels);
  expect([figure.x.title, figure.y.title, figure.legend]).toEqual(titles);
  expect(figure.facts.join(' ')).toMatch(facts);
  expect(fit.notes.join()).toMatch(note);
  expect(words).not.toMatch(/[…{}]/);
});

test('a word that no line can hold is cut short, with a note', async () => {
  const { fit, words } = await plotted(PLAIN, { yLabel: 'W'.repeat(40) });
  expect(fit.notes.join()).toContain('cut short');
  expect(words).toContain('W…');
});

test('the flags go before the headings', () => {
  const folder = folderWith({ 'a.csv': csvOf(PLAIN) });
  const flags = '--x-label β --y-label χ --size-label N --a-label 1/ν --b-label −γ/ν';
  expect(cli(`collapse a.csv --plot a.svg ${flags}`, folder).status).toBe(0);
  expect(wordsIn(join(folder, 'a.svg'))).toMatch(/χ N−γ\/ν\n.*\(β − βc\) N1\/ν/s);
});

test.each([
  [{ xLabel: 'T_{c' }, /^xLabel must be/],
  [{ yLabel: '\\beta' }, /^yLabel must be .* Unicode/],
  [{ sizeLabel: ' ' }, /^sizeLabel must be/],
  [{ aLabel: 'y_{t}' }, /^aLabel must be .* without scripts/],
  [{ xLabel: 'T', plot: undefined }, /^xLabel applies only to a plot/],
])('%j is refused', async (options, message) => {
  await expect(collapse(PLAIN, { plot: join(scratch(), 'a.svg'), ...options })).rejects.toThrow(
    failure('invalid-option', message),
  );
});
