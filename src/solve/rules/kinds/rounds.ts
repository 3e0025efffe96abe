/** Several rounds: a user gets a server in each, and none twice. */

import { invalidOption, ZMatchError } from '../../../base/errors.js';
import { counted } from '../../../base/format.js';
import { minimumsIn } from '../../minimums.js';
import { countsForEach, fillCounts } from '../../quotas.js';
import { leftOutOf } from '../left-out.js';
import { refuseUnknown } from '../names.js';
import type { RuleMaker } from '../rule.js';

export const rounds: RuleMaker = ({ problem, options: { rounds, roundQuotas }, nouns }) => {
  if (rounds === undefined) {
    if (roundQuotas) throw invalidOption('roundQuotas', 'needs `rounds`');
    return undefined;
  }
  if (roundQuotas && roundQuotas.length !== rounds) {
    throw invalidOption(
      'roundQuotas',
      `has ${counted(roundQuotas.length, 'round')}, and not ${rounds}`,
    );
  }
  const { graph, places, minimums, wants } = problem;
  const ownRounds = leftOutOf(problem.given).find((heading) =>
    /^(round|runde|ronda|tour)$/i.test(heading),
  );
  if (ownRounds !== undefined) {
    const advice =
      'give it to `per` in place of `rounds` to solve each round by itself, or else to `ignore`';
    throw new ZMatchError(
      'bad-data',
      `wishes hold for all rounds, but they have a column ${ownRounds}; ${advice}`,
    );
  }
  if (wants.quotas.some((quota) => quota > rounds)) {
    const problem = `gives a user one server in each round, so \`perUser\` and \`userQuotas\` must be at most ${rounds}`;
    throw invalidOption('rounds', problem);
  }
  const sittings = { length: graph.servers * rounds };
  const idle = new Set(places.unknown.map(String));
  const bySitting = (
    usual: Uint32Array,
    ownOf: (round: number) => object | undefined,
  ): Uint32Array => {
    const all = new Uint32Array(sittings.length);
    for (let round = 0; round < rounds; round++) {
      const counts = countsForEach(usual, graph.servers);
      const unknown = [...fillCounts(counts, ownOf(round) ?? [], 'roundQuotas', graph).keys()];
      refuseUnknown(
        'roundQuotas',
        graph,
        'server',
        unknown.filter((label) => !idle.has(String(label))),
      );
      for (const [server, count] of counts.entries()) all[server * rounds + round] = count;
    }
    return all;
  };
  const most = bySitting(places.quotas, (round) => roundQuotas?.[round]);
  // A server that is not offered in a round needs nobody there.
  const least = bySitting(minimums.counts, (round) => minimumsIn(roundQuotas?.[round])).map(
    (count, sitting) => (roundQuotas && most[sitting] === 0 ? 0 : count),
  );
  const inOneRound = {
    of: Int32Array.from(sittings, (_, sitting) => sitting % rounds),
    isCoarse: true,
  };
  const ofOneServer = {
    of: Int32Array.from(sittings, (_, sitting) => sitting / rounds),
    isCoarse: false,
  };
  return {
    shape(draft) {
      Object.assign(draft, { rounds, least: least.slice(), most: most.slice() });
      draft.clashes.add(inOneRound).add(ofOneServer);
    },
    holds: ({ users, rounds }) =>
      users.every(
        (user, pair) =>
          user !== users[pair - 1] || (rounds[pair] as number) > (rounds[pair - 1] as number),
      ),
    rows({ starts }) {
      const busy = starts.filter((end, user) => end - (starts[user - 1] ?? end) === rounds).length;
      return [
        [
          'rounds',
          `${rounds}; ${busy} of ${graph.users} ${nouns().user.many} have a place in each`,
        ],
      ];
    },
  };
};
