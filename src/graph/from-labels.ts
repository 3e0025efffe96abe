import { ZMatchError } from '../base/errors.js';
import { show } from '../base/options.js';
import { allocate, requireMemory } from '../base/system/memory.js';
import { build } from './from-indices.js';
import { adoptGraph, type Graph, isLabel, type Label, type Labels } from './graph.js';

/** The most entries of a `Map`. */
const MOST_LABELS = 2 ** 24;

/** One end of every edge, with labels numbered in the order in which they first appear. */
class Side {
  readonly indexOf = new Map<Label, number>();
  #ends = new Uint32Array(64);
  #count = 0;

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
    const index = this.name(label);
    if (this.#count === this.#ends.length) {
      requireMemory('the list of edges', 16 * this.#count);
      const longer = allocate(Uint32Array, 2 * this.#count);
      longer.set(this.#ends);
      this.#ends = longer;
    }
    this.#ends[this.#count++] = index;
  }

  get ends(): Uint32Array {
    return this.#ends.subarray(0, this.#count);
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

/** With `isKeyed`, the pairs are the entries of a map or an object, which have no numbers. */
export function fromPairs(pairs: Iterable<unknown>, isKeyed: boolean): Graph {
  const [users, servers] = [new Side(), new Side()];
  const join = (user: Label, server: unknown): void => {
    if (!isLabel(server)) throw badChoice(user, server);
    users.add(user);
    servers.add(server);
  };
  let place = 0;
  for (const pair of pairs) {
    const [user, choices] = Array.isArray(pair) && pair.length === 2 ? pair : [];
    if (isLabel(user) && (choices === null || isIterable(choices))) {
      users.name(user);
      for (const server of choices ?? []) join(user, server);
    } else if (isLabel(user) && (isKeyed || isLabel(choices))) {
      join(user, choices);
    } else {
      throw new ZMatchError(
        'invalid-option',
        `edge ${place} must be a [user, server] pair of strings or numbers, not ${show(pair)}`,
      );
    }
    place++;
  }
  const built = build({
    users: users.indexOf.size,
    servers: servers.indexOf.size,
    edgeUsers: users.ends,
    edgeServers: servers.ends,
  });
  return adoptGraph(built, users.labels(), servers.labels());
}
