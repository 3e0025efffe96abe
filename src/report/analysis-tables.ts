/** The tables of an analysis: the scaling fit, and the counterparts of the paper's Tables 1 to 3. */

import type { Analysis, CapacityScaling } from '../analysis/analyze.js';
import {
  criticalOf,
  exactOf,
  isAlongK,
  type Transition,
  type TransitionAlongK,
} from '../transitions/transition.js';
import { groupBy } from '../base/group-by.js';
import { symbolOf } from '../model/lines.js';
import {
  caseCells,
  caseName,
  distanceCell,
  estimateCell,
  fixedCell,
  goodnessCell,
  notesOf,
} from './cells.js';
import { NO_VALUE, type Table } from './table.js';

/** The transitions of one table share their control parameter. */
function headingOf(
  name: string,
  [first]: readonly Transition[],
  others: string[],
): Pick<Table, 'name' | 'columns'> {
  return first?.k === undefined
    ? { name, columns: ['η', 'z', 'γ', 'k_{c}', ...others] }
    : { name: `${name}-eta`, columns: ['k', 'z', 'γ', 'η_{c}', ...others] };
}

export function scalingTable(transitions: readonly Transition[]): Table {
  return {
    ...headingOf('scaling-fit', transitions, ['ν', 'χ^{2}/dof', 'N', 'theory', 'distance']),
    lead: 'The fit to quote',
    caption:
      'Scaling fit: one likelihood for all points of p_{sat}, with corrections to scaling. ' +
      'Errors are one standard error. The distance from the theory is in standard errors.',
    rows: transitions.map((transition) => {
      const [fit, critical] = [transition.scalingFit, criticalOf(transition, 'scalingFit')];
      return [
        ...caseCells(transition),
        estimateCell(critical.value, critical.error),
        estimateCell(fit.nu, fit.nuError),
        goodnessCell(fit.goodness),
        fit.converged ? `${fit.sizes[0]} to ${fit.sizes.at(-1)}` : NO_VALUE,
        fixedCell(exactOf(transition), 6),
        distanceCell(fit.distance),
      ];
    }),
    notes: notesOf(transitions, caseName, ({ scalingFit }) => scalingFit),
  };
}

export function collapseTable(transitions: readonly Transition[]): Table {
  return {
    ...headingOf('collapse', transitions, [
      `${symbolOf(transitions[0] as Transition)}_{c} (boot)`,
      'ν',
      'ν (boot)',
      'quality',
      'theory',
      'distance',
      'distance (boot)',
    ]),
    caption:
      'Data collapse of p_{sat}, with S+1 errors. The columns marked (boot) use bootstrap errors, which ' +
      'leave out corrections to scaling.',
    rows: transitions.map((transition) => {
      const [fit, critical] = [transition.collapse, criticalOf(transition, 'collapse')];
      return [
        ...caseCells(transition),
        estimateCell(critical.value, critical.error),
        estimateCell(critical.value, critical.bootstrapError),
        estimateCell(fit.nu, fit.nuError),
        estimateCell(fit.nu, fit.nuBootstrapError),
        fixedCell(fit.quality, 2),
        fixedCell(exactOf(transition), 6),
        distanceCell(fit.distance),
        distanceCell(fit.bootstrapDistance),
      ];
    }),
    notes: notesOf(transitions, caseName, ({ collapse }) => collapse),
  };
}

export function variancePeakTable(transitions: readonly Transition[]): Table {
  return {
    ...headingOf('variance-peak', transitions, [
      'β_{1}',
      'β_{2}',
      'χ^{2}/dof',
      'theory',
      'distance',
    ]),
    caption:
      'Extrapolation of the peak of p_{sat}(1 − p_{sat}), with ν = 2. The distance is in standard errors.',
    rows: transitions.map((transition) => {
      const [fit, critical] = [transition.variancePeak, criticalOf(transition, 'variancePeak')];
      return [
        ...caseCells(transition),
        estimateCell(critical.value, critical.error),
        estimateCell(fit.beta1, fit.beta1Error),
        estimateCell(fit.beta2, fit.beta2Error),
        goodnessCell(fit.goodness),
        fixedCell(exactOf(transition), 6),
        distanceCell(fit.distance),
      ];
    }),
    notes: notesOf(transitions, caseName, ({ variancePeak }) => variancePeak),
  };
}

export function thresholdTable(transitions: readonly Transition[]): Table {
  return {
    name: 'threshold',
    caption:
      'One threshold per graph: k_{c} from its mean, and ν from its spread. The distance is in standard errors.',
    columns: [
      'η',
      'z',
      'γ',
      'k_{c}',
      'χ^{2}/dof (mean)',
      'ν',
      'χ^{2}/dof (spread)',
      'theory',
      'distance',
    ],
    rows: transitions.map((transition) => {
      const [fit, critical] = [transition.threshold, criticalOf(transition, 'threshold')];
      return [
        ...caseCells(transition),
        estimateCell(critical.value, critical.error),
        goodnessCell(fit.goodness),
        estimateCell(fit.nu, fit.nuError),
        goodnessCell(fit.spreadGoodness),
        fixedCell(exactOf(transition), 6),
        distanceCell(fit.distance),
      ];
    }),
    notes: notesOf(transitions, caseName, ({ threshold }) => threshold),
  };
}

/** No table unless the heuristic was measured. */
export function fallTable(transitions: readonly TransitionAlongK[]): Table[] {
  const rows = transitions.flatMap((its) =>
    its.minDegreeFall ? { its, fit: its.minDegreeFall } : [],
  );
  if (rows.length === 0) return [];
  return [
    {
      name: 'heuristic-fall',
      caption:
        'Data collapse of p_{MD}: where the heuristic begins to fail, and how many S+1 errors that ' +
        'lies from the core onset and from k_{c}.',
      columns: [
        'η',
        'z',
        'γ',
        'fall',
        'ν',
        'quality',
        'core onset',
        'from onset',
        'k_{c}',
        'from k_{c}',
      ],
      rows: rows.map(({ its, fit }) => [
        ...caseCells(its),
        estimateCell(fit.k, fit.kError),
        estimateCell(fit.nu, fit.nuError),
        fixedCell(fit.quality, 2),
        fixedCell(its.theory.coreOnset, 4),
        distanceCell(fit.onsetDistance),
        fixedCell(its.theory.kc, 4),
        distanceCell(fit.kcDistance),
      ]),
      notes: notesOf(
        rows,
        ({ its }) => caseName(its),
        ({ fit }) => fit,
      ),
    },
  ];
}

export function capacityTable(all: readonly CapacityScaling[]): Table {
  const fits = all.filter((fit) => fit.cInfinity !== null);
  return {
    name: 'capacity-fits',
    caption: 'Fits of C/N = c_{∞} + α_{1}/N. The distance from the theory is in standard errors.',
    columns: ['η', 'z', 'k', 'c_{∞}', 'α_{1}', 'χ^{2}/dof', 'theory', 'distance'],
    rows: fits.map((fit) => [
      ...[fit.eta, fit.z, fit.k].map(String),
      estimateCell(fit.cInfinity, fit.cInfinityError),
      estimateCell(fit.alpha1, fit.alpha1Error),
      goodnessCell(fit.goodness),
      fixedCell(fit.theory, 7),
      distanceCell(fit.distance),
    ]),
    notes: notesOf(
      all,
      ({ eta, z, k }) => `η = ${eta}, z = ${z}, k = ${k}`,
      (fit) => fit,
    ),
  };
}

export function analysisTables({ transitions, capacityFits }: Analysis): Table[] {
  const onGrid = transitions.filter(({ methods }) => methods.includes('grid'));
  const byThresholds = transitions.filter(({ methods }) => methods.includes('threshold'));
  return [
    ...groupBy(onGrid, symbolOf).flatMap((same) => [
      scalingTable(same),
      collapseTable(same),
      variancePeakTable(same),
    ]),
    ...fallTable(onGrid.filter(isAlongK)),
    ...(byThresholds.length > 0 ? [thresholdTable(byThresholds)] : []),
    ...(capacityFits.length > 0 ? [capacityTable(capacityFits)] : []),
  ];
}
