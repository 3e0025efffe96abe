import type { Algorithm } from '../base/option-values.js';
import { type Graph, type Label, storageOf } from '../graph/graph.js';
import { requireMemory } from '../host/memory.js';
import { native } from '../host/native.js';
import { type Places, placesOf, type Sources, sourcesOf } from './quotas.js';

/** A graph with its checked options. */
export interface Problem<User extends Label = Label, Server extends Label = Label> {
  graph: Graph<User, Server>;
  places: Places;
  algorithm: Algorithm | 'min-degree';
  /** What the binding's solvers take first. */
  arrays: [servers: number, offsets: Uint32Array, neighbours: Uint32Array, quotas: Uint32Array];
  sources: Sources;
}

/** The memory for the copy of a problem that outlives a call. */
export function copyBytes(graph: Graph): number {
  const { offsets, neighbours } = storageOf(graph);
  return offsets.byteLength + neighbours.byteLength + 4 * graph.servers;
}

/** `moreBytes` is the memory that the caller needs beside the solver's. */
export function pose<User extends Label, Server extends Label>(
  graph: Graph<User, Server>,
  {
    z,
    quotas,
    algorithm,
  }: { z: number; quotas?: object | undefined; algorithm: Problem['algorithm'] },
  moreBytes = 0,
): Problem<User, Server> {
  const { offsets, neighbours } = storageOf(graph);
  const { users, servers, edges } = graph;
  const places = placesOf(graph, z, quotas);
  requireMemory(
    `matching ${users} users and ${servers} servers`,
    moreBytes + native((core) => core.solverBytes(users, servers, edges, places.quotas, algorithm)),
  );
  const sources = sourcesOf(graph, quotas);
  return {
    graph,
    places,
    algorithm,
    arrays: [servers, offsets, neighbours, places.quotas],
    sources,
  };
}
