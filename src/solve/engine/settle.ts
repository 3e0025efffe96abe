/** From a problem with rules to its pairs, checked; or to the error that says why there are none. */

import { percent } from '../../base/format.js';
import { unmetMinimums } from '../minimums.js';
import { noteIf } from '../notes.js';
import { sumOfCounts } from '../quotas.js';
import { ContradictoryRulesError } from '../rules/contradictory-rules.js';
import type { RuleFields } from '../rules/rule.js';
import { findBest } from './best.js';
import { checked } from './check.js';
import { contradictionIn } from './contradiction.js';
import { type Settled, settlePlainly } from './plainly.js';
import { draftOf, isFlow, type Setup } from './setup.js';
import type { Steps } from './steps.js';
import { pairWeightsOf, totalOf } from './totals.js';

function* refuse(setup: Setup): Steps<never> {
  const [{ problem, options }, { fills, mayClose, granted }] = [setup, draftOf(setup)];
  // Where the minimums fail by themselves, the core says more: how many the servers can get.
  if (!fills && !mayClose && granted.length === 0 && options.rounds === undefined) {
    yield* settlePlainly({ ...problem, weights: undefined }, { algorithm: options.algorithm });
  }
  throw new ContradictoryRulesError((yield* contradictionIn(setup)).map(({ text }) => text()));
}

export function* settleByRules(setup: Setup): Steps<Settled> {
  const [{ problem, rules }, since, draft] = [setup, performance.now(), draftOf(setup)];
  const { graph, weights, minimums } = problem;
  if (minimums.unnamed.length > 0 && !draft.mayClose) throw unmetMinimums(graph, minimums);
  const { pairs, resolution, unproved } = (yield* findBest(setup, draft)) ?? (yield* refuse(setup));
  const solveSeconds = (performance.now() - since) / 1000;
  const outcome = checked(setup, draft, pairs);
  const fields: RuleFields = Object.assign({}, ...rules.map((rule) => rule.fields?.(outcome)));
  const gap = unproved?.gap ?? 0;
  const late = `this answer keeps all rules, but is not proved best: the search ended at ${unproved?.title}, with a gap of ${percent(gap)}`;
  return {
    ...{ users: pairs.users, servers: pairs.servers, resolution, solveSeconds },
    weights: weights && pairWeightsOf(weights.values, outcome),
    total: totalOf(draft, outcome),
    notes: [...rules.flatMap((rule) => rule.notes ?? []), ...noteIf(unproved, 'not-proved', late)],
    ruled: {
      outcome,
      certified: isFlow(draft),
      fields: { ...fields, gap },
      rows: () => rules.flatMap((rule) => rule.rows?.(outcome, fields) ?? []),
      places: sumOfCounts(draft.most),
    },
  };
}
