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

export interface Region<User extends Label = Label, Server extends Label = Label> {
  users: User[];
  servers: Server[];
}

/**
 * Each list of labels is in the graph's order. A user is served, and a server is full, if it gets
 * its whole quota; so with a quota of 0 it always is.
 */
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
  /** The servers that every maximum matching fills. */
  alwaysFull: Server[];
  /** Those that some fill, and some do not. */
  sometimesFull: Server[];
  /** Those with too few users who take a place. */
  neverFull: Server[];
  /** Each user and each server is in exactly one. */
  regions: {
    /** The users that are not always served, even for want of any server; and the bottlenecks. */
    overloaded: Region<User, Server>;
    /** The rest, which are always served or full. */
    balanced: Region<User, Server>;
    /** The servers that are not always full; and the users that have one, and never get another. */
    spare: Region<User, Server>;
  };
}

/** A short string and its entries in the lists; a node of a group may also start one. */
const HEAP_BYTES = { node: 96, group: 400 };

/** For each user 0, 1 or 2 if it is always, sometimes or never served; and each node's group. */
interface Parts {
  served: Uint8Array;
  ofUsers: Int32Array | Uint32Array;
  ofServers: Int32Array | Uint32Array;
  groupCount: number;
  /** The pairs that each group lacks, unless its sizes tell. */
  missing?: Float64Array;
}

function partsForOneEach({ graph: { users, servers }, arrays }: Problem, spare: Uint8Array): Parts {
  const [served, groupOf] = [allocate(Uint8Array, users), allocate(Int32Array, users + servers)];
  native((core) => core.explain(arrays, served, groupOf, spare));
  const groupCount = 1 + groupOf.reduce((most, group) => Math.max(most, group), -1);
  const [ofUsers, ofServers] = [groupOf.subarray(0, users), groupOf.subarray(users)];
  return { served, ofUsers, ofServers, groupCount };
}

function partsForSeveral(problem: Problem, spare: Uint8Array): Parts {
  const { graph, arrays, places } = problem;
  const [{ users, servers, edges }, wants] = [graph, problem.wants.quotas];
  const bytes = native((core) => core.assignBytes(users, servers, edges, places.quotas, wants));
  requireMemory('the explanation', bytes);
  const groups = native((core) => core.overloadedGroups(allocator, arrays, wants, spare));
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
  const bytes = native((core) => core.explainBytes(graph.users, graph.servers));
  requireSolverMemory(problem, bytes);
  // For each user 1 if it is spare; then for each server 0, 1 or 2 as in `served`.
  const spare = allocate(Uint8Array, nodes);
  const partsOf = wants.quotas.every((quota) => quota === 1) ? partsForOneEach : partsForSeveral;
  const { served, ofUsers, ofServers, groupCount, missing } = partsOf(problem, spare);
  requireHeap('the explanation', HEAP_BYTES.node * nodes + HEAP_BYTES.group * groupCount);

  const groups = Array.from(
    { length: groupCount },
    (): OverloadedGroup<User, Server> => ({ users: [], servers: [], places: 0, unserved: 0 }),
  );
  const region = (): Region<User, Server> => ({ users: [], servers: [] });
  const regions = { overloaded: region(), balanced: region(), spare: region() };
  const regionOf = (isOverloaded: boolean, node: number): Region<User, Server> =>
    isOverloaded ? regions.overloaded : spare[node] ? regions.spare : regions.balanced;
  const byService: [User[], User[], User[]] = [[], [], []];
  served.forEach((service, user) => {
    const label = graph.userLabel(user);
    byService[service]?.push(label);
    regionOf(service > 0, user).users.push(label);
    groups[ofUsers[user] as number]?.users.push(label);
  });
  const byFilling: [Server[], Server[], Server[]] = [[], [], []];
  ofServers.forEach((index, server) => {
    const [group, label, node] = [groups[index], graph.serverLabel(server), graph.users + server];
    byFilling[spare[node] as number]?.push(label);
    regionOf(group !== undefined, node).servers.push(label);
    if (group === undefined) return;
    group.servers.push(label);
    group.places += countAt(problem.places.quotas, server);
  });
  for (const [index, group] of groups.entries()) {
    group.unserved = missing?.[index] ?? group.users.length - group.places;
  }
  const [alwaysServed, sometimesServed, neverServed] = byService;
  const [alwaysFull, sometimesFull, neverFull] = byFilling;
  const overloaded = groups
    .filter(({ servers }) => servers.length > 0)
    .sort((a, b) => b.unserved - a.unserved);
  return {
    ...{ overloaded, alwaysServed, sometimesServed, neverServed },
    bottlenecks: [...regions.overloaded.servers],
    ...{ alwaysFull, sometimesFull, neverFull, regions },
  };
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
