// Everything beyond a measure's own file must follow from the list. A mock plays the core's side.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { merge, report, sweep } from '../../src/index.js';
import { sweepTable } from '../../src/report/sweep-table.js';
import { resultsIn, scratch } from '../support.js';

vi.mock('../../src/measures/list.js', async (original) => {
  const { mean } = await import('../../src/fits/statistics.js');
  const debt = {
    columns: { owed: { whole: false, exact: true } },
    quantities: {
      meanDebt: {
        estimate: ({ owed }) => mean(owed),
        heading: 'debt',
        figure: { name: 'debt', axis: 'debt', subject: 'The mean debt' },
      },
    },
  };
  const KINDS = { ...(await original()).KINDS, debt };
  const MEASURES = Object.keys(KINDS);
  const measuresFor = (_, asked) => MEASURES.filter((name) => asked.includes(name));
  return { KINDS, MEASURES, OFFERED: MEASURES, measuresFor };
});

vi.mock('../../src/host/native.js', async (original) => {
  const real = await original();
  const known = (spec) => ({ ...spec, measures: spec.measures.filter((name) => name !== 'debt') });
  const withDebt = (core) => ({
    ...core,
    sampleCost: (spec) => core.sampleCost(known(spec)),
    startJob(tasks, threads) {
      const job = core.startJob(
        tasks.map((task) => ({ ...task, spec: known(task.spec) })),
        threads,
      );
      const measured = (batch) => {
        if (!tasks[batch.task].spec.measures.includes('debt')) return batch;
        const [[, capacities]] = batch.tables[0];
        return {
          ...batch,
          tables: [[...batch.tables[0], ['owed', capacities.map((c) => -c / 7)]]],
        };
      };
      return {
        collect: () => job.collect().map(measured),
        finished: () => job.finished(),
        cancel: () => job.cancel(),
      };
    },
  });
  return { ...real, native: (call) => real.native((core) => call(withDebt(core))) };
});

const OPTIONS = { users: 100, k: [1, 2, 3], samples: 20, measure: ['debt', 'structure'] };

test('a measure of doubles is summarised, printed, stored and drawn', async () => {
  const out = join(scratch(), 'run');
  const { points } = await sweep({ ...OPTIONS, out });
  expect(points).toHaveLength(3);
  for (const { meanDebt, meanDebtError, capacityDensity, capacityDensityError } of points) {
    expect(meanDebt).toBeCloseTo((-100 * capacityDensity) / 7, 12);
    expect(meanDebtError).toBeCloseTo((100 * capacityDensityError) / 7, 12);
  }
  expect(sweepTable(points)[0]).toMatch(/p_core +debt +p_sat/);
  expect(resultsIn(out)).toMatch(/,pCoreError,meanDebt,meanDebtError\n/);
  expect(await sweep({ ...OPTIONS, out })).toMatchObject({ computedSamples: 0, points });
  await report(out);
  const drawn = readFileSync(join(out, 'figures', 'debt-eta2-z2.csv'), 'utf8');
  expect(drawn).toContain(`,2,${points[1].meanDebt},${points[1].meanDebtError}\n`);
});

test('it can be added to a run later, and merged from shards', async () => {
  const [whole, later, first, second, merged] = [...'abcde'].map((name) => join(scratch(), name));
  await sweep({ ...OPTIONS, out: whole });
  await sweep({ ...OPTIONS, measure: 'structure', out: later });
  await sweep({ ...OPTIONS, out: later });
  await sweep({ ...OPTIONS, shard: '0/2', out: first });
  await sweep({ ...OPTIONS, shard: '1/2', out: second });
  await merge([first, second], { out: merged });
  expect([later, merged].map(resultsIn)).toEqual([whole, whole].map(resultsIn));
});
