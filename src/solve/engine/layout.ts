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
  type Pair,
  POOLED,
  rangeOf,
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

/** Missing pairs are edges if they have a cost, or `withMissing`. */
export function layOut(draft: Draft, pools: Pools, withMissing: boolean): Layout {
  const hasMissing = withMissing || draft.missingCost !== undefined;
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
  const pairsOf = (pairs: Iterable<Pair>): ((user: number) => Pair[]) => byUser(pairs, graph.users);
  const [forbiddenOf, grantedOf, familiarOf] = [
    pairsOf(draft.forbidden),
    pairsOf(draft.granted),
    pairsOf(draft.familiar),
  ];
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
  /** Most users have nothing but their wishes, and this takes a third of the time. */
  function addWishes(user: number, first: number, end: number): void {
    for (let wish = first, edge = count; wish < end; wish++, edge++) {
      users[edge] = user;
      ends[edge] = wished[wish] as number;
      if (values) weights[edge] = values[wish] as number;
    }
    count += end - first;
    servers = end - first;
  }
  function addOneByOne(user: number, first: number, end: number): void {
    servers = 0;
    for (const { server, round } of forbiddenOf(user)) {
      const sitting = server * rounds + Math.max(0, round);
      barredFor.fill(user, sitting, sitting + (round === ANY_ROUND ? rounds : 1));
    }
    for (let wish = first; wish < end; wish++)
      meet(user, WISH, wished[wish] as number, values?.[wish] ?? 0);
    for (const { server } of grantedOf(user)) meet(user, GRANTED, server, 0);
    for (const { server } of familiarOf(user))
      if (pools.allows(user, server)) meet(user, FILLED, server, 0);
    for (const server of pools.ownServers(user)) meet(user, FILLED, server, 0);
  }
  const isSpecial = allocate(Uint8Array, graph.users).fill(Number(rounds > 1));
  for (const pairs of [draft.forbidden, draft.granted, draft.familiar])
    for (const { user } of pairs) isSpecial[user] = 1;
  for (let user = 0; user < graph.users; user++) {
    const [first, end] = [arrays.offsets[user] as number, arrays.offsets[user + 1] as number];
    if (isSpecial[user] || (fills && pools.ownServers(user).length > 0))
      addOneByOne(user, first, end);
    else addWishes(user, first, end);
    const want = Math.min(countAt(problem.wants.quotas, user), fills ? graph.servers : servers);
    if (fills) {
      for (const { index, most } of pools.of(user)) {
        for (let copy = Math.min(want, most); copy > 0; copy--) add(user, POOLED, index, 0);
      }
    }
    for (let turn = 1; hasMissing && turn <= want; turn++) add(user, MISSING, turn, 0);
    wants[user] = want;
    offsets[user + 1] = count;
  }

  const edges = {
    ...{ offsets, wants, users: users.subarray(0, count), ends: ends.subarray(0, count) },
    ...{ kinds: kinds.subarray(0, count), weights: weights.subarray(0, count) },
  };
  const fixed = Array.from(draft.fixed, (pair) => rangeOf(edges, rounds, pair));
  return { ...edges, draft, pools, hasMissing, fixed };
}
