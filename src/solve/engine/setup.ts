/** From the options to the rules, and from the rules to a draft and its aims. */

import type { Algorithm } from '../../base/option-values.js';
import type { Aims } from '../aims.js';
import { type Nouns, nounsOf } from '../nouns.js';
import type { Problem } from '../problem.js';
import { countsForEach } from '../quotas.js';
import { RULES } from '../rules/list.js';
import { namesIn } from '../rules/names.js';
import type { Rules } from '../rules/options.js';
import {
  type Aim,
  type Draft,
  type Edges,
  type Given,
  MISSING,
  type Rule,
  STAGES,
} from '../rules/rule.js';
import { type Order, orderOf } from './order.js';

export type Options = Rules & Aims & { algorithm: Algorithm; explain?: boolean | undefined };

export interface Setup extends Given {
  options: Options;
  rules: Rule[];
  order: Order;
}

export function setUp(problem: Problem, options: Options): Setup {
  let nouns: Nouns | undefined;
  const nounsOnce = (): Nouns => {
    nouns ??= nounsOf(problem);
    return nouns;
  };
  const given = { problem, options, names: namesIn(problem.graph), nouns: nounsOnce };
  const rules = RULES.flatMap((make) => make(given) ?? []);
  return { ...given, rules, order: orderOf(problem.graph, options.seed) };
}

/** A new one at each call. */
export function draftOf({ problem, rules }: Setup): Draft {
  const draft: Draft = {
    ...{
      problem,
      rounds: 1,
      least: countsForEach(problem.minimums.counts, problem.graph.servers),
      most: countsForEach(problem.places.quotas, problem.graph.servers),
    },
    ...{ mayClose: false, fills: false, countsLoads: false, hasRisingCosts: false },
    ...{ fixed: new Set(), forbidden: new Set(), granted: [], familiar: [], clashes: new Set() },
  };
  for (const rule of rules) rule.shape?.(draft);
  return draft;
}

/** Whether the core can solve it. */
export function isFlow({ mayClose, groups, clashes }: Draft): boolean {
  return !mayClose && groups === undefined && clashes.size === 0;
}

/** With a cost for a missing pair, the total decides before any aim that counts pairs. */
const FIRST_BY_TOTAL: readonly Aim['stage'][] = ['lost', 'moved', 'objective'];

export function mostPairs({ kinds }: Edges): Aim {
  return {
    stage: 'pairs',
    title: 'the most pairs',
    cost: (edge) => (kinds[edge] === MISSING ? 0 : -1),
  };
}

/** All but the even loads, in their order. */
export function aimsOf({ rules }: Setup, edges: Edges, draft: Draft): Aim[] {
  const stages = [...(draft.missingCost === undefined ? [] : FIRST_BY_TOTAL), ...STAGES];
  const aims = [mostPairs(edges), ...rules.flatMap((rule) => rule.aims?.(edges, draft) ?? [])];
  return aims.sort((a, b) => stages.indexOf(a.stage) - stages.indexOf(b.stage));
}
