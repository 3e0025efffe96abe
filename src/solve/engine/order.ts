/**
 * An order of the users and of the servers that a seed has shuffled. Whatever goes by it treats alike
 * those who are alike, and knows nothing of the order of the rows. Published draws rely on every bit.
 */

import type { Graph } from '../../graph/graph.js';
import { labelRanksOf } from './core.js';

/** Each node's place, and the node at each place. */
export interface Lineup {
  places: Uint32Array;
  nodes: Uint32Array;
}

export interface Order {
  users: Lineup;
  servers: Lineup;
  /** With a seed: the ranks of the labels, and the same random words at each call. */
  draw?: { seed: number; labelRanks: Uint32Array; words(): () => number };
}

/** Doty-Humphrey's small fast counting generator, sfc32. */
function wordsOf(seed: number, stream: number): () => number {
  let [a, b, c, count] = [seed >>> 0, Math.floor(seed / 2 ** 32), stream, 1];
  const next = (): number => {
    const word = (a + b + count++) | 0;
    [a, b, c] = [b ^ (b >>> 9), (c + (c << 3)) | 0, (((c << 21) | (c >>> 11)) + word) | 0];
    return word >>> 0;
  };
  for (let turn = 0; turn < 20; turn++) next();
  return next;
}

function inverse(order: Uint32Array): Uint32Array {
  const result = new Uint32Array(order.length);
  for (let place = 0; place < order.length; place++) result[order[place] as number] = place;
  return result;
}

function shuffled(ranks: Uint32Array, next: () => number): Lineup {
  const nodes = inverse(ranks);
  for (let last = nodes.length - 1; last > 0; last--) {
    const [other, node] = [Math.floor((next() / 2 ** 32) * (last + 1)), nodes[last] as number];
    nodes[last] = nodes[other] as number;
    nodes[other] = node;
  }
  return { nodes, places: inverse(nodes) };
}

function asGiven(count: number): Lineup {
  const nodes = new Uint32Array(count);
  for (let node = 0; node < count; node++) nodes[node] = node;
  return { nodes, places: nodes };
}

/** Without a seed, it is the order of the graph. */
export function orderOf(graph: Graph, seed: number | undefined): Order {
  if (seed === undefined) return { users: asGiven(graph.users), servers: asGiven(graph.servers) };
  const labelRanks = labelRanksOf(graph);
  return {
    users: shuffled(labelRanks.subarray(0, graph.users), wordsOf(seed, 1)),
    servers: shuffled(labelRanks.subarray(graph.users), wordsOf(seed, 2)),
    draw: { seed, labelRanks, words: () => wordsOf(seed, 3) },
  };
}
