/** How `sweep` ends: with k_c and ν, and the report. */

import { analyzeStudy } from '../../analysis/analyze.js';
import { type StoredStudy, studyOfRun } from '../../analysis/study.js';
import { alignColumns, someOf } from '../../base/format.js';
import { withShortNumbers } from '../../base/short-numbers.js';
import { kindOf } from '../../ensembles/parameters.js';
import { hasTheory } from '../../ensembles/predictions.js';
import { pathWord } from '../../host/disk/path-word.js';
import { methodOf } from '../../methods/list.js';
import { controlSymbol, linesOf, lineTitle } from '../../model/lines.js';
import { areComplete, varying } from '../../model/point.js';
import { caseName, distanceCell, estimateCell } from '../../report/cells.js';
import { quotedIn } from '../../report/fits-csv.js';
import { writeRunReport } from '../../report/report.js';
import { pointRows } from '../../run/rows.js';
import { placesLoads } from '../../transitions/advice.js';
import { probabilitiesIn } from '../../transitions/quantities.js';
import {
  criticalOf,
  exactOf,
  type FitName,
  type Transition,
} from '../../transitions/transition.js';
import { note, say } from '../output.js';

/** Beyond these, the fits and figures take longer than a sweep should make its user wait. */
const MOST_CASES = 100;
const MOST_POINTS = 2000;
const MOST_POINTS_A_CASE = 200;
/** With more, the wait needs a word. */
const QUICK_CASES = 12;

const FIT_NAMES: Record<FitName, string> = {
  scalingFit: 'scaling fit',
  collapse: 'data collapse',
  variancePeak: 'peak of the variance',
  threshold: 'thresholds',
};
const REMARKS: Partial<Record<FitName, string>> = {
  scalingFit: ' (quote this)',
  collapse: ' (S+1 errors)',
};

function describe(transition: Transition, name: string, study: StoredStudy): string[] {
  const [{ perGamma }, quoted] = [methodOf(study), quotedIn(transition)];
  const [exact, main] = [exactOf(transition), transition[quoted.fit]];
  const isPredicted = hasTheory(study) && transition.along === undefined;
  const { growth, reason } = transition.threshold;
  if (growth) {
    note(`${name}: ${reason}`);
    const [a, b] = [
      estimateCell(growth.slope, growth.slopeError),
      estimateCell(growth.offset, growth.offsetError),
    ];
    return [`${name}:`, `  mean threshold = a·ln N + b, with a = ${a} and b = ${b}`, ''];
  }
  // Where the theory rules out a transition, only a rise that looks like one needs a word.
  const couldRise = !study.original && !areComplete(study.gridPoints);
  if (
    couldRise &&
    !main.converged &&
    (exact !== null || !isPredicted || main.sizes.length > 2 || perGamma)
  )
    note(`no ${quoted.name} for ${name}: ${main.reason}`);
  const fits = (Object.keys(FIT_NAMES) as FitName[]).filter((fit) => transition[fit].converged);
  if (fits.length === 0) return [];
  for (const reason of new Set(fits.flatMap((fit) => transition[fit].reason ?? []))) {
    const concerned = fits.filter((fit) => transition[fit].reason === reason);
    const names = concerned.map((fit) => FIT_NAMES[fit]).join(', ');
    note(`${name}: ${reason}${concerned.length < fits.length ? ` (${names})` : ''}`);
  }
  const rowOf = (fit: FitName): string[] => {
    const [{ value, error }, result] = [criticalOf(transition, fit), transition[fit]];
    const quality = 'quality' in result ? `, quality ${result.quality?.toFixed(2)}` : '';
    return [
      FIT_NAMES[fit] + (REMARKS[fit] ?? ''),
      `${controlSymbol(transition)}_c = ${estimateCell(value, error)}`,
      result.distance === null ? '' : `${distanceCell(result.distance)} errors from the theory`,
      'nu' in result ? `ν = ${estimateCell(result.nu, result.nuError)}${quality}` : '',
    ];
  };
  const rows = [
    ...fits.map(rowOf),
    ...(exact === null ? [] : [['theory', `${controlSymbol(transition)}_c = ${exact.toFixed(6)}`]]),
  ];
  return [`${name}:`, ...alignColumns(rows).map((line) => `  ${line}`), ''];
}

/** Of the built-in probabilities, only that of a core has a transition that the sweep leaves unfitted. */
function noteProbabilities(folder: string, study: StoredStudy): void {
  const [first, ...others] = probabilitiesIn(study, study.gridPoints).filter(
    (name) => name === 'pCore' || study.model?.columns[name],
  );
  if (first === undefined || study.original || areComplete(study.gridPoints)) return;
  const more = others.length > 0 ? `; so does --of with ${someOf(others)}` : '';
  note(`report ${pathWord(folder)} --of ${first} fits that probability${more}`);
}

export async function analyzeAndReport(
  folder: string,
  print: (lines: string[]) => void,
): Promise<void> {
  const study = await studyOfRun(folder);
  const points = pointRows(study);
  const cases = linesOf(study.gridPoints).length + varying(study.thresholds, 'users').length;
  if (cases > MOST_CASES || points.length > Math.max(MOST_POINTS, MOST_POINTS_A_CASE * cases)) {
    note('the run has too many points or cases for an automatic report; use analyze and report');
    noteProbabilities(folder, study);
    return;
  }
  if (cases > QUICK_CASES) say(`Fitting ${cases} cases, which --no-report skips.`);
  const analysis = await analyzeStudy(study);
  if (
    kindOf(study).fixes?.k &&
    points.length > 0 &&
    placesLoads(study) &&
    points.every(({ eta }) => eta === points[0]?.eta)
  ) {
    note(`${study.ensemble} has its transition along η; --eta auto looks for it`);
  }
  const { transitions } = analysis;
  const names = withShortNumbers(transitions.map(methodOf(study).perGamma ? caseName : lineTitle));
  print(transitions.flatMap((its, place) => describe(its, String(names[place]), study)));
  const { page, notes } = await writeRunReport(folder, study, analysis);
  notes.forEach(note);
  noteProbabilities(folder, study);
  say(`Report: ${page}`);
}
