/** The tables of what a run measured. */

import type { Study } from '../analysis/study.js';
import { shareWithError } from '../base/format.js';
import type { Distribution } from '../ensembles/kind.js';
import { DATA_TABLES, kindOf, setIn } from '../ensembles/parameters.js';
import { knownCapacity } from '../ensembles/predictions.js';
import { allBut, cellsOf, PARAMETERS, shownIn, symbolOf } from '../model/point.js';
import { tableFile } from '../run/manifest.js';
import { measuredIn, quantitiesIn } from '../transitions/quantities.js';
import { distanceOf } from '../transitions/transition.js';
import { distanceCell, estimateCell, fixedCell } from './cells.js';
import { labelOf } from './figures/measurement-figures.js';
import type { Table } from './table.js';

/** Beyond this, the CSV files serve better than a table on a page. */
const MOST_ROWS = 1000;

export function firstRows<Row>(
  all: readonly Row[],
  cellsFor: (row: Row) => string[],
): Pick<Table, 'rows' | 'notes'> {
  const notes = all.length > MOST_ROWS ? [`These are the first of ${all.length} points.`] : [];
  return { rows: all.slice(0, MOST_ROWS).map((row) => cellsFor(row)), notes };
}

/** Each row starts with its `parameters`. No table for no rows. */
export function tableOf<Row extends object>(
  { columns, ...heading }: Pick<Table, 'name' | 'caption' | 'columns'>,
  all: readonly Row[],
  parameters: readonly string[],
  cellsFor: (row: Row) => string[],
): Table[] {
  if (all.length === 0) return [];
  const shown = shownIn(all, parameters);
  const rows = firstRows(all, (row) => [...cellsOf(row, shown), ...cellsFor(row)]);
  return [{ ...heading, columns: [...shown.map(symbolOf), ...columns], ...rows }];
}

function measuredCell(point: object, name: string): string {
  const { value = null, error = null } = measuredIn(point, name) ?? {};
  return estimateCell(value, error);
}

function gridTable(study: Study, of: string): Table[] {
  const heading = {
    name: 'points',
    caption:
      'The measured points. The distance of C/N from the theory, in standard errors, includes the 1/N term.',
    columns: ['samples', labelOf(study, of), 'H/N', 'C/N', 'theory', 'distance'],
  };
  return tableOf(heading, study.gridPoints, PARAMETERS, (point) => {
    const theory = knownCapacity(study, point);
    return [
      String(point.samples),
      measuredCell(point, of),
      estimateCell(point.energyDensity, point.energyDensityError),
      estimateCell(point.capacityDensity, point.capacityDensityError),
      fixedCell(theory, 7),
      distanceCell(distanceOf(point.capacityDensity, point.capacityDensityError, theory)),
    ];
  });
}

function costsTable({ gridPoints, costs }: Study): Table[] {
  const heading = {
    name: 'costs',
    caption: 'The mean cost of the cheapest maximum matching, and that mean over the mean of C.',
    columns: ['total cost', 'cost per pair'],
  };
  return tableOf(heading, costs ? gridPoints : [], PARAMETERS, (point) => [
    measuredCell(point, 'totalCost'),
    measuredCell(point, 'costPerPair'),
  ]);
}

/** More would not fit across a page. */
const MOST_COLUMNS = 5;

function modelTables(study: Study): Table[] {
  const names = quantitiesIn(study, study.gridPoints)
    .map(([name]) => name)
    .filter((name) => Object.hasOwn(study.model?.columns ?? {}, name));
  return Array.from({ length: Math.ceil(names.length / MOST_COLUMNS) }).flatMap((_, part) => {
    const own = names.slice(part * MOST_COLUMNS, (part + 1) * MOST_COLUMNS);
    const heading = {
      name: part === 0 ? 'model' : `model-${part + 1}`,
      caption:
        'What the model measures: the mean of each number, and the probability of each boolean.',
      columns: own.map((name) => labelOf(study, name)),
    };
    return tableOf(heading, study.gridPoints, PARAMETERS, (point) =>
      own.map((name) => measuredCell(point, name)),
    );
  });
}

export function thresholdsTable(study: Pick<Study, 'thresholds' | 'ensemble'>): Table[] {
  const hasCensus = kindOf(study).grows === 'at random';
  const heading = {
    name: 'thresholds',
    caption: hasCensus
      ? 'The mean and the standard deviation of m*/N, the degree at which a graph saturates. The controlled mean is the same mean with a smaller error: it is corrected for how many nodes of low degree each graph has.'
      : 'The mean and the standard deviation of the k at whose radius a graph saturates.',
    columns: ['samples', 'mean', 'spread', ...(hasCensus ? ['controlled mean'] : [])],
  };
  return tableOf(heading, study.thresholds, allBut('k'), (row) => [
    String(row.samples),
    estimateCell(row.threshold, row.thresholdError),
    estimateCell(row.spread, row.spreadError),
    ...(hasCensus
      ? [estimateCell(row.controlledThreshold ?? null, row.controlledThresholdError ?? null)]
      : []),
  ]);
}

function saturationTable({ thresholdPoints }: Study): Table[] {
  const heading = {
    name: 'points',
    caption: 'The saturation probability. The points of a size share their graphs.',
    columns: ['p_{sat}'],
  };
  return tableOf(heading, thresholdPoints, PARAMETERS, (point) => [
    shareWithError(point.pSat, point.pSatError),
  ]);
}

function parameterTables(study: Study): Table[] {
  return setIn<Distribution>(study, DATA_TABLES.keys()).flatMap(([name, rows]) => {
    const { subject, heading = name } = DATA_TABLES.get(name) ?? {};
    const caption = `${subject}, as in RUN/${tableFile(name)}.`;
    return tableOf({ name, caption, columns: [heading, 'probability'] }, rows, [], (pair) =>
      pair.map(String),
    );
  });
}

/** `of` is the probability that was fitted. */
export function dataTables(study: Study, of: string): Table[] {
  return [
    ...parameterTables(study),
    ...gridTable(study, of),
    ...modelTables(study),
    ...costsTable(study),
    ...thresholdsTable(study),
    ...saturationTable(study),
  ];
}
