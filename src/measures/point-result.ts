/** From one point's samples to its row of results, as it follows from the list of measures. */

import { fields } from '../fits/fields.js';
import { type CapacityPoint, type Point, summariseCapacity } from '../fits/capacity-point.js';
import type { Quantity } from './kind.js';
import { KINDS, MEASURES, type Measure } from './list.js';

/** Those of all measures in one type, with their documentation. */
type Quantities = {
  [Name in Measure]: (own: (typeof KINDS)[Name]['quantities']) => void;
}[Measure] extends (all: infer All) => void
  ? All
  : never;

export type MeasuredField = keyof Quantities;

type MeasuredValues = { [Field in keyof Quantities]?: number };
type MeasuredErrors = { [Field in MeasuredField as `${Field}Error`]?: number | null };

/** A row of `results.csv`. An error is one standard error, and `null` for a single sample. */
export interface PointResult extends CapacityPoint, MeasuredValues, MeasuredErrors {}

/** Each column holds one value for each sample. */
export type SampleColumns = Record<string, Float64Array> & { capacity: Float64Array };

export function quantitiesOf(measures: readonly Measure[] = MEASURES): [MeasuredField, Quantity][] {
  return measures.flatMap(
    (name) => Object.entries(KINDS[name].quantities) as [MeasuredField, Quantity][],
  );
}

/** `columns` has the capacities, and the columns of these measures. */
export function summarise(
  point: Point,
  columns: SampleColumns,
  measures: readonly Measure[],
  gamma: string,
): PointResult {
  return Object.assign(
    summariseCapacity(point, columns.capacity, gamma),
    ...quantitiesOf(measures).map(([field, { estimate }]) =>
      fields(field, estimate(columns, point)),
    ),
  );
}
