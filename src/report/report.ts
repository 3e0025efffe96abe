/** The call `report`, and the report of one run. */

import * as v from 'valibot';
import { type Analysis, analyzeStudy, runOptions } from '../analysis/analyze.js';
import { countsOptions, tablesIn } from '../analysis/counts.js';
import { type AnalyzeOptions, optionsFor } from '../analysis/options.js';
import { type StoredStudy, type Study, studyOfRun, withSizes } from '../analysis/study.js';
import { counted, someOf } from '../base/format.js';
import { VERSION } from '../host/installation.js';
import { parseOptions, schemas } from '../input/options.js';
import { methodOf } from '../methods/list.js';
import { isOn, lineTitle } from '../model/lines.js';
import { varying } from '../model/point.js';
import { SATURATED } from '../transitions/quantities.js';
import { isAlongK, type Transition } from '../transitions/transition.js';
import { fitsSection } from './analysis-tables.js';
import { caseName } from './cells.js';
import { countsReport } from './counts-report.js';
import { dataTables } from './data-tables.js';
import type { Figure } from './figure.js';
import { curvesOf } from './figures/curves.js';
import { fallFigure } from './figures/fall-figures.js';
import {
  collapseFigure,
  finiteSizeFigure,
  peakFigures,
  varianceFigure,
} from './figures/fit-figures.js';
import {
  type Case,
  drawingsFor,
  figureAlongLine,
  figureAlongZ,
  labelOf,
  wordsFor,
} from './figures/measurement-figures.js';
import { phaseDiagrams } from './figures/phase-diagrams.js';
import { scalingFigure } from './figures/scaling-figure.js';
import { thresholdFigures } from './figures/threshold-figures.js';
import { FITS_FILE, fitsCsv, quotedIn } from './fits-csv.js';
import { originalTable } from './original-table.js';
import { reportCommand, type Section } from './page.js';
import { tailSections } from './tails/tables.js';
import { type ReportFiles, writePage } from './write-page.js';

export interface ReportOptions extends AnalyzeOptions {
  /** Draws every figure of a run with over 12 cases too. Default false. */
  allFigures?: boolean | undefined;
  /** The folder to write into. Default: the run's; for a table, NAME-report beside it. */
  out?: string | undefined;
}

const outOption = { out: v.optional(schemas.path) };
const reportOptions = { ...runOptions, ...outOption, allFigures: v.optional(schemas.flag) };

/** With more, the report is a short one. */
const MOST_CASES = 12;
/** What a short report keeps: cases with figures of their own, and figures of one kind. */
const [FEW_CASES, FEW_FIGURES] = [2, 3];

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
  const curves = curvesOf(data, transition);
  const fields = [...drawingsFor(study).keys()].filter((field) => !data.of || field !== SATURATED);
  const figures = [
    ...scalingFigure(curves, transition),
    ...collapseFigure(curves, transition),
    ...fields.flatMap((field) => figureAlongLine(field, data)),
    ...varianceFigure(data, transition),
    ...peakFigures(data, transition),
    ...fallFigure(data, transition),
    ...finiteSizeFigure(data, clearest),
    ...(isAlongK(transition) ? thresholdFigures(study, transition) : []),
  ];
  return { heading: methodOf(study).perGamma ? caseName(transition) : lineTitle(data), figures };
}

/** For a run at one k: a figure along z for each η and own axis, at its largest size. */
function quotaFigures(study: Study, { transitions }: Analysis<Transition>): Figure[] {
  const points = study.gridPoints;
  const oneDegree = new Set(points.map(({ k }) => k)).size === 1 && transitions.every(isAlongK);
  return varying(oneDegree ? points : [], 'z', 'users').flatMap((all) =>
    figureAlongZ(
      study,
      all.filter(({ users }) => users === all.at(-1)?.users),
    ),
  );
}

/** The first, the last, and others evenly between them. */
function spread<Item>(items: Item[], count: number): Item[] {
  const step = (items.length - 1) / (count - 1);
  return step <= 1
    ? items
    : Array.from({ length: count }, (_, at) => items[Math.round(at * step)] as Item);
}

/** The sections of figures, and whether they leave any out. */
function drawnSections(
  study: StoredStudy,
  analysis: Analysis<Transition>,
  allFigures: boolean,
): { sections: Section[]; isShort: boolean } {
  const { transitions } = analysis;
  const keepsAll = allFigures || transitions.length <= MOST_CASES;
  let lacksFigures = false;
  const few = <Item>(items: Item[]): Item[] => {
    if (keepsAll || items.length <= FEW_FIGURES) return items;
    lacksFigures = true;
    return spread(items, FEW_FIGURES);
  };
  const fitted = transitions.filter((its) => its[quotedIn(its).fit].converged);
  const cases = keepsAll
    ? transitions
    : spread(fitted.length > 0 ? fitted : transitions, FEW_CASES);
  const sectionOf = (transition: Transition): Section => caseSection(study, analysis, transition);
  const diagrams = phaseDiagrams(study, transitions, few);
  const unfitted = transitions.length - fitted.length;
  const sections = [
    {
      heading: 'Phase diagrams',
      text:
        unfitted > 0
          ? `They leave out ${counted(unfitted, 'case')} with no fit; the tables say why.`
          : undefined,
      figures: diagrams.map(({ figure }) => figure),
      panels: diagrams.flatMap(({ panels }) => panels),
    },
    ...cases.map(sectionOf),
    { heading: 'Dependence on z', figures: few(quotaFigures(study, analysis)) },
  ];
  const hasFigures = ({ figures }: Section): boolean => Boolean(figures?.length);
  return {
    sections: sections.filter(hasFigures),
    isShort:
      lacksFigures || transitions.some((its) => !cases.includes(its) && hasFigures(sectionOf(its))),
  };
}

function leadingSections(study: Study, analysis: Analysis<Transition>): Section[] {
  if (study.original) return [{ heading: 'The given graph', tables: originalTable(study) }];
  return study.distributions.length > 0 ? [] : fitsSection(analysis);
}

function titleOf(study: StoredStudy, of: string | undefined): string {
  const subject = of
    ? labelOf(study, of)
    : (methodOf(study).perGamma?.title ?? `γ = ${study.gamma}`);
  const graphs = [...wordsFor(study, ''), subject].join(', ');
  return `z-matching${study.ensemble === 'own' ? ',' : ' on'} ${graphs}`;
}

async function notesOnFont({ model }: Study): Promise<string[]> {
  if (model === undefined) return [];
  const { hasGlyphsFor } = await import('./draw/pictures.js');
  const names = Object.keys({ ...model.parameters, ...model.columns });
  const lacking = names.filter((name) => !hasGlyphsFor(name));
  return lacking.length > 0
    ? [`the figures' font lacks letters of ${someOf(lacking)}; it has Latin, Greek and Cyrillic`]
    : [];
}

/** Its `notes` are those about the report itself. */
export async function writeRunReport(
  folder: string,
  study: StoredStudy,
  analysis: Analysis<Transition>,
  { allFigures = false, out }: Pick<ReportOptions, 'allFigures' | 'out'> = {},
): Promise<ReportFiles & { notes: string[] }> {
  const { sections, isShort } = drawnSections(study, analysis, allFigures);
  const notes = isShort
    ? [
        `the run has ${analysis.transitions.length} cases, so the report has only some of their figures; report --all-figures draws all`,
      ]
    : [];
  notes.push(...(await notesOnFont(study)));
  const of = analysis.transitions[0]?.of;
  const data = dataTables(study, of ?? SATURATED);
  const page = {
    title: titleOf(study, of),
    seed: study.seed,
    commands: study.sweeps,
    notes: [...study.notes, ...notes],
    sections: [
      ...leadingSections(study, analysis),
      ...sections,
      ...tailSections(study, allFigures),
      ...(data.length > 0 ? [{ heading: 'Data', tables: data }] : []),
    ],
  };
  const files: Record<string, string> = methodOf(study).fit
    ? { [FITS_FILE]: fitsCsv(analysis) }
    : {};
  return {
    ...(await writePage(out ?? folder, page, files, { isShared: out !== undefined })),
    notes,
  };
}

/**
 * Writes `report.html`, `fits.csv`, `figures/` and `tables/` for a run folder, or for a table of
 * counts in one file or several.
 */
export async function report(
  source: string | readonly string[],
  options: ReportOptions = {},
): Promise<ReportFiles & { notes: string[] }> {
  const tables = tablesIn(source);
  const given = optionsFor(tables, options);
  if (tables) return countsReport(tables, parseOptions({ ...countsOptions, ...outOption }, given));
  const { allFigures, out, ...chosen } = parseOptions(reportOptions, given);
  const run = source as string;
  const study = withSizes(await studyOfRun(run, chosen.gamma), chosen.sizes);
  if (allFigures || Object.values(chosen).some(Boolean)) {
    const command = reportCommand(['RUN', ...(allFigures ? ['--all-figures'] : [])], chosen);
    study.sweeps.push({ command, version: VERSION });
  }
  const analysis = await analyzeStudy(study, chosen);
  const written = await writeRunReport(run, study, analysis, { allFigures, out });
  return { ...written, notes: [...study.notes, ...written.notes] };
}
