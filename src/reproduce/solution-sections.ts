/** The paper's closing question: does the space of solutions change at the transition? */

import { groupBy } from '../base/group-by.js';
import { fitSingularity } from '../fits/singularity.js';
import { type Estimate, mean } from '../fits/statistics.js';
import { estimateCell, fixedCell, goodnessCell } from '../report/cells.js';
import type { Figure, Series } from '../report/figure.js';
import { figureAlongLine } from '../report/figures/measurement-figures.js';
import type { Section } from '../report/page.js';
import type { Table } from '../report/table.js';
import type { Finding } from './findings.js';
import type { OverlapPlan, Overlaps } from './overlaps.js';
import { SINGULARITY_REACH } from './sweeps.js';

const cell = ({ value, error }: Estimate): string => estimateCell(value, error);
const meanOf = <T>(rows: readonly T[], value: (row: T) => number): Estimate =>
  mean(Float64Array.from(rows, value));

function largestOf({ data: { points } }: Finding): Finding['data']['points'] {
  return points.filter(({ users }) => users === points.at(-1)?.users);
}

function singularityRows(finding: Finding): string[][] {
  const { eta, z, theory } = finding.transition;
  const points = largestOf(finding);
  const entropies = points.map(({ k, entropyDensity, entropyDensityError }) => ({
    ...{ x: k, y: Number(entropyDensity), dy: Number(entropyDensityError) },
  }));
  return Object.entries({ 'k_{c}': theory.kc, 'core onset': theory.coreOnset }).map(
    ([name, place]) => {
      const { jump, kink, degree, goodness } = fitSingularity(
        entropies,
        Number(place),
        SINGULARITY_REACH,
      );
      const clustersOn = (side: number): Estimate =>
        meanOf(
          points.filter(({ k }) => Math.sign(k - Number(place)) === side),
          ({ logClusters }) => Number(logClusters),
        );
      return [
        ...[`${eta}`, `${z}`, `${name} = ${fixedCell(place, 3)}`],
        ...[
          cell(jump),
          cell(kink),
          `${degree}`,
          goodnessCell(goodness),
          cell(clustersOn(-1)),
          cell(clustersOn(1)),
        ],
      ];
    },
  );
}

function singularityTable(findings: Finding[]): Table {
  const points = findings.flatMap(({ data }) => data.points);
  const unconverged = points.reduce(
    (sum, { pUnconverged = 0, samples }) => sum + pUnconverged * samples,
    0,
  );
  return {
    name: 'solution-space',
    caption:
      `The jump of the entropy per user and of its slope, for N = ${points.at(-1)?.users}, on a polynomial within ${SINGULARITY_REACH} ` +
      'of each place; and the mean of ln(clusters) over all k on either side.',
    columns: [
      'η',
      'z',
      'place',
      'jump',
      'kink',
      'degree',
      'χ^{2}/dof',
      'clusters below',
      'clusters above',
    ],
    rows: findings.flatMap(singularityRows),
    notes:
      unconverged > 0
        ? [`Belief propagation did not converge on ${Math.round(unconverged)} graphs.`]
        : [],
  };
}

function messageTable(findings: Finding[]): Table {
  const rows = findings.map((finding) => {
    const [{ eta, z, theory }, points] = [finding.transition, largestOf(finding)];
    const slowest = points.reduce((a, b) =>
      Number(b.messagePassingRounds) > Number(a.messagePassingRounds) ? b : a,
    );
    const tight = points.filter(({ messagePassingGap }) => messagePassingGap === 0);
    return [
      ...[`${eta}`, `${z}`, `${tight.length} of ${points.length}`],
      estimateCell(Number(slowest.messagePassingRounds), slowest.messagePassingRoundsError ?? null),
      ...[slowest.k, theory.coreOnset, theory.kc].map((k) => fixedCell(k, 3)),
    ];
  });
  return {
    name: 'message-passing',
    caption:
      'Message passing at the largest N: the values of k at which its bound is C on every graph, and where it is slowest.',
    columns: ['η', 'z', 'bound is C', 'most rounds', 'at k', 'core onset', 'k_{c}'],
    rows,
    notes: [],
  };
}

function widthOf(graphs: Overlaps[]): number {
  const squares = graphs.flatMap(({ uniform, expected }) =>
    Array.from(uniform, (q) => (q - expected) ** 2),
  );
  return Math.sqrt(meanOf(squares, Number).value);
}

function overlapTable({ eta, z, graphs, draws }: OverlapPlan, all: Overlaps[]): Table {
  const unsound = all.filter(({ isSound }) => !isSound).length;
  const rows = groupBy(all, ({ k, users }) => `${k} ${users}`).map((group) => {
    const { k, users } = group[0] as Overlaps;
    const excess = (way: 'uniform' | 'weighted'): string =>
      cell(meanOf(group, (its) => mean(its[way]).value - its.expected));
    const expected = cell(meanOf(group, (its) => its.expected));
    return [
      `${k}`,
      `${users}`,
      expected,
      excess('uniform'),
      excess('weighted'),
      (widthOf(group) * Math.sqrt(users)).toFixed(2),
    ];
  });
  return {
    name: 'overlaps',
    caption:
      `The mean overlap ⟨q⟩ by counting, and by how much the overlap q of two draws exceeds it, for η = ${eta} and z = ${z}. ` +
      `Each row has ${graphs} graphs with ${draws} draws of each kind. The width is that of the uniform draws.`,
    columns: ['k', 'N', '⟨q⟩', 'uniform draws', 'random weights', 'width × N^{1/2}'],
    rows,
    notes:
      unsound > 0
        ? [`On ${unsound} graphs, the count did not converge or the chain did not mix.`]
        : [],
  };
}

/** A density. Its errors come from the graphs, since the pairs of one graph share their draws. */
function histogram(graphs: Overlaps[]): Series {
  const bin = 0.6 * widthOf(graphs);
  const binsOf = ({ uniform, expected }: Overlaps): Float64Array =>
    uniform.map((q) => Math.round((q - expected) / bin));
  const binned = graphs.map(binsOf);
  const reach = 1 + Math.max(...binned.map((bins) => Math.max(...bins.map(Math.abs))));
  const points = Array.from({ length: 2 * reach + 1 }, (_, place) => {
    const density = (bins: Float64Array): number =>
      bins.filter((its) => its === place - reach).length / bins.length / bin;
    const { value, error } = meanOf(binned, density);
    return { x: (place - reach) * bin, y: value, error };
  });
  return { label: String(graphs[0]?.users), points };
}

function overlapFigures({ eta, z }: OverlapPlan, all: Overlaps[]): Figure[] {
  return groupBy(all, ({ k }) => k).map((group) => ({
    name: `overlap-distribution-k${group[0]?.k}`,
    caption: `The distribution of the overlap of two uniform draws around their graph's mean, for η = ${eta}, z = ${z} and k = ${group[0]?.k}.`,
    x: { title: 'q − ⟨q⟩' },
    y: { title: 'P(q)' },
    facts: [`η = ${eta}, z = ${z}, k = ${group[0]?.k}`],
    legend: 'N',
    measured: groupBy(group, ({ users }) => users).map(histogram),
    joined: true,
  }));
}

export function solutionSections(
  findings: Finding[],
  plan: OverlapPlan,
  overlaps: Overlaps[],
): Section[] {
  const fields = ['entropyDensity', 'overlap', 'logClusters'] as const;
  return [
    {
      heading: 'Beyond the paper: the space of solutions',
      tables: [singularityTable(findings), overlapTable(plan, overlaps)],
      figures: [
        ...fields.flatMap((field) => findings.flatMap(({ data }) => figureAlongLine(field, data))),
        ...overlapFigures(plan, overlaps),
      ],
    },
    {
      heading: 'Beyond the paper: message passing',
      tables: [messageTable(findings)],
      figures: findings.flatMap(({ data }) => figureAlongLine('messagePassingRounds', data)),
    },
  ];
}
