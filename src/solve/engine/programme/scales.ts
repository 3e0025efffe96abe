/** Costs of several scales, such as ranks beside a penalty of 10¹², as one aim for each. HiGHS would see only the largest. */

import type { Sum } from '../sums.js';

/** Up to here, costs need no parting. */
const ORDINARY = 1e6;

const largestOf = (costs: Float64Array): number =>
  costs.reduce((most, cost) => Math.max(most, Math.abs(cost)), 0);

/** Sums that say the same as `sum` in their order, if a solution has at most so many edges. */
export function byScale(sum: Sum, pairs: number): Sum[] {
  const largest = largestOf(sum.costs);
  if (largest <= ORDINARY) return [sum];
  const leastHuge = sum.costs.reduce(
    (least, cost) => (Math.abs(cost) > ORDINARY ? Math.min(least, Math.abs(cost)) : least),
    largest,
  );
  const powers = Array.from({ length: 16 }, (_, place) => 10 ** (18 - place));
  for (const unit of [largest, leastHuge, ...powers.filter((power) => power <= 2 * largest)]) {
    const units = sum.costs.map((cost) => Math.round(cost / unit));
    const rest = sum.costs.map((cost, place) => cost - unit * (units[place] as number));
    // Then one unit outweighs any change in the rest.
    if (2 * pairs * largestOf(rest) < unit)
      return [units, rest].flatMap((costs) => byScale({ ...sum, costs }, pairs));
  }
  return [sum];
}
