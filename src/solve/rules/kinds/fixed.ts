/** Pairs that must be. */

import { counted } from '../../../base/format.js';
import { ContradictoryRulesError } from '../contradictory-rules.js';
import { pairClause, pairsIn, pairText } from '../names.js';
import { ANY_ROUND, byUser, NONE, type Pair, placeOf, type RuleMaker, wishOf } from '../rule.js';

/** One that names its round says more than one that does not. */
function withoutRepeats(pairs: Pair[], users: number): Pair[] {
  const pairsOf = byUser(pairs, users);
  return pairs.filter((pair) => {
    const alike = pairsOf(pair.user).filter(({ server }) => server === pair.server);
    const isImplied = pair.round === ANY_ROUND && alike.some(({ round }) => round !== ANY_ROUND);
    return !isImplied && alike.find(({ round }) => round === pair.round) === pair;
  });
}

export const fixed: RuleMaker = ({ problem, options, names }) => {
  if (options.fixed === undefined) return undefined;
  const { graph, given } = problem;
  const listed = pairsIn('fixed', options.fixed, { graph, names, rounds: options.rounds });
  const pairs = withoutRepeats(listed, graph.users);
  const granted = pairs.filter(({ user, server }) => wishOf(problem, user, server) === NONE);
  if (granted[0] && given.reading?.cannot) {
    const ruledOut = `the file rules out ${pairText(graph, granted[0], 'and')}`;
    throw new ContradictoryRulesError([pairClause('fixed', graph, granted[0]).text(), ruledOut]);
  }
  return {
    shape(draft) {
      draft.fixed = new Set(pairs);
      draft.granted = granted;
    },
    clauses: () => pairs.map((pair) => pairClause('fixed', graph, pair)),
    holds: (outcome) => pairs.every((pair) => placeOf(outcome, pair) !== NONE),
    rows() {
      const unlisted = granted.length > 0 ? `, ${granted.length} not among the wishes` : '';
      return [['fixed', counted(pairs.length, 'pair') + unlisted]];
    },
  };
};
