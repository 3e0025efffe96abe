/** A shortage that is shared evenly: the least sum of the squares of what the users lack. */

import { rangeText } from '../../../base/format.js';
import { noteIf } from '../../notes.js';
import { takesSeveral } from '../../problem.js';
import { countAt } from '../../quotas.js';
import { ofLoads, type RuleMaker } from '../rule.js';

export const balanceUsers: RuleMaker = ({ problem, options }) => {
  if (!options.balanceUsers) return undefined;
  const { quotas } = problem.wants;
  if (!takesSeveral(problem)) {
    const unused = '`balanceUsers` plays no part, since each user takes one server';
    return { notes: noteIf(true, 'unused-rule', unused) };
  }
  return {
    shape(draft) {
      draft.countsLoads = draft.hasRisingCosts = true;
    },
    aims(edges, draft) {
      // The number of pairs is settled, so the j-th missing one may cost j in place of 2j − 1.
      const offsets = Float64Array.from(edges.wants).map((_, user) => -countAt(quotas, user) - 1);
      const low = -quotas.reduce((most, quota) => Math.max(most, quota), 0);
      const loads = ofLoads(edges, draft, { offsets, rise: true, low, high: -1 });
      return [{ stage: 'shortage', title: 'an even shortage', ...loads }];
    },
    rows({ starts }) {
      const lacks = starts
        .subarray(1)
        .map((end, user) => countAt(quotas, user) - end + (starts[user] as number));
      return [['shortage', `each lacks ${rangeText(lacks)}`]];
    },
  };
};
