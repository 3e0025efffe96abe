/** How the capacity of a grid's points nears its limit, beside the theory. */

import { groupBy } from '../base/group-by.js';
import { AUTO_POINTS } from '../ensembles/auto-grid.js';
import type { AxisValues, Family } from '../ensembles/parameters.js';
import { knownCapacity } from '../ensembles/predictions.js';
import { type CapacityFit, fitCapacity } from '../fits/capacity-fit.js';
import { mapWithPauses } from '../host/map-with-pauses.js';
import type { PointResult } from '../measures/point-result.js';
import { alongOf, type Line } from '../model/lines.js';
import { allBut, keyOf, partOf, varying } from '../model/point.js';
import { nearestOn, warnOfDistance } from './advice.js';
import { correctionsAt } from './corrections.js';
import { type Compared, distanceOf } from './transition.js';

export interface CapacityScaling extends AxisValues, CapacityFit, Compared {
  eta: number;
  z: number;
  k: number;
  /** The exact c∞. */
  theory: number | null;
}

function capacityScalingOf(family: Family, points: PointResult[]): CapacityScaling {
  const point = partOf<Pick<CapacityScaling, 'eta' | 'z' | 'k'>>(
    points[0] as PointResult,
    allBut('users'),
  );
  // The mean degree of one graph scatters, and may reach a balance that k itself does not.
  const highest = point.k + 2 * Math.sqrt(point.k / Number(points[0]?.users));
  const fit = fitCapacity(
    points,
    correctionsAt(family, [{ ...point, k: highest }]),
    nearestOn(family, point),
  );
  const theory = knownCapacity(family, point);
  const distance = distanceOf(fit.cInfinity, fit.cInfinityError, theory);
  return warnOfDistance({ ...point, ...fit, theory, distance }, 'c∞');
}

/** The points of evenly spaced grids, as `-k auto` lays them out, whose step no other size has. */
function onOwnGrids(points: PointResult[]): Set<PointResult> {
  const grids = groupBy(points, ({ users }) => users).map((curve) => {
    const degrees = curve.map(({ k }) => k).sort((a, b) => a - b);
    const gaps = degrees.slice(1).map((k, place) => k - Number(degrees[place]));
    const step = Number(gaps.sort((a, b) => a - b)[gaps.length >> 1]?.toPrecision(6));
    const placeOf = (k: number): number => Number((k / step).toFixed(6));
    const places = new Set(degrees.map(placeOf));
    const hasNeighbour = (place: number): boolean => places.has(place - 1) || places.has(place + 1);
    return { step, members: curve.filter(({ k }) => hasNeighbour(placeOf(k))) };
  });
  const own = groupBy(grids, ({ step }) => step).filter(({ length }) => length === 1);
  return new Set(
    own.flat().flatMap(({ members }) => (members.length < AUTO_POINTS ? [] : members)),
  );
}

export async function capacityScalings(
  family: Family,
  points: PointResult[],
  lines: Line[],
): Promise<CapacityScaling[]> {
  const series = varying(points, 'users', 'k').flatMap((same) => {
    const byDegree = groupBy(
      same.toSorted((a, b) => a.k - b.k),
      ({ k }) => k,
    );
    // Sizes with grids of their own share a few k by chance, which need no fit and no excuse.
    const [isOneGrid, own] = [byDegree.every(({ length }) => length > 1), onOwnGrids(same)];
    return byDegree.filter(
      (shared) =>
        shared.length > (isOneGrid ? 1 : 2) && shared.filter((point) => !own.has(point)).length > 1,
    );
  });
  const fits = await mapWithPauses(series, (same) => capacityScalingOf(family, same));
  const alongK = new Set(
    lines.filter((line) => alongOf(line) === 'k').map((line) => keyOf(line, 'k')),
  );
  // Along η, nearly every S is rounded, which needs no excuse either.
  return fits.filter((fit) => fit.cInfinity !== null || alongK.has(keyOf(fit, 'k')));
}
