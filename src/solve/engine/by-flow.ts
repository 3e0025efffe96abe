/**
 * A layout as a task for the core, which knows only users and servers. So some rules get their own:
 * - All fixed pairs go to one server that must be full, and their true servers have that many seats less.
 * - Each missing pair goes to a server of its own.
 * - A pool is a server that must be full. Each seat that it could give is a user, who sits in the pool
 *   unless a true user does, and then at its server.
 */

import { allocate, requireMemory } from '../../host/memory.js';
import type { AssignRequest } from '../../host/native.js';
import { type Draft, MISSING, POOLED } from '../rules/rule.js';
import { inCore } from './core.js';
import type { Layout } from './layout.js';
import { evenSeats, levelFor, type Pools } from './pools.js';
import type { Found, Task } from './solver.js';
import type { Steps } from './steps.js';
import { sumsOf } from './sums.js';

/** Whole costs up to here are exact doubles. */
export const WIDEST_SUM = 2 ** 52;
/** The core's rank for a node that plays no part in the draw. */
const UNRANKED = 2 ** 32 - 1;

const totalOf = (counts: Uint32Array): number => counts.reduce((sum, count) => sum + count, 0);

/** Otherwise any free seat serves as well as another, and only their number counts. */
export function needsSeats(draft: Draft, pools: Pools, balance: boolean): boolean {
  const { fills, familiar, least, countsMissing, problem } = draft;
  const isWhole = pools.all[0]?.sittings.length === problem.graph.servers;
  const hasOwnEdges = (): boolean => {
    for (let user = 0; user < problem.graph.users; user++)
      if (pools.of(user).length === 0) return true;
    return familiar.length > 0;
  };
  return fills && (balance || countsMissing || !isWhole || least.some(Boolean) || hasOwnEdges());
}

/** Filling the emptiest first never goes above the level that would hold everyone. */
function seatsFor(
  { draft: { least, most }, pools, wants }: Layout,
  seated: Uint32Array,
): Uint32Array {
  const [seats, all] = [new Uint32Array(most.length), totalOf(wants)];
  for (const { sittings } of pools.all) {
    const level = levelFor(all, sittings, least, most);
    for (const its of sittings) {
      const top = Math.min(most[its] as number, Math.max(least[its] as number, level));
      seats[its] = Math.max(0, top - (seated[its] as number));
    }
  }
  return seats;
}

/** Without its aims. The layout's edges keep their places. `undefined` if the fixed pairs cannot be. */
function requestFor({ layout, order, draws, algorithm }: Task): AssignRequest | undefined {
  const {
    draft: { least, most, problem },
    pools,
    kinds,
    ends,
    fixed,
    hasMissing,
    wants,
  } = layout;
  const [servers, users, edges] = [most.length, wants.length, ends.length];
  const [seated, unfixed] = [new Uint32Array(servers), wants.slice()];
  for (const [first, end] of fixed) {
    const [user, server] = [layout.users[first] as number, ends[first] as number];
    if (first === end || unfixed[user] === 0 || seated[server] === most[server]) return undefined;
    unfixed[user] = (unfixed[user] as number) - 1;
    seated[server] = (seated[server] as number) + 1;
  }
  const seats = hasMissing ? seatsFor(layout, seated) : new Uint32Array(servers);
  const [firstPool, seatCount] = [servers + 1, totalOf(seats)];
  const firstMissing = firstPool + pools.all.length;
  const columns = firstMissing + (hasMissing ? totalOf(wants) : 0);
  requireMemory('the pairs under the rules', 4 * edges + 20 * seatCount + 16 * columns);

  const [offsets, neighbours] = [
    allocate(Uint32Array, users + seatCount + 1),
    allocate(Uint32Array, edges + 2 * seatCount),
  ];
  offsets.set(layout.offsets);
  neighbours.set(ends);
  for (let edge = 0, next = firstMissing; columns > firstPool && edge < edges; edge++) {
    if (kinds[edge] === POOLED) neighbours[edge] = firstPool + (ends[edge] as number);
    else if (kinds[edge] === MISSING) neighbours[edge] = next++;
  }
  for (const [edge] of fixed) neighbours[edge] = servers;

  const [quotas, minimums] = [
    allocate(Uint32Array, columns).fill(1),
    allocate(Uint32Array, columns),
  ];
  quotas.set(most.map((count, its) => count - (seated[its] as number)));
  minimums.set(least.map((count, its) => Math.max(0, count - (seated[its] as number))));
  quotas[servers] = minimums[servers] = fixed.length;
  let row = users;
  for (const { index, sittings } of pools.all) {
    const [pool, first] = [firstPool + index, row];
    for (const server of sittings) {
      for (let seat = seats[server] as number; seat > 0; seat--) {
        const start = offsets[row] as number;
        neighbours[start] = server;
        neighbours[start + 1] = pool;
        offsets[++row] = start + 2;
      }
    }
    quotas[pool] = minimums[pool] = row - first;
  }
  const allSeated = allocate(Uint32Array, columns);
  allSeated.set(seated);
  const userQuotas = allocate(Uint32Array, row).fill(1);
  userQuotas.set(wants);
  const isOneEach = problem.wants.quotas.every((quota) => quota === 1);

  const draw = draws ? order.draw : undefined;
  const labelRanks = allocate(Uint32Array, draw ? row + columns : 0).fill(UNRANKED);
  if (draw) {
    labelRanks.set(draw.labelRanks.subarray(0, users));
    labelRanks.set(draw.labelRanks.subarray(users), row);
    for (const { index } of pools.all) labelRanks[row + firstPool + index] = servers + index;
  }
  return {
    problem: { servers: columns, offsets, neighbours, quotas },
    ...{ minimums, userQuotas: isOneEach ? Uint32Array.of(1) : userQuotas, seated: allSeated },
    ...{ areScores: false, worstFirst: false, balance: false, labelRanks, algorithm },
    ...(draw && { seed: draw.seed }),
  };
}

export function* byFlow(task: Task): Steps<Found | undefined> {
  const { layout, balance } = task;
  const { draft, pools, hasMissing, wants } = layout;
  const request = requestFor(task);
  if (request === undefined) return undefined;
  if (!hasMissing && pools.all.length > 0) {
    // The pool gets the seats that the wishes must leave, so the most pairs are the fewest filled.
    const wished = yield* inCore({ ...request, seed: undefined });
    if ('missing' in wished) return undefined;
    const pairs = Math.min(totalOf(wants), totalOf(draft.most));
    request.problem.quotas[draft.most.length + 1] = pairs - wished.edges.length;
  }
  // The core starts with the most edges, which settles these unless missing pairs are edges too.
  const aims = task.aims.filter(
    ({ stage }) => hasMissing || (stage !== 'pairs' && stage !== 'filled'),
  );
  const [sooner, later] = [aims, task.laterAims].map((its) => sumsOf(layout, its, WIDEST_SUM));
  const found = yield* inCore({ ...request, aims: sooner, balance, laterAims: later });
  if ('missing' in found) return undefined;
  const { edges, resolution } = found;
  const taken = edges.subarray(0, edges.findLastIndex((edge) => edge < layout.ends.length) + 1);
  return { taken, seats: evenSeats(layout, taken), resolution };
}
