/** The report of one run. */

import {
  type Analysis,
  type AnalyzeOptions,
  analyzeOptions,
  analyzeStudy,
} from '../analysis/analyze.js';
import { type StoredStudy, type Study, studyOfRun, withSizes } from '../analysis/study.js';
import { formatCommand } from '../base/command.js';
import { VERSION } from '../host/installation.js';
import { parseOptions } from '../input/options.js';
import { methodOf } from '../methods/list.js';
import { isOn, lineTitle } from '../model/lines.js';
import { varying } from '../model/point.js';
import { isAlongK, type Transition } from '../transitions/transition.js';
import { analysisTables } from './analysis-tables.js';
import { caseName } from './cells.js';
import { dataTables } from './data-tables.js';
import { fallFigure } from './figures/fall-figures.js';
import {
  collapseFigure,
  finiteSizeFigure,
  peakFigures,
  varianceFigure,
} from './figures/fit-figures.js';
import {
  type Case,
  DRAWN_FIELDS,
  figureAlongLine,
  figureAlongZ,
} from './figures/measurement-figures.js';
import { scalingFigure } from './figures/scaling-figure.js';
import { thresholdFigures } from './figures/threshold-figures.js';
import type { Section } from './page.js';
import { type ReportFiles, writePage } from './write-page.js';

export function caseOf(study: Study, transition: Transition): Case {
  const points = study.gridPoints.filter((point) => isOn(transition, point));
  return { ...transition, family: study, points: points.sort((a, b) => a.users - b.users) };
}

/** Each kind of figure is left out where the run lacks its rows. */
function caseSection(
  study: StoredStudy,
  { capacityFits }: Analysis<Transition>,
  transition: Transition,
): Section {
  const data = caseOf(study, transition);
  const [clearest] = capacityFits
    .filter((fit) => fit.converged && isAlongK(transition) && isOn(transition, fit))
    .sort(
      (a, b) => b.sizes.length - a.sizes.length || Number(a.alpha1Error) - Number(b.alpha1Error),
    );
  const figures = [
    ...scalingFigure(data, transition),
    ...collapseFigure(data, transition),
    ...DRAWN_FIELDS.flatMap((field) => figureAlongLine(field, data)),
    ...varianceFigure(data, transition),
    ...peakFigures(data, transition),
    ...fallFigure(data, transition),
    ...finiteSizeFigure(data, clearest),
    ...(isAlongK(transition) ? thresholdFigures(study, transition) : []),
  ];
  return { heading: methodOf(study).perGamma ? caseName(transition) : lineTitle(data), figures };
}

/** For a run at one k: a figure along z for each η and own axis, at its largest size. */
function quotaSection(study: Study, { transitions }: Analysis<Transition>): Section {
  const points = study.gridPoints;
  const oneDegree = new Set(points.map(({ k }) => k)).size === 1 && transitions.every(isAlongK);
  const figures = varying(oneDegree ? points : [], 'z', 'users').flatMap((all) =>
    figureAlongZ(
      study,
      all.filter(({ users }) => users === all.at(-1)?.users),
    ),
  );
  return { heading: 'Dependence on z', figures };
}

export function writeRunReport(
  folder: string,
  study: StoredStudy,
  analysis: Analysis<Transition>,
): Promise<ReportFiles> {
  const drawn = [
    ...analysis.transitions.map((transition) => caseSection(study, analysis, transition)),
    quotaSection(study, analysis),
  ];
  return writePage(folder, {
    title: `z-matching on ${study.ensemble} graphs, ${methodOf(study).perGamma?.title ?? `γ = ${study.gamma}`}`,
    seed: study.seed,
    commands: study.sweeps,
    notes: study.notes,
    sections: [
      { heading: 'Fits', tables: analysisTables(analysis) },
      ...drawn.filter(({ figures }) => figures?.length),
      { heading: 'Data', tables: dataTables(study) },
    ],
  });
}

/** Writes `report.html`, `figures/` and `tables/` into a run folder. */
export async function report(
  run: string,
  options: AnalyzeOptions = {},
): Promise<ReportFiles & { notes: string[] }> {
  const chosen = parseOptions(analyzeOptions, options);
  const study = withSizes(await studyOfRun(run, chosen.gamma), chosen.sizes);
  if (Object.values(chosen).some(Boolean)) {
    const window = chosen.window?.map((end) => (Number.isFinite(end) ? end : '')).join(':');
    const command = formatCommand('report RUN', { ...chosen, window });
    study.sweeps.push({ command, version: VERSION });
  }
  const files = await writeRunReport(run, study, await analyzeStudy(study, chosen));
  return { ...files, notes: study.notes };
}
