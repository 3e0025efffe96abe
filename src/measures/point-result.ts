/** From one point's samples to its row of results, as it follows from the list of measures. */

import type { Family } from '../ensembles/parameters.js';
import { type CapacityPoint, summariseCapacity } from '../fits/capacity-point.js';
import { fields } from '../fits/fields.js';
import type { Point } from '../model/point.js';
import type { Quantity } from './kind.js';
import { KINDS, MEASURES, type Measure } from './list.js';
import { modelColumns, modelQuantities } from './own.js';

/** Those of all measures in one type, with their documentation. */
type Quantities = {
  [Name in Measure]: (own: (typeof KINDS)[Name]['quantities']) => void;
}[Measure] extends (all: infer All) => void
  ? All
  : never;

export type MeasuredField = keyof Quantities;

type MeasuredValues = {
  [Field in keyof Quantities]?: ReturnType<Quantities[Field]['estimate']>['value'];
};
type MeasuredErrors = { [Field in MeasuredField as `${Field}Error`]?: number | null };

/** A row of `results.csv`. An error is one standard error, and `null` for a single sample. */
export interface PointResult extends Point, CapacityPoint, MeasuredValues, MeasuredErrors {}

export function columnsOf(measures: readonly Measure[]): string[] {
  return measures.flatMap((name) => Object.keys(KINDS[name].columns));
}

export function quantitiesOf(measures: readonly Measure[] = MEASURES): [MeasuredField, Quantity][] {
  return measures.flatMap(
    (name) => Object.entries(KINDS[name].quantities) as [MeasuredField, Quantity][],
  );
}

/** By name: those of all measures, and those of the family's model, which may take the same names. */
export function quantitiesFor(family: Pick<Family, 'model'>): Map<string, Quantity> {
  return new Map<string, Quantity>([...quantitiesOf(), ...modelQuantities(family)]);
}

/** `column` gives the capacities, and the columns of these measures and of any model, with one value for each sample. */
export function summarise(
  point: Point,
  column: (name: string) => Float64Array,
  measures: readonly Measure[],
  gamma: string,
  family?: Family,
): PointResult {
  const names = ['capacity', ...columnsOf(measures), ...(family ? modelColumns(family) : [])];
  const columns = Object.fromEntries(names.map((name) => [name, column(name)]));
  return Object.assign(
    summariseCapacity(point, column('capacity'), gamma, columns.places),
    ...[...quantitiesOf(measures), ...modelQuantities(family ?? {})].map(([field, { estimate }]) =>
      fields<string, number | null, number | null>(field, estimate(columns, point)),
    ),
  );
}
