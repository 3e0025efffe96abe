/** The simplest solver that meets the aims. */

import { invalidOption } from '../base/errors.js';
import type { Algorithm } from '../base/option-values.js';
import type { Graph } from '../graph/graph.js';
import type { Aims } from './assign.js';
import type { Assignment } from './assignment.js';
import { findMatching, type Matching } from './matching.js';
import { noteIf } from './notes.js';
import { pose, type Terms } from './problem.js';

/** With any of these, a maximum matching is not enough. */
const AIMS = ['minimums', 'perUser', 'userQuotas', 'objective', 'balance', 'seed'] as const;

const isGiven = (value: unknown): boolean => value !== undefined && value !== false;

/** The heuristic would pass over these options in silence. */
export function refuseForHeuristic(options: Readonly<Record<string, unknown>>): void {
  const weights = options.prefer === 'none' ? [] : ['prefer', 'weights'];
  const refused = [...AIMS, 'explain', ...weights].find((name) => isGiven(options[name]));
  if (refused) throw invalidOption(refused, 'needs an exact solver, not min-degree');
}

export async function solveGraph(
  graph: Graph,
  options: Terms & Omit<Aims, 'algorithm'>,
  algorithm: Algorithm | 'min-degree',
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
  const problem = pose(graph, options, { heedsFiles: true });
  const hasAim =
    problem.weights || problem.listsMinimums || AIMS.some((aim) => isGiven(options[aim]));
  if (!hasAim) return findMatching(problem, algorithm);
  // Loaded only now, since a plain solve should start quickly.
  return (await import('./assign.js')).findAssignment(problem, { ...options, algorithm });
}
