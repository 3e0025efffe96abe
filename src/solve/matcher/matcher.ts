/** A matching that stays maximum while its graph changes. */

import { codeOf, invalidOption, wrapError, ZMatchError } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { isIterable } from '../../graph/from-labels.js';
import type { Graph, Label } from '../../graph/graph.js';
import type { Binding } from '../../host/native.js';
import { parseOptions, parseValue, show, whole } from '../../input/options.js';
import { adoptMatching, type Matching } from '../matching.js';
import { pose } from '../problem.js';
import { type QuotaOptions, quotaOptions, toMap } from '../quotas.js';
import type { Move } from '../rules/rule.js';
import { type Handle, type Opened, open, release, snapshotOf } from './opened.js';
import { damaged, dataOf, type MatcherData, type State, stateOf } from './saved.js';

type Change = Parameters<Binding['changeMatcher']>[1];

/** For matchers that nobody closes. */
const abandoned = new FinalizationRegistry<Handle>(release);
const quotaRange = whole(0, LIMITS.z);

/**
 * Each change returns the moves that it caused. One that is refused leaves everything as it was.
 * A user or server that a change names for the first time is added.
 */
export class Matcher<User extends Label = Label, Server extends Label = Label> {
  #opened: Opened | undefined;
  readonly #z: number;
  /** Those of servers that the graph does not have yet. */
  readonly #laterQuotas: Map<Label, number>;
  /** That of the cores which `#compact` has replaced. */
  #earlierWork = 0;

  /** Use `createMatcher` or `restoreMatcher`. */
  constructor(state: State) {
    [this.#z, this.#laterQuotas] = [state.z, state.laterQuotas];
    this.#adopt(open(state));
  }

  /** The number of users that are served, C. */
  get capacity(): number {
    return this.#ask((core, number) => core.matcherCapacity(number));
  }

  /** The number of users. */
  get users(): number {
    return this.#open.users.count;
  }

  /** The number of servers. */
  get servers(): number {
    return this.#open.servers.count;
  }

  /** The entries that all its searches have read: a running time that does not depend on the machine. */
  get work(): number {
    return this.#earlierWork + this.#ask((core, number) => core.matcherWork(number));
  }

  hasUser(user: User): boolean {
    return this.#open.users.find(user) !== undefined;
  }

  hasServer(server: Server): boolean {
    return this.#open.servers.find(server) !== undefined;
  }

  /** `null` for a user that is unserved, or not there. */
  serverOf(user: User): Server | null {
    const node = this.#open.users.find(user);
    if (node === undefined) return null;
    return this.#serverAt(this.#ask((core, number) => core.matcherServerOf(number, node)));
  }

  /** The users that it serves, in no particular order. */
  usersOf(server: Server): User[] {
    const { users, servers } = this.#open;
    const node = servers.require(server);
    const found = this.#ask((core, number) => core.matcherUsersOf(number, node));
    return found.map((user) => users.labelAt(user) as User);
  }

  /** Gives the user these servers, in place of any earlier ones. */
  setUser(user: User, servers: Iterable<Server>): Move<User, Server>[] {
    if (!isIterable(servers))
      throw invalidOption('servers', `must be a list, not ${show(servers)}`);
    return this.#join('setUser', user, [...servers]);
  }

  removeUser(user: User): Move<User, Server>[] {
    const { users } = this.#open;
    const node = users.require(user);
    const moves = this.#change('setUser', [node]) ?? [];
    users.remove(node);
    if (users.isSparse) this.#compact();
    return moves;
  }

  /** An edge that is there already changes nothing. */
  addEdge(user: User, server: Server): Move<User, Server>[] {
    return this.#join('addEdge', user, [server]);
  }

  /** Both ends stay, even without edges. */
  removeEdge(user: User, server: Server): Move<User, Server>[] {
    const { users, servers } = this.#open;
    const moves = this.#change('removeEdge', [users.require(user), servers.require(server)]);
    if (moves !== undefined) return moves;
    throw new ZMatchError('invalid-option', `user ${show(user)} has no edge to ${show(server)}`);
  }

  setQuota(server: Server, quota: number): Move<User, Server>[] {
    const places = parseValue('quota', quotaRange, quota);
    const node = this.#open.servers.find(server);
    if (node !== undefined) return this.#change('setQuota', [node, places]) ?? [];
    this.#addServer(server, places);
    this.#useQuotaOf(server);
    return [];
  }

  /** Its edges and its quota go with it. */
  removeServer(server: Server): Move<User, Server>[] {
    const { servers } = this.#open;
    const node = servers.require(server);
    const moves = this.#change('clearServer', [node]) ?? [];
    servers.remove(node);
    if (servers.isSparse) this.#compact();
    return moves;
  }

  /** The present graph, whose indices are those of `matching()`. */
  graph(): Graph<User, Server> {
    return snapshotOf(this.#open).graph as Graph<User, Server>;
  }

  /** The present matching, checked against its certificate. Its `work` and `solveSeconds` are 0. */
  matching(): Matching<User, Server> {
    const { graph, quotas, assignment, certificate } = snapshotOf(this.#open);
    const problem = pose(graph as Graph<User, Server>, { z: this.#z, quotas });
    problem.places.unknown = [...this.#laterQuotas.keys()];
    const solution = { capacity: this.capacity, work: 0, solveSeconds: 0 };
    return adoptMatching(problem, solution, [assignment, certificate], {});
  }

  /** All its state as plain data, for `restoreMatcher`. `JSON.stringify` calls it by itself. */
  toJSON(): MatcherData<User, Server> {
    return dataOf(this.#state()) as MatcherData<User, Server>;
  }

  /** Frees its memory at once. Any later call but this one is an error. */
  close(): void {
    if (this.#opened !== undefined) release(this.#opened.handle);
    abandoned.unregister(this);
    this.#opened = undefined;
  }

  get #open(): Opened {
    if (this.#opened !== undefined) return this.#opened;
    throw new ZMatchError('invalid-option', 'the matcher is closed');
  }

  #adopt(opened: Opened): void {
    this.close();
    this.#opened = opened;
    abandoned.register(this, opened.handle, this);
  }

  #state(): Required<State> {
    return { ...snapshotOf(this.#open), z: this.#z, laterQuotas: this.#laterQuotas };
  }

  /** Starts anew without the nodes that are gone. */
  #compact(): void {
    try {
      const { work } = this;
      this.#adopt(open(this.#state()));
      this.#earlierWork = work;
    } catch (error) {
      // The change is made, and the old core still serves.
      if (codeOf(error) !== 'too-large') throw error;
    }
  }

  #ask<T>(call: (core: Binding, number: number) => T): T {
    const [core, number] = this.#open.handle;
    try {
      return call(core, number);
    } catch (error) {
      throw wrapError(error);
    }
  }

  #serverAt(node: number | undefined): Server | null {
    return node === -1 ? null : (this.#open.servers.labelAt(node as number) as Server);
  }

  /** `undefined` if the edge to remove is not there. */
  #change(change: Change, values: number[]): Move<User, Server>[] | undefined {
    const found = this.#ask((core, number) => core.changeMatcher(number, change, values));
    if (found === null) return undefined;
    const moves: Move<User, Server>[] = [];
    for (let at = 0; at < found.length; at += 3) {
      const user = this.#open.users.labelAt(found[at] as number) as User;
      moves.push({ user, from: this.#serverAt(found[at + 1]), to: this.#serverAt(found[at + 2]) });
    }
    return moves;
  }

  /** As in `quotas`, a string also names the server whose label is that number. */
  #keyOfQuota(server: Label): Label {
    return this.#laterQuotas.has(server) ? server : String(server);
  }

  #useQuotaOf(server: Label): void {
    this.#laterQuotas.delete(this.#keyOfQuota(server));
  }

  #addServer(server: Label, quota = this.#laterQuotas.get(this.#keyOfQuota(server))): number {
    const { servers } = this.#open;
    const node = servers.add(server);
    try {
      this.#change('setQuota', [node, quota ?? this.#z]);
    } catch (error) {
      servers.remove(node, true);
      throw error;
    }
    return node;
  }

  /** A change that may bring in the user, and some of the servers. */
  #join(change: Change, user: User, wanted: Server[]): Move<User, Server>[] {
    const { users, servers } = this.#open;
    // Each label is checked before anything changes.
    const nodes = [users.find(user)];
    for (const server of wanted) nodes.push(servers.find(server));
    if (!nodes.includes(undefined)) return this.#change(change, nodes as number[]) ?? [];

    const added = [...new Set(wanted.filter((_, place) => nodes[place + 1] === undefined))];
    try {
      for (const server of added) this.#addServer(server);
      const node = nodes[0] ?? users.add(user);
      const moves = this.#change(change, [node, ...wanted.map((its) => servers.require(its))]);
      for (const server of added) this.#useQuotaOf(server);
      return moves ?? [];
    } catch (error) {
      const node = nodes[0] === undefined ? users.find(user) : undefined;
      if (node !== undefined) users.remove(node, true);
      for (const server of added) if (this.hasServer(server)) this.removeServer(server);
      throw error;
    }
  }
}

/** So that a graph of literal labels takes others later. */
type AnyLike<Its extends Label> = Its extends string ? string : number;

/**
 * A maximum z-matching that follows the changes of its graph, and moves few users for each. A
 * server that comes later gets its entry in `quotas`, or else `z` places. Weights play no part.
 *
 * @example
 * const live = createMatcher(graphFromEdges({ ann: ['mon', 'tue'] }), { z: 1 });
 * live.setUser('bo', ['mon']); // ann moves to tue, and bo gets mon
 */
export function createMatcher<User extends Label, Server extends Label>(
  graph: Graph<User, Server>,
  options: QuotaOptions = {},
): Matcher<AnyLike<User>, AnyLike<Server>> {
  // Without servers, z = 0 is of use by itself: `setQuota` gives the places.
  const { z, quotas = graph?.servers === 0 ? {} : undefined } = parseOptions(quotaOptions, options);
  const { places } = pose(graph, { z, quotas });
  const given = places.unknown.length > 0 ? toMap('quotas', 'server', quotas as object) : undefined;
  const laterQuotas = new Map(places.unknown.map((label) => [label, Number(given?.get(label))]));
  return new Matcher({ graph, quotas: places.quotas, z, laterQuotas });
}

/** The matcher whose `toJSON` gave these data, with the same matching, which it checks. */
export function restoreMatcher<User extends Label, Server extends Label>(
  data: MatcherData<User, Server>,
): Matcher<User, Server> {
  const state = stateOf(data);
  try {
    return new Matcher(state);
  } catch (error) {
    throw codeOf(error) === 'internal' ? damaged((error as Error).message) : error;
  }
}
