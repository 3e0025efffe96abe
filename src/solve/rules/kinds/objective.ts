/** What makes an assignment good: its total, its worst pair, or its numbers of first or last choices. */

import { invalidOption } from '../../../base/errors.js';
import { LIMITS } from '../../../base/limits.js';
import { signOf } from '../../preference.js';
import { countAt } from '../../quotas.js';
import { type Aim, type Draft, type Edges, GRANTED, type RuleMaker, WISH } from '../rule.js';

/** What each edge adds to the cost, or takes from the score. */
export function costOf({ kinds, weights }: Edges, draft: Draft): Aim['cost'] {
  const [{ rankCosts, missingCost = 0 }, sign] = [draft, signOf(draft.problem.weights?.name)];
  return (edge) => {
    if (kinds[edge] !== WISH) return kinds[edge] === GRANTED ? 0 : missingCost;
    const weight = weights[edge] as number;
    return rankCosts ? (rankCosts[weight - 1] as number) : sign * weight;
  };
}

/** Each edge's place on the scale from good to bad, or −∞. A missing pair with a cost has one too. */
function levelOf({ kinds, weights }: Edges, draft: Draft): [Aim['cost'], ofMissing: number] {
  const [{ rankCosts, missingCost }, sign] = [draft, signOf(draft.problem.weights?.name)];
  const ofMissing =
    missingCost === undefined
      ? -Infinity
      : rankCosts
        ? rankCosts.filter((cost) => cost <= missingCost).length + 0.5
        : missingCost + Math.max(Math.abs(missingCost) * Number.EPSILON, Number.MIN_VALUE);
  const level = (edge: number): number => {
    if (kinds[edge] === WISH) return sign * (weights[edge] as number);
    return kinds[edge] === GRANTED ? -Infinity : ofMissing;
  };
  return [level, ofMissing];
}

function weightsIn(values: Float64Array, objective: string): number[] {
  const weights = new Set<number>();
  for (let edge = 0; edge < values.length && weights.size <= LIMITS.levels; edge++) {
    weights.add(values[edge] as number);
  }
  if (weights.size <= LIMITS.levels) return [...weights];
  const problem = `${objective} counts the pairs of each rank, and there are more than ${LIMITS.levels} different weights`;
  throw invalidOption('objective', problem);
}

export const objective: RuleMaker = ({ problem, options: { objective = 'sum' } }) => {
  const { weights, wants } = problem;
  if (weights === undefined) return undefined;
  const isCounted = objective === 'first' || objective === 'last';
  const distinct = isCounted ? weightsIn(weights.values, objective) : [];
  const titles = {
    sum: weights.name === 'score' ? 'the highest score' : 'the least cost',
    worst: 'the best worst pair',
    first: 'the most first choices',
    last: 'the fewest last choices',
  };
  const title = titles[objective];

  function aimsFor(edges: Edges, draft: Draft): (users: Uint32Array | undefined) => Aim[] {
    const [[level, ofMissing], stage] = [levelOf(edges, draft), 'objective' as const];
    const total = { stage, title: titles.sum, cost: costOf(edges, draft) };
    const sign = objective === 'first' ? -1 : 1;
    const levels = [
      ...distinct.map((weight) => signOf(draft.problem.weights?.name) * weight),
      ofMissing,
    ]
      .filter(Number.isFinite)
      .sort((a, b) => sign * (b - a));
    // The number at the level that comes last follows from the others.
    const counts = levels
      .slice(0, -1)
      .map((its) => (edge: number) => (level(edge) === its ? sign : 0));
    return (users) => {
      // For one pair, all objectives but the total agree on one order.
      const isOnePair = users?.length === 1 && countAt(wants.quotas, users[0] as number) === 1;
      const inOrder = (edge: number): number => -sign * levels.indexOf(level(edge));
      if (isCounted && isOnePair) return [{ stage, title, cost: inOrder, users }];
      if (isCounted) return counts.map((cost) => ({ stage, title, cost, users }));
      const isByTotal = isOnePair && !draft.rankCosts && draft.missingCost === undefined;
      if (objective === 'sum' || isByTotal) return [{ ...total, users }];
      // A user with too few wishes lacks a pair that has no edge.
      const isShort = (user: number): boolean =>
        (edges.wants[user] as number) < countAt(wants.quotas, user);
      const floor = [...(users ?? edges.wants.keys())].some(isShort) ? ofMissing : -Infinity;
      const worst = (edge: number): number => Math.max(floor, level(edge));
      return [
        { stage, title, cost: worst, users, isWorst: true },
        { ...total, users },
      ];
    };
  }
  return {
    aims(edges, draft) {
      const aims = (draft.tiers ?? [undefined]).flatMap(aimsFor(edges, draft));
      if (aims.filter(({ isWorst }) => isWorst).length <= LIMITS.worstPairs) return aims;
      const problem = `worst takes several solves for each priority, and so allows at most ${LIMITS.worstPairs}; last has no such limit`;
      throw invalidOption('objective', problem);
    },
    rows: () => (isCounted ? [['objective', `${title}, and so on`]] : []),
  };
};
