/** From the seats that a solver has drawn from the pools to a server for each filled pair. */

import { ANY_ROUND, byUser, POOLED } from '../rules/rule.js';
import type { Layout } from './layout.js';
import type { Order } from './order.js';
import type { Unpooled } from './pools.js';

/** The least level at which the sittings, filled up to it within their bounds, hold so many. */
export function levelFor(
  count: number,
  sittings: readonly number[],
  least: Uint32Array,
  most: Uint32Array,
): number {
  const highest = sittings.reduce((top, its) => Math.max(top, most[its] as number), 0);
  let [low, high] = [0, Math.min(count, highest)];
  while (low < high) {
    const level = Math.floor((low + high) / 2);
    const held = sittings.reduce(
      (sum, its) => sum + Math.min(most[its] as number, Math.max(least[its] as number, level)),
      0,
    );
    if (held >= count) high = level;
    else low = level + 1;
  }
  return low;
}

/** The seats that each sitting gives to its pool: what the minimums need, and then the emptiest first. */
export function evenSeats(
  { draft: { least, most }, pools, kinds, ends }: Layout,
  taken: Uint32Array,
): Uint32Array {
  const [loads, drawn] = [new Uint32Array(most.length), new Uint32Array(pools.all.length)];
  for (let place = 0; pools.all.length > 0 && place < taken.length; place++) {
    const kind = kinds[taken[place] as number] as number;
    const end = ends[taken[place] as number] as number;
    if (kind < POOLED) loads[end] = (loads[end] as number) + 1;
    else if (kind === POOLED) drawn[end] = (drawn[end] as number) + 1;
  }
  const [floors, seats] = [
    loads.map((load, its) => Math.max(load, least[its] as number)),
    new Uint32Array(most.length),
  ];
  for (const { index, sittings } of pools.all) {
    let left = sittings.reduce((sum, its) => sum + (loads[its] as number), drawn[index] as number);
    const level = levelFor(left, sittings, floors, most);
    const upTo = (its: number, top: number): number =>
      Math.min(most[its] as number, Math.max(floors[its] as number, top));
    for (const its of sittings) left -= upTo(its, level - 1);
    for (const its of sittings) {
      const more = left > 0 ? upTo(its, level) - upTo(its, level - 1) : 0;
      seats[its] = upTo(its, level - 1) + more - (loads[its] as number);
      left -= more;
    }
  }
  return seats;
}

/** One seat of each sitting after another, so that a user's seats differ. */
function dealt(sittings: readonly number[], seats: Uint32Array): number[] {
  const all: number[] = [];
  for (let level = 0, rest = sittings; rest.length > 0; level++) {
    rest = rest.filter((its) => (seats[its] as number) > level);
    for (const its of rest) all.push(its);
  }
  return all;
}

/** A search for seats to swap ends after this many tries for each seat, and this many more. */
const TRIES = { each: 50, more: 100_000 };

/** A sitting for each taken edge of a pool; or those whose seats did not fit. */
export function handOut(
  layout: Layout,
  taken: Uint32Array,
  seats: Uint32Array,
  order: Order,
): Map<number, number> | Unpooled {
  const { draft, pools, offsets, users, kinds, ends } = layout;
  const [sittingOf, misfits] = [
    new Map<number, number>(),
    { users: new Set<number>(), servers: new Set<number>() },
  ];
  if (pools.all.length === 0) return sittingOf;
  const { rounds } = draft;
  const forbiddenOf = byUser(draft.forbidden, draft.problem.graph.users);
  const serverOf = (sitting: number): number => Math.floor(sitting / rounds);
  const fits = (edge: number, sitting: number): boolean => {
    const [user, server] = [users[edge] as number, serverOf(sitting)];
    for (let other = offsets[user] as number; other < (offsets[user + 1] as number); other++) {
      const kind = kinds[other] as number;
      const its =
        kind < POOLED
          ? ends[other]
          : other === edge || kind > POOLED
            ? undefined
            : sittingOf.get(other);
      if (its !== undefined && serverOf(its) === server) return false;
    }
    return !forbiddenOf(user).some(
      (its) => its.server === server && (its.round === ANY_ROUND || its.round === sitting % rounds),
    );
  };
  const waiting = pools.all.map((): number[] => []);
  for (let place = 0; place < taken.length; place++) {
    const edge = taken[place] as number;
    if (kinds[edge] === POOLED) waiting[ends[edge] as number]?.push(edge);
  }
  const placeOf = (edge: number): number => order.users.places[users[edge] as number] as number;
  for (const { index, sittings } of pools.all) {
    const [edges, row] = [
      (waiting[index] as number[]).sort((a, b) => placeOf(a) - placeOf(b)),
      dealt(sittings, seats),
    ];
    let tries = TRIES.each * edges.length + TRIES.more;
    edges.forEach((edge, place) => {
      const own = row[place] as number;
      for (
        let step = 1;
        step < edges.length && tries > 0 && !fits(edge, row[place] as number);
        step++, tries--
      ) {
        const other = (place + step) % edges.length;
        const [theirs, owner] = [row[other] as number, edges[other] as number];
        // Those who come later are looked at in their turn.
        if (!fits(edge, theirs) || (other < place && !fits(owner, own))) continue;
        [row[place], row[other]] = [theirs, own];
        if (other < place) sittingOf.set(owner, own);
      }
      if (!fits(edge, row[place] as number)) {
        misfits.users.add(users[edge] as number);
        misfits.servers.add(serverOf(own));
      }
      sittingOf.set(edge, row[place] as number);
    });
  }
  return misfits.users.size > 0 ? misfits : sittingOf;
}
