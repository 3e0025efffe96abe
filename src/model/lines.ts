/** A line is the points of all sizes along one control parameter: k at a fixed η, or η at a fixed k. */

import { groupBy } from '../base/group-by.js';
import type { Control } from '../base/option-values.js';
import { ALONG_ETA, ALONG_K } from '../fits/control.js';
import type { Point } from '../fits/capacity-point.js';

export type Line = { z: number } & (
  | { eta: number; k?: undefined }
  | { k: number; eta?: undefined }
);

/** With fewer values, η only tells cases apart. */
const LEAST_LOADS = 3;

export function controlOf({ k }: Line): typeof ALONG_K | typeof ALONG_ETA {
  return k === undefined ? ALONG_K : ALONG_ETA;
}

export function symbolOf(line: Line): string {
  return controlOf(line).symbol;
}

export function titleOf({ eta, z, k }: Line): string {
  return `${k === undefined ? `η = ${eta}` : `k = ${k}`}, z = ${z}`;
}

/** The control parameter's value. η is that of the graph, N/S, so that rounding S shifts nothing. */
export function placeOn({ k }: Line, point: Point): number {
  return k === undefined ? point.k : point.users / point.servers;
}

export function isOn(line: Line, { eta, z, k }: Point): boolean {
  return z === line.z && (line.k === undefined ? eta === line.eta : k === line.k);
}

/** For each point, how many points of its size and z share this value with it. */
function companions<P extends Point>(points: readonly P[], name: Control): Map<P, number> {
  const groups = groupBy(points, (point) => `${point.users} ${point.z} ${point[name]}`);
  return new Map(groups.flatMap((group) => group.map((point) => [point, group.length] as const)));
}

/**
 * Without `along`, a line runs along η if one of its sizes has more values of η than of k. `points`
 * are in the order of results, and each line's are ordered by N and the control parameter.
 */
export function linesOf<P extends Point>(
  points: readonly P[],
  along?: Control,
): { line: Line; points: P[] }[] {
  const [loads, degrees] = [companions(points, 'k'), companions(points, 'eta')];
  const suggestsEta = (point: P): boolean =>
    Number(loads.get(point)) >= Math.max(LEAST_LOADS, Number(degrees.get(point)) + 1);
  const alongEta = groupBy(points, ({ z, k }) => `${z} ${k}`)
    .filter((same) => (along === undefined ? same.some(suggestsEta) : along === 'eta'))
    .map((same) => {
      const { z, k } = same[0] as P;
      return {
        line: { k, z },
        points: same.toSorted((a, b) => a.users - b.users || a.eta - b.eta),
      };
    })
    .sort((a, b) => a.line.k - b.line.k || a.line.z - b.line.z);
  const taken = new Set(alongEta.flatMap((its) => its.points));
  const alongK = groupBy(points, ({ eta, z }) => `${eta} ${z}`)
    .filter((same) => same.some((point) => !taken.has(point)))
    .map((same) => {
      const { eta, z } = same[0] as P;
      return { line: { eta, z }, points: same };
    });
  return [...alongK, ...alongEta];
}
