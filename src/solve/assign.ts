/** The best assignment, and not just any largest one. */

import * as v from 'valibot';
import type { Algorithm, Prefer } from '../base/option-values.js';
import type { Graph, Label } from '../graph/graph.js';
import { parseOptions, schemas } from '../input/options.js';
import { type Aims, aimOptions } from './aims.js';
import { type Assignment, adoptAssignment, type Totals } from './assignment.js';
import { settlePlainly } from './engine/plainly.js';
import type { Options } from './engine/setup.js';
import { type AssignControls, runLater, runNow, type Steps } from './engine/steps.js';
import { minimumsOption } from './minimums.js';
import { preferOption } from './preference.js';
import type { Problem } from './problem.js';
import {
  type Counts,
  type QuotaOptions,
  quotaOptions,
  type UserQuotaOptions,
  userQuotaOptions,
} from './quotas.js';
import { hasRules, type RuleOptions, ruleOptions } from './rules/options.js';
import { poseForRules } from './rules/pose.js';
import { settleWithRules } from './with-rules.js';

export interface AssignOptions extends QuotaOptions, UserQuotaOptions, Aims, RuleOptions {
  /**
   * The fewest users that a server takes: one number for all, or in any form of `quotas`. The
   * minimums in a map of `readQuotas` count too. Default 0.
   */
  minimums?: number | Counts | undefined;
  /**
   * `'low'` for costs and ranks, `'high'` for scores, `'none'` to do without the weights. Without
   * it, weights are only used if their file says what they are: those of `graphFromEdges` are not.
   */
  prefer?: Prefer | undefined;
  /** The solver that finds the number of pairs. Default `'auto'`. */
  algorithm?: Algorithm | undefined;
  /** Adds the `explanation` of the best assignments, and `seatGains`. */
  explain?: boolean | undefined;
}

const assignOptions = {
  ...quotaOptions,
  ...userQuotaOptions,
  minimums: minimumsOption,
  prefer: preferOption,
  ...aimOptions,
  algorithm: schemas.algorithm,
  ...ruleOptions,
  explain: v.optional(schemas.flag),
};

export function* findAssignment(problem: Problem, options: Options): Steps<Assignment> {
  const isPlain = !(hasRules(options) || options.explain || options.why !== undefined);
  const [settled, reasons] = isPlain
    ? [yield* settlePlainly(problem, options)]
    : yield* settleWithRules(problem, options);
  return adoptAssignment(problem, settled, options, reasons);
}

function stepsFor(graph: Graph, options: AssignOptions): Steps<Assignment> {
  const parsed = parseOptions(assignOptions, options);
  return findAssignment(poseForRules(graph, { ...parsed, perUser: options.perUser }), parsed);
}

/** Any options, with this `prefer`. */
type Preferring<Which> = AssignOptions & { prefer: Which };

/**
 * The most pairs within the quotas, minimums and rules; among those, the least cost or the highest
 * score; then, if asked for, the most even loads and a fair draw. It is checked before it is returned.
 *
 * @throws {UnmetMinimumsError} if no assignment gives every server its minimum.
 * @throws {ContradictoryRulesError} if none keeps the rules.
 * @example
 * const wishes = graphFromEdges([['ann', 'monday', 1], ['ann', 'friday', 2], ['bo', 'monday', 1]]);
 * assign(wishes, { z: 1, prefer: 'low' }).cost; // 3
 */
export function assign<User extends Label, Server extends Label, Which extends Prefer>(
  graph: Graph<User, Server>,
  options: Preferring<Which>,
): Assignment<User, Server> & Totals[Which];
/** Without `prefer`, the graph's weights may go unused. Then `cost` is `null`, and `unusedWeights` true. */
export function assign<User extends Label, Server extends Label>(
  graph: Graph<User, Server>,
  options?: AssignOptions,
): Assignment<User, Server>;
export function assign(graph: Graph, options: AssignOptions = {}): Assignment {
  return runNow(stepsFor(graph, options));
}

/**
 * The same assignment as `assign`, found on a background thread. An abort stops that thread, and
 * rejects with the signal's reason.
 *
 * @example
 * await assignAsync(wishes, { prefer: 'low' }, { signal: AbortSignal.timeout(5000) });
 */
export function assignAsync<User extends Label, Server extends Label, Which extends Prefer>(
  graph: Graph<User, Server>,
  options: Preferring<Which>,
  controls?: AssignControls,
): Promise<Assignment<User, Server> & Totals[Which]>;
export function assignAsync<User extends Label, Server extends Label>(
  graph: Graph<User, Server>,
  options?: AssignOptions,
  controls?: AssignControls,
): Promise<Assignment<User, Server>>;
export async function assignAsync(
  graph: Graph,
  options: AssignOptions = {},
  controls: AssignControls = {},
): Promise<Assignment> {
  parseOptions({ signal: schemas.signal, onProgress: schemas.callback }, controls);
  return runLater(stepsFor(graph, options), controls);
}
