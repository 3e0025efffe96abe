/** The tables of an analysis: the scaling fit, and the counterparts of the paper's Tables 1 to 3. */

import type { Analysis } from '../analysis/analyze.js';
import { groupBy } from '../base/group-by.js';
import { METHODS, type Method } from '../methods/list.js';
import { alongOf, fixedAlong } from '../model/lines.js';
import { allBut, cellsOf, shownIn, symbolOf, titleOf } from '../model/point.js';
import type { CapacityScaling } from '../transitions/capacities.js';
import {
  ALWAYS_SATURATED,
  type AnyTransition,
  criticalOf,
  type Estimate,
  exactOf,
  type FitName,
  hasPeakFit,
  isAlongK,
  isOfRun,
  NO_K_TO_VARY,
  type Transition,
  type TransitionAlongK,
} from '../transitions/transition.js';
import { caseName, distanceCell, estimateCell, fixedCell, goodnessCell, notesOf } from './cells.js';
import { FITS_FILE } from './fits-csv.js';
import type { Section } from './page.js';
import { asText, headingsOf, type Symbols, symbolsFor, symbolsOn } from './symbols.js';
import { NO_VALUE, type Table } from './table.js';

/** Those of transitions that share their probability and their control parameter. */
function symbolsOf([first]: readonly AnyTransition[]): Symbols {
  if (first === undefined) return symbolsFor({ size: 'N', x: 'k', y: 'p_sat' });
  if (isOfRun(first)) return symbolsOn(first, first.of);
  const { y, ...others } = headingsOf(first);
  return { ...symbolsFor(others), y: asText(y) };
}

/** A row for each transition, which starts with its fixed parameters. They share their control parameter. */
function byCase<Its extends AnyTransition>(
  name: string,
  transitions: readonly Its[],
  columns: string[],
  cellsFor: (transition: Its) => string[],
): Pick<Table, 'name' | 'columns' | 'rows'> {
  const [first] = transitions;
  const line = first && isOfRun(first) ? first : undefined;
  const along = line ? alongOf(line) : 'k';
  const gamma = line?.of === undefined ? ['gamma'] : [];
  const fixed = first && !line ? [] : [...shownIn(transitions, fixedAlong(along)), ...gamma];
  return {
    name: [name, line?.of, along !== 'k' && along].filter(Boolean).join('-'),
    columns: [...fixed.map(symbolOf), ...columns],
    rows: transitions.map((transition) => [...cellsOf(transition, fixed), ...cellsFor(transition)]),
  };
}

/** Columns of dashes are left out, but for p_sat, whose tables have one form. */
const isCompared = (transitions: readonly AnyTransition[]): boolean =>
  transitions.some((its) => its.of === undefined || exactOf(its) !== null);

/** One fit of each transition: its critical point, the `columns`, the theory, and its distances from that. */
function fitTable<Name extends FitName>(
  [name, fitName]: [file: string, fit: Name],
  transitions: readonly AnyTransition[],
  caption: string,
  columns: [heading: string, cell: (fit: AnyTransition[Name], critical: Estimate) => string][],
  distances: Record<string, (fit: AnyTransition[Name]) => number | null> = {},
): Table {
  const { critical, glossary } = symbolsOf(transitions);
  const compared = (cells: string[]): string[] => (isCompared(transitions) ? cells : []);
  const headings = [
    critical,
    ...columns.map(([heading]) => heading),
    ...compared(['theory', 'distance', ...Object.keys(distances)]),
  ];
  const cellsFor = (transition: AnyTransition): string[] => {
    const fit: AnyTransition[Name] = transition[fitName];
    const estimate = criticalOf(transition, fitName);
    return [
      estimateCell(estimate.value, estimate.error),
      ...columns.map(([, cell]) => cell(fit, estimate)),
      ...compared([
        fixedCell(exactOf(transition), 6),
        ...[fit.distance, ...Object.values(distances).map((of) => of(fit))].map(distanceCell),
      ]),
    ];
  };
  const nameOf = (its: AnyTransition): string => (isOfRun(its) ? caseName(its) : '');
  return {
    ...byCase(name, transitions, headings, cellsFor),
    caption: [caption, ...glossary.map((line) => `${line}.`)].join(' '),
    notes: notesOf(transitions, nameOf, (transition) => transition[fitName]),
  };
}

/** What the scaling fits assumed, unless that is the usual for p_sat. */
function correctionText(transitions: readonly AnyTransition[], size: string): string {
  const all = [...new Set(transitions.flatMap(({ correction }) => correction ?? []))];
  const words = all.map((its) =>
    its === 'unknown' ? 'an unknown ω' : `ω = ${Number(its.toPrecision(4))}`,
  );
  return all.length > 0 ? ` in ${size}^{−ω}, for ${words.join(' or ')}` : '';
}

export function scalingTable(transitions: readonly AnyTransition[]): Table {
  const { y, size } = symbolsOf(transitions);
  const caption =
    `Scaling fit: one likelihood for all points of ${y}, with corrections to scaling${correctionText(transitions, size)}. ` +
    `Errors are one standard error.${isCompared(transitions) ? ' The distance from the theory is in standard errors.' : ''}`;
  return {
    ...fitTable(['scaling-fit', 'scalingFit'], transitions, caption, [
      ['ν', (fit) => estimateCell(fit.nu, fit.nuError)],
      ['χ^{2}/dof', (fit) => goodnessCell(fit.goodness)],
      [size, ({ converged, sizes }) => (converged ? `${sizes[0]} to ${sizes.at(-1)}` : NO_VALUE)],
    ]),
    lead: 'The fit to quote',
  };
}

export function collapseTable(transitions: readonly AnyTransition[]): Table {
  const { y, critical } = symbolsOf(transitions);
  return fitTable(
    ['collapse', 'collapse'],
    transitions,
    `Data collapse of ${y}, with S+1 errors. The columns marked (boot) use bootstrap errors, which ` +
      'leave out corrections to scaling.',
    [
      [`${critical} (boot)`, (_, { value, bootstrapError }) => estimateCell(value, bootstrapError)],
      ['ν', (fit) => estimateCell(fit.nu, fit.nuError)],
      ['ν (boot)', (fit) => estimateCell(fit.nu, fit.nuBootstrapError)],
      ['quality', (fit) => fixedCell(fit.quality, 2)],
    ],
    { 'distance (boot)': (fit) => fit.bootstrapDistance },
  );
}

export function variancePeakTable(transitions: readonly AnyTransition[]): Table {
  const caption =
    'Extrapolation of the peak of p_{sat}(1 − p_{sat}), with ν = 2. The distance is in standard errors.';
  return fitTable(['variance-peak', 'variancePeak'], transitions, caption, [
    ['β_{1}', (fit) => estimateCell(fit.beta1, fit.beta1Error)],
    ['β_{2}', (fit) => estimateCell(fit.beta2, fit.beta2Error)],
    ['χ^{2}/dof', (fit) => goodnessCell(fit.goodness)],
  ]);
}

export function thresholdTable(transitions: readonly Transition[]): Table {
  const caption =
    'One threshold per graph: k_{c} from its mean, and ν from its spread. The distance is in standard errors.';
  return fitTable(['threshold', 'threshold'], transitions, caption, [
    ['χ^{2}/dof (mean)', (fit) => goodnessCell(fit.goodness)],
    ['ν', (fit) => estimateCell(fit.nu, fit.nuError)],
    ['χ^{2}/dof (spread)', (fit) => goodnessCell(fit.spreadGoodness)],
  ]);
}

function growthTable(transitions: readonly Transition[]): Table {
  return {
    ...byCase(
      'threshold-growth',
      transitions,
      ['a', 'b', 'χ^{2}/dof'],
      ({ threshold: { growth } }) => [
        estimateCell(growth?.slope ?? null, growth?.slopeError ?? null),
        estimateCell(growth?.offset ?? null, growth?.offsetError ?? null),
        goodnessCell(growth?.goodness ?? null),
      ],
    ),
    caption:
      'One threshold per graph, for γ = 1: fits of its mean by a ln N + b, with a correction in (ln N)^{2}/N.',
    notes: notesOf(transitions, caseName, ({ threshold }) => threshold),
  };
}

/** No table unless the heuristic was measured. */
export function fallTables(transitions: readonly TransitionAlongK[]): Table[] {
  const rows = transitions.flatMap((its) =>
    its.minDegreeFall ? { ...its, fall: its.minDegreeFall } : [],
  );
  type Fall = (typeof rows)[number]['fall'];
  const tableOf = (
    name: string,
    fitOf: (fall: Fall) => Fall | Fall['scalingFit'],
    [goodness, cellOf]: [heading: string, cell: (fall: Fall) => string],
    [method, errors]: [method: string, errors: string],
  ): Table => {
    const columns = ['fall', 'ν', goodness, 'core onset', 'from onset', 'k_{c}', 'from k_{c}'];
    const table = byCase(name, rows, columns, ({ fall, theory }) => [
      estimateCell(fitOf(fall).k, fitOf(fall).kError),
      estimateCell(fitOf(fall).nu, fitOf(fall).nuError),
      cellOf(fall),
      fixedCell(theory.coreOnset, 4),
      distanceCell(fitOf(fall).onsetDistance),
      fixedCell(theory.kc, 4),
      distanceCell(fitOf(fall).kcDistance),
    ]);
    const caption = `${method}: where the heuristic begins to fail, and how many ${errors} errors that lies from the core onset and from k_{c}.`;
    return { ...table, caption, notes: notesOf(rows, caseName, ({ fall }) => fitOf(fall)) };
  };
  if (rows.length === 0) return [];
  return [
    tableOf(
      'heuristic-scaling-fit',
      ({ scalingFit }) => scalingFit,
      ['χ^{2}/dof', ({ scalingFit }) => goodnessCell(scalingFit.goodness)],
      ['Scaling fit of p_{MD}, for ω = 1/6, which is the one to quote', 'standard'],
    ),
    tableOf(
      'heuristic-fall',
      (fall) => fall,
      ['quality', ({ quality }) => fixedCell(quality, 2)],
      ['Data collapse of p_{MD}', 'S+1'],
    ),
  ];
}

export function capacityTable(all: readonly CapacityScaling[]): Table {
  const fits = all.filter((fit) => fit.cInfinity !== null);
  const fixed = shownIn(all, allBut('users'));
  const further = fits.some(({ terms }) => terms.length > 1)
    ? ', and any further terms of the ensemble'
    : '';
  return {
    name: 'capacity-fits',
    caption: `Fits of C/N = c_{∞} + α_{1}/N${further}. The distance from the theory is in standard errors.`,
    columns: [...fixed.map(symbolOf), 'c_{∞}', 'α_{1}', 'χ^{2}/dof', 'theory', 'distance'],
    rows: fits.map((fit) => [
      ...cellsOf(fit, fixed),
      estimateCell(fit.cInfinity, fit.cInfinityError),
      estimateCell(fit.alpha1, fit.alpha1Error),
      goodnessCell(fit.goodness),
      fixedCell(fit.theory, 7),
      distanceCell(fit.distance),
    ]),
    notes: notesOf(
      all,
      (fit) => titleOf(fit, fixed),
      (fit) => fit,
    ),
  };
}

const OF_METHODS: Record<Method, (transitions: AnyTransition[]) => Table[]> = {
  tails: () => [],
  grid: (transitions) => [
    ...groupBy(transitions, (its) => isOfRun(its) && alongOf(its)).flatMap((same) => [
      scalingTable(same),
      collapseTable(same),
      ...(same.some(hasPeakFit) ? [variancePeakTable(same)] : []),
    ]),
    ...fallTables(transitions.filter(isOfRun).filter(isAlongK)),
  ],
  threshold: (transitions) =>
    groupBy(transitions.filter(isOfRun), ({ gamma }) => gamma === 1).map((same) =>
      (same[0]?.gamma === 1 ? growthTable : thresholdTable)(same),
    ),
};

const isOfCompleteGraphs = ({ scalingFit }: AnyTransition): boolean =>
  scalingFit.reason === ALWAYS_SATURATED || scalingFit.reason === NO_K_TO_VARY;

/** None for complete graphs. */
export function analysisTables({ transitions, capacityFits }: Analysis<AnyTransition>): Table[] {
  const fitted = METHODS.flatMap((method) => {
    const own = transitions.filter(
      (its) => its.methods.some((own) => own === method) && !isOfCompleteGraphs(its),
    );
    return own.length > 0 ? OF_METHODS[method](own) : [];
  });
  const showsCapacity = capacityFits.length > 0 && transitions[0]?.of === undefined;
  return [...fitted, ...(showsCapacity ? [capacityTable(capacityFits)] : [])];
}

export function fitsSection(analysis: Analysis<AnyTransition>): Section[] {
  const tables = analysisTables(analysis);
  const text = `The file ${FITS_FILE} has the critical points and exponents with every digit.`;
  return tables.length > 0 ? [{ heading: 'Fits', text, tables }] : [];
}
