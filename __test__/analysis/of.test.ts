import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyzeStudy } from '../../src/analysis/analyze.js';
import { studyOfResult } from '../../src/analysis/study.js';
import { analyze, fitsCsv, report, sweep } from '../../src/index.js';
import { writeRunReport } from '../../src/report/report.js';
import { sweepTable } from '../../src/report/sweep-table.js';
import { mainlyFalls, onCourse } from '../../src/transitions/course.js';
import { HAS_LATEX, typeset } from '../print.js';
import { cli, failure, scratch } from '../support.js';
import { saturationPoints } from '../synthetic.js';

const steps = (from, step, length) =>
  Array.from({ length }, (_, at) => Number((from + at * step).toFixed(4)));
const NOT_OF_CORES = /γ|gamma(?! 0\.9)|p_\{?sat|<sub>sat|saturat/;

test('the onset of the core is fitted, and its report knows no γ', async () => {
  const out = join(scratch(), 'run');
  const users = [301, 600, 1200, 2400];
  await sweep({ users, k: steps(2, 0.04, 17), samples: 120, measure: ['structure'], out });
  const [transition] = (await analyze(out, { of: 'pCore' })).transitions;
  expect(transition).toMatchObject({ of: 'pCore', falls: false, correction: 1 / 6 });
  expect(transition.theory.kc).toBeCloseTo(2.42204, 5);
  expect(Math.abs(transition.scalingFit.distance)).toBeLessThan(3);
  expect(transition.collapse.reason).toMatch(/N\/η is not whole for N = 301/);

  const { page, files } = await report(out, { of: 'pCore', correction: 0.25 });
  expect(files).toContain(join(out, 'figures', 'scaling-fit-pCore-eta2-z2.pdf'));
  expect(files.join()).not.toMatch(NOT_OF_CORES);
  for (const file of [page, ...files.filter((name) => /(csv|tex)$/.test(name))])
    expect(readFileSync(file, 'utf8'), file).not.toMatch(NOT_OF_CORES);
  expect(readFileSync(page, 'utf8')).toContain('report RUN --of pCore --correction 0.25');

  for (const [options, message] of [
    [{ of: 'core' }, /has not measured; the run's probabilities are pSat, pCore$/],
    [{ of: 'coreFraction' }, /not a boolean/],
    [{ of: 'pMinDegree' }, /a sweep that measures heuristic/],
    [{ of: 'pCore', gamma: 0.8 }, /pCore does not depend on it/],
    [{ correction: 0 }, /above 0/],
    [{ along: 'reach' }, /must be k or eta/],
  ]) {
    await expect(analyze(out, options)).rejects.toThrow(failure('invalid-option', message));
  }
});

test('where the onset is continuous, ω is unknown', async () => {
  const options = { users: 50, samples: 10, measure: ['structure'] };
  const fitOf = async (grid) =>
    (await analyze(await sweep({ ...options, ...grid }), { of: 'pCore' })).transitions[0];
  expect(await fitOf({ eta: 1, z: 1, k: [1, 3, 6] })).toMatchObject({
    correction: 'unknown',
    scalingFit: { reason: expect.stringMatching(/continuous here, so ω = 1\/6 does not hold/) },
  });
  const alongEta = await fitOf({ eta: [1, 1.5, 2, 2.5], k: 3 });
  expect([alongEta.correction, alongEta.theory.etaC]).toEqual([1 / 6, expect.closeTo(1.7476, 4)]);
});

test('a probability that turns is fitted on one course', () => {
  const curve = (...values) => values.map((p, x) => ({ users: 9, x, p, samples: 400 }));
  const valley = curve(1, 0.98, 0.5, 0.02, 0, 0.4, 1);
  expect(mainlyFalls(valley)).toBe(true);
  expect(onCourse(valley, true)).toEqual(valley.slice(0, 5));
  const dip = curve(0.3, 0, 0.1, 0.6, 1, 0.99);
  expect(mainlyFalls(dip)).toBe(false);
  expect(onCourse(dip, false)).toEqual(dip.slice(1));
});

test('a sweep names its other probabilities, and complete graphs have no tables', () => {
  const folder = scratch();
  const small = '--users 20,40 --samples 5 --measure structure';
  expect(cli(`sweep ${small} -k 2,3 --out a`, folder).stderr).toContain('report a --of pCore');
  cli(`sweep ${small} -k all --no-report --out b`, folder);
  expect(cli('analyze b', folder)).toMatchObject({
    stdout: '',
    stderr: expect.stringMatching(/nothing to fit/),
  });
});

/** As a model gives it whose boolean falls at λ_max = nu, and whose names are those of other things. */
function resultOfModel() {
  const points = [1, 2].flatMap((nu) =>
    saturationPoints({ kc: nu, nu: 1.5, sizes: [100, 400, 1600], seed: nu }).map(
      ({ users, x, p, samples }) => {
        const set = { λ_max: x, nu, falls: 0, overlap: 7 };
        return {
          ...{ users, servers: users / 2, eta: 2, z: 2, ...set, set, k: 3, samples },
          ...{ capacityDensity: 0.8, capacityDensityError: 0.01, pSat: 0, pSatError: 0 },
          ...{ energyDensity: 0.4, energyDensityError: 0.02 },
          ...{ Ψ_ok: 1 - p, Ψ_okError: 0.02, totalCost: x, totalCostError: 0.1 },
        };
      },
    ),
  );
  const model = {
    ...{ hash: '', imports: {}, source: 'throw 1', corrections: { Ψ_ok: 1 } },
    parameters: { λ_max: 1, nu: 1, falls: 0, overlap: 7 },
    columns: { Ψ_ok: 'boolean', totalCost: 'number' },
  };
  return { ensemble: 'own', model, gamma: 0.9, seed: 1, points };
}

test("a model's boolean is fitted along its parameter", async () => {
  const result = resultOfModel();
  expect(sweepTable(result.points, result)[0]).toMatch(
    /^η +z +λ_max +nu +falls +overlap +N +k +C\/N +H\/N +totalCost +Ψ_ok +p_sat$/,
  );
  const study = { ...studyOfResult(result), method: 'grid', sweeps: [] };
  const analysis = await analyzeStudy(study, { of: 'Ψ_ok', along: 'λ_max' });
  expect(analysis.transitions).toHaveLength(2);
  for (const { scalingFit, set, ...transition } of analysis.transitions) {
    expect(transition).toMatchObject({ falls: true, correction: 1, theory: { critical: null } });
    expect(Math.abs(scalingFit.critical - set.nu)).toBeLessThan(3 * scalingFit.criticalError);
  }
  expect(fitsCsv(analysis)).toMatch(/^eta,z,set\.nu,falls,overlap,k,along,.*\n2,2,1,0,7,3,λ_max,/);

  const folder = scratch();
  const { page } = await writeRunReport(folder, study, analysis);
  const figures = readdirSync(join(folder, 'figures'));
  expect(figures).toContain('phase-Ψ_ok-nu-along-λ_max.png');
  expect(figures).toContain('model-totalCost-eta2-z2-nu1-falls0-overlap7-k3.png');
  expect(figures.join()).not.toMatch(/,(cost|overlap)-/);
  expect(readFileSync(page, 'utf8')).toContain('<h1>z-matching, own model, P(Ψ_ok)</h1>');
  expect(readFileSync(page, 'utf8')).not.toContain('own graphs');
  if (HAS_LATEX) expect(typeset(folder)).toContain('totalCost');

  const saturation = await analyzeStudy(study, { along: 'k' });
  expect(saturation.transitions[0].scalingFit.reason).toMatch(
    /try zmatch-native sweep --model FILE --users .* --set nu=1 --set falls=0/,
  );
  await writeRunReport(folder, study, await analyzeStudy(study));
  expect(readdirSync(join(folder, 'figures')).join()).not.toContain('phase-Ψ_ok');
});
