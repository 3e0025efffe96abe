/** How the capacity of a grid's points nears its limit, beside the theory. */

import { groupBy } from '../base/group-by.js';
import { pick } from '../base/pick.js';
import type { AxisValues, Family } from '../ensembles/parameters.js';
import { knownCapacity } from '../ensembles/predictions.js';
import { type CapacityFit, fitCapacity } from '../fits/capacity-fit.js';
import { mapWithPauses } from '../host/map-with-pauses.js';
import type { PointResult } from '../measures/point-result.js';
import { alongOf, type Line } from '../model/lines.js';
import { allBut, keyOf, varying } from '../model/point.js';
import { type Compared, distanceOf } from './transition.js';

export interface CapacityScaling extends AxisValues, CapacityFit, Compared {
  eta: number;
  z: number;
  k: number;
  /** The exact c∞. */
  theory: number | null;
}

function capacityScalingOf(family: Family, points: PointResult[]): CapacityScaling {
  const point = pick<Pick<CapacityScaling, 'eta' | 'z' | 'k'>>(
    points[0] as PointResult,
    allBut('users'),
  );
  const [fit, theory] = [fitCapacity(points), knownCapacity(family, point)];
  return {
    ...point,
    ...fit,
    theory,
    distance: distanceOf(fit.cInfinity, fit.cInfinityError, theory),
  };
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
    // Two sizes with grids of their own share a few k by chance, which need no excuse.
    const isOneGrid = byDegree.every(({ length }) => length > 1);
    return byDegree.filter(({ length }) => length > (isOneGrid ? 1 : 2));
  });
  const fits = await mapWithPauses(series, (same) => capacityScalingOf(family, same));
  const alongK = new Set(
    lines.filter((line) => alongOf(line) === 'k').map((line) => keyOf(line, 'k')),
  );
  // Along η, nearly every S is rounded, which needs no excuse either.
  return fits.filter((fit) => fit.cInfinity !== null || alongK.has(keyOf(fit, 'k')));
}
