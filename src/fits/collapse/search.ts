/** From a rough collapse to the best one. */

import { bisect } from '../../maths/bisect.js';
import type { Curve } from './curves.js';
import { type Minimum, minimise, scatter } from './minimise.js';
import { qualityIn, qualityOf, type Scaling, select, type Window } from './quality.js';

const SEARCH = { members: 20, generations: 40, restarts: 12, rounds: 12 };
const MOST_SELECTIONS = 8;

export type Objective = (at: Scaling) => number;

export interface Problem {
  curves: readonly Curve[];
  window: Window;
  /** How far each parameter may sensibly move; 0 if it is fixed. */
  spans: number[];
  /** A scaling that compares fewer points is no candidate. */
  leastPoints: number;
  random: () => number;
}

export function objectiveOf(
  curves: readonly Curve[],
  selected: readonly boolean[],
  leastPoints: number,
): Objective {
  const measure = qualityOf(curves, selected);
  return (at) => {
    const { quality, points } = measure(at);
    return points >= leastPoints ? quality : Infinity;
  };
}

/**
 * How far each parameter must move, on its slower side, for the objective to pass `level`. 0 if it
 * is fixed, and Infinity if `spans` is not far enough on either side.
 */
export function reaches(
  objective: Objective,
  from: Scaling,
  level: number,
  spans: number[],
): number[] {
  return spans.map((span, axis) => {
    const sides = [-1, 1].map((side) => {
      const isPast = (distance: number): boolean =>
        objective(from.with(axis, (from[axis] as number) + side * distance) as Scaling) > level;
      for (let distance = span * 1e-9; distance < span; distance *= 2) {
        if (isPast(distance)) return bisect(distance / 2, distance, isPast);
      }
      return span === 0 ? 0 : Infinity;
    });
    const passed = sides.filter(Number.isFinite);
    return passed.length > 0 ? Math.max(...passed) : Infinity;
  });
}

/** Searches around the best place so far, until that no longer improves it. */
function descend(
  objective: Objective,
  start: Scaling,
  { spans, random }: Problem,
): Minimum<Scaling> | undefined {
  let best = { at: start, value: objective(start) };
  for (let round = 0; round < SEARCH.rounds; round++) {
    const before = best.value;
    const reach = reaches(objective, best.at, before + Math.max(1, before), spans).map(
      (distance, axis) => Math.min(distance, (spans[axis] as number) / 10),
    );
    const centre = best.at;
    for (let restart = 0; restart < SEARCH.restarts; restart++) {
      const members = scatter(centre, reach, SEARCH.members, random);
      const found = minimise(objective, members, SEARCH.generations, random);
      if (found.value < best.value) best = found;
    }
    if (before - best.value <= 0.01 * Math.max(1, best.value)) return best;
  }
  return undefined;
}

/**
 * The points in the window are held during each search, which could otherwise lower the quality by
 * pushing its worst points out. They are then chosen anew, until a choice comes back. Of the fits
 * in that cycle, the one with the most points in its own window wins.
 */
export function search(problem: Problem, rough: Scaling): Scaling | undefined {
  const { curves, window, leastPoints } = problem;
  const steps: { selected: boolean[]; fit: Scaling }[] = [];
  let [at, cycleStart] = [rough, MOST_SELECTIONS / 2];
  while (steps.length < MOST_SELECTIONS) {
    const selected = select(curves, window, at);
    const earlier = steps.findIndex((step) => step.selected.every((is, at) => is === selected[at]));
    if (earlier >= 0) {
      cycleStart = earlier;
      break;
    }
    const best = descend(objectiveOf(curves, selected, leastPoints), at, problem);
    if (best === undefined) return undefined;
    at = best.at;
    steps.push({ selected, fit: at });
  }
  return steps
    .slice(cycleStart)
    .map(({ fit }) => ({ fit, ...qualityIn(curves, window, fit) }))
    .sort((p, q) => q.points - p.points || p.quality - q.quality)[0]?.fit;
}
