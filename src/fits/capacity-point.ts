/** What the capacities of one point's samples give. */

import { maxCapacityOf, type Seating, saturatingCapacity, seatsOf } from '../maths/saturation.js';
import { fields } from './fields.js';
import { divided, mean, proportion } from './statistics.js';

/** An error is one standard error, and `null` for a single sample. */
export interface CapacityPoint extends Seating {
  eta: number;
  k: number;
  samples: number;
  /** The mean of C/N. */
  capacityDensity: number;
  capacityDensityError: number | null;
  /** The mean of (zS + N − 2C)/N. */
  energyDensity: number;
  energyDensityError: number | null;
  /** The share of samples with C ≥ γ·min(N, zS). */
  pSat: number;
  pSatError: number | null;
}

/** Whether each sample is saturated. `places` has each one's sum of quotas, if the point has none for all. */
export function saturationOf(
  size: Seating,
  capacity: Float64Array,
  gamma: string,
  places?: Float64Array,
): Float64Array {
  if (places === undefined) {
    const target = saturatingCapacity(gamma, maxCapacityOf(size));
    return capacity.map((reached) => Number(reached >= target));
  }
  const targets = new Map<number, number>();
  return capacity.map((reached, sample) => {
    const most = Math.min(size.users, Number(places[sample]));
    if (!targets.has(most)) targets.set(most, saturatingCapacity(gamma, most));
    return Number(reached >= Number(targets.get(most)));
  });
}

export function summariseCapacity<Point extends Seating & { eta: number; k: number }>(
  point: Point,
  capacity: Float64Array,
  gamma: string,
  places?: Float64Array,
): Point & CapacityPoint {
  const { users } = point;
  const meanCapacity = mean(capacity);
  const own = places?.some((sum) => sum !== seatsOf(point)) ? places : undefined;
  const meanEnergy = own
    ? mean(own.map((sum, sample) => sum + users - 2 * Number(capacity[sample])))
    : {
        value: seatsOf(point) + users - 2 * meanCapacity.value,
        error: meanCapacity.error === null ? null : 2 * meanCapacity.error,
      };
  // With `...point` first, Node builds each row several times as slowly.
  return Object.assign({}, point, own && { seats: mean(own).value }, {
    samples: capacity.length,
    ...fields('capacityDensity', divided(meanCapacity, users)),
    ...fields('energyDensity', divided(meanEnergy, users)),
    ...fields('pSat', proportion(saturationOf(point, capacity, gamma, own), Boolean)),
  });
}
