import type { Prefer } from '../base/option-values.js';
import { type Graph, type Label, storageOf } from '../graph/graph.js';
import { allocate, requireHeap, requireMemory } from '../host/memory.js';
import { allocator, native } from '../host/native.js';
import { parseOptions } from '../input/options.js';
import { preferOption } from './preference.js';
import { type Problem, pose, requireSolverMemory } from './problem.js';
import {
  countAt,
  type QuotaOptions,
  quotaOptions,
  type UserQuotaOptions,
  userQuotaOptions,
} from './quotas.js';

export interface ExplainOptions extends QuotaOptions, UserQuotaOptions {
  /** Only tells which infinite weights forbid their pairs. Default `'none'`. */
  prefer?: Prefer | undefined;
}

/**
 * These users can only use these servers, which have fewer places. A user who takes several may
 * also have other servers, and then gets them all.
 */
export interface OverloadedGroup<User extends Label = Label, Server extends Label = Label> {
  users: User[];
  servers: Server[];
  places: number;
  /** How many of the users every maximum matching leaves out; or how many pairs they lack. */
  unserved: number;
}

/** Each list of labels is in the graph's order. A user is served if it gets its whole quota. */
export interface Explanation<User extends Label = Label, Server extends Label = Label> {
  /** The most unserved first. They share no user or server. */
  overloaded: OverloadedGroup<User, Server>[];
  /** The users that every maximum matching serves. */
  alwaysServed: User[];
  /** Those that some serve, and some do not. */
  sometimesServed: User[];
  /** Those with too few servers that have a place. */
  neverServed: User[];
  /** The servers at which one more place, by itself, would serve one more user. */
  bottlenecks: Server[];
}

/** For the search, and for its two results. */
const BYTES_PER_NODE = 24;
/** A short string and its entries in the lists; a node of a group may also start one. */
const HEAP_BYTES = { node: 64, group: 400 };

/** For each user 0, 1 or 2 if it is always, sometimes or never served; and each node's group. */
interface Parts {
  served: Uint8Array;
  ofUsers: Int32Array | Uint32Array;
  ofServers: Int32Array | Uint32Array;
  groupCount: number;
  /** The pairs that each group lacks, unless its sizes tell. */
  missing?: Float64Array;
}

function partsForOneEach({ graph: { users, servers }, arrays }: Problem): Parts {
  const [served, groupOf] = [allocate(Uint8Array, users), allocate(Int32Array, users + servers)];
  native((core) => core.explain(arrays, served, groupOf));
  const groupCount = 1 + groupOf.reduce((most, group) => Math.max(most, group), -1);
  const [ofUsers, ofServers] = [groupOf.subarray(0, users), groupOf.subarray(users)];
  return { served, ofUsers, ofServers, groupCount };
}

function partsForSeveral(problem: Problem): Parts {
  const { graph, arrays, places } = problem;
  const [{ users, servers, edges }, wants] = [graph, problem.wants.quotas];
  const bytes = native((core) => core.assignBytes(users, servers, edges, places.quotas, wants));
  requireMemory('the explanation', bytes);
  const groups = native((core) => core.overloadedGroups(allocator, arrays, wants));
  const { offsets, neighbours } = arrays;
  const served = allocate(Uint8Array, users);
  groups.ofUsers.forEach((group, user) => {
    if (group >= groups.missing.length) return;
    // Any one user can go first, and then gets every server that has a place.
    const row = neighbours.subarray(offsets[user], offsets[user + 1]);
    const open = row.reduce((sum, server) => sum + Math.sign(countAt(places.quotas, server)), 0);
    served[user] = open < countAt(wants, user) ? 2 : 1;
  });
  return { ...groups, served, groupCount: groups.missing.length };
}

export function explainProblem<User extends Label, Server extends Label>(
  problem: Problem<User, Server>,
): Explanation<User, Server> {
  const { graph, wants } = problem;
  const nodes = graph.users + graph.servers;
  requireSolverMemory(problem, BYTES_PER_NODE * nodes);
  const partsOf = wants.quotas.every((quota) => quota === 1) ? partsForOneEach : partsForSeveral;
  const { served, ofUsers, ofServers, groupCount, missing } = partsOf(problem);
  requireHeap('the explanation', HEAP_BYTES.node * nodes + HEAP_BYTES.group * groupCount);

  const groups = Array.from(
    { length: groupCount },
    (): OverloadedGroup<User, Server> => ({ users: [], servers: [], places: 0, unserved: 0 }),
  );
  const byService: [User[], User[], User[]] = [[], [], []];
  served.forEach((service, user) => {
    const label = graph.userLabel(user);
    byService[service]?.push(label);
    groups[ofUsers[user] as number]?.users.push(label);
  });
  const bottlenecks: Server[] = [];
  ofServers.forEach((index, server) => {
    const group = groups[index];
    if (group === undefined) return;
    const label = graph.serverLabel(server);
    bottlenecks.push(label);
    group.servers.push(label);
    group.places += countAt(problem.places.quotas, server);
  });
  for (const [index, group] of groups.entries()) {
    group.unserved = missing?.[index] ?? group.users.length - group.places;
  }
  const [alwaysServed, sometimesServed, neverServed] = byService;
  const overloaded = groups
    .filter(({ servers }) => servers.length > 0)
    .sort((a, b) => b.unserved - a.unserved);
  return { overloaded, alwaysServed, sometimesServed, neverServed, bottlenecks };
}

const explainOptions = { ...quotaOptions, ...userQuotaOptions, prefer: preferOption };

/**
 * What no assignment can avoid, from the Dulmage–Mendelsohn decomposition.
 *
 * @example
 * const graph = graphFromEdges([['ann', 'monday'], ['bo', 'monday']]);
 * explain(graph, { z: 1 }).overloaded; // ann and bo can only use monday, which has 1 place
 */
export function explain<User extends Label, Server extends Label>(
  graph: Graph<User, Server>,
  options: ExplainOptions = {},
): Explanation<User, Server> {
  storageOf(graph);
  return explainProblem(pose(graph, parseOptions(explainOptions, options)));
}
