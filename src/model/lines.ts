/** A line is the points of all sizes along one control parameter, with the others fixed. */

import { AXES, type AxisValues, valueIn } from '../ensembles/parameters.js';
import { ALONG_ETA, ALONG_K, alongOther, type ControlParameter } from '../fits/control.js';
import {
  AXIS_NAMES,
  allBut,
  byPoint,
  keyOf,
  namesIn,
  OWN_AXES,
  type Point,
  partOf,
  symbolOf,
  titleOf,
  varying,
} from './point.js';

/** The parameters along which a transition can be fitted. */
export const CONTROLS = ['k', 'eta', ...OWN_AXES] as readonly Control[];
export type Control = 'k' | 'eta' | Exclude<keyof AxisValues, 'set'> | (string & {});

/** Those, and the parameters of these points' model. */
export function controlsIn(points: readonly object[]): string[] {
  return namesIn(points, ['k', 'eta', ...AXIS_NAMES]);
}

export type LineAlongK = AxisValues & { eta: number; z: number; k?: undefined; along?: undefined };
export type LineAlongEta = AxisValues & {
  k: number;
  z: number;
  eta?: undefined;
  along?: undefined;
};
/** Along one of the ensemble's own axes. */
export type LineAlongOther = AxisValues & { eta: number; z: number; k: number; along: string };

/** It lacks its control parameter. */
export type Line = LineAlongK | LineAlongEta | LineAlongOther;

/** With fewer values, a parameter only tells cases apart. */
const LEAST_VALUES = 3;

/** The name of its control parameter. */
export function alongOf({ along, k }: Line): string {
  return along ?? (k === undefined ? 'k' : 'eta');
}

export function controlOf(line: Line): ControlParameter {
  const along = alongOf(line);
  return { k: ALONG_K, eta: ALONG_ETA }[along] ?? alongOther(symbolOf(along));
}

export function controlSymbol(line: Line): string {
  return symbolOf(alongOf(line));
}

/** The parameters that are fixed along this one. k stands in its place. */
export function fixedAlong(along: string): string[] {
  const fixed = allBut('gamma', 'users', 'k').map((name) => (name === along ? 'k' : name));
  return CONTROLS.includes(along) ? fixed : [...fixed, 'k'];
}

export function lineTitle(line: Line): string {
  return titleOf(line, fixedAlong(alongOf(line)));
}

/** The line along this parameter that has the point. */
export function lineThrough(point: object, along: string): Line {
  const fixed = partOf<Line>(point, fixedAlong(along), along);
  return along === 'k' || along === 'eta' ? fixed : ({ ...fixed, along } as Line);
}

/** The control parameter's value. η is that of the graph, N/S, so that rounding S shifts nothing. */
export function placeOn(line: Line, point: Point): number {
  const along = alongOf(line);
  return along === 'eta' ? point.users / point.servers : Number(valueIn(point, along));
}

/** The point of the line, for any size, at which its control parameter is `x`. */
export function pointAt(line: Line, x: number): Omit<Point, 'users' | 'servers'> {
  return { ...line, [alongOf(line)]: x } as Omit<Point, 'users' | 'servers'>;
}

export function isOn(line: Line, point: object): boolean {
  const free = [alongOf(line), 'users', 'gamma'];
  return keyOf(line, ...free) === keyOf(point, ...free);
}

/** For each point, how many points of its size lie on its line along this parameter. */
function companions<P extends Point>(points: readonly P[], along: string): Map<P, number> {
  const groups = varying(points, along, 'gamma');
  return new Map(groups.flatMap((group) => group.map((point) => [point, group.length] as const)));
}

/**
 * Without `along`, a line runs along k, unless one of its sizes has more values of another parameter.
 * `points` are in the order of results, and each line's are ordered by N and the control parameter.
 */
export function linesOf<P extends Point>(
  points: readonly P[],
  along?: string,
): { line: Line; points: P[] }[] {
  const controls = controlsIn(points);
  const usual = controls.filter((name) => !AXES.get(name)?.isNoControl);
  const counts = new Map(usual.map((name) => [name, companions(points, name)]));
  const suggests = (name: string, point: P): boolean => {
    const count = (other: string): number => Number(counts.get(other)?.get(point));
    return count(name) >= Math.max(LEAST_VALUES, count('k') + 1, ...usual.map(count));
  };
  const linesAlong = (
    name: string,
    isWanted: (point: P) => boolean,
  ): { line: Line; points: P[] }[] =>
    varying(points, name, 'users', 'gamma')
      .filter((same) => same.some(isWanted))
      .map((same) => ({ line: lineThrough(same[0] as P, name), points: same }));
  const others = controls.slice(1).flatMap((name) =>
    linesAlong(name, (point) => (along === undefined ? suggests(name, point) : along === name))
      .map(({ line, points }) => ({ line, points: points.sort((a, b) => a.users - b.users) }))
      .sort((a, b) => Number(a.line.k) - Number(b.line.k) || byPoint(a.line, b.line)),
  );
  const taken = new Set(others.flatMap((its) => its.points));
  return [...linesAlong('k', (point) => !taken.has(point)), ...others];
}
