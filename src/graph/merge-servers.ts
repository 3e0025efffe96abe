/** Several spellings of one server, as one. */

import { allocator, native } from '../host/native.js';
import { adoptGraph, type Graph, type Label, storageOf } from './graph.js';
import type { Weights } from './weights.js';

/** The name that a server gets, or `null` if it is dropped. */
export type Renaming = (name: string) => string | null;

/** Each edge's lowest and highest weight. Ranks that only stand in a row's order would shift. */
function weightsOf(graph: Graph): Float64Array[] {
  const { weights, offsets } = storageOf(graph);
  if (weights?.values)
    return [weights.values.lowest, weights.values.highest ?? weights.values.lowest];
  if (weights?.kind !== 'order') return [];
  const ranks = new Float64Array(graph.edges);
  for (let user = 0, edge = 0; user < graph.users; user++) {
    for (let rank = 1; edge < (offsets[user + 1] as number); ) ranks[edge++] = rank++;
  }
  return [ranks, ranks];
}

/** A pair keeps the better of its weights. In a file of what is ruled out, either spelling rules it out. */
export function mergeServers(graph: Graph, rename: Renaming): Graph {
  const { servers, offsets, neighbours, weights, vetoes, rest, ...provenance } = storageOf(graph);
  const { users, userLabel, droppedZeros, notes, reading } = graph;
  const found = new Map<string, { index: number; label: Label; spellings: number }>();
  const targets = Array.from({ length: servers }, (_, server) => {
    const label = graph.serverLabel(server);
    const name = rename(String(label));
    if (name === null) return undefined;
    const own = { index: found.size, label: name === String(label) ? label : name, spellings: 0 };
    const target = found.get(name) ?? own;
    target.spellings++;
    found.set(name, target);
    return target;
  });

  const [edges, edgeUsers]: [number[], number[]] = [[], []];
  const targetOf = (edge: number): (typeof targets)[number] => targets[neighbours[edge] as number];
  const allowed = new Uint32Array(found.size);
  for (let user = 0; user < users; user++) {
    const row: [edge: number, index: number, needed: number][] = [];
    for (let edge = offsets[user] as number; edge < (offsets[user + 1] as number); edge++) {
      const target = targetOf(edge);
      if (target) row.push([edge, target.index, reading?.cannot ? target.spellings : 1]);
    }
    for (const [, index] of row) allowed[index] = (allowed[index] as number) + 1;
    for (const [edge, index, needed] of row) {
      if ((allowed[index] as number) < needed) continue;
      edges.push(edge);
      edgeUsers.push(user);
    }
    for (const [, index] of row) allowed[index] = 0;
  }
  const ends = [
    Uint32Array.from(edgeUsers),
    Uint32Array.from(edges, (edge) => targetOf(edge)?.index as number),
  ] as const;
  const build = (values?: Float64Array) => {
    const kept = values && Float64Array.from(edges, (edge) => values[edge] as number);
    return native((core) => core.graphFromEdges(allocator, users, found.size, ...ends, kept));
  };
  const [lowest, highest] = weightsOf(graph);
  const [built, high] = [build(lowest), highest === lowest ? undefined : build(highest).weights];
  const values: Weights['values'] = built.weights && {
    lowest: built.weights.lowest,
    highest: high ? (high.highest ?? high.lowest) : built.weights.highest,
  };

  const labels = Array.from(found.values(), ({ label }) => label);
  const serverSide = reading?.transpose ? 0 : 1;
  return adoptGraph(built.graph, userLabel, (server) => labels[server] as Label, {
    ...{ ...provenance, droppedZeros, notes, ...(reading && { reading: () => reading }) },
    weights: weights && { ...weights, values },
    vetoes:
      vetoes &&
      function* () {
        for (const [user, server] of vetoes()) yield [user, rename(server) ?? server];
      },
    rest: rest && {
      ...rest,
      label: (row, which) =>
        (which === serverSide && rename(rest.label(row, which))) || rest.label(row, which),
    },
  });
}
