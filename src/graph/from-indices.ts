import * as v from 'valibot';
import { invalidOption } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { allocate, requireMemory } from '../host/memory.js';
import { allocator, type BuiltGraph, native } from '../host/native.js';
import { isList, isUint32Array } from '../host/value-types.js';
import { parseOptions, show, whole } from '../input/options.js';
import { adoptGraph, type EdgeArrays, type Graph } from './graph.js';
import { toWeight, type Weights, weightRule } from './weights.js';

type Indices = ArrayLike<number> | ArrayLike<bigint>;

/** Like {@link EdgeArrays}, with any kind of array of whole numbers. */
export interface IndexedEdges {
  users: number;
  servers: number;
  edgeUsers: Indices;
  edgeServers: Indices;
  /** A cost, rank or score for each edge. */
  edgeWeights?: Indices | undefined;
}

const numberArray = v.custom<Indices>(
  isList,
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

function toWeights(values: Indices, edges: number): Float64Array {
  if (values.length !== edges) {
    throw invalidOption('edgeWeights', `has ${values.length} numbers for ${edges} edges`);
  }
  requireMemory('a copy of edgeWeights', 8 * edges);
  const weights = allocate(Float64Array, edges);
  for (let edge = 0; edge < edges; edge++) {
    const weight = toWeight(values[edge]);
    if (weight === undefined) {
      const problem = `must each be ${weightRule(values[edge])}, but entry ${edge} is ${show(values[edge])}`;
      throw invalidOption('edgeWeights', problem);
    }
    weights[edge] = weight;
  }
  return weights;
}

export function build(edges: EdgeArrays): { graph: BuiltGraph; weights: Weights | undefined } {
  const { users, servers, edgeUsers, edgeServers, edgeWeights } = edges;
  const bytesPerEdge = edgeWeights ? 44 : 8;
  requireMemory('the graph', 8 * users + bytesPerEdge * edgeUsers.length + 4 * servers);
  const { graph, weights: values } = native((core) =>
    core.graphFromEdges(allocator, users, servers, edgeUsers, edgeServers, edgeWeights),
  );
  return { graph, weights: values && { source: 'the edges', values } };
}

/** Whether it has any field of that form, so that a slip in another is reported. */
export function looksIndexed(edges: object): boolean {
  return Object.keys(indexedEdges).some((name) => name in edges);
}

export function fromIndices(edges: object): Graph {
  const fields = { ...indexedEdges, edgeWeights: v.optional(numberArray) };
  const { edgeUsers, edgeServers, edgeWeights, ...sizes } = parseOptions(fields, edges);
  const { graph, weights } = build({
    ...sizes,
    edgeUsers: toIndices('edgeUsers', edgeUsers),
    edgeServers: toIndices('edgeServers', edgeServers),
    ...(edgeWeights && { edgeWeights: toWeights(edgeWeights, edgeUsers.length) }),
  });
  return adoptGraph(graph, Number, Number, { weights });
}
