/** From what a model's `graph` returns to a graph of the point's size, with its quotas. */

import { messageOf, ZMatchError } from '../../base/errors.js';
import { graphFromEdges } from '../../graph/from-edges.js';
import { fromIndices, type IndexedEdges, looksIndexed } from '../../graph/from-indices.js';
import { type Graph, isGraph, type Label, type Labels } from '../../graph/graph.js';
import { isTypedArray } from '../../host/value-types.js';
import { show } from '../../input/options.js';
import type { Seating } from '../../maths/saturation.js';
import { placesOf } from '../../solve/quotas.js';
import { nonsense } from './contract.js';

type Size = Pick<Seating, 'users' | 'servers'>;

const isIndex = (value: unknown, count: number): value is number =>
  typeof value === 'number' && value >>> 0 === value && value < count;

/** The usual answer, pairs of indices, needs no table of labels. */
function asIndices(pairs: unknown[], { users, servers }: Size): IndexedEdges | undefined {
  const [edgeUsers, edgeServers] = [new Uint32Array(pairs.length), new Uint32Array(pairs.length)];
  for (let edge = 0; edge < pairs.length; edge++) {
    const pair = pairs[edge];
    if (!Array.isArray(pair) || pair.length !== 2) return undefined;
    if (!isIndex(pair[0], users) || !isIndex(pair[1], servers)) return undefined;
    edgeUsers[edge] = pair[0];
    edgeServers[edge] = pair[1];
  }
  return { users, servers, edgeUsers, edgeServers };
}

/** Numbers are indices, also as an object's keys. Names are numbered as they first appear. */
function indicesOf(
  side: keyof Size,
  named: number,
  labelOf: Labels<Label>,
  size: Size,
): Uint32Array | undefined {
  const labels = Array.from({ length: named }, (_, node) => labelOf(node));
  const count = size[side];
  const isNumeral = (label: Label): boolean => String(Number(label)) === String(label);
  if (!labels.every(isNumeral)) {
    if (named <= count) return undefined;
    throw nonsense(`graph gave ${named} ${side}, and the point has ${count}`);
  }
  const stray = labels.find((label) => !isIndex(Number(label), count));
  if (stray === undefined) return Uint32Array.from(labels, Number);
  throw nonsense(
    `graph gave ${side.slice(0, -1)} ${stray}, and the point's ${side} are 0 to ${count - 1}`,
  );
}

function withSize(labelled: Graph, size: Size): { edges: IndexedEdges; hasNames: boolean } {
  const { edgeUsers, edgeServers, edgeWeights } = labelled.toArrays();
  const ofUsers = indicesOf('users', labelled.users, labelled.userLabel, size);
  const ofServers = indicesOf('servers', labelled.servers, labelled.serverLabel, size);
  const moved = (ends: Uint32Array, to: Uint32Array | undefined): Uint32Array =>
    to ? ends.map((end) => to[end] as number) : ends;
  const [users, servers] = [moved(edgeUsers, ofUsers), moved(edgeServers, ofServers)];
  return {
    edges: { ...size, edgeUsers: users, edgeServers: servers, edgeWeights },
    hasNames: ofServers === undefined,
  };
}

/** `named` is the graph as it was given, if its servers have names. */
function graphOf(given: object, size: Size): { graph: Graph; named?: Graph | undefined } {
  const plain = Array.isArray(given) && asIndices(given, size);
  if (plain) return { graph: fromIndices(plain) };
  const own = isGraph(given) ? given : graphFromEdges(given as IndexedEdges);
  if (own === given || !looksIndexed(given)) {
    const { edges, hasNames } = withSize(own, size);
    return { graph: fromIndices(edges), named: hasNames ? own : undefined };
  }
  if (own.users === size.users && own.servers === size.servers) return { graph: own };
  throw nonsense(
    `graph gave ${own.users} users and ${own.servers} servers, and the point has ${size.users} and ${size.servers}`,
  );
}

/** A server without a quota of its own takes z. */
function quotasOf(graph: Graph, named: Graph | undefined, z: number, given: unknown): Uint32Array {
  if (typeof given !== 'object' || given === null) {
    throw nonsense(
      `quotas must be an array with one for each server, or a map, not ${show(given)}`,
    );
  }
  const isList = isTypedArray(given) || (Array.isArray(given) && !Array.isArray(given[0]));
  if (named && isList) throw nonsense('the servers have names, so quotas must be a map of those');
  const { quotas, unknown } = placesOf(named ?? graph, z, given);
  if (named === undefined) {
    if (unknown.length === 0) return quotas;
    throw nonsense(
      `quotas names ${show(unknown[0])}, and the servers are 0 to ${graph.servers - 1}`,
    );
  }
  // Servers without an edge are known by their quotas alone.
  const idle = placesOf(
    graphFromEdges(unknown.map((label) => [0, label] as const)),
    z,
    given,
  ).quotas;
  const count = quotas.length + idle.length;
  if (count > graph.servers)
    throw nonsense(`graph gave ${count} servers, and the point has ${graph.servers}`);
  const all = new Uint32Array(graph.servers).fill(z);
  all.set(quotas);
  all.set(idle, quotas.length);
  return all;
}

export function instanceFrom(
  returned: unknown,
  { users, servers, z }: Seating,
): { graph: Graph; quotas?: Uint32Array | undefined } {
  const isWrapped =
    typeof returned === 'object' &&
    returned !== null &&
    ('graph' in returned || 'quotas' in returned);
  const {
    graph: edges,
    quotas,
    ...rest
  } = (isWrapped ? returned : { graph: returned }) as Record<string, unknown>;
  const [stray] = Object.keys(rest);
  if (stray !== undefined) throw nonsense(`graph may return { graph, quotas }, but no ${stray}`);
  if (typeof edges !== 'object' || edges === null) {
    throw nonsense(`graph must return edges, such as [[user, server], …], not ${show(edges)}`);
  }
  try {
    const { graph, named } = graphOf(edges, { users, servers });
    return { graph, quotas: quotas === undefined ? undefined : quotasOf(graph, named, z, quotas) };
  } catch (error) {
    if (!(error instanceof ZMatchError) || error.code !== 'invalid-option') throw error;
    throw nonsense(`in what graph returned, ${messageOf(error)}`);
  }
}
