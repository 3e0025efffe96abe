/** A graph with all that limits its pairs. Every call that solves, explains or counts takes one. */

import type { Algorithm, Prefer } from '../base/option-values.js';
import { type Graph, type Label, storageOf } from '../graph/graph.js';
import type { FileIdentity } from '../host/disk/identity.js';
import { requireMemory } from '../host/memory.js';
import { native, type ProblemArrays } from '../host/native.js';
import { type Minimums, minimumsIn, minimumsOf } from './minimums.js';
import type { Nouns } from './nouns.js';
import { type Preference, preferenceOf } from './preference.js';
import { fileOf, notesOnUnlisted, type Places, placesOf, wantsOf } from './quotas.js';

/** The options that make a problem of a graph, once their types are checked. */
export interface Terms {
  z: number;
  quotas?: object | undefined;
  perUser?: number | undefined;
  userQuotas?: object | undefined;
  minimums?: number | object | undefined;
  prefer?: Prefer | undefined;
  nouns?: Partial<Nouns> | undefined;
}

export interface Problem<User extends Label = Label, Server extends Label = Label>
  extends Preference<User, Server> {
  /** The graph with its forbidden pairs. */
  given: Graph<User, Server>;
  places: Places;
  wants: Places;
  minimums: Minimums;
  /** Whether the file of quotas has minimums, heeded or not. */
  listsMinimums: boolean;
  /** What the binding's solvers take first. */
  arrays: ProblemArrays;
  /** The files that it was read from, which no answer may overwrite. */
  sources: (FileIdentity | undefined)[];
  /** What the file of quotas calls the servers. */
  quotaHeading?: string | undefined;
  /** What a project calls the two sides. */
  nouns?: Terms['nouns'];
  /** The last servers of both graphs, which the caller's graph lacks. */
  addedServers?: Label[];
}

/** With `heedsFiles`, named weights and the minimums beside the quotas count unasked. */
export function pose<User extends Label, Server extends Label>(
  given: Graph<User, Server>,
  { z, quotas, perUser = 1, userQuotas, minimums, prefer, nouns }: Terms,
  { heedsFiles = false, checksMinimums = true, areRanks = false } = {},
): Problem<User, Server> {
  const { graph, weights, notes } = preferenceOf(
    given,
    heedsFiles ? prefer : (prefer ?? 'none'),
    areRanks,
  );
  const { offsets, neighbours, source } = storageOf(graph);
  const [places, wants] = [placesOf(graph, z, quotas), wantsOf(graph, perUser, userQuotas)];
  const listed = minimumsIn(quotas);
  return {
    given,
    graph,
    weights,
    places,
    wants,
    minimums: minimumsOf(
      graph,
      minimums,
      heedsFiles ? listed : undefined,
      checksMinimums ? places.quotas : undefined,
    ),
    listsMinimums: listed !== undefined,
    arrays: { servers: graph.servers, offsets, neighbours, quotas: places.quotas },
    sources: [source, ...[quotas, userQuotas, minimums].map((its) => fileOf(its)?.identity)],
    quotaHeading: fileOf(quotas)?.heading,
    nouns,
    notes: [...notes, ...notesOnUnlisted(places)],
  };
}

export function takesSeveral({ wants }: Problem): boolean {
  return wants.quotas.some((quota) => quota > 1);
}

/** The memory for the copy of a problem that outlives a call. */
export function copyBytes({ arrays: { servers, offsets, neighbours } }: Problem): number {
  return offsets.byteLength + neighbours.byteLength + 4 * servers;
}

/** For a matching. `moreBytes` is what the caller needs beside the solver. */
export function requireSolverMemory(
  { graph: { users, servers, edges }, places }: Problem,
  moreBytes: number,
  algorithm: Algorithm | 'min-degree' = 'auto',
): void {
  requireMemory(
    `matching ${users} users and ${servers} servers`,
    moreBytes + native((core) => core.solverBytes(users, servers, edges, places.quotas, algorithm)),
  );
}
