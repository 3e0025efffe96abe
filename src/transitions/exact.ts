/** The theory's critical point along a line, where no formula for k or η gives it. */

import { type Family, kindOf } from '../ensembles/parameters.js';
import { criticalDegrees, criticalLoads, hasLimit, limitOf } from '../ensembles/predictions.js';
import { bisect } from '../maths/bisect.js';
import { type Line, type LineAlongOther, pointAt } from '../model/lines.js';
import type { Limit } from '../theory/cavity.js';

/** Where the limit gains or loses a property, if it has that at just one end of these values. */
export function changeAlong(
  family: Family,
  line: LineAlongOther,
  values: readonly number[],
  property: (limit: Limit) => boolean,
): number | null {
  if (!hasLimit(family, line) || kindOf(family).uncritical || values.length === 0) return null;
  const holds = (x: number): boolean => property(limitOf(family, pointAt(line, x)));
  const sorted = values.toSorted((a, b) => a - b);
  const [low, high] = [Number(sorted[0]), Number(sorted.at(-1))];
  const atHigh = holds(high);
  return holds(low) === atHigh ? null : bisect(low, high, (x) => holds(x) === atHigh);
}

/** Along k and η, the least value with a core. Along any other parameter, it is sought among `values`. */
export function coreOnsetOn(
  family: Family,
  line: Line,
  values: readonly number[] = [],
): number | null {
  if (line.along !== undefined) return changeAlong(family, line, values, ({ core }) => core > 0);
  // The onset is the same for any γ.
  return (
    line.k === undefined ? criticalDegrees(family, line, 1) : criticalLoads(family, line, 1, false)
  ).coreOnset;
}

/** A step from the onset, and the share of users that a core which grows from nothing stays below there. */
const [HAIR, LEAST_JUMP] = [1e-7, 2e-3];

export function coreJumpsAt(family: Family, line: Line, onset: number): boolean {
  return [1 - HAIR, 1 + HAIR]
    .map((factor) => pointAt(line, onset * factor))
    .some((point) => hasLimit(family, point) && limitOf(family, point).core > LEAST_JUMP);
}
