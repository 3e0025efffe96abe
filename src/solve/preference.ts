/** From a graph's weights and the option `prefer` to what the solver compares. */

import * as v from 'valibot';
import { invalidOption, ZMatchError } from '../base/errors.js';
import { counted } from '../base/format.js';
import { PREFERENCES, type Prefer } from '../base/option-values.js';
import { type Graph, type Label, placesInRows, storageOf, withRows } from '../graph/graph.js';
import { usualPreference, valuesFor, type Weights } from '../graph/weights.js';
import { allocate, requireMemory } from '../host/memory.js';
import { oneOf, show } from '../input/options.js';
import { type Note, noteIf } from './notes.js';

export const preferOption = v.optional(oneOf(PREFERENCES));

export type WeightName = 'rank' | 'cost' | 'score';

/** A weight times this is good if it is low. */
export function signOf(name: WeightName | undefined): number {
  return name === 'score' ? -1 : 1;
}

export interface Preference<User extends Label = Label, Server extends Label = Label> {
  /** Without the pairs that an infinite weight forbids. */
  graph: Graph<User, Server>;
  /** `undefined` if no weights are used. */
  weights?: { name: WeightName; values: Float64Array };
  notes: Note[];
}

function checkedValues(graph: Graph, prefer: 'low' | 'high'): Float64Array {
  const storage = storageOf(graph);
  const { weights } = storage;
  if (graph.edges === 0) return new Float64Array();
  if (weights === undefined || (weights.kind === 'order' && prefer === 'high')) {
    const order = weights ? '; the order of a list gives ranks, for which low is good' : '';
    throw invalidOption('prefer', `${prefer} needs weights, and the graph has none${order}`);
  }
  if (weights.kind === 'choice' && prefer === 'high') {
    const problem = `high would turn the wishes upside down: ${weights.source} gives ranks, for which low is good`;
    throw invalidOption('prefer', problem);
  }
  if (weights.fault !== undefined) {
    const message = `cannot use the weights: ${weights.fault} (--prefer none does without them)`;
    throw new ZMatchError('bad-data', message);
  }
  return valuesFor(weights, prefer) ?? placesInRows(storage);
}

/** The graph and the weights without the edges whose weight is `forbidding`. */
function allowedPart<User extends Label, Server extends Label>(
  graph: Graph<User, Server>,
  values: Float64Array,
  forbidding: number,
): [Graph<User, Server>, Float64Array] {
  const { offsets, neighbours } = storageOf(graph);
  requireMemory('the allowed pairs', 12 * graph.edges + offsets.byteLength);
  const [ends, servers] = [offsets, neighbours].map(({ length }) =>
    allocate(Uint32Array, length),
  ) as [Uint32Array, Uint32Array];
  const kept = allocate(Float64Array, values.length);
  let count = 0;
  for (let user = 0, edge = 0; user < graph.users; user++) {
    for (; edge < (offsets[user + 1] as number); edge++) {
      const weight = values[edge] as number;
      if (weight === -forbidding) {
        const labels = [graph.userLabel(user), graph.serverLabel(neighbours[edge] as number)];
        const problem = `${labels.map(show).join(' and ')} have the weight ${weight}`;
        throw new ZMatchError(
          'bad-data',
          `${problem}, which no total can hold; ${forbidding} forbids a pair`,
        );
      }
      servers[count] = neighbours[edge] as number;
      kept[count] = weight;
      if (weight !== forbidding) count++;
    }
    ends[user + 1] = count;
  }
  return [withRows(graph, ends, servers.subarray(0, count)), kept.subarray(0, count)];
}

function areFinite(values: Float64Array): boolean {
  // Within their limit, finite weights have a finite sum.
  let sum = 0;
  for (let edge = 0; edge < values.length; edge++) sum += values[edge] as number;
  return Number.isFinite(sum);
}

function notesOnUnused(weights: Weights | undefined): Note[] {
  const text = `the numbers in ${weights?.source} are not used; give \`prefer: 'low'\` if they are costs or ranks, or \`prefer: 'high'\` if they are scores`;
  return noteIf(weights && weights.kind !== 'order', 'unused-weights', text);
}

export function preferenceOf<User extends Label, Server extends Label>(
  graph: Graph<User, Server>,
  given: Prefer | undefined,
  areRanks = false,
): Preference<User, Server> {
  const { weights } = storageOf(graph);
  const prefer = given ?? usualPreference(weights);
  if (prefer === undefined) return { graph, notes: notesOnUnused(weights) };
  if (prefer === 'none') return { graph, notes: [] };

  const all = checkedValues(graph, prefer);
  const forbidding = prefer === 'low' ? Infinity : -Infinity;
  const [allowed, values] = areFinite(all) ? [graph, all] : allowedPart(graph, all, forbidding);
  const isRank = areRanks || ['rank', 'order', 'choice'].includes(weights?.kind ?? '');
  const name = prefer === 'high' ? 'score' : isRank ? 'rank' : 'cost';
  const repeated = `a pair that is listed with several ${name}s counts with the best of them`;
  const forbidden = `an infinite ${name} forbids ${counted(graph.edges - allowed.edges, 'pair')}`;
  const notes = [
    ...noteIf(weights, 'weights', `${name}s from ${weights?.source}; ${prefer} is good`),
    ...noteIf(weights?.values?.highest, 'repeated-pairs', repeated),
    ...noteIf(allowed !== graph, 'forbidden-pairs', forbidden),
  ];
  return { graph: allowed, weights: { name, values }, notes };
}
