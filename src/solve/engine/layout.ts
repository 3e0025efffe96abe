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

/** Appends edges, user by user. */
class Writer {
  count = 0;
  readonly users: Uint32Array;
  readonly ends: Uint32Array;
  readonly kinds: Uint8Array;
  readonly weights: Float64Array;
  readonly #draft: Draft;
  /** The last user who had its edges to a server, and the last for whom a sitting was forbidden. */
  readonly #metBy: Int32Array;
  readonly #barredFor: Int32Array;

  constructor(draft: Draft, room: number) {
    requireMemory('the pairs under the rules', BYTES_PER_EDGE * room);
    [this.users, this.ends] = [allocate(Uint32Array, room), allocate(Uint32Array, room)];
    [this.kinds, this.weights] = [allocate(Uint8Array, room), allocate(Float64Array, room)];
    this.#draft = draft;
    this.#metBy = allocate(Int32Array, draft.problem.graph.servers).fill(NONE);
    this.#barredFor = allocate(Int32Array, draft.most.length).fill(NONE);
  }

  add(user: number, kind: number, end: number): void {
    this.users[this.count] = user;
    this.kinds[this.count] = kind;
    this.ends[this.count++] = end;
  }

  bar({ user, server, round }: Pair): void {
    const { rounds } = this.#draft;
    const sitting = server * rounds + Math.max(0, round);
    this.#barredFor.fill(user, sitting, sitting + (round === ANY_ROUND ? rounds : 1));
  }

  /** An edge for each round that is not barred, unless the user has met the server before. */
  meet(user: number, kind: number, server: number, weight = 0): void {
    if (this.#metBy[server] === user) return;
    this.#metBy[server] = user;
    const { rounds } = this.#draft;
    for (let sitting = server * rounds; sitting < (server + 1) * rounds; sitting++) {
      if (this.#barredFor[sitting] === user) continue;
      this.weights[this.count] = weight;
      this.add(user, kind, sitting);
    }
  }

  /** Most users have nothing but their wishes, and this takes a third of the time. */
  copy(
    user: number,
    first: number,
    end: number,
    servers: Uint32Array,
    values: Float64Array | undefined,
  ): void {
    const { users, ends, weights } = this;
    for (let wish = first, edge = this.count; wish < end; wish++, edge++) {
      users[edge] = user;
      ends[edge] = servers[wish] as number;
      if (values) weights[edge] = values[wish] as number;
    }
    this.count += end - first;
  }
}

/** Missing pairs are edges if they have a cost, or `withMissing`. */
export function layOut(draft: Draft, pools: Pools, withMissing: boolean): Layout {
  const hasMissing = withMissing || draft.missingCost !== undefined;
  const { problem, rounds, fills, forbidden, granted, familiar } = draft;
  const {
    graph,
    arrays: { offsets: starts, neighbours },
  } = problem;
  const [writer, values] = [
    new Writer(draft, mostEdges(draft, pools, hasMissing)),
    problem.weights?.values,
  ];
  const offsets = allocate(Uint32Array, graph.users + 1);
  const wants = allocate(Uint32Array, graph.users);
  const forbiddenOf = byUser(forbidden, graph.users);
  const grantedOf = byUser(granted, graph.users);
  const familiarOf = byUser(familiar, graph.users);
  const isSpecial = allocate(Uint8Array, graph.users).fill(Number(rounds > 1));
  for (const pairs of [forbidden, granted, familiar])
    for (const { user } of pairs) isSpecial[user] = 1;

  for (let user = 0; user < graph.users; user++) {
    const first = starts[user] as number;
    const end = starts[user + 1] as number;
    let reach = end - first;
    if (isSpecial[user] || (fills && pools.ownServers(user).length > 0)) {
      for (const pair of forbiddenOf(user)) writer.bar(pair);
      for (let wish = first; wish < end; wish++)
        writer.meet(user, WISH, neighbours[wish] as number, values?.[wish]);
      for (const { server } of grantedOf(user)) writer.meet(user, GRANTED, server);
      for (const { server } of familiarOf(user))
        if (pools.allows(user, server)) writer.meet(user, FILLED, server);
      for (const server of pools.ownServers(user)) writer.meet(user, FILLED, server);
      reach += grantedOf(user).length;
    } else writer.copy(user, first, end, neighbours, values);
    const want = Math.min(countAt(problem.wants.quotas, user), fills ? graph.servers : reach);
    for (const { index, most } of pools.of(user)) {
      for (let copy = Math.min(want, most); copy > 0; copy--) writer.add(user, POOLED, index);
    }
    for (let turn = 1; hasMissing && turn <= want; turn++) writer.add(user, MISSING, turn);
    wants[user] = want;
    offsets[user + 1] = writer.count;
  }

  const { count, users, ends, kinds, weights } = writer;
  const edges = {
    ...{ offsets, wants, users: users.subarray(0, count), ends: ends.subarray(0, count) },
    ...{ kinds: kinds.subarray(0, count), weights: weights.subarray(0, count) },
  };
  const fixed = Array.from(draft.fixed, (pair) => rangeOf(edges, rounds, pair));
  return { ...edges, draft, pools, hasMissing, fixed };
}
