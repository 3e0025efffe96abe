/**
 * A layout as a task for the core, which knows only users and servers. So some rules get their own:
 * - All fixed pairs go to one server that must be full, and their true servers have that many seats less.
 * - All missing pairs go to one server with room for all.
 * - A pool is a server that must be full. Each seat that it could give is a user, who sits in the pool
 *   unless a true user does, and then at its server.
 */

import { LIMITS } from '../../base/limits.js';
import { allocate, requireMemory } from '../../host/memory.js';
import type { AssignRequest } from '../../host/native.js';
import { sumOfCounts } from '../quotas.js';
import { type Aim, type Draft, MISSING, POOLED } from '../rules/rule.js';
import { inCore } from './core.js';
import { evenSeats, levelFor } from './hand-out.js';
import type { Layout } from './layout.js';
import type { Pools } from './pools.js';
import type { Found, Task } from './solver.js';
import type { Steps } from './steps.js';
import { sumsOf } from './sums.js';

/** Whole costs up to here are exact doubles. */
export const WIDEST_SUM = 2 ** 52;
/** The core's rank for a node that plays no part in the draw. */
const UNRANKED = 2 ** 32 - 1;

type Aims = NonNullable<AssignRequest['aims']>;

/** Otherwise no aim and no bound cares who is filled or where, and filling can wait until the wishes are settled. */
export function needsSeats(draft: Draft, pools: Pools, balance: boolean): boolean {
  const { fills, familiar, least, countsLoads, problem } = draft;
  if (!fills) return false;
  for (let user = 0; user < problem.graph.users; user++)
    if (pools.of(user).length === 0) return true;
  const isWhole = pools.all[0]?.sittings.length === problem.graph.servers;
  return balance || countsLoads || !isWhole || familiar.length > 0 || least.some(Boolean);
}

/** Filling the emptiest first never goes above the level that would hold everyone. */
function seatsFor(
  { draft: { least, most }, pools, wants }: Layout,
  seated: Uint32Array,
): Uint32Array {
  const [seats, all] = [new Uint32Array(most.length), sumOfCounts(wants)];
  for (const { sittings } of pools.all) {
    const level = levelFor(all, sittings, least, most);
    for (const its of sittings) {
      const top = Math.min(most[its] as number, Math.max(least[its] as number, level));
      seats[its] = Math.max(0, top - (seated[its] as number));
    }
  }
  return seats;
}

/**
 * Saves an auction. A cycle changes the missing pairs by one at most, so after a total of whole
 * numbers, they only need half a unit.
 */
function withPairsInTotal({ kinds }: Layout, aims: Aim[]): Aim[] {
  const place = aims.findIndex(({ stage }) => stage === 'pairs');
  const total = aims[place - 1];
  if (total?.stage !== 'objective' || total.users !== undefined) return aims;
  for (let edge = 0; edge < kinds.length; edge++) {
    const cost = total.cost(edge);
    if (cost !== (cost | 0)) return aims;
  }
  const cost = (edge: number): number => 2 * total.cost(edge) + Number(kinds[edge] === MISSING);
  return aims.toSpliced(place - 1, 2, { ...total, cost });
}

function aimsFor(
  { layout, aims, balance, laterAims }: Task,
  seated: Uint32Array,
  columns: number,
): Aims {
  const { hasMissing } = layout;
  const converted = (some: Aim[]): Aims => {
    const place = hasMissing ? -1 : some.findIndex(({ loads }) => loads);
    const { loads } = some[place] ?? {};
    if (loads === undefined) return sumsOf(layout, some, WIDEST_SUM);
    const { offsets, rise, low, high } = loads;
    const own = {
      costs: offsets.map((offset) => offset - low),
      seats: { ofUsers: true, rise, top: high - low },
    };
    return [...converted(some.slice(0, place)), own, ...converted(some.slice(place + 1))];
  };
  // The core starts with the most edges, which settles these unless missing pairs are edges too.
  const open = aims.filter(({ stage }) => hasMissing || (stage !== 'pairs' && stage !== 'filled'));
  // The seats of the servers that stand for rules cost nothing.
  const offsets = new Float64Array(columns).fill(-LIMITS.z);
  offsets.set(seated);
  const even = { costs: offsets, seats: { ofUsers: false, rise: true, top: WIDEST_SUM } };
  return [
    ...converted(withPairsInTotal(layout, open)),
    ...(balance ? [even] : []),
    ...converted(laterAims),
  ];
}

/** The layout's edges keep their places. `undefined` if the fixed pairs cannot be. */
function requestFor(task: Task): AssignRequest | undefined {
  const { layout, order, draws, algorithm } = task;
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
  const [firstPool, seatCount] = [servers + 1, sumOfCounts(seats)];
  const missing = firstPool + pools.all.length;
  const columns = missing + 1;
  requireMemory('the pairs under the rules', 4 * edges + 20 * seatCount + 16 * columns);

  const [offsets, neighbours] = [
    allocate(Uint32Array, users + seatCount + 1),
    allocate(Uint32Array, edges + 2 * seatCount),
  ];
  offsets.set(layout.offsets);
  neighbours.set(ends);
  for (let edge = 0; (hasMissing || missing > firstPool) && edge < edges; edge++) {
    if (kinds[edge] === POOLED) neighbours[edge] = firstPool + (ends[edge] as number);
    else if (kinds[edge] === MISSING) neighbours[edge] = missing;
  }
  for (const [edge] of fixed) neighbours[edge] = servers;

  const [quotas, minimums] = [allocate(Uint32Array, columns), allocate(Uint32Array, columns)];
  quotas.set(most.map((count, its) => count - (seated[its] as number)));
  minimums.set(least.map((count, its) => Math.max(0, count - (seated[its] as number))));
  quotas[servers] = minimums[servers] = fixed.length;
  quotas[missing] = sumOfCounts(wants);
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
    ...{
      minimums,
      userQuotas: isOneEach ? Uint32Array.of(1) : userQuotas,
      aims: aimsFor(task, seated, columns),
    },
    ...{ areScores: false, worstFirst: false, balance: false, labelRanks, algorithm },
    ...(draw && { seed: draw.seed }),
  };
}

/** Gives the seats that the wishes have left to the users who lack a pair, in their order. */
function toppedUp(
  { layout: { draft, users, offsets, wants }, order }: Task,
  wished: Uint32Array,
): Uint32Array {
  const lacks = wants.slice();
  for (let place = 0; place < wished.length; place++) {
    const user = users[wished[place] as number] as number;
    lacks[user] = (lacks[user] as number) - 1;
  }
  const taken = allocate(Uint32Array, Math.min(sumOfCounts(wants), sumOfCounts(draft.most)));
  taken.set(wished);
  let count = wished.length;
  for (const user of order.users.nodes) {
    // A user's last edges are those to the pool.
    for (let lack = lacks[user] as number; lack > 0 && count < taken.length; lack--)
      taken[count++] = (offsets[user + 1] as number) - lack;
  }
  return taken.sort();
}

export function* byFlow(task: Task): Steps<Found | undefined> {
  const [{ layout }, request] = [task, requestFor(task)];
  const found = request && (yield* inCore(request));
  if (found === undefined || 'missing' in found) return undefined;
  const { edges, resolution } = found;
  const own = edges.subarray(0, edges.findLastIndex((edge) => edge < layout.ends.length) + 1);
  const taken = layout.pools.all.length > 0 && !layout.hasMissing ? toppedUp(task, own) : own;
  return { taken, seats: evenSeats(layout, taken), resolution };
}
