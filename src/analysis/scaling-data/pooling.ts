/** Several rows of counts for one point add up, if they are independent trials of the same thing. */

import { groupBy } from '../../base/group-by.js';
import { chiSquaredTail } from '../../maths/special.js';
import type { MeasuredShare } from '../../transitions/quantities.js';

export interface Batch {
  users: number;
  x: number;
  hits: number;
  trials: number;
}

/** The hits, and the misses, that a row must expect for its χ² to hold. */
const LEAST_EXPECTED = 3;
/** A chance below this is not put down to luck. */
const UNLIKELY = 1e-4;

/** A program's 0.1 + 0.2 is another's 0.3. */
export const placeOf = ({ users, x }: Batch): string => `${users} ${x.toPrecision(14)}`;

function sumOf(same: readonly Batch[]): MeasuredShare {
  const { users, x } = same[0] as Batch;
  const samples = same.reduce((sum, { trials }) => sum + trials, 0);
  const p = same.reduce((sum, { hits }) => sum + hits, 0) / samples;
  const error = samples > 1 ? Math.sqrt((p * (1 - p)) / samples) : null;
  return { users, x, p, samples, error };
}

/** Ordered by size and x. */
export function addedUp(rows: readonly Batch[]): MeasuredShare[] {
  return groupBy(rows, placeOf)
    .map(sumOf)
    .sort((a, b) => a.users - b.users || a.x - b.x);
}

/** Says so if the rows of the points scatter more, or less, than independent trials do. */
export function doubtsAboutSums(rows: readonly Batch[]): string[] {
  let [chiSquared, freedom] = [0, 0];
  for (const same of groupBy(rows, placeOf)) {
    const { p } = sumOf(same);
    if (same.some(({ trials }) => trials * Math.min(p, 1 - p) < LEAST_EXPECTED)) continue;
    freedom += same.length - 1;
    for (const { hits, trials } of same)
      chiSquared += (hits - p * trials) ** 2 / (trials * p * (1 - p));
  }
  const tail = freedom > 0 ? chiSquaredTail(chiSquared, freedom) : 0.5;
  if (tail > UNLIKELY && tail < 1 - UNLIKELY) return [];
  const [how, cause] =
    tail < 0.5 ? ['differ more', 'of different things'] : ['agree better', 'copies of each other'];
  return [
    `the rows of a point are added up, but ${how} than chance allows (χ²/dof = ${chiSquared.toFixed(1)}/${freedom}); ` +
      `if they are ${cause}, the errors are too small`,
  ];
}
