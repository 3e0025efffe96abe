/** All rules. They shape the draft in this order, and so do the aims of one stage count. */

import { balanceUsers } from './balance-users.js';
import { close } from './close.js';
import { fill } from './fill.js';
import { fixed } from './fixed.js';
import { forbidden } from './forbidden.js';
import { groups } from './groups.js';
import { keep } from './keep.js';
import { objective } from './objective.js';
import { priority } from './priority.js';
import { rankCosts } from './rank-costs.js';
import { rounds } from './rounds.js';
import type { RuleMaker } from './rule.js';
import { slots } from './slots.js';
import { unservedCost } from './unserved-cost.js';

export const RULES: readonly RuleMaker[] = [
  rankCosts,
  objective,
  unservedCost,
  rounds,
  fixed,
  forbidden,
  groups,
  slots,
  close,
  priority,
  balanceUsers,
  fill,
  keep,
];
