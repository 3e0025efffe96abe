/** What a model's file exports, and what its functions are given. */

import type { IndexedEdges } from '../../graph/from-indices.js';
import type { Graph, Label } from '../../graph/graph.js';
import type { Matching } from '../../solve/matching.js';
import type { Counts } from '../../solve/quotas.js';

/** The random numbers of one sample. They depend only on the seed, the point and the sample's index. */
export interface Random {
  /** Uniform from 0 to below 1. */
  (): number;
  /** A uniform whole number from 0 to below `bound`, which is at most 2^32. */
  integer(bound: number): number;
}

/** `Parameters` is the type of the model's `parameters`. */
export type ModelPoint<Parameters = Record<never, number>> = Parameters & {
  users: number;
  servers: number;
  /** N/S. */
  eta: number;
  z: number;
  k: number;
  random: Random;
};

export type ModelSample<Parameters = Record<never, number>> = ModelPoint<Parameters> & {
  /** It has all N users and S servers, also those without an edge. */
  graph: Graph<number, number>;
  /** One of the maximum matchings, and not a uniform draw of them. */
  matching: Matching<number, number>;
  /** One for each server. */
  quotas: Uint32Array;
};

/** A graph, or anything that `graphFromEdges` takes. Whole numbers as labels count from 0. */
export type ModelEdges =
  Graph | IndexedEdges | Iterable<readonly unknown[]> | Readonly<Record<Label, unknown>>;

type Eventually<Value> = Value | Promise<Value>;

export type ModelGraph<Parameters = Record<never, number>> = (
  point: ModelPoint<Parameters>,
) => Eventually<ModelEdges | { graph: ModelEdges; quotas?: Counts | undefined }>;

export type ModelMeasure<Parameters = Record<never, number>> = (
  sample: ModelSample<Parameters>,
) => Eventually<Record<string, number | boolean>>;

/** The exports of the file that `model` names. It needs `graph`, `measure` or both. */
export interface Model<Parameters = Record<string, number>> {
  /** The defaults of its own parameters. */
  parameters?: Parameters;
  graph?: ModelGraph<Parameters>;
  measure?: ModelMeasure<Parameters>;
  /** For any of its booleans: the ω of the leading correction to scaling, in N^(−ω). */
  corrections?: Record<string, number>;
}
