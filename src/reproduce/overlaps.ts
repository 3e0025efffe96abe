/** The overlaps of maximum matchings that are drawn uniformly, and by the paper's random weights. */

import { availableParallelism } from 'node:os';
import { generateGraph } from '../ensembles/generate.js';
import { assignAsync } from '../solve/assign.js';
import { overlapOf } from '../solve/solutions/overlap.js';
import { sampleMatchingsAsync } from '../solve/solutions/sample-matchings.js';
import { solutionSpaceAsync } from '../solve/solutions/solution-space.js';
import type { SweepControls } from '../sweep/sweep.js';

export interface OverlapPlan {
  eta: number;
  z: number;
  k: number[];
  users: number[];
  graphs: number;
  /** For each graph and each way to draw. */
  draws: number;
}

/** Of one graph. */
export interface Overlaps {
  k: number;
  users: number;
  /** The mean by counting, which needs no draw. */
  expected: number;
  /** For every pair of draws. */
  uniform: Float64Array;
  weighted: Float64Array;
  /** Whether the count converged, and the chain mixed. */
  isSound: boolean;
}

function pairwise(assignments: Int32Array[]): Float64Array {
  const withEarlier = (own: Int32Array, place: number): number[] =>
    assignments.slice(0, place).map((other) => overlapOf(own, other));
  return Float64Array.from(assignments.flatMap(withEarlier));
}

async function overlapsOfGraph(
  { eta, z, draws }: OverlapPlan,
  { k, users, sample, seed }: Record<'k' | 'users' | 'sample' | 'seed', number>,
  signal: AbortSignal | undefined,
): Promise<Overlaps> {
  const graph = generateGraph({ users, eta, k, sample, seed });
  const { overlap: expected, converged } = await solutionSpaceAsync(graph, { z }, { signal });
  // The graph has the run's seed, so the draws can do with the sample's.
  const uniform = [
    ...(await sampleMatchingsAsync(graph, { z, samples: draws, seed: sample }, { signal })),
  ];
  const weighted: Int32Array[] = [];
  for (let draw = 0; draw < draws; draw++) {
    const best = await assignAsync(graph, { z, seed: sample * draws + draw }, { signal });
    weighted.push(best.assignment as Int32Array);
  }
  return {
    ...{ k, users, expected, isSound: converged && uniform.every(({ mixed }) => mixed) },
    uniform: pairwise(uniform.map(({ assignment }) => assignment)),
    weighted: pairwise(weighted),
  };
}

/** Ordered by k, N and the graph. No run keeps them. */
export async function measureOverlaps(
  plan: OverlapPlan,
  { seed, threads = availableParallelism() }: { seed: number; threads?: number | undefined },
  { signal, onProgress }: SweepControls,
): Promise<Overlaps[]> {
  const tasks = plan.k.flatMap((k) =>
    plan.users.flatMap((users) =>
      Array.from({ length: plan.graphs }, (_, sample) => ({ k, users, sample, seed })),
    ),
  );
  const [results, queue, total] = [[] as Overlaps[], tasks.entries(), tasks.length];
  let done = 0;
  const work = async (): Promise<void> => {
    for (const [place, task] of queue) {
      results[place] = await overlapsOfGraph(plan, task, signal);
      onProgress?.({ done: ++done, total, fraction: done / total });
    }
  };
  await Promise.all(Array.from({ length: threads }, work));
  return results;
}
