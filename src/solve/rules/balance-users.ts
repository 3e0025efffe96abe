/** A shortage that is shared evenly: the least sum of the squares of what the users lack. */

import { noteIf } from '../notes.js';
import { takesSeveral } from '../problem.js';
import { countAt } from '../quotas.js';
import { MISSING, type RuleMaker } from './rule.js';

export const balanceUsers: RuleMaker = ({ problem, options }) => {
  if (!options.balanceUsers) return undefined;
  const { quotas } = problem.wants;
  if (!takesSeveral(problem)) {
    const unused = '`balanceUsers` plays no part, since each user takes one server';
    return { notes: noteIf(true, 'unused-rule', unused) };
  }
  return {
    shape(draft) {
      draft.countsMissing = true;
    },
    aims({ users, kinds, ends, wants }) {
      // The number of missing pairs is settled, so the j-th may cost j in place of 2j − 1.
      const cost = (edge: number): number => {
        if (kinds[edge] !== MISSING) return 0;
        const user = users[edge] as number;
        return countAt(quotas, user) - (wants[user] as number) + (ends[edge] as number);
      };
      return [{ stage: 'shortage', title: 'an even shortage', cost }];
    },
    rows({ starts }) {
      const lacks = starts
        .subarray(1)
        .map((end, user) => countAt(quotas, user) - end + (starts[user] as number));
      const most = lacks.reduce((high, lack) => Math.max(high, lack), 0);
      const least = lacks.reduce((low, lack) => Math.min(low, lack), most);
      return [['shortage', `each lacks ${least === most ? most : `${least} to ${most}`}`]];
    },
  };
};
