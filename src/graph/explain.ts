import { native } from '../base/native.js';
import { parseOptions } from '../base/options.js';
import { allocate, requireHeap } from '../base/system/memory.js';
import { type Graph, type Label, storageOf } from './graph.js';
import { pose } from './problem.js';
import { type QuotaOptions, quotaOptions } from './quotas.js';

/** These users can only use these servers, which have fewer places. */
export interface OverloadedGroup<User extends Label = Label, Server extends Label = Label> {
  users: User[];
  servers: Server[];
  places: number;
  /** How many of the users every maximum matching leaves out. */
  unserved: number;
}

/** Each list of labels is in the graph's order. */
export interface Explanation<User extends Label = Label, Server extends Label = Label> {
  /** The most unserved first. They share no user or server. */
  overloaded: OverloadedGroup<User, Server>[];
  /** The users that every maximum matching serves. */
  alwaysServed: User[];
  /** Those that some serve, and some do not. */
  sometimesServed: User[];
  /** Those without a server that has a place. */
  neverServed: User[];
  /** The servers at which one more place, by itself, would serve one more user. */
  bottlenecks: Server[];
}

/** For the search, and for its two results. */
const BYTES_PER_NODE = 24;
/** A short string and its entries in the lists; a node of a group may also start one. */
const HEAP_BYTES = { node: 64, group: 400 };

/**
 * What no assignment can avoid, from the Dulmage–Mendelsohn decomposition.
 *
 * @example
 * const graph = graphFromEdges([['ann', 'monday'], ['bo', 'monday']]);
 * explain(graph, { z: 1 }).overloaded; // ann and bo can only use monday, which has 1 place
 */
export function explain<User extends Label, Server extends Label>(
  graph: Graph<User, Server>,
  options: QuotaOptions = {},
): Explanation<User, Server> {
  const nodes = storageOf(graph).offsets.length + graph.servers - 1;
  const parsed = { ...parseOptions(quotaOptions, options), algorithm: 'auto' } as const;
  const { arrays, places } = pose(graph, parsed, BYTES_PER_NODE * nodes);
  const [served, groupOf] = [allocate(Uint8Array, graph.users), allocate(Int32Array, nodes)];
  native((core) => core.explain(...arrays, served, groupOf));
  const groupCount = 1 + groupOf.reduce((most, group) => Math.max(most, group), -1);
  requireHeap('the explanation', HEAP_BYTES.node * nodes + HEAP_BYTES.group * groupCount);

  const groups = Array.from(
    { length: groupCount },
    (): OverloadedGroup<User, Server> => ({ users: [], servers: [], places: 0, unserved: 0 }),
  );
  const byService: [User[], User[], User[]] = [[], [], []];
  served.forEach((service, user) => {
    const label = graph.userLabel(user);
    byService[service]?.push(label);
    groups[groupOf[user] as number]?.users.push(label);
  });
  const bottlenecks: Server[] = [];
  groupOf.subarray(graph.users).forEach((index, server) => {
    const group = groups[index];
    if (group === undefined) return;
    const label = graph.serverLabel(server);
    bottlenecks.push(label);
    group.servers.push(label);
    group.places += places.quotas[server] ?? parsed.z;
  });
  for (const group of groups) group.unserved = group.users.length - group.places;
  const [alwaysServed, sometimesServed, neverServed] = byService;
  const overloaded = groups.sort((a, b) => b.unserved - a.unserved);
  return { overloaded, alwaysServed, sometimesServed, neverServed, bottlenecks };
}
