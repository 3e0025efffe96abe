/** How `sweep` ends: with k_c and ν, and the report. */

import { analyzeStudy, casesOf } from '../analysis/analyze.js';
import { studyOfRun } from '../analysis/study.js';
import { criticalOf, exactOf, type FitName, type Transition } from '../analysis/transition.js';
import { alignColumns } from '../base/format.js';
import { hasTheory } from '../ensembles/predictions.js';
import { linesOf, symbolOf, titleOf } from '../fits/lines.js';
import { distanceCell, estimateCell } from '../report/cells.js';
import { writeRunReport } from '../report/report.js';
import { pointRows } from '../run/rows.js';
import { note, say } from './output.js';

/** Beyond these, the fits and figures take longer than a sweep should make its user wait. */
const MOST_CASES = 12;
const MOST_POINTS = 2000;

function describe(transition: Transition, isPredicted: boolean): string[] {
  const { gamma, methods, scalingFit, collapse, variancePeak, threshold } = transition;
  const exact = exactOf(transition);
  const onGrid = methods.includes('grid');
  const name = `${titleOf(transition)}${onGrid ? '' : `, γ = ${gamma}`}`;
  const [kind, main] = onGrid ? ['scaling fit', scalingFit] : ['extrapolation', threshold];
  // Where the theory rules out a transition, only a rise that looks like one needs a word.
  if (
    !main.converged &&
    (exact !== null || !isPredicted || /no critical point|no limit/.test(String(main.reason)))
  )
    note(`no ${kind} for ${name}: ${main.reason}`);
  const fits = [scalingFit, collapse, variancePeak, threshold].filter(({ converged }) => converged);
  if (fits.length === 0) return [];
  for (const reason of new Set(fits.flatMap(({ reason }) => reason ?? [])))
    note(`${name}: ${reason}`);
  const estimate = (fit: FitName): string[] => {
    const [{ value, error }, { distance }] = [criticalOf(transition, fit), transition[fit]];
    return [
      `${symbolOf(transition)}_c = ${estimateCell(value, error)}`,
      distance === null ? '' : `${distanceCell(distance)} errors from the theory`,
    ];
  };
  const nu = (fit: typeof main | typeof collapse): string =>
    `ν = ${estimateCell(fit.nu, fit.nuError)}`;
  const rows = [
    ...(scalingFit.converged
      ? [['scaling fit (quote this)', ...estimate('scalingFit'), nu(scalingFit)]]
      : []),
    ...(collapse.converged
      ? [
          [
            'data collapse (S+1 errors)',
            ...estimate('collapse'),
            `${nu(collapse)}, quality ${collapse.quality?.toFixed(2)}`,
          ],
        ]
      : []),
    ...(variancePeak.converged ? [['peak of the variance', ...estimate('variancePeak')]] : []),
    ...(threshold.converged ? [['thresholds', ...estimate('threshold'), nu(threshold)]] : []),
    ...(exact === null ? [] : [['theory', `${symbolOf(transition)}_c = ${exact.toFixed(6)}`]]),
  ];
  return [`${name}:`, ...alignColumns(rows).map((line) => `  ${line}`), ''];
}

export async function analyzeAndReport(
  folder: string,
  print: (lines: string[]) => void,
): Promise<void> {
  const study = await studyOfRun(folder);
  const points = pointRows(study);
  if (
    linesOf(study.gridPoints).length + casesOf(study.thresholds).length > MOST_CASES ||
    points.length > MOST_POINTS
  ) {
    note('the run has too many points or cases for an automatic report; use analyze and report');
    return;
  }
  const analysis = await analyzeStudy(study);
  if (study.degrees && points.every(({ eta }) => eta === points[0]?.eta)) {
    note('custom has its transition along η; --eta auto looks for it');
  }
  print(analysis.transitions.flatMap((transition) => describe(transition, hasTheory(study))));
  say(`Report: ${(await writeRunReport(folder, study, analysis)).page}`);
}
