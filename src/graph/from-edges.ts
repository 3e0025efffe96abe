import { ZMatchError } from '../base/errors.js';
import { isMap } from '../host/value-types.js';
import { isPlainObject, show } from '../input/options.js';
import { fromIndices, type IndexedEdges, looksIndexed } from './from-indices.js';
import { fromPairs, isIterable } from './from-labels.js';
import type { Graph, Label } from './graph.js';

/** A user's servers: one, none, a list such as an array or a set, or a map of their weights. */
type Choices<Server extends Label> =
  Server | null | (Iterable<Server> & object) | ReadonlyMap<Server, number>;

/**
 * A graph from `[user, server]` pairs of labels. A repeated edge counts once, and `[user, null]` is
 * a user with no options.
 *
 * @example
 * graphFromEdges([['ann', 'monday'], ['bo', 'monday'], ['bo', 'friday']]).users; // 2
 */
export function graphFromEdges<User extends Label, Server extends Label>(
  edges: Iterable<readonly [User, Server | null]>,
): Graph<User, Server>;
/**
 * The same with a weight for each edge: a cost, a rank or a score, for `assign`. Three numbers are
 * always such an edge; a matrix of costs goes to `assignMatrix`.
 *
 * @example
 * graphFromEdges([['ann', 'monday', 1], ['ann', 'friday', 2], ['bo', 'monday', 1]]).edges; // 3
 */
export function graphFromEdges<User extends Label, Server extends Label>(
  edges: Iterable<readonly [User, Server, number | bigint] | readonly [User, null]>,
): Graph<User, Server>;
/** The same, for pairs whose type is a plain array. */
export function graphFromEdges<L extends Label>(
  edges: Iterable<readonly (L | null)[]>,
): Graph<L, L>;
/**
 * A graph from each user's servers, in a `Map` or as its entries.
 *
 * @example
 * graphFromEdges(new Map([['ann', ['monday']], ['bo', ['monday', 'friday']]])).edges; // 3
 */
export function graphFromEdges<User extends Label, Server extends Label>(
  choices: Iterable<readonly [User, Choices<Server>]>,
): Graph<User, Server>;
/**
 * A graph from two arrays of indices, counted from 0: the way for large graphs.
 *
 * @example
 * graphFromEdges({ users: 2, servers: 2, edgeUsers: [0, 1, 1], edgeServers: [0, 0, 1] });
 */
export function graphFromEdges(edges: IndexedEdges): Graph<number, number>;
/**
 * A graph from each user's servers, in an object. A user with the name of a field of the two
 * arrays' form, such as `users`, needs a `Map`.
 *
 * @example
 * graphFromEdges({ ann: ['monday'], bo: ['monday', 'friday'], cy: [] }).users; // 3
 */
export function graphFromEdges<Server extends Label>(
  choices: Readonly<Record<string, Choices<Server>>>,
): Graph<string, Server>;
/**
 * A graph from each user's servers with their weights.
 *
 * @example
 * graphFromEdges({ ann: { monday: 1, friday: 2 }, bo: { monday: 1 } }).edges; // 3
 */
export function graphFromEdges(
  weights: Readonly<Record<string, Readonly<Partial<Record<string, number>>>>>,
): Graph<string, string>;
export function graphFromEdges(edges: unknown): Graph {
  if (isIterable(edges)) return fromPairs(edges, isMap(edges));
  const isObject = typeof edges === 'object' && edges !== null;
  if (isObject && looksIndexed(edges)) return fromIndices(edges);
  if (isObject && isPlainObject(edges)) return fromPairs(Object.entries(edges), true);
  const forms = "[user, server] pairs, each user's servers in an object or a map, or two arrays";
  throw new ZMatchError('invalid-option', `the edges must be ${forms}, not ${show(edges)}`);
}
