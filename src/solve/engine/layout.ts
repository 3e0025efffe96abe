/** The edges of a draft. */

import { allocate, requireMemory } from '../../host/memory.js';
import { countAt } from '../quotas.js';
import {
  ANY_ROUND,
  byUser,
  type Draft,
  type Edges,
  FILLED,
  GRANTED,
  MISSING,
  NONE,
  POOLED,
  WISH,
} from '../rules/rule.js';
import type { Pools } from './pools.js';

export interface Layout extends Edges {
  draft: Draft;
  pools: Pools;
  /** Whether each user takes exactly its `wants` of edges, the missing ones among them. */
  hasMissing: boolean;
  /** For each fixed pair, a range of edges of which one is taken. */
  fixed: [first: number, end: number][];
}

/** The edge, a cost under one aim, and what a solver's input adds. */
const BYTES_PER_EDGE = 17 + 12 + 8;

function mostEdges(draft: Draft, pools: Pools, hasMissing: boolean): number {
  const {
    problem: { graph, wants, arrays },
    rounds,
    granted,
    familiar,
    fills,
  } = draft;
  let count =
    (graph.edges + granted.length + familiar.length) * rounds + (hasMissing ? granted.length : 0);
  for (let user = 0; (fills || hasMissing) && user < graph.users; user++) {
    const degree = fills
      ? graph.servers
      : (arrays.offsets[user + 1] as number) - (arrays.offsets[user] as number);
    const want = Math.min(countAt(wants.quotas, user), degree);
    count += (hasMissing ? want : 0) + pools.ownServers(user).length * rounds;
    for (const { most } of pools.of(user)) count += Math.min(want, most);
  }
  return count;
}

export function layOut(draft: Draft, pools: Pools, hasMissing: boolean): Layout {
  const { problem, rounds, fills } = draft;
  const { graph, arrays } = problem;
  const [wished, values] = [arrays.neighbours, problem.weights?.values];
  const room = mostEdges(draft, pools, hasMissing);
  requireMemory('the pairs under the rules', BYTES_PER_EDGE * room);
  const [users, ends] = [allocate(Uint32Array, room), allocate(Uint32Array, room)];
  const [kinds, weights] = [allocate(Uint8Array, room), allocate(Float64Array, room)];
  const [offsets, wants] = [
    allocate(Uint32Array, graph.users + 1),
    allocate(Uint32Array, graph.users),
  ];
  const [forbiddenOf, grantedOf, familiarOf] = [draft.forbidden, draft.granted, draft.familiar].map(
    (pairs) => byUser(pairs, graph.users),
  );
  /** The last user who had its edges to a server, and the last for whom a sitting was forbidden. */
  const [metBy, barredFor] = [graph.servers, graph.servers * rounds].map((length) =>
    new Int32Array(length).fill(NONE),
  ) as [Int32Array, Int32Array];
  let [count, servers] = [0, 0];

  function add(user: number, kind: number, end: number, weight: number): void {
    users[count] = user;
    kinds[count] = kind;
    weights[count] = weight;
    ends[count++] = end;
  }
  function meet(user: number, kind: number, server: number, weight: number): void {
    if (metBy[server] === user) return;
    metBy[server] = user;
    servers++;
    for (let sitting = server * rounds; sitting < (server + 1) * rounds; sitting++) {
      if (barredFor[sitting] !== user) add(user, kind, sitting, weight);
    }
  }
  for (let user = 0, wish = 0; user < graph.users; user++) {
    servers = 0;
    for (const { server, round } of forbiddenOf?.(user) ?? []) {
      const first = server * rounds + Math.max(0, round);
      barredFor.fill(user, first, first + (round === ANY_ROUND ? rounds : 1));
    }
    for (const end = arrays.offsets[user + 1] as number; wish < end; wish++) {
      meet(user, WISH, wished[wish] as number, values ? (values[wish] as number) : 0);
    }
    for (const { server } of grantedOf?.(user) ?? []) meet(user, GRANTED, server, 0);
    const want = Math.min(countAt(problem.wants.quotas, user), fills ? graph.servers : servers);
    if (fills) {
      for (const { server } of familiarOf?.(user) ?? [])
        if (pools.allows(user, server)) meet(user, FILLED, server, 0);
      for (const server of pools.ownServers(user)) meet(user, FILLED, server, 0);
      for (const { index, most } of pools.of(user)) {
        for (let copy = Math.min(want, most); copy > 0; copy--) add(user, POOLED, index, 0);
      }
    }
    for (let turn = 1; hasMissing && turn <= want; turn++) add(user, MISSING, turn, 0);
    wants[user] = want;
    offsets[user + 1] = count;
  }

  const fixed = Array.from(draft.fixed, ({ user, server, round }): [number, number] => {
    const isIts = (edge: number): boolean => {
      const its = (ends[edge] as number) - server * rounds;
      return (
        (kinds[edge] as number) < POOLED &&
        (round === ANY_ROUND ? its >= 0 && its < rounds : its === round)
      );
    };
    let [first, last] = [offsets[user] as number, offsets[user + 1] as number];
    while (first < last && !isIts(first)) first++;
    while (first < last && !isIts(last - 1)) last--;
    return [first, last];
  });
  return {
    ...{ draft, pools, hasMissing, fixed, offsets, wants },
    ...{ users: users.subarray(0, count), ends: ends.subarray(0, count) },
    ...{ kinds: kinds.subarray(0, count), weights: weights.subarray(0, count) },
  };
}
