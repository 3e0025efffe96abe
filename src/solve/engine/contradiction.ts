/** A few clauses that cannot hold together. */

import { codeOf } from '../../base/errors.js';
import { counted, shownLabel } from '../../base/format.js';
import { groupBy } from '../../base/group-by.js';
import { countOf } from '../nouns.js';
import { countAt } from '../quotas.js';
import { pairClause } from '../rules/names.js';
import { ANY_ROUND, byUser, type Clause, type Draft } from '../rules/rule.js';
import { findBest } from './best.js';
import { draftOf, type Setup } from './setup.js';
import type { Steps } from './steps.js';

/** After this time, the clauses that are still in question all stay. */
const MOST_SECONDS = 5;

function boundClause(
  { problem: { graph }, nouns }: Setup,
  draft: Draft,
  sitting: number,
  bound: 'least' | 'most',
): Clause {
  const count = draft[bound][sitting] as number;
  const text = (): string => {
    const server = shownLabel(graph.serverLabel(Math.floor(sitting / draft.rounds)));
    const round = draft.rounds > 1 ? ` in round ${(sitting % draft.rounds) + 1}` : '';
    if (bound === 'most') return `${server} has ${counted(count, 'place')}${round}`;
    return `${server} needs at least ${countOf(count, nouns().user)}${round}${draft.mayClose ? ', or none' : ''}`;
  };
  return {
    option: bound === 'most' ? 'quotas' : 'minimums',
    text,
    lift(its) {
      its[bound][sitting] =
        bound === 'most' ? Math.max(graph.users, draft.least[sitting] as number) : 0;
    },
  };
}

/** What shows without a solve: a pair that is fixed and forbidden, or more fixed pairs than a quota. */
function plainClash(setup: Setup, draft: Draft): Clause[] | undefined {
  const [
    {
      problem: { graph, wants },
      nouns,
    },
    { rounds, most, least, mayClose },
  ] = [setup, draft];
  const above = mayClose
    ? -1
    : least.findIndex((count, sitting) => count > (most[sitting] as number));
  if (above >= 0)
    return (['least', 'most'] as const).map((bound) => boundClause(setup, draft, above, bound));
  if (draft.fixed.size === 0) return undefined;
  const [fixedOf, forbiddenOf] = [
    byUser(draft.fixed, graph.users),
    byUser(draft.forbidden, graph.users),
  ];
  for (const pair of draft.fixed) {
    const { user, server, round } = pair;
    const ban = forbiddenOf(user).find(
      (its) => its.server === server && [ANY_ROUND, round].includes(its.round),
    );
    if (ban) return [pairClause('fixed', graph, pair), pairClause('forbidden', graph, ban)];
    const want = countAt(wants.quotas, user);
    if (fixedOf(user).length <= want) continue;
    const text = (): string =>
      `${shownLabel(graph.userLabel(user))} takes at most ${countOf(want, nouns().server)}`;
    const clauses = fixedOf(user)
      .slice(0, want + 1)
      .map((its) => pairClause('fixed', graph, its));
    return [...clauses, { option: 'userQuotas', text, lift: () => undefined }];
  }
  for (const pairs of groupBy([...draft.fixed], (pair) => pair.server)) {
    const server = pairs[0]?.server as number;
    const sittings = Array.from({ length: rounds }, (_, round) => server * rounds + round);
    const places = sittings.reduce((sum, its) => sum + (most[its] as number), 0);
    if (new Set(pairs.map(({ user }) => user)).size <= places) continue;
    const clauses = pairs.slice(0, places + 1).map((its) => pairClause('fixed', graph, its));
    return [...clauses, ...sittings.map((its) => boundClause(setup, draft, its, 'most'))];
  }
  return undefined;
}

/**
 * For a draft without a solution. Given the time, none of the clauses can be spared, by Junker's QuickXplain.
 * `change` is what the caller did to the draft, and is never in question.
 */
export function* contradictionIn(setup: Setup, change?: (draft: Draft) => void): Steps<Clause[]> {
  const fresh = (): Draft => {
    const draft = draftOf(setup);
    change?.(draft);
    return draft;
  };
  const whole = fresh();
  const plain = plainClash(setup, whole);
  if (plain) return plain;
  const sittings = [...whole.most.keys()];
  const all = [
    ...setup.rules.flatMap((rule) => rule.clauses?.() ?? []),
    ...sittings
      .filter((its) => whole.least[its])
      .map((its) => boundClause(setup, whole, its, 'least')),
    ...sittings.map((its) => boundClause(setup, whole, its, 'most')),
  ];
  const deadline = performance.now() + 1000 * MOST_SECONDS;
  const secondsLeft = (): number => (deadline - performance.now()) / 1000;
  function* contradict(clauses: Clause[]): Steps<boolean> {
    if (secondsLeft() <= 0) return false;
    const [draft, held] = [fresh(), new Set(clauses)];
    for (const clause of all) if (!held.has(clause)) clause.lift(draft);
    const hurried = {
      ...setup,
      options: { ...setup.options, timeLimit: Math.max(0, secondsLeft()) },
    };
    try {
      return (yield* findBest(hurried, draft, { isAimless: true })) === undefined;
    } catch (error) {
      if (codeOf(error) === 'out-of-time') return false;
      throw error;
    }
  }
  /** The part of `open` that contradicts `held`. */
  function* needed(held: Clause[], isNew: boolean, open: Clause[]): Steps<Clause[]> {
    if (isNew && (yield* contradict(held))) return [];
    if (open.length <= 1 || secondsLeft() <= 0) return open;
    const [first, second] = [open.slice(0, open.length >> 1), open.slice(open.length >> 1)];
    const ofSecond = yield* needed(held.concat(first), true, second);
    const ofFirst = yield* needed(held.concat(ofSecond), ofSecond.length > 0, first);
    return ofFirst.concat(ofSecond);
  }
  // Whole rules go first, which leaves few clauses if the time runs out.
  let open = all;
  for (const option of new Set(all.map((its) => its.option).reverse())) {
    const others = open.filter((its) => its.option !== option);
    if (yield* contradict(others)) open = others;
  }
  return yield* needed([], false, open);
}
