/** The best pairs for a draft. */

import { allocate } from '../../host/memory.js';
import { type Aim, type Draft, MISSING, type Pairs, POOLED } from '../rules/rule.js';
import { byFlow, needsSeats } from './by-flow.js';
import { byProgramme } from './by-programme.js';
import { handOut } from './hand-out.js';
import { type Layout, layOut } from './layout.js';
import { poolsOf } from './pools.js';
import { aimsOf, isFlow, type Setup } from './setup.js';
import { type Found, gapOf, type Solver, type Task } from './solver.js';
import type { Steps } from './steps.js';
import { above, forEachRange, marksOf, worstOf } from './sums.js';

export interface Best extends Found {
  layout: Layout;
  aims: Aim[];
  pairs: Pairs;
}

export interface Wanted {
  /** Any assignment will do. */
  isAimless?: boolean;
  /** Breaks the last ties before the draw. */
  lastAim?(layout: Layout): Aim;
}

/** A solve that starts late still gets this share of the time limit. */
const LEAST_SHARE = 0.1;

function levelsOf(layout: Layout, aim: Aim): Float64Array {
  const levels = new Set([-Infinity]);
  forEachRange(layout, aim, (first, end) => {
    for (let edge = first; edge < end; edge++) levels.add(aim.cost(edge));
  });
  return Float64Array.from(levels).sort();
}

/** The solvers take sums only. So a worst pair is found by bisection, and then no edge may lie above it. */
function* meet(solver: Solver, task: Task): Steps<Found | undefined> {
  const [{ layout }, settled] = [task, [] as Aim[]];
  let start: Found | undefined;
  for (const aim of task.aims) {
    const levels = aim.isWorst ? levelsOf(layout, aim) : new Float64Array();
    let [low, high] = [0, levels.length - 1];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      const aims = [...settled, above(aim, levels[middle] as number)];
      start = yield* solver({ ...task, aims, balance: false, laterAims: [], draws: false, start });
      if (start === undefined) return undefined;
      if (start.unproved) {
        const { title } = start.unproved;
        return title === aim.title
          ? { ...start, unproved: { title, gap: gapOf(high, low) } }
          : start;
      }
      const worst = levels.indexOf(worstOf(layout, aim, marksOf(layout, start.taken)));
      [low, high] = [worst > middle ? middle + 1 : low, Math.min(high, worst)];
    }
    settled.push(aim.isWorst ? above(aim, levels[high] as number) : aim);
  }
  return yield* solver({ ...task, aims: settled, start });
}

function pairsOf(
  { draft: { rounds: count }, users: owners, kinds, ends }: Layout,
  taken: Uint32Array,
  handedOut: Map<number, number>,
): Pairs {
  const [users, servers, rounds] = [0, 1, 2].map(() => allocate(Uint32Array, taken.length)) as [
    Uint32Array,
    Uint32Array,
    Uint32Array,
  ];
  let length = 0;
  for (let place = 0; place < taken.length; place++) {
    const edge = taken[place] as number;
    if (kinds[edge] === MISSING) continue;
    const [user, sitting] = [
      owners[edge] as number,
      (kinds[edge] === POOLED ? handedOut.get(edge) : ends[edge]) as number,
    ];
    let at = length++;
    for (
      ;
      count > 1 && users[at - 1] === user && (rounds[at - 1] as number) > sitting % count;
      at--
    ) {
      for (const list of [users, servers, rounds]) list.copyWithin(at, at - 1, at);
    }
    users[at] = user;
    servers[at] = sitting / count;
    rounds[at] = sitting % count;
  }
  const cut = (list: Uint32Array): Uint32Array =>
    length < list.length ? list.slice(0, length) : list;
  return { users: cut(users), servers: cut(servers), rounds: cut(rounds) };
}

/** `undefined` if there is no assignment. */
export function* findBest(
  setup: Setup,
  draft: Draft,
  { isAimless = false, lastAim }: Wanted = {},
): Steps<Best | undefined> {
  const {
    order,
    options: { algorithm, timeLimit = Infinity },
    problem: { graph },
  } = setup;
  const balance = !isAimless && setup.options.balance === true;
  const since = performance.now();
  const seconds = (): number =>
    Math.max(timeLimit - (performance.now() - since) / 1000, LEAST_SHARE * timeLimit);
  const unpooled = { users: new Set<number>(), servers: new Set<number>() };
  for (let turn = 0; ; turn++) {
    const pools = poolsOf(draft, order, unpooled);
    const layout = layOut(
      draft,
      pools,
      isFlow(draft) ? needsSeats(draft, pools, balance) : draft.hasRisingCosts,
    );
    const all = aimsOf(setup, layout, draft);
    // With no aim at all, a pool would be drawn on for nothing.
    const aims = isAimless ? all.filter(({ stage }) => stage === 'filled' && isFlow(draft)) : all;
    const laterAims = lastAim ? [lastAim(layout)] : [];
    const task = { layout, aims, balance, laterAims, draws: !isAimless, order, algorithm, seconds };
    const found = yield* meet(isFlow(draft) ? byFlow : byProgramme, task);
    if (found === undefined) return undefined;
    const seats = handOut(layout, found.taken, found.seats, order);
    if (seats instanceof Map)
      return { ...found, layout, aims, pairs: pairsOf(layout, found.taken, seats) };
    // The side that needs fewer edges; but other users may just take the misfits' turn, time and again.
    const side =
      4 ** turn * seats.users.size * graph.servers <= seats.servers.size * graph.users
        ? 'users'
        : 'servers';
    for (const node of seats[side]) unpooled[side].add(node);
  }
}
