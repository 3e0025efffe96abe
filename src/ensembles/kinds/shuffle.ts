/** A given graph after random swaps of its edges, which keep every degree on both sides. */

import { invalidOption } from '../../base/errors.js';
import { type GivenGraph, givenGraph } from '../given-graph.js';
import type { Kind } from '../kind.js';
import { regular } from './regular.js';

export interface Own {
  graph?: GivenGraph;
  swaps: number;
}

function ofGraph(value: (graph: GivenGraph) => number): { what: string; value(own: Own): number } {
  return {
    what: 'that of the graph',
    value({ graph }) {
      if (graph !== undefined) return Number(value(graph).toPrecision(15));
      throw invalidOption('graph', 'is required for the shuffle ensemble');
    },
  };
}

export const shuffle = {
  dependence: regular.dependence,
  settings: regular.settings,
  tables: {
    /** For `'shuffle'`: a graph, or any file that `readGraph` reads, whose options may stand beside it. */
    graph: givenGraph,
  },
  presets: { swaps: 20 },
  usualQuota: ({ graph }) => (graph?.nodes ? 1 : undefined),
  fixes: {
    users: ofGraph(({ users }) => users),
    eta: ofGraph(({ users, servers }) => users / servers),
    k: ofGraph(({ users, edges }) => edges / users),
  },
  passes: regular.passes,
  uncritical: { reason: 'the shuffles of one graph have one size and one k, and so no transition' },
} satisfies Kind<Own>;
