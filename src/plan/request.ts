/** What a sweep asks for, as the plan, the scheduler and the run folder all see it. */

import type { Algorithm, Method } from '../base/option-values.js';
import type { Family } from '../ensembles/list.js';
import type { Point } from '../fits/capacity-point.js';
import { saturatingCapacity } from '../maths/saturation.js';
import type { Measure } from '../measures/list.js';

/** What all samples of a run share. */
export interface Settings extends Family {
  method: Method;
  seed: number;
  swaps: number;
  algorithm: Algorithm;
}

/** The points of one size, η and z. */
export interface Grid extends Omit<Point, 'k'> {
  /** Only the threshold method has one, since its samples depend on γ. */
  gamma?: string | undefined;
  k: number[];
}

export type GridPoint = Omit<Grid, 'k'> & { k: number };

/**
 * What picks a list of samples: a degree, or the capacity whose thresholds they are. Two values of η
 * that round to the same S share their samples.
 */
export type Source = Pick<Point, 'users' | 'servers' | 'z'> &
  ({ k: number; target?: undefined } | { target: number; k?: undefined });

export interface Request {
  /** The command line that asks for this, but for `--gamma`, `--degrees` and `--out`. */
  command: string;
  /** The γ, or list of them, that its grids were laid out for, if they depend on it. */
  gamma?: string | undefined;
  samples: number;
  measure: Measure[];
  grids: Grid[];
}

export function pointsOf(grids: readonly Grid[]): GridPoint[] {
  return grids.flatMap((grid) => grid.k.map((k) => ({ ...grid, k })));
}

export function sourceOf({ users, servers, z, k, gamma }: GridPoint): Source {
  if (gamma === undefined) return { users, servers, z, k };
  return { users, servers, z, target: saturatingCapacity(gamma, Math.min(users, z * servers)) };
}

export function keyOf({ users, servers, z, k, target }: Source): string {
  return `${users} ${servers} ${z} ${k} ${target}`;
}

/** Like `keyOf`, but the same for all thresholds of one size, which share their graphs. */
export function graphsOf(source: Source): string {
  return keyOf(source.k === undefined ? { ...source, target: 0 } : source);
}

/** Each once. */
export function sourcesOf(grids: readonly Grid[]): Source[] {
  return [
    ...new Map(
      pointsOf(grids)
        .map(sourceOf)
        .map((its) => [keyOf(its), its]),
    ).values(),
  ];
}

export function describeSource({ users, servers, z, k, target }: Source): string {
  return `N = ${users}, S = ${servers}, z = ${z}, ${k === undefined ? `C = ${target}` : `k = ${k}`}`;
}
