/** A user's own graph, as a run keeps it. */

import * as v from 'valibot';
import { invalidOption, ZMatchError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { readGraph } from '../files/read.js';
import { type GraphFileOptions, graphFileOptions } from '../files/read-options.js';
import { adoptGraph, type Graph, type Label, storageOf } from '../graph/graph.js';
import { readIfItStarts } from '../host/disk/read-text.js';
import { allocate } from '../host/memory.js';
import type { BuiltGraph } from '../host/native.js';
import { parsePath, whole } from '../input/options.js';
import type { Table } from './kind.js';

export interface GivenGraph {
  users: number;
  servers: number;
  edges: number;
  /** Each user's servers, counted from 0 and each followed by a space; then a comma. */
  rows: string;
  /** For a directed network: the labels of its nodes. */
  nodes?: Label[];
}

const COPY_START = '{"givenGraph":';
const [SPACE, COMMA, ZERO] = [32, 44, 48];

const stored = v.object({
  users: whole(1, LIMITS.nodes),
  servers: whole(1, LIMITS.nodes),
  edges: whole(0, LIMITS.shuffled),
  rows: v.string(),
  nodes: v.exactOptional(v.array(v.union([v.string(), v.number()]))),
});

function keep(graph: Graph): GivenGraph {
  const [{ offsets, neighbours, isNetwork }, { users, servers, edges }] = [storageOf(graph), graph];
  if (edges === 0) throw invalidOption('graph', 'has no edges to shuffle');
  if (Math.max(users, servers, edges) > LIMITS.shuffled) {
    const size = `${users} users, ${servers} servers and ${edges} edges`;
    throw invalidOption('graph', `has ${size}; the limit for each is ${LIMITS.shuffled}`);
  }
  const row = (_: unknown, user: number): string => {
    const its = neighbours.subarray(offsets[user], offsets[user + 1]);
    return its.length > 0 ? `${its.join(' ')} ,` : ',';
  };
  const rows = Array.from({ length: users }, row).join('');
  if (!isNetwork) return { users, servers, edges, rows };
  const nodes = Array.from({ length: users }, (_, node) => graph.userLabel(node));
  return { users, servers, edges, rows, nodes };
}

const built = new WeakMap<GivenGraph, BuiltGraph>();

function rowsOf(given: GivenGraph): BuiltGraph {
  const known = built.get(given);
  if (known) return known;
  const { users, servers, edges, rows } = given;
  const [offsets, neighbours] = [allocate(Uint32Array, users + 1), allocate(Uint32Array, edges)];
  const lastUser = allocate(Uint32Array, servers);
  let [user, edge, server, isSound] = [0, 0, 0, true];
  for (let at = 0; at < rows.length; at++) {
    const code = rows.charCodeAt(at);
    if (code === COMMA) offsets[++user] = edge;
    else if (code !== SPACE) server = 10 * server + code - ZERO;
    else {
      isSound &&= Number(lastUser[server]) <= user;
      lastUser[server] = user + 1;
      neighbours[edge++] = server;
      server = 0;
    }
  }
  if (!isSound || user !== users || edge !== edges) {
    throw new ZMatchError('bad-data', "the run's copy of the graph is damaged; start a new run");
  }
  const graph = { servers, offsets, neighbours };
  built.set(given, graph);
  return graph;
}

/** Whether no swap is possible, which is so if each user's servers lie within those of the next larger row. */
export function isOnlyOfItsDegrees(given: GivenGraph): boolean {
  const { offsets, neighbours } = rowsOf(given);
  const [rows, users] = [allocate(Uint32Array, given.servers), allocate(Uint32Array, given.users)];
  const rowOf = (user: number): Uint32Array =>
    neighbours.subarray(offsets[user], offsets[user + 1]);
  const degree = (user: number): number => Number(offsets[user + 1]) - Number(offsets[user]);
  return users
    .map((_, user) => user)
    .sort((a, b) => degree(b) - degree(a))
    .every((user, larger) => rowOf(user).every((server) => (rows[server] as number)++ === larger));
}

/** Only a network has kept its labels. */
export function graphOf(given: GivenGraph): Graph {
  const label = (node: number): Label => given.nodes?.[node] ?? node;
  return adoptGraph(rowsOf(given), label, label);
}

function parse(
  given: string | URL | Graph,
  options: GraphFileOptions,
): { value: GivenGraph; notes: string[] } {
  if (typeof given !== 'string' && !(given instanceof URL)) {
    const [other] = Object.keys(options);
    if (other === undefined) return { value: keep(given), notes: [] };
    throw invalidOption(other, 'applies to a file; give it to readGraph');
  }
  const path = parsePath('graph', given);
  const copy = readIfItStarts(path, (start) => start.startsWith(COPY_START));
  if (copy === undefined) {
    const graph = readGraph(path, { ...options, prefer: 'none' });
    return { value: keep(graph), notes: [...graph.notes] };
  }
  const schema = v.pipe(v.string(), v.parseJson(), v.object({ givenGraph: stored }));
  const { success, output } = v.safeParse(schema, copy);
  if (success) return { value: output.givenGraph, notes: [] };
  throw new ZMatchError('bad-data', `${path} is a run's copy of a graph, and it is damaged`);
}

export const givenGraph = {
  help: 'the graph to shuffle, in any file that solve reads',
  options: Object.keys(graphFileOptions),
  parse,
  stored,
  extension: 'json',
  textOf: (value) => `${COPY_START}${JSON.stringify(value)}}\n`,
  forCore: rowsOf,
  sharesSeed: true,
} satisfies Table<string | URL | Graph, GivenGraph>;
