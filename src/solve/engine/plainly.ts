/** From a problem without rules to its pairs, by one call of the core. */

import { allocate } from '../../host/memory.js';
import { unmetMinimums } from '../minimums.js';
import type { Note } from '../notes.js';
import type { Problem } from '../problem.js';
import type { Outcome, RuleFields } from '../rules/rule.js';
import { inCore, labelRanksOf } from './core.js';
import type { Options } from './setup.js';
import type { Steps } from './steps.js';

export interface Settled {
  users: Uint32Array;
  servers: Uint32Array;
  /** If weights are used. */
  weights: Float64Array | undefined;
  total: number;
  /** Weights that differ by less may have been taken for equal. */
  resolution: number;
  solveSeconds: number;
  notes: Note[];
  ruled?: {
    outcome: Outcome;
    certified: boolean;
    fields: RuleFields & { gap: number };
    /** For the summary. */
    rows(): string[][];
    /** Of all sittings. */
    places: number;
  };
}

export function* settlePlainly(
  problem: Problem,
  { objective, balance = false, seed, algorithm }: Options,
): Steps<Settled> {
  const { graph, weights, wants, minimums, arrays } = problem;
  const found = yield* inCore({
    problem: arrays,
    minimums: minimums.counts,
    userQuotas: wants.quotas,
    ...(weights && { weights: weights.values }),
    areScores: weights?.name === 'score',
    worstFirst: objective === 'worst',
    balance,
    ...(seed !== undefined && { seed }),
    labelRanks: seed === undefined ? new Uint32Array() : labelRanksOf(graph),
    algorithm,
  });
  if ('missing' in found) throw unmetMinimums(graph, minimums, found);
  if (minimums.unnamed.length > 0) throw unmetMinimums(graph, minimums);
  const [{ edges, total, resolution, solveSeconds }, { offsets, neighbours }] = [found, arrays];
  const [users, servers] = [
    allocate(Uint32Array, edges.length),
    allocate(Uint32Array, edges.length),
  ];
  const pairWeights = weights && allocate(Float64Array, edges.length);
  for (let pair = 0, user = 0; pair < edges.length; pair++) {
    const edge = edges[pair] as number;
    while ((offsets[user + 1] as number) <= edge) user++;
    users[pair] = user;
    servers[pair] = neighbours[edge] as number;
    if (pairWeights) pairWeights[pair] = (weights.values[edge] as number) + 0; // −0 becomes 0.
  }
  return { users, servers, weights: pairWeights, total, resolution, solveSeconds, notes: [] };
}
