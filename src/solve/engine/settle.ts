/** From a problem to its pairs: straight by the core, or under the rules. */

import type { Label } from '../../graph/graph.js';
import { allocate } from '../../host/memory.js';
import { ContradictoryRulesError } from '../contradictory-rules.js';
import { unmetMinimums } from '../minimums.js';
import { type Note, noteIf } from '../notes.js';
import type { Problem } from '../problem.js';
import type { Outcome, RuleFields } from '../rules/rule.js';
import { findBest } from './best.js';
import { checked } from './check.js';
import { contradictionIn } from './contradiction.js';
import { inCore, labelRanksOf } from './core.js';
import { draftOf, isFlow, type Options, type Setup } from './setup.js';
import type { Steps } from './steps.js';
import { pairWeightsOf, totalOf } from './totals.js';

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
    fields: RuleFields<Label, Label> & { gap: number };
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

function* refuse(setup: Setup): Steps<never> {
  const [clauses, { fills, granted, rounds }] = [yield* contradictionIn(setup), draftOf(setup)];
  // If no rule is at fault, the core says more: how many the servers can get.
  if (
    clauses.every(({ option }) => option === 'minimums') &&
    !fills &&
    granted.length === 0 &&
    rounds === 1
  ) {
    yield* settlePlainly(
      { ...setup.problem, weights: undefined },
      { algorithm: setup.options.algorithm },
    );
  }
  throw new ContradictoryRulesError(clauses.map(({ text }) => text()));
}

export function* settleByRules(setup: Setup): Steps<Settled> {
  const [{ problem, rules }, since, draft] = [setup, performance.now(), draftOf(setup)];
  const { graph, weights, minimums } = problem;
  if (minimums.unnamed.length > 0 && !draft.mayClose) throw unmetMinimums(graph, minimums);
  const { pairs, resolution, unproved } = (yield* findBest(setup, draft)) ?? (yield* refuse(setup));
  const solveSeconds = (performance.now() - since) / 1000;
  const outcome = checked(setup, draft, pairs);
  const fields: RuleFields = Object.assign({}, ...rules.map((rule) => rule.fields?.(outcome)));
  const gap = unproved?.gap ?? 0;
  const late = `this answer keeps all rules, but is not proved best: the search ended at ${unproved?.title}, with a gap of ${Number((100 * gap).toPrecision(2))}%`;
  return {
    ...{ users: pairs.users, servers: pairs.servers, resolution, solveSeconds },
    weights: weights && pairWeightsOf(weights.values, outcome),
    total: totalOf(draft, outcome),
    notes: [...rules.flatMap((rule) => rule.notes ?? []), ...noteIf(unproved, 'not-proved', late)],
    ruled: {
      outcome,
      certified: isFlow(draft),
      fields: { ...fields, gap },
      rows: () => rules.flatMap((rule) => rule.rows?.(outcome, fields) ?? []),
      places: draft.most.reduce((sum, count) => sum + count, 0),
    },
  };
}
