/** What a rule is, and what it works on. A *sitting* is a server in one round: server × rounds + round. */

import type { Label } from '../../graph/graph.js';
import type { Aims } from '../aims.js';
import type { Note } from '../notes.js';
import type { Nouns } from '../nouns.js';
import type { Problem } from '../problem.js';
import type { Names } from './names.js';
import type { Rules } from './options.js';

export const ANY_ROUND = -1;
export const NONE = -1;

/** By index, with rounds from 0. */
export interface Pair {
  user: number;
  server: number;
  round: number;
}

/** The edges, the bounds and the costs, as the rules have shaped them. */
export interface Draft {
  problem: Problem;
  rounds: number;
  /** The bounds of each sitting. */
  least: Uint32Array;
  most: Uint32Array;
  /** Whether a sitting may have nobody, in place of its least. */
  mayClose: boolean;
  fixed: Set<Pair>;
  forbidden: Set<Pair>;
  /** Pairs that are no wishes, and do not count as filled. */
  granted: Pair[];
  fills: boolean;
  /** Pairs that only filling gives, and that an aim must tell from the others. */
  familiar: Pair[];
  /** Each gives every sitting a class, or `NONE`. A user takes at most one sitting of a class. */
  clashes: Set<Clash>;
  /** Each sitting's group or `NONE`, and each group's bounds. */
  groups?: { of: Int32Array; least: Uint32Array; most: Uint32Array };
  /** Whether an aim asks who gets how many pairs; and whether a user's later pairs then count for less. */
  countsLoads: boolean;
  hasRisingCosts: boolean;
  /** For each rank, from 1. */
  rankCosts?: readonly number[];
  /** It also puts the objective before the aims that count pairs. */
  missingCost?: number;
  /** The users of each priority, from the first down. */
  tiers?: Uint32Array[];
}

export interface Clash {
  of: Int32Array;
  /** Whether its classes are few, so that filling can treat each as a whole. */
  isCoarse: boolean;
}

/** What an edge stands for. */
export const WISH = 0;
export const GRANTED = 1;
export const FILLED = 2;
/** A filled pair whose server is not chosen yet. */
export const POOLED = 3;
export const MISSING = 4;

/** Each user's edges stand together, and those to one server too, by their rounds. */
export interface Edges {
  offsets: Uint32Array;
  users: Uint32Array;
  kinds: Uint8Array;
  /** Its sitting, or its pool. A missing pair has 1 if it is the user's first, and so on. */
  ends: Uint32Array;
  /** That of a wish, if weights are used. */
  weights: Float64Array;
  /** For each user: the most pairs that it could get. */
  wants: Uint32Array;
}

/** The aims in their order. */
export const STAGES = [
  'pairs',
  'filled',
  'lost',
  'moved',
  'priority',
  'shortage',
  'objective',
] as const;

/** A sum over the taken edges, to be made least. A user's later missing pairs must not cost less. */
export interface Aim {
  stage: (typeof STAGES)[number] | 'loads' | 'nearness';
  /** Such as "the most pairs". */
  title: string;
  cost(edge: number): number;
  /** Only their edges count. */
  users?: Uint32Array | undefined;
  /** The highest cost counts, and not the sum. An edge without any has −∞. */
  isWorst?: boolean;
  /** The same aim, if it only asks how many pairs each user gets. The core meets that sooner. */
  loads?: LoadCosts;
}

/** A user's j-th pair costs its offset, plus j if they rise; but no less than `low`, and no more than `high`. */
export interface LoadCosts {
  offsets: Float64Array;
  rise: boolean;
  low: number;
  high: number;
}

export function costOfPair(
  { offsets, rise, low, high }: LoadCosts,
  user: number,
  j: number,
): number {
  return Math.min(high, Math.max(low, (offsets[user] as number) + (rise ? j : 0)));
}

/** Costs that rise lie on the missing pairs, with the other sign. */
export function ofLoads(
  { users, kinds, ends, wants }: Edges,
  { hasRisingCosts }: Draft,
  loads: LoadCosts,
): Pick<Aim, 'cost' | 'loads'> {
  const isOnMissing = loads.rise && hasRisingCosts;
  const cost = (edge: number): number => {
    const user = users[edge] as number;
    if ((kinds[edge] === MISSING) !== isOnMissing) return 0;
    return isOnMissing
      ? -costOfPair(loads, user, (wants[user] as number) - (ends[edge] as number) + 1)
      : costOfPair(loads, user, 1);
  };
  return { cost, loads };
}

/** Pairs by index. The users ascend, and each one's rounds. */
export interface Pairs {
  users: Uint32Array;
  servers: Uint32Array;
  rounds: Uint32Array;
}

export interface Outcome extends Pairs {
  /** Where each user's pairs start. */
  starts: Uint32Array;
  /** Each pair's edge in the problem's graph, or `NONE`. */
  wishes: Int32Array;
  /** For each sitting. */
  loads: Uint32Array;
  /** The pairs that are neither wishes nor granted. */
  filled: number[];
}

/** One thing that must hold, and that may contradict others. */
export interface Clause {
  option: string;
  text(): string;
  lift(draft: Draft): void;
}

/** A user's change of server. `null` is none. */
export interface Move<User extends Label = Label, Server extends Label = Label> {
  user: User;
  from: Server | null;
  to: Server | null;
  /** With rounds: that of `from`, if it is known, and that of `to`. */
  fromRound?: number;
  toRound?: number;
}

/** What the rules add to a result. Each field needs its option. */
export interface RuleFields<User extends Label = Label, Server extends Label = Label> {
  /** With `keep`: who lost a place or got another. */
  moved?: Move<User, Server>[];
  /** With `fill`: the pairs that are no wishes. */
  filled?: { user: User; server: Server; round?: number }[];
  /** With `close`: the servers with a minimum that got nobody. */
  closed?: Server[];
  /** With `close` and `rounds`: each round in which such a server got nobody. */
  closedRounds?: { server: Server; round: number }[];
}

export interface Rule {
  notes?: Note[];
  shape?(draft: Draft): void;
  aims?(edges: Edges, draft: Draft): Aim[];
  clauses?(): Clause[];
  /** Whether the answer keeps the rule. It counts by itself, and trusts no solver. */
  holds?(outcome: Outcome): boolean;
  fields?(outcome: Outcome): RuleFields;
  /** For the summary. */
  rows?(outcome: Outcome, fields: RuleFields): string[][];
}

/** What a rule is made from. */
export interface Given {
  problem: Problem;
  options: Rules & Aims;
  names: Names;
  nouns(): Nouns;
}

/** No rule, if its option is not given. */
export type RuleMaker = (given: Given) => Rule | undefined;

/** Where the pair stands in the outcome, or `NONE`. */
export function placeOf({ starts, servers, rounds }: Outcome, pair: Pair): number {
  const { user, server, round } = pair;
  for (let place = starts[user] as number; place < (starts[user + 1] as number); place++) {
    if (servers[place] === server && (round === ANY_ROUND || rounds[place] === round)) return place;
  }
  return NONE;
}

/** The pair's edge in the problem's graph, or `NONE`. */
export function wishOf({ arrays }: Problem, user: number, server: number): number {
  const { offsets, neighbours } = arrays;
  for (let edge = offsets[user] as number; edge < (offsets[user + 1] as number); edge++) {
    if (neighbours[edge] === server) return edge;
  }
  return NONE;
}

/** Gives a user's pairs. */
export function byUser<P extends Pair>(pairs: Iterable<P>, users: number): (user: number) => P[] {
  const [list, none] = [Array.isArray(pairs) ? (pairs as P[]) : [...pairs], [] as P[]];
  if (list.length === 0) return () => none;
  // Each user's pairs are a chain, counted from 1. A list for each would take several times as long.
  const [first, next] = [new Uint32Array(users), new Uint32Array(list.length + 1)];
  for (let place = list.length; place > 0; place--) {
    const { user } = list[place - 1] as P;
    next[place] = first[user] as number;
    first[user] = place;
  }
  return (user) => {
    let place = first[user] as number;
    if (place === 0) return none;
    const own = [list[place - 1] as P];
    for (place = next[place] as number; place > 0; place = next[place] as number)
      own.push(list[place - 1] as P);
    return own;
  };
}

/** The edges that give a pair, as a range. */
export function rangeOf(
  { offsets, kinds, ends }: Edges,
  rounds: number,
  { user, server, round }: Pair,
): [first: number, end: number] {
  const [low, last] = [server * rounds + Math.max(0, round), offsets[user + 1] as number];
  const high = round === ANY_ROUND ? low + rounds : low + 1;
  let [first, end] = [last, last];
  for (
    let edge = offsets[user] as number;
    edge < last && (kinds[edge] as number) < POOLED;
    edge++
  ) {
    if ((ends[edge] as number) < low || (ends[edge] as number) >= high) continue;
    first = Math.min(first, edge);
    end = edge + 1;
  }
  return [first, end];
}

/** A cost of −1 for each edge that gives one of these pairs. */
export function keeping(edges: Edges, rounds: number, pairs: readonly Pair[]): Aim['cost'] {
  const costs = new Int8Array(edges.kinds.length);
  for (const pair of pairs) {
    const range = rangeOf(edges, rounds, pair);
    for (let edge = range[0]; edge < range[1]; edge++) costs[edge] = -1;
  }
  return (edge) => costs[edge] as number;
}
