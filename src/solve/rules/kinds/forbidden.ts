/** Pairs that must not be: those of the option, and those that the wishes themselves forbid. */

import { counted } from '../../../base/format.js';
import { storageOf } from '../../../graph/graph.js';
import { pairClause, pairsIn } from '../names.js';
import { ANY_ROUND, type Given, NONE, type Pair, placeOf, type RuleMaker } from '../rule.js';

/** By an infinite weight, or by a word such as "conflict". The graph has no edge for them. */
function forbiddenByWishes({ problem: { given, graph, arrays }, names }: Given): Pair[] {
  const { offsets, neighbours, vetoes } = storageOf(given);
  const pairs = Array.from(vetoes?.() ?? [], ([user, server]) => ({
    user: names.user(user),
    server: names.server(server),
    round: ANY_ROUND,
  }));
  for (let user = 0, edge = 0, kept = 0; given !== graph && user < graph.users; user++) {
    for (; edge < (offsets[user + 1] as number); edge++) {
      const server = neighbours[edge] as number;
      if (kept < (arrays.offsets[user + 1] as number) && arrays.neighbours[kept] === server) kept++;
      else pairs.push({ user, server, round: ANY_ROUND });
    }
  }
  return pairs.filter(({ user, server }) => user !== NONE && server !== NONE);
}

export const forbidden: RuleMaker = (given) => {
  const { problem, options, names } = given;
  const [{ graph, places }, { rounds }] = [problem, options];
  const listed = pairsIn(
    'forbidden',
    options.forbidden ?? [],
    { graph, names, rounds },
    places.unknown,
  );
  const pairs = options.fill || options.fixed ? listed.concat(forbiddenByWishes(given)) : listed;
  if (pairs.length === 0 && options.forbidden === undefined) return undefined;
  return {
    shape(draft) {
      draft.forbidden = new Set(pairs);
    },
    clauses: () => pairs.map((pair) => pairClause('forbidden', graph, pair)),
    holds: (outcome) => pairs.every((pair) => placeOf(outcome, pair) === NONE),
    rows: () => [['forbidden', counted(pairs.length, 'pair')]],
  };
};
