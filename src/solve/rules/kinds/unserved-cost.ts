/** A cost for each pair that a user lacks. The total then decides, and not the number of pairs. */

import { invalidOption } from '../../../base/errors.js';
import { counted } from '../../../base/format.js';
import type { Problem } from '../../problem.js';
import type { Outcome, RuleMaker } from '../rule.js';

/** A filled pair adds nothing to the total, so the wish that it stands in for is still missing. */
export function missingIn({ wants }: Problem, { users, filled }: Outcome): number {
  return wants.total - users.length + filled.length;
}

export const unservedCost: RuleMaker = ({ problem, options: { unservedCost, fill } }) => {
  if (unservedCost === undefined) return undefined;
  if (problem.weights === undefined) {
    const advice = "give `prefer: 'low'` for ranks or costs, or `prefer: 'high'` for scores";
    throw invalidOption('unservedCost', `needs weights to compare it with; ${advice}`);
  }
  return {
    shape(draft) {
      draft.missingCost = unservedCost;
    },
    rows(outcome) {
      const count = counted(missingIn(problem, outcome), 'pair');
      return [
        ['missing', `${count}${fill ? ', with the filled ones' : ''}, at ${unservedCost} each`],
      ];
    },
  };
};
