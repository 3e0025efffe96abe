/** What a matching or an assignment remembers of its problem. */

import { ZMatchError } from '../base/errors.js';
import type { Graph } from '../graph/graph.js';
import { show } from '../input/options.js';
import type { WeightName } from './preference.js';
import type { Places, Sources } from './quotas.js';

export interface Origin {
  graph: Graph;
  sources: Sources;
  /** The sum of the servers' quotas. */
  places: Places;
  weightName?: WeightName | undefined;
}

const origins = new WeakMap<object, Origin>();

export function originOf(result: object): Origin {
  const origin = origins.get(result);
  if (origin !== undefined) return origin;
  const message = `expected a matching from maximumMatching or its like, not ${show(result)}`;
  throw new ZMatchError('invalid-option', message);
}

/** Finishes a result. `toJSON` is not enumerable, or the JSON of `{ ...result, more }` would lose `more`. */
export function withToJson<Result extends object, Data>(
  result: Result,
  origin: Origin,
  toJSON: () => Data,
): Result & { toJSON(): Data } {
  origins.set(result, origin);
  return Object.defineProperty(Object.assign(result, { toJSON }), 'toJSON', { enumerable: false });
}
