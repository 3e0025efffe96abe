/** All rules. They shape the draft in this order, and so do the aims of one stage count. */

import { balanceUsers } from './kinds/balance-users.js';
import { close } from './kinds/close.js';
import { fill } from './kinds/fill.js';
import { fixed } from './kinds/fixed.js';
import { forbidden } from './kinds/forbidden.js';
import { groups } from './kinds/groups.js';
import { keep } from './kinds/keep.js';
import { objective } from './kinds/objective.js';
import { priority } from './kinds/priority.js';
import { rankCosts } from './kinds/rank-costs.js';
import { rounds } from './kinds/rounds.js';
import { slots } from './kinds/slots.js';
import { unservedCost } from './kinds/unserved-cost.js';
import type { RuleMaker } from './rule.js';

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
