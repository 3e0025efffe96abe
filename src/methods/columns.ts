/** The columns that samples have, as they follow from the list of measures. */

import { CENSUS_COLUMNS, type CensusColumn } from '../fits/census.js';
import { type Column, EXACT_COUNT } from '../measures/kind.js';
import { KINDS, MEASURES, type Measure } from '../measures/list.js';

export type MeasuredColumn = { [Name in Measure]: keyof (typeof KINDS)[Name]['columns'] }[Measure];

/** Every sample has one of the first two, by its method. */
export type ColumnName = 'capacity' | 'threshold' | CensusColumn | MeasuredColumn;

export function columnsOf(measures: readonly Measure[]): MeasuredColumn[] {
  return measures.flatMap((name) => Object.keys(KINDS[name].columns) as MeasuredColumn[]);
}

export const COLUMNS: Record<ColumnName, Column> = Object.assign(
  { capacity: EXACT_COUNT, threshold: EXACT_COUNT },
  ...CENSUS_COLUMNS.map((name) => ({ [name]: EXACT_COUNT })),
  ...MEASURES.map((name) => KINDS[name].columns),
);
export const COLUMN_NAMES = Object.keys(COLUMNS) as ColumnName[];
