import { ZMatchError } from '../base/errors.js';
import { STORAGE } from '../base/keys.js';
import type { FileIdentity } from '../host/disk/identity.js';
import { allocate, requireMemory } from '../host/memory.js';
import type { BuiltGraph } from '../host/native.js';
import { isList } from '../host/value-types.js';
import { show } from '../input/options.js';
import type { Reading } from './reading.js';
import type { Table } from './table.js';
import { usualPreference, valuesFor, type Weights } from './weights.js';

/** The name of a user or server. The two sides are apart, and `7` is not `'7'`. */
export type Label = string | number;

export function isLabel(value: unknown): value is Label {
  return typeof value === 'string' || Number.isFinite(value);
}

/** Edge i joins user `edgeUsers[i]` to server `edgeServers[i]`. Both are counted from 0. */
export interface EdgeArrays {
  users: number;
  servers: number;
  edgeUsers: Uint32Array;
  edgeServers: Uint32Array;
  /** Only for a graph with weights. */
  edgeWeights?: Float64Array;
}

/** A bipartite graph without repeated edges. It never changes. */
export interface Graph<User extends Label = Label, Server extends Label = Label> {
  /** The number of users. */
  readonly users: number;
  /** The number of servers. */
  readonly servers: number;
  /** The number of edges. */
  readonly edges: number;
  /** The entries of its file that were zero, and so gave no edge. */
  readonly droppedZeros: number;
  /** For a file: what it was detected to be, and then what else a user should know. */
  readonly notes: readonly string[];
  /** For a file: how it was understood. */
  readonly reading: Reading | null;
  /** The label of the user with this index: its name, its row from 1, or the index itself. */
  userLabel(index: number): User;
  /** The label of the server with this index: its name, its column from 1, or the index itself. */
  serverLabel(index: number): Server;
  /** A copy of the edges, ordered by user. */
  toArrays(): EdgeArrays;
}

export type Labels<L extends Label> = (index: number) => L;

/** What a graph keeps of where it comes from. */
interface Provenance {
  /** A comment for a file of this graph. */
  origin?: string;
  /** The file that it was read from. */
  source?: FileIdentity | undefined;
  weights?: Weights | undefined;
  /** For a file: its first user as it was read, and the columns that play no part. */
  shown?: { firstUser?: string; leftOut: string[] };
  /** With `per`: the values that end the labels. */
  periods?: readonly string[];
  /** For users and servers: whether their labels are numbers that a file spells out as names. */
  numerals?: readonly [users: boolean, servers: boolean];
  /** The pairs that the file does not just leave out, but forbids. */
  vetoes?: (() => Iterable<readonly [user: string, server: string]>) | undefined;
  /** If they were asked for: the file's further columns. */
  rest?: Table | undefined;
  /** Whether user i and server i are one node of a directed network. */
  isNetwork?: boolean;
}

/** The servers of user u are `neighbours[offsets[u]]` up to before `neighbours[offsets[u + 1]]`. */
export type Storage = BuiltGraph & Provenance;

type Remarks = Partial<Pick<Graph, 'droppedZeros' | 'notes'> & { reading: () => Reading }>;

export function isGraph(value: object): value is Graph {
  return STORAGE in value;
}

/** For a message that refuses a list of numbers, or a list of such lists. */
export function matrixAdvice(given: unknown): string {
  const row = isList(given) && isList(given[0]) ? given[0] : given;
  const isRow =
    isList(row) && row.length > 1 && [0, 1].every((place) => typeof row[place] === 'number');
  return isRow ? '; a matrix of costs goes to assignMatrix' : '';
}

export function storageOf(graph: Graph): Storage {
  const storage = (graph as { [STORAGE]?: () => Storage } | undefined)?.[STORAGE]?.();
  if (storage !== undefined) return storage;
  throw new ZMatchError(
    'invalid-option',
    `expected a graph from generateGraph, graphFromEdges or readGraph, not ${show(graph)}${matrixAdvice(graph)}`,
  );
}

function checked<L extends Label>(side: string, count: number, labels: Labels<L>): Labels<L> {
  return (index) => {
    if (Number.isInteger(index) && index >= 0 && index < count) return labels(index);
    const message = `there is no ${side} ${show(index)} among ${count}, counted from 0`;
    throw new ZMatchError('invalid-option', message);
  };
}

export function adoptGraph<User extends Label, Server extends Label>(
  { servers, offsets, neighbours }: BuiltGraph,
  userLabels: Labels<User>,
  serverLabels: Labels<Server>,
  { reading, droppedZeros = 0, notes = [], ...provenance }: Provenance & Remarks = {},
): Graph<User, Server> {
  const [users, edges] = [offsets.length - 1, neighbours.length];
  const graph: Graph<User, Server> = {
    users,
    servers,
    edges,
    droppedZeros,
    notes: Object.freeze(notes),
    get reading(): Reading | null {
      return reading?.() ?? null;
    },
    userLabel: checked('user', users, userLabels),
    serverLabel: checked('server', servers, serverLabels),
    toArrays(): EdgeArrays {
      const { weights } = provenance;
      const isGiven = weights !== undefined && weights.kind !== 'order';
      const values = isGiven ? valuesFor(weights, usualPreference(weights)) : undefined;
      requireMemory('a copy of the edges', (values ? 16 : 8) * edges);
      const edgeUsers = allocate(Uint32Array, edges);
      const edgeServers = allocate(Uint32Array, edges);
      for (let user = 0; user < users; user++) {
        edgeUsers.fill(user, offsets[user], offsets[user + 1]);
      }
      edgeServers.set(neighbours);
      if (values === undefined) return { users, servers, edgeUsers, edgeServers };
      const edgeWeights = allocate(Float64Array, edges);
      edgeWeights.set(values);
      return { users, servers, edgeUsers, edgeServers, edgeWeights };
    },
  };
  const storage: Storage = { servers, offsets, neighbours, ...provenance };
  return Object.freeze(Object.defineProperty(graph, STORAGE, { value: () => storage }));
}

/** The same users and servers, with other edges and no weights. */
export function withRows<User extends Label, Server extends Label>(
  graph: Graph<User, Server>,
  offsets: Uint32Array,
  neighbours: Uint32Array,
): Graph<User, Server> {
  const { servers, userLabel, serverLabel } = graph;
  const { source, periods, numerals } = storageOf(graph);
  const provenance = { source, periods, numerals };
  return adoptGraph({ servers, offsets, neighbours }, userLabel, serverLabel, provenance);
}

/** With further servers, which have no edges. */
export function withServers(graph: Graph, added: readonly Label[]): Graph {
  const { servers, offsets, neighbours, ...provenance } = storageOf(graph);
  const { userLabel, droppedZeros, notes, reading } = graph;
  const serverLabel = (index: number): Label => added[index - servers] ?? graph.serverLabel(index);
  const remarks = { droppedZeros, notes, ...(reading && { reading: () => reading }) };
  const built = { servers: servers + added.length, offsets, neighbours };
  return adoptGraph(built, userLabel, serverLabel, { ...provenance, ...remarks });
}

/** Each edge's place in its user's row, from 1. */
export function placesInRows({ offsets, neighbours }: Storage): Float64Array {
  requireMemory('the ranks', 8 * neighbours.length);
  const ranks = allocate(Float64Array, neighbours.length);
  for (let user = 0, edge = 0; user + 1 < offsets.length; user++) {
    for (let rank = 1; edge < (offsets[user + 1] as number); ) ranks[edge++] = rank++;
  }
  return ranks;
}
