/** An earlier assignment: as few as can be lose their place, and then as few as can be move. */

import { someOf } from '../../../base/format.js';
import type { Graph, Label } from '../../../graph/graph.js';
import { labelsOf, nearMisses, type Side } from '../../near-misses.js';
import type { Note } from '../../notes.js';
import { takesSeveral } from '../../problem.js';
import { moveText } from '../move-text.js';
import { forEachPair, refuseUnknown, roundOf } from '../names.js';
import type { EarlierResult } from '../options.js';
import {
  ANY_ROUND,
  byUser,
  keeping,
  type Move,
  NONE,
  type Outcome,
  ofLoads,
  type Pair,
  placeOf,
  type RuleMaker,
  wishOf,
} from '../rule.js';

/** Its server may be gone, and is then `NONE`. */
export type EarlierPair = Pair & { label?: Label | undefined };

function listOf(given: object): [pairs: object, rounds?: ArrayLike<number> | undefined] {
  if (!('pairs' in given && 'capacity' in given)) return [given];
  const { pairs, pairRounds } = given as unknown as EarlierResult;
  return [typeof pairs === 'function' ? pairs() : pairs, pairRounds];
}

/** Each pair that is gone, with one that is new, if the user has any. `withNew` adds the other new ones. */
export function movesFrom(
  earlierOf: (user: number) => EarlierPair[],
  outcome: Outcome,
  { userLabel, serverLabel, users }: Graph,
  { hasRounds, withNew }: { hasRounds: boolean; withNew: boolean },
): Move[] {
  const { starts, servers, rounds } = outcome;
  const moves: Move[] = [];
  for (let user = 0; user < users; user++) {
    const [earlier, first, end] = [
      earlierOf(user),
      starts[user] as number,
      starts[user + 1] as number,
    ];
    let staying = 0;
    for (const pair of earlier) if (placeOf(outcome, pair) !== NONE) staying++;
    if (staying === earlier.length && (!withNew || staying === end - first)) continue;
    const places = earlier.map((pair) => placeOf(outcome, pair));
    const gone = earlier.filter((_, index) => places[index] === NONE);
    const all = Array.from({ length: end - first }, (_, index) => first + index);
    const added = all.filter((place) => !places.includes(place));
    for (let turn = 0; turn < gone.length || (withNew && added.length > 0); turn++) {
      const from = gone[turn];
      const sameRound = added.findIndex((place) => rounds[place] === from?.round);
      const [to] = added.splice(Math.max(0, sameRound), 1);
      moves.push({
        user: userLabel(user),
        from: from ? (from.label ?? serverLabel(from.server)) : null,
        to: to === undefined ? null : serverLabel(servers[to] as number),
        ...(hasRounds && from && from.round !== ANY_ROUND && { fromRound: from.round + 1 }),
        ...(hasRounds && to !== undefined && { toRound: (rounds[to] as number) + 1 }),
      });
    }
  }
  return moves;
}

/** People withdraw and servers are cancelled, so that is no error. */
function notesOnGone(graph: Graph, side: Side, gone: Label[]): Note[] {
  if (gone.length === 0) return [];
  const labels = [...new Set(gone)];
  const text = `the earlier assignment has ${side}s that are gone: ${someOf(labels)}${nearMisses(labelsOf(graph, side), labels)}`;
  return [{ kind: `unknown-${side}s`, text }];
}

const MOST_MOVES = 40;

export const keep: RuleMaker = ({ problem, options, names }) => {
  if (options.keep === undefined) return undefined;
  const [{ graph }, [list, listedRounds]] = [problem, listOf(options.keep)];
  const [pairs, users, servers]: [EarlierPair[], Label[], Label[]] = [[], [], []];
  let place = 0;
  forEachPair('keep', list, (userLabel, label, given) => {
    const round = roundOf('keep', given ?? listedRounds?.[place++], options.rounds);
    if (label === null) return;
    const [user, server] = [names.user(userLabel), names.server(label)];
    if (server === NONE) servers.push(label);
    if (user === NONE) users.push(userLabel);
    else pairs.push({ user, server, round, label: server === NONE ? label : undefined });
  });
  if (pairs.length === 0) refuseUnknown('keep', graph, 'user', users);
  const had = new Uint32Array(graph.users);
  const listedOf = byUser(pairs, graph.users);
  const earlier = pairs.filter((pair) => {
    const { user, server, label } = pair;
    const isRepeat =
      had[user] !== 0 &&
      listedOf(user).find((its) => its.server === server && its.label === label) !== pair;
    if (!isRepeat) had[user] = (had[user] as number) + 1;
    return !isRepeat;
  });
  const earlierOf = earlier.length < pairs.length ? byUser(earlier, graph.users) : listedOf;
  return {
    notes: [...notesOnGone(graph, 'user', users), ...notesOnGone(graph, 'server', servers)],
    shape(draft) {
      draft.countsLoads = true;
      draft.hasRisingCosts ||= takesSeveral(problem);
      if (!options.fill) return;
      draft.familiar = pairs.filter(
        ({ user, server }) => server !== NONE && wishOf(problem, user, server) === NONE,
      );
    },
    aims(edges, draft) {
      // Each pair up to the earlier number gains 1.
      const lost = {
        offsets: new Float64Array(had).map((count) => -count - 1),
        rise: true,
        low: -1,
        high: 0,
      };
      return [
        { stage: 'lost', title: 'the fewest lost places', ...ofLoads(edges, draft, lost) },
        { stage: 'moved', title: 'the fewest moves', cost: keeping(edges, draft.rounds, earlier) },
      ];
    },
    fields: (outcome) => ({
      moved: movesFrom(earlierOf, outcome, graph, {
        hasRounds: options.rounds !== undefined,
        withNew: false,
      }),
    }),
    rows(_, { moved = [] }) {
      const [lost, others] = [true, false].map((its) =>
        moved.filter(({ to }) => (to === null) === its),
      ) as [Move[], Move[]];
      const more = moved.length - MOST_MOVES;
      return [
        ['moved', `${others.length}, and ${lost.length} lost a place`],
        ...[...lost, ...others].slice(0, MOST_MOVES).map((move) => ['', moveText(move)]),
        ...(more > 0 ? [['', `and ${more} more; --json lists all`]] : []),
      ];
    },
  };
};
