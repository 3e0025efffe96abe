/** The counterparts of the paper's Figs. 2 to 9 and Tables 1 to 3. */

import type { PointResult } from '../measures/point-result.js';
import {
  capacityTable,
  collapseTable,
  fallTables,
  scalingTable,
  thresholdTable,
  variancePeakTable,
} from '../report/analysis-tables.js';
import type { Figure } from '../report/figure.js';
import { curvesOf } from '../report/figures/curves.js';
import { candidatesFigure, fallFigure } from '../report/figures/fall-figures.js';
import {
  collapseFigure,
  finiteSizeFigure,
  peakFigures,
  varianceFigure,
} from '../report/figures/fit-figures.js';
import { figureAlongLine, figureAlongZ } from '../report/figures/measurement-figures.js';
import { scalingFigure } from '../report/figures/scaling-figure.js';
import { thresholdFigures } from '../report/figures/threshold-figures.js';
import type { Section } from '../report/page.js';
import type { Table } from '../report/table.js';
import { claimsTable } from './claims.js';
import { capacities, type Pictures, stacked } from './compositions.js';
import { about, type Finding } from './findings.js';

function section(
  number: number,
  subject: string,
  pictures: Figure[] | Pictures,
  tables: Table[] = [],
): Section {
  const { figures, panels } = Array.isArray(pictures)
    ? { figures: pictures, panels: [] }
    : pictures;
  const named = (figure: Figure): Figure => ({ ...figure, name: `fig${number}-${figure.name}` });
  const heading = `Fig. ${number}${tables.map((table) => ` and ${table.lead}`).join('')}: ${subject}`;
  return { heading, figures: figures.map(named), panels: panels.map(named), tables };
}

function numbered(number: number, table: Table): Table {
  return {
    ...table,
    name: `table${number}-${table.name}`,
    lead: `Table ${number}`,
  };
}

function alongK(findings: Finding[], ...fields: (keyof PointResult)[]): Figure[] {
  return findings.flatMap(({ data }) => fields.flatMap((field) => figureAlongLine(field, data)));
}

export function sectionsOf(findings: Finding[]): Section[] {
  const finiteSize = about(findings, 'finite-size');
  const critical = about(findings, 'transition');
  const transitions = about(findings, 'transition', 'gamma').map(({ transition }) => transition);
  const regular = about(findings, 'regular').flatMap(({ data }) => data.points);
  const capacity = about(findings, 'capacity');
  const peaks = critical.map(({ data, transition }) => peakFigures(data, transition));
  const falls = about(findings, 'fall');
  const fallFits = falls.map(({ transition }) => transition);
  return [
    { heading: 'Summary', tables: [claimsTable(findings)] },
    section(2, 'regular graphs', figureAlongZ({ ensemble: 'regular' }, regular)),
    section(
      3,
      'the capacity of random graphs',
      capacities(capacity, alongK(capacity, 'capacityDensity')),
    ),
    section(
      4,
      'finite sizes',
      finiteSize.flatMap(({ data, capacityFits }) => finiteSizeFigure(data, capacityFits[0])),
      [numbered(1, capacityTable(finiteSize.flatMap(({ capacityFits }) => capacityFits)))],
    ),
    section(
      5,
      'the saturation probability',
      stacked(critical, 'saturation-and-variance', ({ data, transition }) => [
        ...figureAlongLine('pSat', data),
        ...varianceFigure(data, transition),
      ]),
    ),
    section(
      6,
      'the data collapse',
      critical.flatMap(({ data, transition }) =>
        collapseFigure(curvesOf(data, transition), transition),
      ),
      [numbered(2, collapseTable(transitions))],
    ),
    section(
      7,
      'the peak of the variance',
      {
        figures: peaks.flatMap((pair) => pair.slice(0, 1)),
        panels: peaks.flatMap((pair) => pair.slice(1)),
      },
      [numbered(3, variancePeakTable(transitions))],
    ),
    section(8, 'running time', alongK(about(findings, 'time'), 'medianSeconds', 'medianWork')),
    section(
      9,
      'the minimum-degree heuristic',
      stacked(about(findings, 'heuristic'), 'gap-and-heuristic', (finding) =>
        alongK([finding], 'minDegreeGap', 'pMinDegree'),
      ),
    ),
    {
      heading: 'Beyond the paper: a fit with corrections to scaling',
      tables: [scalingTable(transitions)],
      figures: critical.flatMap(({ data, transition }) =>
        scalingFigure(curvesOf(data, transition), transition),
      ),
    },
    {
      heading: 'Beyond the paper: where the heuristic begins to fail',
      tables: fallTables(fallFits),
      figures: [
        ...candidatesFigure(fallFits),
        ...falls.flatMap(({ data, transition }) => [
          ...figureAlongLine('pMinDegree', data),
          ...fallFigure(data, transition),
        ]),
      ],
    },
    {
      heading: 'Beyond the paper: Zhao’s core, and the backbone',
      figures: alongK(about(findings, 'structure'), 'coreFraction', 'frozenFraction'),
    },
    {
      heading: 'Beyond the paper: one threshold per graph',
      tables: [thresholdTable(critical.map(({ transition }) => transition))],
      figures: about(findings, 'threshold').flatMap(({ study, transition }) =>
        thresholdFigures(study, transition).filter(({ name }) => name.startsWith('threshold')),
      ),
    },
  ];
}
