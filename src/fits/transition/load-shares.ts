/**
 * p_sat along η, as a probability that rises. It falls until η = z, where C_max turns from
 * N to zS, and may rise again above that. A fit takes one of the two sides.
 */

import { groupBy } from '../../base/group-by.js';
import { type Seating, seatsOf } from '../../maths/saturation.js';
import type { CapacityPoint } from '../capacity-point.js';
import { isRising, LEAST_RISING_POINTS, type Share } from './saturation-curves.js';

type LoadPoint = Seating & Pick<CapacityPoint, 'samples' | 'pSat'>;

/** A coarse grid decides only if neither side has a fine one. */
const UNRESOLVED_WEIGHT = 0.01;

/** How much of a transition these show: the range of p_sat, summed over the sizes that resolve it. */
function evidence(points: readonly LoadPoint[]): number {
  return groupBy(points, ({ users }) => users).reduce((sum, curve) => {
    const values = curve.map(({ pSat }) => pSat).sort((a, b) => a - b);
    const weight =
      curve.filter(({ pSat }) => isRising(pSat)).length >= LEAST_RISING_POINTS
        ? 1
        : UNRESOLVED_WEIGHT;
    return sum + weight * (Number(values.at(-1)) - Number(values[0]));
  }, 0);
}

/** `points` share k and z, and are ordered by N and η. */
export function loadShares(points: readonly LoadPoint[]): {
  shares: Share[];
  /** Whether the side above η = z was taken. */
  beyond: boolean;
} {
  // Two values of η that round to one S have the same graphs.
  const bySamples = points.toSorted((a, b) => a.samples - b.samples);
  const kept = new Set(new Map(bySamples.map((p) => [`${p.users} ${p.servers}`, p])).values());
  const distinct = points.filter((point) => kept.has(point));
  const below = distinct.filter((point) => point.users <= seatsOf(point));
  const above = distinct.filter((point) => point.users >= seatsOf(point));
  const beyond = below.length === 0 || evidence(above) > evidence(below);
  const shares = (beyond ? above : below).map(({ users, servers, samples, pSat }) => ({
    ...{ users, samples, x: users / servers },
    p: beyond ? pSat : 1 - pSat,
  }));
  return { shares, beyond };
}
