/** The tables of what a run measured. */

import type { Study } from '../analysis/study.js';
import { distanceOf } from '../transitions/transition.js';
import { shareWithError } from '../base/format.js';
import { knownCapacity } from '../ensembles/predictions.js';
import { distanceCell, estimateCell, fixedCell } from './cells.js';
import type { Table } from './table.js';

/** Beyond this, the CSV files serve better than a table on a page. */
const MOST_ROWS = 1000;

/** No table for no rows. */
function tableOf<Row>(
  heading: Pick<Table, 'name' | 'caption' | 'columns'>,
  rows: readonly Row[],
  cellsOf: (row: Row) => string[],
): Table[] {
  const notes = rows.length > MOST_ROWS ? [`These are the first of ${rows.length} points.`] : [];
  return rows.length === 0
    ? []
    : [{ ...heading, rows: rows.slice(0, MOST_ROWS).map(cellsOf), notes }];
}

function gridTable(study: Study): Table[] {
  const heading = {
    name: 'points',
    caption:
      'The measured points. The distance of C/N from the theory, in standard errors, includes the 1/N term.',
    columns: ['η', 'z', 'N', 'k', 'samples', 'p_{sat}', 'H/N', 'C/N', 'theory', 'distance'],
  };
  return tableOf(heading, study.gridPoints, (point) => {
    const theory = knownCapacity(study, point);
    return [
      ...[point.eta, point.z, point.users, point.k, point.samples].map(String),
      estimateCell(point.pSat, point.pSatError),
      estimateCell(point.energyDensity, point.energyDensityError),
      estimateCell(point.capacityDensity, point.capacityDensityError),
      fixedCell(theory, 7),
      distanceCell(distanceOf(point.capacityDensity, point.capacityDensityError, theory)),
    ];
  });
}

export function thresholdsTable({ thresholds }: Pick<Study, 'thresholds'>): Table[] {
  const heading = {
    name: 'thresholds',
    caption:
      'The mean and the standard deviation of m*/N, the degree at which a graph saturates. The controlled mean is the same mean with a smaller error: it is corrected for how many nodes of low degree each graph has.',
    columns: ['η', 'z', 'γ', 'N', 'samples', 'mean', 'spread', 'controlled mean'],
  };
  return tableOf(heading, thresholds, (row) => [
    ...[row.eta, row.z, row.gamma, row.users, row.samples].map(String),
    estimateCell(row.threshold, row.thresholdError),
    estimateCell(row.spread, row.spreadError),
    estimateCell(row.controlledThreshold ?? null, row.controlledThresholdError ?? null),
  ]);
}

function saturationTable({ thresholdPoints }: Study): Table[] {
  const heading = {
    name: 'points',
    caption: 'The saturation probability. The points of a size share their graphs.',
    columns: ['η', 'z', 'γ', 'N', 'k', 'p_{sat}'],
  };
  return tableOf(heading, thresholdPoints, (point) => [
    ...[point.eta, point.z, point.gamma, point.users, point.k].map(String),
    shareWithError(point.pSat, point.pSatError),
  ]);
}

function degreesTable({ degrees = [] }: Study): Table[] {
  const caption = 'The distribution of the user degree, as in RUN/degrees.csv.';
  const heading = { name: 'degrees', caption, columns: ['degree', 'probability'] };
  return tableOf(heading, degrees, (pair) => pair.map(String));
}

export function dataTables(study: Study): Table[] {
  return [
    ...degreesTable(study),
    ...gridTable(study),
    ...thresholdsTable(study),
    ...saturationTable(study),
  ];
}
