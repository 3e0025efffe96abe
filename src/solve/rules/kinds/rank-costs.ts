/** A cost of its own for each rank. */

import { invalidOption } from '../../../base/errors.js';
import { counted, shownLabel } from '../../../base/format.js';
import { noteIf } from '../../notes.js';
import type { RuleMaker } from '../rule.js';

export const rankCosts: RuleMaker = ({ problem, options: { rankCosts } }) => {
  if (rankCosts === undefined) return undefined;
  const { graph, weights, arrays } = problem;
  if (weights === undefined || weights.name === 'score') {
    throw invalidOption('rankCosts', "needs ranks, and so `prefer: 'low'`");
  }
  const { values } = weights;
  let [odd, highest] = [-1, 0];
  for (let edge = 0; edge < values.length; edge++) {
    const rank = values[edge] as number;
    if (rank > highest) highest = rank;
    if (rank < 1 || !Number.isInteger(rank)) odd = edge;
  }
  if (odd >= 0) {
    const user = graph.userLabel(arrays.offsets.findIndex((start) => start > odd) - 1);
    const found = `${shownLabel(user)} gives ${shownLabel(graph.serverLabel(arrays.neighbours[odd] as number))} ${values[odd]}`;
    throw invalidOption('rankCosts', `needs ranks that count from 1, but ${found}`);
  }
  if (highest > rankCosts.length) {
    const problem = `has ${counted(rankCosts.length, 'cost')}, but the ranks go up to ${highest}; give one for each`;
    throw invalidOption('rankCosts', problem);
  }
  const falls = rankCosts.some((cost, place) => cost < (rankCosts[place - 1] ?? cost));
  return {
    notes: noteIf(
      falls,
      'weights',
      'a later choice costs less than an earlier one, and so is preferred; these are costs, and not points',
    ),
    shape(draft) {
      draft.rankCosts = rankCosts;
    },
    rows: () => [['rank costs', rankCosts.join(', ')]],
  };
};
