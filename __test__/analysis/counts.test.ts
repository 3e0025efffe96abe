import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readCounts } from '../../src/analysis/scaling-data/counts.js';
import { analyze, report, sweep } from '../../src/index.js';
import { HAS_LATEX, typeset } from '../print.js';
import { cli, cliJson, failure, folderWith, scratch } from '../support.js';
import { saturationPoints } from '../synthetic.js';

const SIZES = [16, 32, 64, 128];
const ROWS = saturationPoints({ kc: -0.4, nu: 1.3, sizes: SIZES, samples: 200 }).map(
  ({ users, x, p, samples }) => [users, Number(x.toFixed(6)), Math.round(p * samples), samples],
);
const text = (header, rows, gap = ',') =>
  [...(header ? [header] : []), ...rows.map((row) => row.join(gap))].join('\n');
const fileOf = (content) => join(folderWith({ 'counts.csv': content }), 'counts.csv');
const TABLE = text('L,h,hits,trials', ROWS);
const countsOf = (paths, columns?) =>
  readCounts(paths, columns).shares.map(({ users, x, p, samples }) => [
    ...[users, x, Math.round(p * samples), samples],
  ]);
const changed = (header, change) => text(header, ROWS.map(change));

test('a rise and a fall give the critical point and ν', async () => {
  const [rise] = (await analyze(fileOf(TABLE))).transitions;
  expect(rise).toMatchObject({ of: 'hits/trials', along: 'h', size: 'L', falls: false });
  const { critical, criticalError, nu, nuError } = rise.scalingFit;
  expect(Math.abs(critical + 0.4)).toBeLessThan(3 * criticalError);
  expect(Math.abs(nu - 1.3)).toBeLessThan(3 * nuError);
  // The heading k is no mean degree here.
  const fall = fileOf(changed('L,k,fails,shots', ([L, x, h, n]) => [L, x, n - h, n]));
  const { transitions, capacityFits } = cliJson(['analyze', fall]);
  expect([transitions[0].falls, capacityFits]).toEqual([true, []]);
  expect(transitions[0].scalingFit.critical).toBeCloseTo(critical, 6);
  const flags = ['--csv', '--correction', '1/2', '--sizes', '32,64,128'];
  expect(cli(['analyze', fall, ...flags]).stdout).toMatch(
    /^along,fit,.*\nk,scalingFit,true,-0\.[34]\d+,.*,fails\/shots,0\.5\nk,collapse,.*\n$/,
  );
});

test.each([
  ['no header', text('', ROWS, ' ')],
  ['trials before hits', changed('', ([L, x, h, n]) => [L, x, n, h])],
  ['unknown names', text('L,h,wraps,M', ROWS)],
  ['misses too', changed('trials,misses,hits,h,L', ([L, x, h, n]) => [n, n - h, h, x, L])],
  ['hits and misses', changed('L,h,successes,failures', ([L, x, h, n]) => [L, x, h, n - h])],
  ['a share too', changed('L,h,P,wraps,samples', ([L, x, h, n]) => [L, x, h / n, h, n])],
  ['only a share', changed('L,h,P,samples', ([L, x, h, n]) => [L, x, h / n, n])],
  [
    'several rows for a point',
    text(
      'L,h,seed,hits,trials',
      ROWS.flatMap(([L, x, h, n]) => [
        [L, x, 1, h >> 1, n / 2],
        [L, x, 2, h - (h >> 1), n / 2],
      ]),
    ),
  ],
  [
    'a row for each trial',
    text(
      'L,h,trial,spans',
      ROWS.flatMap(([L, x, h, n]) => Array.from({ length: n }, (_, at) => [L, x, at + 1, at < h])),
    ),
  ],
  [
    'blocks',
    SIZES.map((size) =>
      text(
        `# L = ${size}`,
        ROWS.filter(([L]) => L === size).map((row) => row.slice(1)),
        ' ',
      ),
    ).join('\n'),
  ],
])('a table with %s has the same counts', (_, content) => {
  expect(countsOf([fileOf(content)])).toEqual(ROWS);
});

test('so do a file for each size, a list of them, and named columns', () => {
  const own = (size) => ROWS.filter(([L]) => L === size).map((row) => row.slice(1));
  const files = Object.fromEntries(SIZES.map((size) => [`L${size}.dat`, text('', own(size), ' ')]));
  const list = SIZES.map((size) => `L${size}.dat ${size}`).join('\n');
  const folder = folderWith({ ...files, list });
  expect(countsOf(Object.keys(files).map((name) => join(folder, name)))).toEqual(ROWS);
  expect(countsOf([join(folder, 'list')])).toEqual(ROWS);
  const two = fileOf(changed('L,h,a,b,trials', ([L, x, h, n]) => [L, x, h >> 1, h, n]));
  expect(() => countsOf([two])).toThrow(/--columns L,h,a\/trials\n {2}--columns L,h,b\/trials/);
  expect(countsOf([two], ['L', 'h', 'b/trials'])).toEqual(ROWS);
});

test.each([
  [changed('L,h,y,dy', ([L, x, h, n]) => [L, x, h / n, 0.02]), /no counts.*collapse/],
  [changed('', ([L, x, h, n]) => [L, x, h / n, 0.02]), /no counts.*collapse/],
  [changed('L,h,P,dP,samples', ([L, x, h, n]) => [L, x, h / n, 0.001, n]), /no counts/],
  [changed('L,h,m,samples', ([L, x, h, n]) => [L, x, h / n, n]), /m may be a share.*or a mean/],
  [
    changed('L,h,P,samples', ([L, x, h, n]) => [L, x, h / n + 0.002, n]),
    /line 2: .* no share of 200/,
  ],
  [changed('', ([L, x, h, n]) => [L, x, h >> 2, n - (h >> 2)]), /hits and misses/],
  [`${TABLE}\n16,1,12.5,500`, /counts.csv, line 54: the hits must be a whole number, not 12.5/],
  [`${TABLE}\n16,1,12,99.5`, /line 54: the trials must be a whole number/],
  [`${TABLE}\n16,1,501,500`, /line 54: there cannot be 501 hits in 500 trials/],
  [
    text(
      'L,h,hits,trials,lattice',
      ['square', 'kagome'].flatMap((name) => ROWS.map((row) => [...row, name])),
    ),
    /line 54: lattice differs among the rows of one point/,
  ],
])('a table that is not of counts, or not of one thing, is refused (%#)', (content, message) => {
  expect(() => countsOf([fileOf(content)])).toThrow(failure('bad-data', message));
});

test("pandas' mean, std and count of a boolean get a question, whose answer reads them", () => {
  const spread = (p) => Math.sqrt(p * (1 - p));
  const file = fileOf(
    changed('L,h,mean,std,count', ([L, x, h, n]) => [L, x, h / n, spread(h / n), n]),
  );
  expect(() => countsOf([file])).toThrow(/--columns L,h,mean,count/);
  expect(countsOf([file], ['L', 'h', 'mean', 'count'])).toEqual(ROWS);
  expect(countsOf([file], ['L', 'h', 'mean/count'])).toEqual(ROWS);
});

test('rows that are copies, or that disagree, get a note', () => {
  const noteOf = (more) => readCounts([fileOf(`${TABLE}\n${text('', more)}`)]).notes.at(-1);
  expect(noteOf(ROWS)).toMatch(/copies of each other/);
  expect(noteOf(ROWS.map(([L, x, h, n]) => [L, x, h >> 1, n]))).toMatch(/differ more than chance/);
});

test("a run's flags are refused, and its results.csv is a table of counts", async () => {
  for (const options of [{ gamma: 0.9 }, { along: 'k' }, { of: 'hits' }, { allFigures: true }]) {
    await expect(report(fileOf(TABLE), options)).rejects.toThrow(/applies to a run folder/);
  }
  const out = join(scratch(), 'run');
  const { points } = await sweep({ users: [40, 80], k: [2, 2.4, 2.8], samples: 30, out });
  expect(countsOf([join(out, 'results.csv')])).toEqual(
    points.map(({ users, k, pSat }) => [users, k, Math.round(30 * pSat), 30]),
  );
  await expect(analyze(out, { columns: [1, 2, 3] })).rejects.toThrow(/applies to a table/);
});

test("the report keeps the headings as text, and replaces no user's file", async () => {
  const file = fileOf(text('L_x,<b>rate</b> & 50% _{of} $λ,=ψ体,trials', ROWS));
  const folder = file.replace('.csv', '-report');
  mkdirSync(folder);
  writeFileSync(join(folder, 'fits.csv'), 'mine');
  await expect(report(file)).rejects.toThrow(/fits.csv is from no earlier report/);
  expect(existsSync(join(folder, 'figures'))).toBe(false);

  const out = join(scratch(), 'new', 'report');
  await report(file, { out, sizes: 16 });
  const { page, files, notes } = await report(file, { out });
  expect(files.filter((name) => /(png|tex)$/.test(name))).toEqual([
    ...['probability', 'scaling-fit', 'collapse'].map((name) =>
      join(out, 'figures', `${name}.png`),
    ),
    ...['scaling-fit', 'collapse', 'points'].map((name) => join(out, 'tables', `${name}.tex`)),
  ]);
  expect(notes.at(-1)).toMatch(/font lacks letters/);
  expect(readFileSync(page, 'utf8')).not.toMatch(/<b>|<sub>of|γ|p_sat|seed/);
  expect(readFileSync(join(out, 'fits.csv'), 'utf8')).toContain(`"'=ψ体/trials"`);
  if (HAS_LATEX) expect(typeset(out)).toContain('& 50%');
});
