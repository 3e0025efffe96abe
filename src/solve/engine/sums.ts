/** Aims as lists of costs. */

import { allocate } from '../../host/memory.js';
import type { Aim, Edges } from '../rules/rule.js';

export interface Sum {
  title: string;
  /** Those whose cost is not 0. */
  edges: Uint32Array;
  costs: Float64Array;
}

/** Visits the ranges of edges that count. */
export function forEachRange(
  { offsets, kinds }: Edges,
  { users }: Aim,
  visit: (first: number, end: number) => void,
): void {
  if (users === undefined) visit(0, kinds.length);
  else for (const user of users) visit(offsets[user] as number, offsets[user + 1] as number);
}

function append(
  cost: Aim['cost'],
  first: number,
  end: number,
  edges: Uint32Array,
  costs: Float64Array,
  count: number,
): number {
  let next = count;
  for (let edge = first; edge < end; edge++) {
    const its = cost(edge);
    edges[next] = edge;
    costs[next] = its;
    if (its !== 0) next++;
  }
  return next;
}

/** `room` has a place for each edge. A sum of most edges keeps it. */
function listed(layout: Edges, aim: Aim, room: Omit<Sum, 'title'>): Sum {
  const [{ title, cost }, { edges, costs }] = [aim, room];
  let count = 0;
  forEachRange(layout, aim, (first, end) => {
    count = append(cost, first, end, edges, costs, count);
  });
  const keep = 2 * count > edges.length ? 'subarray' : 'slice';
  return { title, edges: edges[keep](0, count), costs: costs[keep](0, count) };
}

/** By how much two solutions can differ at most; infinite unless all costs are whole. */
function spanOf({ users, wants }: Edges, { edges, costs }: Sum): number {
  let span = 0;
  for (let place = 0; place < edges.length; ) {
    const user = users[edges[place] as number] as number;
    let [low, high] = [0, 0];
    for (; place < edges.length && users[edges[place] as number] === user; place++) {
      const cost = costs[place] as number;
      if (!Number.isInteger(cost)) return Infinity;
      low = Math.min(low, cost);
      high = Math.max(high, cost);
    }
    span += (high - low) * (wants[user] as number);
  }
  return span;
}

/** One sum in which each of these outweighs all after it. */
function joined(parts: [Sum, span: number][]): Sum {
  const [[first]] = parts as [[Sum, number]];
  if (parts.length === 1) return first;
  const all = new Map<number, number>();
  let factor = 1;
  for (const [{ edges, costs }, span] of parts.toReversed()) {
    edges.forEach(
      (edge, place) => void all.set(edge, (all.get(edge) ?? 0) + factor * (costs[place] as number)),
    );
    factor *= span + 1;
  }
  return {
    title: first.title,
    edges: Uint32Array.from(all.keys()),
    costs: Float64Array.from(all.values()),
  };
}

/** Only sums of so few edges are joined. */
const FEW_EDGES = 2000;

/** Many small aims of one stage, as for a priority of each user's own, are joined while their span stays within `widest`. */
export function sumsOf(layout: Edges, aims: readonly Aim[], widest: number): Sum[] {
  const [groups, { length }] = [[] as [Sum, number][][], layout.kinds];
  let [room, span] = [undefined as Omit<Sum, 'title'> | undefined, Infinity];
  let stage: Aim['stage'] | undefined;
  for (const aim of aims) {
    room ??= { edges: allocate(Uint32Array, length), costs: allocate(Float64Array, length) };
    const sum = listed(layout, aim, room);
    if (sum.edges.buffer === room.edges.buffer) room = undefined;
    if (sum.edges.length === 0) continue;
    const own = sum.edges.length <= FEW_EDGES ? spanOf(layout, sum) : Infinity;
    const last = groups.at(-1);
    const isJoined = last !== undefined && stage === aim.stage && span * (own + 1) <= widest;
    stage = aim.stage;
    if (isJoined) last.push([sum, own]);
    else groups.push([[sum, own]]);
    span = (isJoined ? span : 1) * (own + 1);
  }
  return groups.map(joined);
}

/** The highest cost among the taken edges. */
export function worstOf(layout: Edges, aim: Aim, isTaken: Uint8Array): number {
  let worst = -Infinity;
  forEachRange(layout, aim, (first, end) => {
    for (let edge = first; edge < end; edge++)
      if (isTaken[edge]) worst = Math.max(worst, aim.cost(edge));
  });
  return worst;
}

/** The number of edges above the limit, in place of the worst. */
export function above(aim: Aim, limit: number): Aim {
  return { ...aim, isWorst: false, cost: (edge) => Number(aim.cost(edge) > limit) };
}

export function marksOf({ kinds }: Edges, taken: Uint32Array): Uint8Array {
  const isTaken = allocate(Uint8Array, kinds.length);
  for (const edge of taken) isTaken[edge] = 1;
  return isTaken;
}

/** No solution is below it, since each user takes only so many edges. */
export function floorOf({ users, wants }: Edges, { edges, costs }: Sum): number {
  const lows = new Float64Array(wants.length);
  edges.forEach((edge, place) => {
    const user = users[edge] as number;
    lows[user] = Math.min(lows[user] as number, costs[place] as number);
  });
  return lows.reduce((sum, low, user) => sum + low * (wants[user] as number), 0);
}
