/** One sample of a model: drawn, solved and measured. */

import { createHash } from 'node:crypto';
import type { Algorithm } from '../../base/option-values.js';
import { instanceOf } from '../../ensembles/generate.js';
import { modelValues } from '../../ensembles/parameters.js';
import { type Graph, storageOf } from '../../graph/graph.js';
import { native } from '../../host/native.js';
import type { JobTask } from '../../plan/jobs.js';
import { findMatching, type Matching } from '../../solve/matching.js';
import { pose } from '../../solve/problem.js';
import { checkMeasured, type Measured } from './contract.js';
import { instanceFrom } from './instance.js';
import { randomFor } from './random.js';
import type { Model, ModelPoint } from './types.js';

/** A pilot measures nothing. A trial also tells graphs apart. */
export type Purpose = 'run' | 'pilot' | 'trial';

export interface Taken {
  /** The capacity, and the built-in measures. */
  columns: Record<string, number>;
  measured: Measured;
  /** For a trial: a hash of the graph and its quotas. */
  fingerprint?: string;
  edges?: number;
}

type Work = Pick<JobTask, 'spec' | 'source'>;

/** As for the built-in ensembles, z picks no other graphs. Each part has numbers of its own. */
function pointFor(
  { spec, source }: Work,
  index: number,
  part: string,
): ModelPoint<Record<string, number>> {
  const { seed, users, servers, k } = spec.graph;
  const set = modelValues(source);
  const random = randomFor([seed, users, servers, k, Object.entries(set).sort(), index, part]);
  return { ...set, users, servers, eta: users / servers, z: source.z, k, random } as never;
}

function fingerprintOf(graph: Graph, quotas: Uint32Array): string {
  const { offsets, neighbours } = storageOf(graph);
  return createHash('sha256').update(offsets).update(neighbours).update(quotas).digest('hex');
}

export async function takeSample(
  model: Model,
  work: Work,
  index: number,
  purpose: Purpose,
): Promise<Taken> {
  const { spec, source } = work;
  const columns: Taken['columns'] = {};
  const draw = async (
    graphOf: NonNullable<Model['graph']>,
  ): Promise<ReturnType<typeof instanceFrom>> => {
    const point = pointFor(work, index, 'graph');
    const readDegree = (): number => {
      columns.readsDegree = 1;
      return spec.graph.k;
    };
    if (purpose === 'pilot') Object.defineProperty(point, 'k', { get: readDegree });
    return instanceFrom(await graphOf(point), source);
  };
  const { graph, quotas } = model.graph ? await draw(model.graph) : instanceOf(spec.graph, index);
  const problem = pose(graph, { z: spec.z, quotas });
  const measure = purpose === 'pilot' ? undefined : model.measure;
  const matching = measure && findMatching(problem, spec.algorithm as Algorithm);
  if (matching && spec.measures.length === 0) columns.capacity = matching.capacity;
  else {
    const given = model.graph && problem.arrays;
    Object.assign(
      columns,
      Object.fromEntries(native((core) => core.takeSample(spec, index, given))),
    );
  }
  if (model.graph) columns.places = problem.places.total;
  const fingerprint = purpose === 'trial' && {
    fingerprint: fingerprintOf(graph, problem.arrays.quotas),
    edges: graph.edges,
  };
  const measured =
    measure &&
    checkMeasured(
      await measure(
        Object.assign(pointFor(work, index, 'measure'), {
          graph: graph as Graph<number, number>,
          matching: matching as Matching<number, number>,
          quotas: quotas ?? new Uint32Array(graph.servers).fill(spec.z),
        }),
      ),
    );
  return { columns, measured: measured ?? {}, ...fingerprint };
}
