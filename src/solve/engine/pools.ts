/**
 * Filling without an edge for each pair. A user has edges to a *pool* of sittings, and a solver only
 * says who draws on it and which sittings give the seats. No true assignment is better than that. If
 * the seats can be handed out, with no forbidden or repeated pair, it is itself a true one. Otherwise
 * the users or the servers at fault get edges of their own, and all is solved again.
 */

import { periodOf } from '../rules/names.js';
import { type Draft, NONE } from '../rules/rule.js';
import type { Order } from './order.js';

export interface Pool {
  index: number;
  /** In the shuffled order. They share their class in each coarse clash. */
  sittings: number[];
  /** The most that one user can take of them. */
  most: number;
}

export interface Pools {
  all: Pool[];
  of(user: number): readonly Pool[];
  /** Those to which the user has edges in place of a pool. */
  ownServers(user: number): readonly number[];
  /** Whether the two are of the same period. */
  allows(user: number, server: number): boolean;
}

/** Those that do without pools. */
export interface Unpooled {
  users: Set<number>;
  servers: Set<number>;
}

export function poolsOf(draft: Draft, order: Order, unpooled: Unpooled): Pools {
  const {
    problem: { graph },
    rounds,
    fills,
  } = draft;
  const none: never[] = [];
  if (!fills) return { all: none, of: () => none, ownServers: () => none, allows: () => false };
  const coarse = [...draft.clashes].filter(({ isCoarse }) => isCoarse);
  const periods = new Map<string, { pools: Pool[]; servers: number[]; own: number[] }>();
  const [byKey, all] = [new Map<string, Pool>(), [] as Pool[]];
  for (const server of order.servers.nodes) {
    const name = periodOf(graph, graph.serverLabel(server));
    const period = periods.get(name) ?? { pools: [], servers: [], own: [] };
    periods.set(name, period);
    period.servers.push(server);
    if (unpooled.servers.has(server)) period.own.push(server);
    for (
      let sitting = server * rounds;
      sitting < (server + 1) * rounds && !unpooled.servers.has(server);
      sitting++
    ) {
      const classes = coarse.map(({ of }) => of[sitting]);
      const key = coarse.length > 0 ? `${classes} ${name}` : name;
      const pool = byKey.get(key) ?? { index: all.length, sittings: [], most: 0 };
      if (pool.sittings.length === 0) {
        byKey.set(key, pool);
        all.push(pool);
        period.pools.push(pool);
      }
      pool.sittings.push(sitting);
      pool.most = classes.every((its) => its === NONE) ? pool.sittings.length : 1;
    }
  }
  const only = periods.size === 1 ? periods.get('') : undefined;
  const periodAt = (user: number): typeof only =>
    only ?? periods.get(periodOf(graph, graph.userLabel(user)));
  const isUnpooled = (user: number): boolean => unpooled.users.size > 0 && unpooled.users.has(user);
  return {
    all,
    of: (user) => (isUnpooled(user) ? none : (periodAt(user)?.pools ?? none)),
    ownServers: (user) => periodAt(user)?.[isUnpooled(user) ? 'servers' : 'own'] ?? none,
    allows: (user, server) =>
      periodAt(user) === periods.get(periodOf(graph, graph.serverLabel(server))),
  };
}
