/** The simplest solver that meets the aims. */

import { invalidOption } from '../base/errors.js';
import type { Algorithm } from '../base/option-values.js';
import type { Graph } from '../graph/graph.js';
import { type Aims, aimOptions } from './aims.js';
import type { Assignment } from './assignment.js';
import { type AssignControls, runLater, runNow } from './engine/steps.js';
import { findMatching, type Matching } from './matching.js';
import { noteIf } from './notes.js';
import { pose, type Terms } from './problem.js';
import { firstGiven, needsProgramme, type Rules, ruleOptions } from './rules/options.js';
import { poseForRules } from './rules/pose.js';

/** With any of these, a maximum matching is not enough. */
const AIMS = [
  'minimums',
  'perUser',
  'userQuotas',
  ...Object.keys({ ...aimOptions, ...ruleOptions }),
];

/** The heuristic would pass over these options in silence. */
export function refuseForHeuristic(options: Pick<Terms, 'prefer'>): void {
  const weights = options.prefer === 'none' ? [] : ['prefer', 'weights'];
  const refused = firstGiven(options, [...AIMS, 'explain', ...weights]);
  if (refused) throw invalidOption(refused, 'needs an exact solver, not min-degree');
}

export async function solveGraph(
  graph: Graph,
  options: Terms & Aims & Rules & { explain?: boolean | undefined },
  algorithm: Algorithm | 'min-degree',
  controls: AssignControls,
): Promise<Matching | Assignment> {
  if (algorithm === 'min-degree') {
    const problem = pose(graph, { ...options, prefer: 'none' });
    const unused = 'the heuristic takes no notice of the';
    problem.notes.unshift(
      ...noteIf((options.prefer ?? 'none') !== 'none', 'unused-weights', `${unused} weights`),
      ...noteIf(problem.listsMinimums, 'unused-minimums', `${unused} minimums`),
    );
    return findMatching(problem, algorithm);
  }
  const problem = poseForRules(graph, options);
  const hasAim = problem.weights || problem.listsMinimums || firstGiven(options, AIMS);
  if (!hasAim) return findMatching(problem, algorithm);
  // Loaded only now, since a plain solve should start quickly.
  const steps = (await import('./assign.js')).findAssignment(problem, { ...options, algorithm });
  return controls.signal || needsProgramme(options) ? runLater(steps, controls) : runNow(steps);
}
