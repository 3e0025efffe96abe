/** Why a user did not get each better wish. The wish is fixed, all is solved again, and the two are compared. */

import { codeOf } from '../../base/errors.js';
import { counted } from '../../base/format.js';
import type { Label } from '../../graph/graph.js';
import { type Best, findBest } from '../engine/best.js';
import { checked } from '../engine/check.js';
import { contradictionIn } from '../engine/contradiction.js';
import { draftOf, type Setup } from '../engine/setup.js';
import type { Steps } from '../engine/steps.js';
import { forEachRange, marksOf, worstOf } from '../engine/sums.js';
import { exactSum, totalOf } from '../engine/totals.js';
import { signOf } from '../preference.js';
import { takesSeveral } from '../problem.js';
import { countAt } from '../quotas.js';
import { rulesText } from '../rules/contradictory-rules.js';
import { movesFrom } from '../rules/kinds/keep.js';
import { pairClause } from '../rules/names.js';
import {
  type Aim,
  ANY_ROUND,
  byUser,
  costOfPair,
  type Draft,
  keeping,
  type Move,
  NONE,
  type Outcome,
  type Pair,
} from '../rules/rule.js';
import { marksIn } from './taken.js';

export interface LostWish<User extends Label = Label, Server extends Label = Label> {
  server: Server;
  /** Its rank, cost or score. */
  weight: number | null;
  /** `'draw'` if an assignment with it is just as good. `'total'` also covers the number of pairs. */
  reason: 'draw' | 'rule' | 'total';
  /** The option of that rule. */
  rule: string | null;
  /** The reason in words. */
  text: string;
  /** The fewest changes that give the best assignment with this wish; `null` if there is none. */
  moves: Move<User, Server>[] | null;
  /** By how much the number of pairs would change, and the cost or the score. */
  pairs: number | null;
  cost?: number | null;
  score?: number | null;
  /** False if a time limit ended the search. */
  proved: boolean;
}

export interface Why<User extends Label = Label, Server extends Label = Label> {
  user: User;
  /** What it has. A pair that is no wish has no weight. */
  servers: { server: Server; weight: number | null }[];
  /** The better wishes, the best first. */
  wishes: LostWish<User, Server>[];
}

type Verdict = Pick<LostWish, 'reason' | 'rule' | 'text'>;

const BY_STAGE: Partial<Record<Aim['stage'], [rule: string, text: string]>> = {
  filled: ['fill', 'more would get what they did not list'],
  lost: ['keep', 'more would lose the place that they had'],
  moved: ['keep', 'more would move from the place that they had'],
  priority: ['priority', 'someone with a higher priority would go without'],
  shortage: ['balanceUsers', 'the shortage would be less even'],
  loads: ['balance', 'the loads would be less even'],
};

const byRule = (rule: string, text: string): Verdict => ({ reason: 'rule', rule, text });

function meritOf(
  { layout }: Best,
  aim: Aim,
  isTaken: Uint8Array,
  { users, starts }: Outcome,
): number {
  const { loads } = aim;
  if (loads)
    return users.reduce(
      (sum, user, pair) => sum + costOfPair(loads, user, pair - (starts[user] as number) + 1),
      0,
    );
  if (aim.isWorst) return worstOf(layout, aim, isTaken);
  const costs: number[] = [];
  forEachRange(layout, aim, (first, end) => {
    for (let edge = first; edge < end; edge++) if (isTaken[edge]) costs.push(aim.cost(edge));
  });
  return exactSum(costs);
}

/** The first aim in which they differ, and whether the other is worse in it. */
function firstDifference(
  other: Best,
  [now, then]: [Outcome, Outcome],
  balance: boolean,
): [Pick<Aim, 'stage' | 'title' | 'users'>, boolean] | undefined {
  const marks = [marksIn(other.layout, now), marksOf(other.layout, other.taken)];
  for (const aim of other.aims) {
    const [ours = 0, theirs = 0] = marks.map((isTaken, which) =>
      meritOf(other, aim, isTaken, which ? then : now),
    );
    const tolerance =
      aim.stage === 'objective' && !aim.isWorst ? other.resolution * now.users.length : 0;
    if (Math.abs(theirs - ours) > tolerance) return [aim, theirs > ours];
  }
  const [ours = 0, theirs = 0] = [now, then].map(({ loads }) =>
    loads.reduce((sum, load) => sum + load * load, 0),
  );
  return balance && ours !== theirs ? [{ stage: 'loads', title: '' }, theirs > ours] : undefined;
}

function verdictOn(
  { options, problem }: Setup,
  other: Best,
  outcomes: [Outcome, Outcome],
  { user, server }: Pair,
  change: number,
): Verdict {
  const [aim, isWorse] = firstDifference(other, outcomes, options.balance === true) ?? [];
  if (aim === undefined) {
    const unseeded =
      options.seed === undefined ? ', and without a seed the order of the file decides' : '';
    return { reason: 'draw', rule: null, text: `an assignment with it is just as good${unseeded}` };
  }
  if (!isWorse) return byRule('timeLimit', 'it would be better, but was not found in time');
  const [
    {
      draft: { least, rounds, mayClose, tiers = [] },
    },
    [now, then],
  ] = [other.layout, outcomes];
  const sittings = Array.from({ length: rounds }, (_, round) => server * rounds + round);
  if (mayClose && sittings.every((its) => now.loads[its] === 0 && (least[its] as number) > 1)) {
    return byRule('close', 'it is closed, and to meet its minimum would be worse for the others');
  }
  const [rule, text] = BY_STAGE[aim.stage] ?? [];
  if (rule && text) return byRule(rule, text);
  if (aim.users && tiers.indexOf(aim.users) < tiers.findIndex((tier) => tier.includes(user))) {
    return byRule('priority', 'someone with a higher priority would do worse');
  }
  const isScore = problem.weights?.name === 'score';
  const isPlainSum = (options.objective ?? 'sum') === 'sum' && aim.users === undefined;
  const ofSum = `the ${isScore ? 'score would fall' : 'cost would rise'} by ${Math.abs(change)}`;
  const ofAim = isPlainSum
    ? ofSum
    : `it would go against ${aim.title}${aim.users ? ' within a priority' : ''}`;
  const fewer = `there would be ${counted(now.users.length - then.users.length, 'pair')} fewer`;
  return { reason: 'total', rule: null, text: aim.stage === 'pairs' ? fewer : ofAim };
}

function* askFor(
  setup: Setup,
  now: Outcome,
  wish: Pair,
): Steps<Omit<LostWish, 'server' | 'weight'>> {
  const { problem, options } = setup;
  const { graph, weights } = problem;
  const pairs = Array.from(now.users, (user, pair) => ({
    user,
    server: now.servers[pair] as number,
    round: now.rounds[pair] as number,
  }));
  const pairsOf = byUser(pairs, graph.users);
  const change = (draft: Draft): void => {
    draft.fixed.add(wish);
    draft.familiar = draft.familiar.concat(now.filled.map((pair) => pairs[pair] as Pair));
  };
  const totals = (total: number | null): object =>
    weights ? { [weights.name === 'score' ? 'score' : 'cost']: total } : {};
  const draft = draftOf(setup);
  change(draft);
  const other = yield* findBest(setup, draft, {
    lastAim: (layout) => ({
      stage: 'nearness',
      title: 'the fewest moves',
      cost: keeping(layout, draft.rounds, pairs),
    }),
  });
  if (other === undefined) {
    const own = pairClause('fixed', graph, wish).text();
    const clauses = (yield* contradictionIn(setup, change)).filter(({ text }) => text() !== own);
    const verdict = byRule(
      clauses[0]?.option ?? 'quotas',
      rulesText(clauses.map(({ text }) => text())),
    );
    return { ...verdict, moves: null, pairs: null, ...totals(null), proved: true };
  }
  const then = checked(setup, draft, other.pairs);
  const total = exactSum([totalOf(draft, then), -totalOf(draft, now)]);
  const moves = movesFrom(pairsOf, then, graph, {
    hasRounds: options.rounds !== undefined,
    withNew: true,
  });
  return {
    ...verdictOn(setup, other, [now, then], wish, total),
    moves: takesSeveral(problem)
      ? moves
      : moves.filter(({ user }) => user !== graph.userLabel(wish.user)),
    pairs: then.users.length - now.users.length,
    ...totals(total),
    proved: other.unproved === undefined,
  };
}

function* inTime(asking: ReturnType<typeof askFor>): ReturnType<typeof askFor> {
  try {
    return yield* asking;
  } catch (error) {
    if (codeOf(error) !== 'out-of-time') throw error;
    return {
      ...byRule('timeLimit', 'no assignment with it was found'),
      moves: null,
      pairs: null,
      proved: false,
    };
  }
}

export function* whyFor(setup: Setup, now: Outcome, user: number): Steps<Why> {
  const {
    graph,
    weights,
    wants,
    arrays: { offsets, neighbours },
  } = setup.problem;
  const weightOf = (edge: number): number | null => weights?.values[edge] ?? null;
  const costOf = (edge: number): number =>
    edge === NONE ? Infinity : signOf(weights?.name) * (weightOf(edge) ?? 0);
  const [first, end] = [now.starts[user] as number, now.starts[user + 1] as number];
  const own = Array.from(now.wishes.subarray(first, end));
  const worst =
    own.length < countAt(wants.quotas, user)
      ? Infinity
      : own.reduce((most, edge) => Math.max(most, costOf(edge)), -Infinity);
  const listed = Array.from(
    neighbours.subarray(offsets[user], offsets[user + 1]),
    (_, place) => (offsets[user] as number) + place,
  );
  const wishes: LostWish[] = [];
  for (const edge of listed
    .filter((its) => !own.includes(its) && costOf(its) < worst)
    .sort((a, b) => costOf(a) - costOf(b))) {
    const server = neighbours[edge] as number;
    const found = yield* inTime(askFor(setup, now, { user, server, round: ANY_ROUND }));
    wishes.push({ server: graph.serverLabel(server), weight: weightOf(edge), ...found });
  }
  const servers = own.map((edge, place) => ({
    server: graph.serverLabel(now.servers[first + place] as number),
    weight: weightOf(edge),
  }));
  return { user: graph.userLabel(user), servers, wishes };
}
