// What the thresholds' controls gain, and what they cost.
import { analyze, sweep } from 'zmatch-native';
import { planSweep } from '../../dist/plan/plan.js';
import { SampleStore } from '../../dist/plan/samples.js';
import { compute } from '../../dist/sweep/compute.js';
import { schedule } from '../../dist/sweep/schedule.js';
import { median, printTable, timed } from '../support.js';

const method = 'threshold';
const ROUNDS = 21;
/** Sizes and samples, with about a minute of work on two cores. */
const PRECISE = { method, users: [500, 2000, 8000, 32_000], samples: 36_000 };

async function gains() {
  const rows = [['η', 'z', 'variance falls by']];
  for (const [eta, z] of [
    [2, 2],
    [4, 2],
    [10, 3],
    [4, 4],
    [1, 1],
  ]) {
    const [row] = (await sweep({ method, users: 4000, eta, z, samples: 10_000 })).thresholds;
    rows.push([eta, z, ((row.thresholdError / row.controlledThresholdError) ** 2).toFixed(1)]);
  }
  printTable('The controls at N = 4000 and γ = 0.9, over 10,000 graphs', rows);
}

async function secondsOf(wave) {
  const [, seconds] = await timed(async () => {
    for await (const _ of compute(wave, {}));
  });
  return seconds;
}

async function costs() {
  const rows = [['N', 'time with the census, over that without']];
  for (const users of [500, 4000, 32_000, 500_000]) {
    const plan = await planSweep({ method, users, samples: Math.round(7e6 / users), threads: 1 });
    const [wave] = schedule(plan, new SampleStore(), Infinity).waves;
    const tasks = wave.tasks.map((task) => ({ ...task, spec: { ...task.spec, censusDraws: [] } }));
    const ratios = [];
    while (ratios.length < ROUNDS)
      ratios.push((await secondsOf(wave)) / (await secondsOf({ ...wave, tasks })));
    rows.push([users, median(ratios).toFixed(2)]);
  }
  printTable(`Their cost for η = z = 2, on one thread; the median of ${ROUNDS} rounds`, rows);
}

async function precision() {
  const [{ transitions }, seconds] = await timed(async () => analyze(await sweep(PRECISE)));
  const { kc, kcError, distance } = transitions[0].threshold;
  printTable(`k_c for η = z = 2, from ${PRECISE.samples} graphs each of N = ${PRECISE.users}`, [
    ['seconds', 'k_c', 'error', 'errors from the theory'],
    [seconds.toFixed(0), kc.toFixed(6), kcError.toExponential(2), distance.toFixed(1)],
  ]);
}

export async function thresholdControls() {
  await gains();
  await costs();
  await precision();
}
