/** The weights and the total of an outcome. */

import { LIMITS } from '../../base/limits.js';
import { allocate } from '../../host/memory.js';
import { native } from '../../host/native.js';
import { missingIn } from '../rules/kinds/unserved-cost.js';
import { type Draft, NONE, type Outcome } from '../rules/rule.js';

/** Decimals add up exactly, unless they are huge. */
export function exactSum(given: ArrayLike<number>): number {
  const values = given instanceof Float64Array ? given : Float64Array.from(given);
  if (values.length > 2 || values.every((value) => Math.abs(value) <= LIMITS.weight))
    return native((core) => core.sumOf(values));
  return values.reduce((sum, value) => sum + value, 0);
}

/** A pair that is no wish has NaN. */
export function pairWeightsOf(values: Float64Array, { wishes }: Outcome): Float64Array {
  const weights = allocate(Float64Array, wishes.length);
  for (let pair = 0; pair < wishes.length; pair++) {
    const wish = wishes[pair] as number;
    weights[pair] = wish === NONE ? Number.NaN : (values[wish] as number) + 0;
  }
  return weights;
}

/** The cost or the score. */
export function totalOf({ problem, rankCosts, missingCost }: Draft, outcome: Outcome): number {
  const [{ weights }, { wishes }] = [problem, outcome];
  if (weights === undefined) return 0;
  const added = allocate(Float64Array, wishes.length);
  for (let pair = 0; pair < wishes.length; pair++) {
    const weight = weights.values[wishes[pair] as number];
    if (weight !== undefined) added[pair] = rankCosts ? (rankCosts[weight - 1] as number) : weight;
  }
  const ofPairs = native((core) => core.sumOf(added));
  if (missingCost === undefined) return ofPairs;
  const product = missingCost * missingIn(problem, outcome);
  // Three times 0.1 is 0.3.
  const ofMissing = Number.isInteger(missingCost) ? product : Number(product.toPrecision(15));
  return exactSum([ofPairs, weights.name === 'score' ? -ofMissing : ofMissing]);
}
