/** The weights that a graph keeps beside its edges. */

import { LIMITS } from '../base/limits.js';
import type { Prefer } from '../base/option-values.js';

export interface Weights {
  /** Where they come from, in words. */
  source: string;
  /**
   * What their source says they are. `'order'` is the place in each user's list, and `'choice'` a
   * rank that was given in words, such as "first choice" or "maybe".
   */
  kind?: 'rank' | 'cost' | 'score' | 'order' | 'choice' | undefined;
  /**
   * In the order of the graph's rows. Only a repeated edge makes the highest differ. Left out if
   * they were not read, and for an order that the rows themselves keep.
   */
  values?: { lowest: Float64Array; highest?: Float64Array | undefined } | undefined;
  /** Why a file's weights cannot be used. It is only raised when they are needed. */
  fault?: string | undefined;
  /** What the caller of `readGraph` said of them. */
  prefer?: Prefer | undefined;
}

/** What a refused weight should have been. */
export function weightRule(given: unknown): string {
  return typeof given === 'bigint'
    ? `a BigInt within ±${Number.MAX_SAFE_INTEGER}, so that it keeps its digits`
    : `a number within ±${LIMITS.weight.toExponential()}, so that no sum overflows, or an infinity to forbid the pair`;
}

/** `undefined` for anything against {@link weightRule}. */
export function toWeight(given: unknown): number | undefined {
  const isExact = typeof given === 'bigint' && Number.isSafeInteger(Number(given));
  const weight = isExact ? Number(given) : given;
  if (typeof weight !== 'number') return undefined;
  const size = Math.abs(weight);
  return size <= LIMITS.weight || size === Infinity ? weight : undefined;
}

/** `undefined` if nobody has said whether low or high is good. */
export function usualPreference(weights: Weights | undefined): Prefer | undefined {
  const byKind = {
    rank: 'low',
    choice: 'low',
    cost: 'low',
    score: 'high',
    order: undefined,
  } as const;
  return weights?.prefer ?? (weights?.kind && byKind[weights.kind]);
}

/** A repeated edge counts with the better of its weights. */
export function valuesFor({ values }: Weights, prefer?: Prefer): Float64Array | undefined {
  return (prefer === 'high' ? values?.highest : undefined) ?? values?.lowest;
}
