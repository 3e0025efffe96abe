/** Servers that a user did not list. `engine/pools.ts` does without an edge for each such pair. */

import { ZMatchError } from '../../../base/errors.js';
import { shownLabel, someOf } from '../../../base/format.js';
import { hasTopic } from '../../../host/words.js';
import { noteIf } from '../../notes.js';
import { leftOutOf } from '../left-out.js';
import { periodOf } from '../names.js';
import { FILLED, POOLED, type RuleMaker } from '../rule.js';

export const fill: RuleMaker = ({ problem, options }) => {
  if (!options.fill) return { holds: ({ filled }) => filled.length === 0 };
  const { graph, given } = problem;
  const { userLabel, serverLabel } = graph;
  const isRuledOut = given.reading?.cannot === true;
  const unused = '`fill` plays no part, since the file rules out every pair that it does not allow';
  const ban = leftOutOf(given).find((heading) => hasTopic(heading, 'negation'));
  const doubt = `the column ${shownLabel(ban ?? '')} plays no part, and could name servers that must not be filled`;
  if (ban !== undefined && options.forbidden === undefined) {
    throw new ZMatchError(
      'bad-data',
      `${doubt}; give it to \`forbidden\` if it does, or else to \`ignore\``,
    );
  }
  return {
    notes: [...noteIf(isRuledOut, 'unused-rule', unused), ...noteIf(ban, 'reading', doubt)],
    shape(draft) {
      draft.fills = !isRuledOut;
    },
    aims({ kinds }, { tiers = [] }) {
      const cost = (edge: number): number =>
        Number(kinds[edge] === FILLED || kinds[edge] === POOLED);
      // Or the first priority would be filled first, since such a pair costs nothing.
      const title = 'the fewest filled for each priority';
      const ofTiers = tiers
        .slice(0, -1)
        .map((users) => ({ stage: 'priority' as const, title, cost, users }));
      return [{ stage: 'filled', title: 'the fewest filled', cost }, ...ofTiers];
    },
    holds: ({ users, servers, filled }) =>
      filled.every((pair) => {
        const period = periodOf(graph, userLabel(users[pair] as number));
        return !isRuledOut && period === periodOf(graph, serverLabel(servers[pair] as number));
      }),
    fields: ({ users, servers, rounds, filled }) => ({
      filled: filled.map((pair) => ({
        user: userLabel(users[pair] as number),
        server: serverLabel(servers[pair] as number),
        ...(options.rounds && { round: (rounds[pair] as number) + 1 }),
      })),
    }),
    rows(_, { filled = [] }) {
      const who = someOf(filled.map(({ user, server }) => `${user} → ${server}`));
      return [['filled', `${filled.length}${who && `: ${who}`}`]];
    },
  };
};
