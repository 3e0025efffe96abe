/** Several spellings of one server, as one. */

import { groupsByKey } from '../base/group-by.js';
import { allocator, native } from '../host/native.js';
import { adoptGraph, type Graph, type Label, placesInRows, storageOf } from './graph.js';
import type { Reading } from './reading.js';
import type { Weights } from './weights.js';

/** The name that a server gets, or `null` if it is dropped. */
export type Renaming = (name: string) => string | null;

/** Each edge's lowest and highest weight. Ranks that only stand in a row's order would shift. */
function weightsOf(graph: Graph): Float64Array[] {
  const { weights } = storageOf(graph);
  if (weights?.values)
    return [weights.values.lowest, weights.values.highest ?? weights.values.lowest];
  if (weights?.kind !== 'order') return [];
  const ranks = placesInRows(storageOf(graph));
  return [ranks, ranks];
}

interface Target {
  index: number;
  label: Label;
  spellings: number;
}

/**
 * Picks among a user's edges to the spellings of one server. Where the file allows all that it does not
 * name, it has only named one of them: that one's ban or weight must count, and not the others' default.
 */
function edgesThatCount(
  reading: Reading | null,
  weights: Float64Array | undefined,
): (target: Target, edges: number[]) => number[] {
  const usual = reading?.unlisted ?? reading?.marks.find(([word]) => word === '')?.[1] ?? undefined;
  const allowsTheRest = reading?.cannot || usual !== undefined;
  return ({ spellings }, edges) => {
    if (!allowsTheRest) return edges;
    const stated = edges.filter((edge) => weights?.[edge] !== usual);
    return edges.length < spellings ? [] : stated.length > 0 ? stated : edges;
  };
}

/** A pair keeps the better of its weights. */
export function mergeServers(graph: Graph, rename: Renaming): Graph {
  const { servers, offsets, neighbours, weights, vetoes, rest, ...provenance } = storageOf(graph);
  const { users, userLabel, droppedZeros, notes, reading } = graph;
  const found = new Map<string, Target>();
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

  const targetOf = (edge: number): Target | undefined => targets[neighbours[edge] as number];
  const [lowest, highest] = weightsOf(graph);
  const [edges, edgeUsers]: [number[], number[]] = [[], []];
  const counting = edgesThatCount(reading, lowest);
  for (let user = 0; user < users; user++) {
    const [first, end] = [offsets[user] as number, offsets[user + 1] as number];
    const row = Array.from({ length: end - first }, (_, place) => first + place);
    for (const [target, own] of groupsByKey(row, targetOf)) {
      for (const edge of target ? counting(target, own) : []) {
        edges.push(edge);
        edgeUsers.push(user);
      }
    }
  }
  const ends = [
    Uint32Array.from(edgeUsers),
    Uint32Array.from(edges, (edge) => targetOf(edge)?.index as number),
  ] as const;
  const build = (values?: Float64Array) => {
    const kept = values && Float64Array.from(edges, (edge) => values[edge] as number);
    return native((core) => core.graphFromEdges(allocator, users, found.size, ...ends, kept));
  };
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
