import { isTypedArray, isUint32Array } from 'node:util/types';
import * as v from 'valibot';
import { invalidOption } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { allocator, type BuiltGraph, native } from '../base/native.js';
import { parseOptions, show, whole } from '../base/options.js';
import { allocate, requireMemory } from '../base/system/memory.js';
import { adoptGraph, type EdgeArrays, type Graph } from './graph.js';

type Indices = ArrayLike<number> | ArrayLike<bigint>;

/** Like {@link EdgeArrays}, with any kind of array of whole numbers. */
export interface IndexedEdges {
  users: number;
  servers: number;
  edgeUsers: Indices;
  edgeServers: Indices;
}

const numberArray = v.custom<Indices>(
  (value) => isTypedArray(value) || Array.isArray(value),
  (issue) => `must be an array or a typed array, not ${show(issue.input)}`,
);
const indexedEdges = {
  users: whole(0, LIMITS.nodes),
  servers: whole(0, LIMITS.nodes),
  edgeUsers: numberArray,
  edgeServers: numberArray,
};

function toIndices(name: string, values: Indices): Uint32Array {
  // Another thread could change shared memory while the core reads it.
  if (isUint32Array(values) && values.buffer instanceof ArrayBuffer) return values;
  requireMemory(`a copy of ${name}`, 4 * values.length);
  const indices = allocate(Uint32Array, values.length);
  for (let edge = 0; edge < values.length; edge++) {
    const given = values[edge];
    const value = typeof given === 'bigint' ? Number(given) : given;
    if (typeof value !== 'number' || value >>> 0 !== value) {
      throw invalidOption(name, `must hold indices from 0, but entry ${edge} is ${show(given)}`);
    }
    indices[edge] = value;
  }
  return indices;
}

export function build({ users, servers, edgeUsers, edgeServers }: EdgeArrays): BuiltGraph {
  requireMemory('the graph', 8 * (users + edgeUsers.length) + 4 * servers);
  return native((core) => core.graphFromEdges(allocator, users, servers, edgeUsers, edgeServers));
}

/** Whether it has any field of that form, so that a slip in another is reported. */
export function looksIndexed(edges: object): boolean {
  return Object.keys(indexedEdges).some((name) => name in edges);
}

export function fromIndices(edges: object): Graph {
  const { edgeUsers, edgeServers, ...sizes } = parseOptions(indexedEdges, edges);
  const built = build({
    ...sizes,
    edgeUsers: toIndices('edgeUsers', edgeUsers),
    edgeServers: toIndices('edgeServers', edgeServers),
  });
  return adoptGraph(built, Number, Number);
}
