/** A matcher's state as plain data. */

import * as v from 'valibot';
import { ZMatchError } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { build } from '../../graph/from-indices.js';
import { adoptGraph, type Graph, isLabel, type Label, storageOf } from '../../graph/graph.js';
import { allocate, requireHeap } from '../../host/memory.js';
import { show, whole } from '../../input/options.js';

/** What `toJSON` gives, and `restoreMatcher` takes. Servers are named by their places in `servers`. */
export interface MatcherData<User extends Label = Label, Server extends Label = Label> {
  format: 1;
  /** The quota of a server that is still to come, unless `laterQuotas` names it. */
  z: number;
  laterQuotas: [Label, number][];
  users: User[];
  servers: Server[];
  /** For each server. */
  quotas: number[];
  /** For each user, its servers. */
  edges: number[][];
  /** For each user, its server or −1. */
  assignment: number[];
}

/** All that a matcher starts from. */
export interface State {
  graph: Graph;
  /** For each server, or one for all. */
  quotas: Uint32Array;
  assignment?: Int32Array;
  z: number;
  laterQuotas: Map<Label, number>;
}

const HEAP_BYTES = { node: 80, edge: 8 };

export function dataOf({
  graph,
  quotas,
  assignment,
  z,
  laterQuotas,
}: Required<State>): MatcherData {
  const { users, servers, edges } = graph;
  requireHeap(
    'the matcher as plain data',
    HEAP_BYTES.node * (users + servers) + HEAP_BYTES.edge * edges,
  );
  const { offsets, neighbours } = storageOf(graph);
  const each = <T>(length: number, item: (index: number) => T): T[] =>
    Array.from({ length }, (_, index) => item(index));
  return {
    format: 1,
    z,
    laterQuotas: [...laterQuotas],
    users: each(users, graph.userLabel),
    servers: each(servers, graph.serverLabel),
    quotas: Array.from(quotas),
    edges: each(users, (user) => Array.from(neighbours.subarray(offsets[user], offsets[user + 1]))),
    assignment: Array.from(assignment),
  };
}

export function damaged(reason: string): ZMatchError {
  return new ZMatchError('bad-data', `the saved matcher is damaged: ${reason}`);
}

const label = v.custom<Label>(isLabel, ({ input }) => `must be a label, not ${show(input)}`);
const quota = whole(0, LIMITS.z);
const list = <T>(item: v.GenericSchema<T>): v.GenericSchema<T[]> => v.array(item, 'must be a list');

function parsed(data: unknown): MatcherData {
  if (!v.is(v.object({ format: v.number() }), data)) {
    throw new ZMatchError(
      'invalid-option',
      `expected what a matcher's toJSON gave, not ${show(data)}`,
    );
  }
  if (data.format > 1) {
    const message = `the saved matcher has format ${data.format}, and this version reads up to 1; update zmatch-native`;
    throw new ZMatchError('bad-data', message);
  }
  const last = Number(Reflect.get(data, 'servers')?.length) - 1;
  const schema = v.object(
    {
      ...{ format: v.literal(1), z: quota, laterQuotas: list(v.strictTuple([label, quota])) },
      ...{ users: list(label), servers: list(label), quotas: list(quota) },
      ...{ edges: list(list(whole(0, last))), assignment: list(whole(-1, last)) },
    },
    'is missing',
  );
  const result = v.safeParse(schema, data, { abortEarly: true });
  if (!result.success)
    throw damaged(`${v.getDotPath(result.issues[0])} ${result.issues[0].message}`);
  const sides = [
    ['quotas', 'servers'],
    ['edges', 'users'],
    ['assignment', 'users'],
  ] as const;
  for (const [name, side] of sides) {
    const [count, wanted] = [result.output[name].length, result.output[side].length];
    if (count !== wanted) throw damaged(`${name} has ${count} entries for ${wanted} ${side}`);
  }
  return result.output;
}

export function stateOf(data: unknown): State {
  const { z, laterQuotas, users, servers, quotas, edges, assignment } = parsed(data);
  const count = edges.reduce((sum, { length }) => sum + length, 0);
  const [edgeUsers, edgeServers] = [allocate(Uint32Array, count), allocate(Uint32Array, count)];
  let first = 0;
  for (const [user, row] of edges.entries()) {
    edgeServers.set(row, first);
    edgeUsers.fill(user, first, first + row.length);
    first += row.length;
  }
  const { graph } = build({ users: users.length, servers: servers.length, edgeUsers, edgeServers });
  return {
    graph: adoptGraph(
      graph,
      (user) => users[user] as Label,
      (server) => servers[server] as Label,
    ),
    quotas: Uint32Array.from(quotas),
    assignment: Int32Array.from(assignment),
    z,
    laterQuotas: new Map(laterQuotas),
  };
}
