import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Resvg } from '@resvg/resvg-js';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { withError } from '../src/base/format.js';
import { analyze, report, reproduce, sweep } from '../src/index.js';
import { toPng } from '../src/report/draw.js';
import { toLatex } from '../src/report/markup.js';
import { BROWSER, badLabels, openPage } from './browser.js';
import { BIN, cli, failure, scratch, snapshot } from './support.js';

const SWEEP =
  'sweep --users 200,400,800,1600 --samples 200 --seed 3 --measure heuristic,time --out run';

test('a sweep ends with k_c, ν and the report, whose files hold its numbers', async () => {
  const folder = scratch();
  const { stdout, stderr } = cli(SWEEP, folder);
  const run = join(folder, 'run');
  const [{ collapse }] = (await analyze(run)).transitions;
  const kc = withError(collapse.kc, collapse.kcError);
  expect(stdout).toContain(`k_c = ${kc}`);
  expect(stdout).toContain(`ν = ${withError(collapse.nu, collapse.nuError)}`);
  expect(stderr).toMatch(/^Report: run.report.html$/m);
  expect(stderr).not.toMatch(/warn/i);

  const read = (name) => readFileSync(join(run, name), 'utf8');
  expect(read('tables/collapse.tex')).toContain(`$2$ & $2$ & $0.9$ & $${kc}$`);
  const drawn = parse(read('figures/saturation-eta2-z2.csv'), { columns: true });
  expect(drawn.filter(({ kind }) => kind === 'measured')).toEqual(
    parse(read('results.csv'), { columns: true }).map(({ users, k, pSat, pSatError }) => ({
      ...{ kind: 'measured', series: `N = ${users}` },
      ...{ x: k, y: pSat, error: pSatError },
    })),
  );
  for (const kind of [
    'collapse',
    'capacity',
    'variance',
    'peak-fit',
    'heuristic',
    'gap',
    'time',
    'work',
  ]) {
    expect(read(`figures/${kind}-eta2-z2.svg`)).toMatch(/^<svg/);
    expect(read(`figures/${kind}-eta2-z2.png`)).toMatch(/^.PNG/);
  }
  const before = snapshot(run);
  expect(cli('report run', folder).status).toBe(0);
  expect(snapshot(run)).toEqual(before);
});

test('a PNG has its text', () => {
  const picture = (content) =>
    `<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20">${content}</svg>`;
  const blank = new Resvg(picture(''), { fitTo: { mode: 'zoom', value: 3 } }).render().asPng();
  expect(toPng(picture(''))).toEqual(blank);
  expect(toPng(picture('<text y="15" font-family="DejaVu Sans">η</text>'))).not.toEqual(blank);
});

test("a new report removes the last one's stale figures, and no others", async () => {
  const out = join(scratch(), 'run');
  await sweep({ users: [200, 400, 800], samples: 100, out });
  await report(out);
  const figure = (name) => join(out, 'figures', name);
  cpSync(figure('collapse-eta2-z2.svg'), figure('mine.svg'));
  await report(out, { gamma: 0.5 });
  expect(['collapse-eta2-z2.svg', 'mine.svg'].map(figure).map(existsSync)).toEqual([false, true]);
});

test('LaTeX gets its symbols, and its special characters escaped', () => {
  expect(toLatex('ν, k_{c}, c_{∞}: 5% & a_b')).toBe(
    '$\\nu$, k$_{\\mathrm{c}}$, c$_{\\infty}$: 5\\% \\& a\\_b',
  );
});

test('only a command that draws loads the plotting libraries', () => {
  const folder = scratch();
  const hook = `export function resolve(name, context, next) {
    if (/^(vega|@resvg)/.test(name)) throw new Error('loaded ' + name);
    return next(name, context);
  }`;
  const script = (source) => `data:text/javascript,${encodeURIComponent(source)}`;
  const guard = script(
    `import { register } from 'node:module'; register(${JSON.stringify(script(hook))});`,
  );
  const stderrOf = (...words) =>
    String(spawnSync(process.execPath, ['--import', guard, ...words], { cwd: folder }).stderr);
  for (const line of [
    'sweep --users 100,200,400 --samples 50 --no-report --out run',
    ...['analyze run', 'status run', 'theory', 'collapse run/results.csv --fix b'],
    ...['generate --users 10 -k 2 --out a.mtx', 'solve a.mtx', '--help'],
  ]) {
    expect(stderrOf(BIN, ...line.split(' ')), line).not.toMatch(/^error|loaded/m);
  }
  expect(stderrOf(join(BIN, '..', '..', 'dist', 'index.js'))).toBe('');
  expect(stderrOf(BIN, 'report', 'run')).toMatch(/loaded (vega|@resvg)/);
});

test.skipIf(!BROWSER)(
  'the page works alone and offline, and shows text from the run as text',
  async () => {
    const folder = scratch();
    cli(SWEEP, folder);
    const manifest = join(folder, 'run', 'run.json');
    const hostile = '</pre><script>console.log(1)</script><b>';
    writeFileSync(
      manifest,
      readFileSync(manifest, 'utf8').replace('--seed 3', `--seed 3 ${hostile}`),
    );
    const alone = join(scratch(), 'report.html');
    cpSync((await report(join(folder, 'run'))).page, alone);

    const { page, problems } = await openPage(alone);
    const text = await page.innerText('body');
    expect(text).toMatch(/zmatch-native \d+\.\d+\.\d+ with seed 3/);
    expect(text).toContain(`-k auto --samples 200 --seed 3 ${hostile}`);
    const drawn = readdirSync(join(folder, 'run', 'figures')).filter((name) =>
      name.endsWith('.svg'),
    );
    expect(await page.locator('figure svg:visible').count()).toBe(drawn.length);
    expect(await badLabels(page)).toEqual([]);
    await page.click('summary');
    expect(await page.innerText('details pre')).toContain('\\begin{tabular}');
    expect(problems).toEqual([]);
  },
);

test("reproduce makes each of the paper's figures and tables, and resumes", async () => {
  const out = scratch();
  const stop = new AbortController();
  const onNote = (note) => note.startsWith('sweep 4 ') && stop.abort();
  await expect(reproduce({ out }, { signal: stop.signal, onNote })).rejects.toThrow(/aborted/);
  const result = await reproduce({ out });
  const names = result.files.join('\n');
  for (const name of [
    'fig2',
    'fig3',
    'fig4',
    'fig5',
    'fig6',
    'fig7',
    'fig8',
    'fig9',
    'heuristic-collapse',
    'core',
    'entropy',
    'clusters',
    'overlap-distribution',
    'message-rounds',
    'table1',
    'table2',
    'table3',
  ]) {
    expect(names).toContain(`${name}-`);
  }
  expect(result.transitions).toHaveLength(5);
  for (const { collapse, theory } of result.transitions) {
    expect(Math.abs(collapse.kc - theory.kc)).toBeLessThan(collapse.kcError);
    expect(Math.abs(collapse.nu - 2)).toBeLessThan(collapse.nuError);
  }
  for (const { threshold, theory } of result.transitions.slice(0, 3)) {
    expect(Math.abs(threshold.kc - theory.kc)).toBeLessThan(3 * threshold.kcError);
  }
  expect(readFileSync(result.page, 'utf8')).not.toMatch(/NaN|undefined|too few samples/);
  expect(await reproduce({ out })).toEqual({ ...result, computedSamples: 0 });
}, 400_000);

test("reproduce leaves another's folder alone", async () => {
  const out = scratch();
  writeFileSync(join(out, 'report.html'), 'mine');
  await expect(reproduce({ out })).rejects.toEqual(failure('run-conflict', /holds report.html/));
});
