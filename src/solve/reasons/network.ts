/**
 * A best assignment as a circulation: from a root to each user, through any slot to a server, and
 * through any group back. The first arcs are those of the users, and then those of the servers.
 */

import { allocate, requireMemory } from '../../host/memory.js';
import type { NetworkArrays } from '../../host/native.js';
import { WIDEST_SUM } from '../engine/by-flow.js';
import type { Layout } from '../engine/layout.js';
import { above, sumsOf, worstOf } from '../engine/sums.js';
import { countAt } from '../quotas.js';
import { type Aim, MISSING, NONE, type Outcome } from '../rules/rule.js';
import { marksIn } from './taken.js';

export interface Network {
  arrays: NetworkArrays;
  /** For each server, the two ends of its arc. */
  seats: [tail: number, head: number][];
  /** An aim's costs on the arcs. */
  onArcs(aim: Aim): NetworkArrays['aims'][number];
}

/** The arc here and in the core, and a node's part of a search. */
const BYTES_PER_ARC = 160;
const ROOT = 0;

/** A closed server stays so. */
export function isClosed(
  { draft: { mayClose, least } }: Layout,
  { loads }: Outcome,
  server: number,
): boolean {
  return mayClose && loads[server] === 0 && (least[server] as number) > 1;
}

/** The layout has one round, and no pools. */
export function networkOf(
  layout: Layout,
  outcome: Outcome,
  aims: Aim[],
  balance: boolean,
): Network {
  const { draft, offsets, kinds, ends, hasMissing, fixed } = layout;
  const [
    {
      problem: { graph, wants },
      groups,
      mayClose,
    },
    { starts, loads },
  ] = [draft, outcome];
  const [[slots], isTaken] = [draft.clashes, marksIn(layout, outcome)];
  const firstEdge = graph.users + graph.servers;
  const room =
    firstEdge + (slots ? 2 : 1) * kinds.length + graph.servers + (groups?.most.length ?? 0);
  requireMemory('the explanation', BYTES_PER_ARC * room);
  const arcs = allocate(Uint32Array, 4 * room);
  const [firstServer, firstGroup] = [1 + graph.users, 1 + firstEdge];
  // A user's missing pairs lead back to a node that stands before it.
  const firstGate = firstGroup + (groups?.most.length ?? 0);
  let [nodes, count] = [firstGate + (hasMissing ? graph.users : 0), firstEdge + kinds.length];
  function set(arc: number, tail: number, head: number, ahead: number, back: number): void {
    arcs[4 * arc] = tail;
    arcs[4 * arc + 1] = head;
    arcs[4 * arc + 2] = ahead;
    arcs[4 * arc + 3] = back;
  }

  const isFixed = new Set(fixed.map(([edge]) => edge));
  for (let user = 0; user < graph.users; user++) {
    const [load, node] = [(starts[user + 1] as number) - (starts[user] as number), 1 + user];
    set(user, ROOT, hasMissing ? firstGate + user : node, countAt(wants.quotas, user) - load, load);
    const slotArcs = slots && new Map<number, number>();
    for (let edge = offsets[user] as number; edge < (offsets[user + 1] as number); edge++) {
      const [end, taken, isMissing] = [
        ends[edge] as number,
        isTaken[edge] as number,
        kinds[edge] === MISSING,
      ];
      const slot = isMissing ? NONE : (slots?.of[end] ?? NONE);
      let tail = node;
      if (slotArcs && slot !== NONE) {
        if (!slotArcs.has(slot)) {
          slotArcs.set(slot, count);
          set(count++, node, nodes++, 1, 0);
        }
        const arc = slotArcs.get(slot) as number;
        tail = arcs[4 * arc + 1] as number;
        if (taken) set(arc, node, tail, 0, 1);
      }
      set(
        firstEdge + edge,
        tail,
        isMissing ? firstGate + user : firstServer + end,
        1 - taken,
        isFixed.has(edge) ? 0 : taken,
      );
    }
  }

  const [groupLoads, seatArcs, seatCosts] = [
    new Uint32Array(firstGate - firstGroup),
    [] as number[],
    [] as number[],
  ];
  const seats = Array.from(loads, (load, server): [number, number] => {
    const group = groups?.of[server] ?? NONE;
    const [tail, head] = [firstServer + server, group === NONE ? ROOT : firstGroup + group];
    const least =
      mayClose && (draft.least[server] === 1 || load === 0) ? 0 : (draft.least[server] as number);
    const [ahead, back] = [
      isClosed(layout, outcome, server) ? 0 : (draft.most[server] as number) - load,
      load - least,
    ];
    if (group !== NONE) groupLoads[group] = (groupLoads[group] as number) + load;
    if (!balance) set(graph.users + server, tail, head, ahead, back);
    else {
      // The next seat and the last one each have their own cost.
      const [next, last] =
        ahead > 0 ? [graph.users + server, count++] : [count++, graph.users + server];
      set(next, tail, head, Math.sign(ahead), 0);
      set(last, tail, head, 0, Math.sign(back));
      seatArcs.push(next, last);
      seatCosts.push(load + 1, load);
    }
    return [tail, head];
  });
  groupLoads.forEach((load, group) => {
    set(
      count++,
      firstGroup + group,
      ROOT,
      (groups?.most[group] as number) - load,
      load - (groups?.least[group] as number),
    );
  });

  const onArcs = (some: Aim[]): NetworkArrays['aims'] =>
    sumsOf(layout, some, WIDEST_SUM).map(({ edges, costs }) => ({
      edges: edges.map((edge) => firstEdge + edge),
      costs,
    }));
  const sums = onArcs(
    aims.map((aim) => (aim.isWorst ? above(aim, worstOf(layout, aim, isTaken)) : aim)),
  );
  if (balance)
    sums.push({ edges: Uint32Array.from(seatArcs), costs: Float64Array.from(seatCosts) });
  return {
    arrays: { nodes, arcs: arcs.subarray(0, 4 * count), aims: sums },
    seats,
    onArcs: (aim) => onArcs([aim])[0] ?? { edges: new Uint32Array(), costs: new Float64Array() },
  };
}
