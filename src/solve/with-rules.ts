/** An assignment under rules, or with its reasons. A plain one loads none of this. */

import type { Label } from '../graph/graph.js';
import type { Reasons } from './assignment.js';
import { outcomeOf } from './engine/check.js';
import { type Settled, settlePlainly } from './engine/plainly.js';
import { settleByRules } from './engine/settle.js';
import { draftOf, type Options, setUp } from './engine/setup.js';
import type { Steps } from './engine/steps.js';
import type { Problem } from './problem.js';
import { amongBest } from './reasons/among-best.js';
import { whyFor } from './reasons/why.js';
import { refuseUnknown } from './rules/names.js';
import { hasRules } from './rules/options.js';
import { NONE } from './rules/rule.js';

export function* settleWithRules(problem: Problem, options: Options): Steps<[Settled, Reasons]> {
  const { why, explain } = options;
  const setup = setUp(problem, options);
  const asked = why === undefined ? undefined : setup.names.user(why);
  if (asked === NONE) refuseUnknown('why', problem.graph, 'user', [why as Label]);
  const settled = yield* hasRules(options) ? settleByRules(setup) : settlePlainly(problem, options);
  const { users, servers, ruled } = settled;
  const outcome =
    ruled?.outcome ??
    outcomeOf(draftOf(setup), { users, servers, rounds: new Uint32Array(users.length) });
  const reasons: Reasons = {};
  if (explain) {
    const { notes, ...explained } = amongBest(setup, outcome, !ruled?.fields.gap);
    Object.assign(reasons, explained);
    settled.notes.push(...notes);
  }
  if (asked !== undefined) reasons.why = yield* whyFor(setup, outcome, asked);
  return [settled, reasons];
}
