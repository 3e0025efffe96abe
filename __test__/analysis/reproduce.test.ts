import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { withError } from '../../src/base/format.js';
import { reproduce } from '../../src/index.js';
import { claimsTable } from '../../src/reproduce/claims.js';
import { expectFitForPrint, HAS_LATEX, textOf, typeset } from '../print.js';
import { affordable, cli, failure, scratch } from '../support.js';

vi.mock('../../src/reproduce/sweeps.js', async (original) => {
  const sweeps = await original();
  const thinned = ({ options, ...step }) => ({
    ...step,
    options: {
      ...options,
      samples: options.method === 'tails' ? affordable(20) : affordable(options.samples),
    },
  });
  return { ...sweeps, stepsOf: (scale) => sweeps.stepsOf(scale).map(thinned) };
});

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
    'fig3-capacity-eta4',
    'fig5-saturation-and-variance',
    'fig5-variance',
    'fig7-peak-fit',
    'fig9-gap-and-heuristic',
    'heuristic-collapse',
    'core',
    'entropy',
    'clusters',
    'overlap-distribution',
    'message-rounds',
    'rate-function',
    'rate-along-k',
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
  const page = readFileSync(result.page, 'utf8');
  expect(page).not.toMatch(/NaN|undefined|too few samples/);
  // The seventh is that of the running time, which no test measures.
  expect(page.match(/(?<=<td>)(agrees|differs|undecided)/g).toSpliced(6, 1)).toEqual([
    ...Array(5).fill('agrees'),
    ...Array(2).fill('differs'),
  ]);
  for (const heading of page.match(/<thead>.*<\/thead>/g)) {
    const columns = heading.match(/<th>.*?<\/th>/g);
    expect(columns).toEqual([...new Set(columns)]);
  }
  if (HAS_LATEX) {
    for (const file of result.files.filter((name) => name.endsWith('.pdf')))
      expectFitForPrint(file);
    expect(typeset(out)).not.toMatch(/Table \d+: Table/);
    const { kc, kcError } = result.transitions[0].collapse;
    expect(textOf(join(out, 'figures', 'fig6-collapse-eta2-z2.pdf'))).toContain(
      withError(kc, kcError),
    );
  }
  expect(cli(['analyze', out]).stderr).toMatch(
    /give a run instead, such as .*runs.capacity .*transition/,
  );
  expect(await reproduce({ out })).toEqual({ ...result, computedSamples: 0 });
}, 800_000);

test("reproduce leaves another's folder alone", async () => {
  const out = scratch();
  writeFileSync(join(out, 'report.html'), 'mine');
  await expect(reproduce({ out })).rejects.toEqual(failure('run-conflict', /holds report.html/));
});

test.each([
  [[1, 1.3], 'differs'],
  [[1, 5], 'agrees'],
  [[], 'undecided'],
])('running times of %j give the verdict "%s" on a jump', (times, verdict) => {
  const points = times.map((medianSeconds, place) => ({ k: [2, 2.6][place], medianSeconds }));
  const findings = times.length > 0 ? [{ topic: 'time', data: { eta: 2, z: 2, points } }] : [];
  expect(claimsTable(findings).rows.find(([claim]) => claim.includes('Fig. 8'))[2]).toBe(verdict);
});
