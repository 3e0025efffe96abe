import * as v from 'valibot';
import { OBJECTIVES, type Objective } from '../base/option-values.js';
import { oneOf, schemas, whole } from '../input/options.js';

/** Which of a problem's largest assignments is wanted. */
export interface Aims {
  /**
   * `'worst'` first makes the worst pair as good as can be, and then the total. `'first'` gives the most
   * first choices, then second ones; `'last'` the fewest last choices, then last but one. Default `'sum'`.
   */
  objective?: Objective | undefined;
  /** Of the best assignments, takes one with the least sum of the servers' squared loads. */
  balance?: boolean | undefined;
  /** Draws among those that are left. The order of the edges then plays no part. */
  seed?: number | undefined;
}

export const aimOptions = {
  objective: v.optional(oneOf(OBJECTIVES)),
  balance: v.optional(schemas.flag),
  seed: v.optional(whole(0, Number.MAX_SAFE_INTEGER)),
};
