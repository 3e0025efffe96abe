import { ZMatchError } from '../base/errors.js';
import { allocate, requireMemory } from '../host/memory.js';
import { isPlainObject, show } from '../input/options.js';
import { build } from './from-indices.js';
import { adoptGraph, type Graph, isLabel, type Label, type Labels, matrixAdvice } from './graph.js';
import { toWeight, weightRule } from './weights.js';

/** The most entries of a `Map`. */
const MOST_LABELS = 2 ** 24;

/** A number for each edge. */
class Column<Numbers extends Uint32Array | Float64Array> {
  readonly #type: new (
    length: number,
  ) => Numbers;
  #numbers: Numbers;
  count = 0;

  constructor(type: new (length: number) => Numbers) {
    this.#type = type;
    this.#numbers = new type(64);
  }

  push(value: number): void {
    if (this.count === this.#numbers.length) {
      requireMemory('the list of edges', 4 * this.#numbers.byteLength);
      const longer = allocate(this.#type, 2 * this.count);
      longer.set(this.#numbers);
      this.#numbers = longer;
    }
    this.#numbers[this.count++] = value;
  }

  get values(): Numbers {
    return this.#numbers.subarray(0, this.count) as Numbers;
  }
}

/** One end of every edge, with labels numbered in the order in which they first appear. */
export class Side {
  readonly indexOf = new Map<Label, number>();
  readonly ends = new Column(Uint32Array);

  /** Makes the node exist, and returns its index. */
  name(label: Label): number {
    let index = this.indexOf.get(label);
    if (index === undefined) {
      index = this.indexOf.size;
      if (index === MOST_LABELS) {
        const message = `a side takes at most ${MOST_LABELS} labels; pass typed arrays instead`;
        throw new ZMatchError('too-large', message);
      }
      this.indexOf.set(label, index);
    }
    return index;
  }

  add(label: Label): void {
    this.ends.push(this.name(label));
  }

  labels(): Labels<Label> {
    const labels = [...this.indexOf.keys()];
    return (index) => labels[index] as Label;
  }
}

export function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.iterator in value;
}

function badChoice(user: Label, choice: unknown): ZMatchError {
  const message = `the servers of ${show(user)} must be strings or numbers, not ${show(choice)}`;
  return new ZMatchError('invalid-option', message);
}

/** The edges so far. All have a weight, or none. */
class Edges {
  readonly users = new Side();
  readonly servers = new Side();
  weights: Column<Float64Array> | undefined;
  /** Whether any user's servers came as a list, whose order may be a ranking. */
  hasLists = false;

  /** `weighted` holds the weight, if there is one. */
  join(user: Label, server: unknown, weighted?: [unknown]): void {
    if (!isLabel(server)) throw badChoice(user, server);
    if (weighted && this.users.ends.count === 0) this.weights = new Column(Float64Array);
    if (weighted || this.weights) {
      const weight = weighted && toWeight(weighted[0]);
      if (weight === undefined || this.weights === undefined) {
        const problem =
          weighted && this.weights
            ? `must be ${weightRule(weighted[0])}, not ${show(weighted[0])}`
            : `is ${weighted ? 'the first' : 'missing'}; give one to every edge, or to none`;
        const message = `the weight of ${show(user)} and ${show(server)} ${problem}`;
        throw new ZMatchError('invalid-option', message);
      }
      this.weights.push(weight);
    }
    this.users.add(user);
    this.servers.add(server);
  }

  /** Each choice is a server, or a server with its weight. */
  joinAll(user: Label, choices: Iterable<unknown>): void {
    this.users.name(user);
    for (const choice of choices) {
      if (Array.isArray(choice) && choice.length === 2 && typeof choice[1] !== 'string') {
        this.join(user, choice[0], [choice[1]]);
      } else {
        this.join(user, choice);
        this.hasLists = true;
      }
    }
  }

  /** Whether it was in any form that an edge, or a user's edges, may take. */
  add(row: unknown, isKeyed: boolean): boolean {
    if (!Array.isArray(row) || !isLabel(row[0])) return false;
    const [user, choices] = row as [Label, unknown];
    if (row.length === 3 && isLabel(choices)) this.join(user, choices, [row[2]]);
    else if (row.length === 3 && choices === null) this.users.name(user);
    else if (row.length !== 2) return false;
    else if (isLabel(choices)) this.join(user, choices);
    else if (choices === null || isIterable(choices)) this.joinAll(user, choices ?? []);
    else if (typeof choices === 'object' && isPlainObject(choices)) {
      this.users.name(user);
      for (const [server, weight] of Object.entries(choices)) this.join(user, server, [weight]);
    } else if (isKeyed) throw badChoice(user, choices);
    else return false;
    return true;
  }
}

/** With `isKeyed`, the pairs are the entries of a map or an object, which have no numbers. */
export function fromPairs(pairs: Iterable<unknown>, isKeyed: boolean): Graph {
  const edges = new Edges();
  let place = 0;
  for (const pair of pairs) {
    if (!edges.add(pair, isKeyed)) {
      throw new ZMatchError(
        'invalid-option',
        `edge ${place} must be a [user, server] pair of strings or numbers, with or without a weight, not ${show(pair)}${matrixAdvice(pair)}`,
      );
    }
    place++;
  }
  const { users, servers, hasLists } = edges;
  const { graph, weights } = build({
    users: users.indexOf.size,
    servers: servers.indexOf.size,
    edgeUsers: users.ends.values,
    edgeServers: servers.ends.values,
    ...(edges.weights && { edgeWeights: edges.weights.values }),
  });
  const order = hasLists
    ? ({ source: 'the order of each list', kind: 'order' } as const)
    : undefined;
  return adoptGraph(graph, users.labels(), servers.labels(), { weights: weights ?? order });
}
