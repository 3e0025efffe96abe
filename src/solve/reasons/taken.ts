/** An outcome as edges of a layout. */

import { allocate } from '../../host/memory.js';
import type { Layout } from '../engine/layout.js';
import { MISSING, NONE, type Outcome, POOLED, placeOf } from '../rules/rule.js';

/** The layout must have an edge for each of the pairs. */
export function marksIn(
  { draft: { rounds }, users, kinds, ends, wants }: Layout,
  outcome: Outcome,
): Uint8Array {
  const [isTaken, { starts }] = [allocate(Uint8Array, kinds.length), outcome];
  for (let edge = 0; edge < kinds.length; edge++) {
    const [user, end] = [users[edge] as number, ends[edge] as number];
    const load = (starts[user + 1] as number) - (starts[user] as number);
    if (kinds[edge] === MISSING) isTaken[edge] = Number(end <= (wants[user] as number) - load);
    else if (kinds[edge] !== POOLED) {
      const pair = { user, server: Math.floor(end / rounds), round: end % rounds };
      isTaken[edge] = Number(placeOf(outcome, pair) !== NONE);
    }
  }
  return isTaken;
}
