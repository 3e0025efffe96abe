/** What the rows of a run have measured, and which of that can be fitted. */

import { invalidOption } from '../base/errors.js';
import { shownLabel } from '../base/format.js';
import type { Family } from '../ensembles/parameters.js';
import type { Share } from '../fits/transition/saturation-curves.js';
import type { Quantity } from '../measures/kind.js';
import { OFFERED } from '../measures/list.js';
import { type PointResult, quantitiesFor, quantitiesOf } from '../measures/point-result.js';
import { type Line, placeOn } from '../model/lines.js';

/** The probability that is fitted unless another is named. */
export const SATURATED = 'pSat';

/** Only a quantity has an error beside it; a model's parameter may have the same name. */
export function measuredIn(
  row: object,
  name: string,
): { value: number; error: number | null } | undefined {
  const [value, error] = [Reflect.get(row, name), Reflect.get(row, `${name}Error`)];
  return typeof value === 'number' && error !== undefined ? { value, error } : undefined;
}

/** Those of the measures and of the model that some of these rows have. */
export function quantitiesIn(
  family: Pick<Family, 'model'>,
  rows: readonly object[],
): [string, Quantity][] {
  return [...quantitiesFor(family)].filter(([name]) => rows.some((row) => measuredIn(row, name)));
}

/** Beside p_sat. */
export function probabilitiesIn(family: Family, rows: readonly object[]): string[] {
  return quantitiesIn(family, rows).flatMap(([name, { probability }]) => (probability ? name : []));
}

export function checkProbability(family: Family, rows: readonly object[], of: string): void {
  const known = [SATURATED, ...probabilitiesIn(family, rows)];
  if (known.includes(of)) return;
  const measure = OFFERED.find((name) =>
    quantitiesOf([name]).some(([field, { probability }]) => field === of && probability),
  );
  const fault = rows.some((row) => measuredIn(row, of))
    ? 'which is a number and not a boolean'
    : measure
      ? `which needs a sweep that measures ${measure}`
      : 'which this run has not measured';
  throw invalidOption(
    'of',
    `names ${shownLabel(of)}, ${fault}; the run's probabilities are ${known.join(', ')}`,
  );
}

export type MeasuredShare = Share & { error: number | null };

/** One probability along a line, at the points that have it. */
export function sharesOn(line: Line, points: readonly PointResult[], of: string): MeasuredShare[] {
  return points.flatMap((point) => {
    const { users, samples } = point;
    const its = measuredIn(point, of);
    return its ? { users, x: placeOn(line, point), p: its.value, samples, error: its.error } : [];
  });
}
