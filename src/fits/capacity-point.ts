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

export function summariseCapacity<Point extends Seating & { eta: number; k: number }>(
  point: Point,
  capacity: Float64Array,
  gamma: string,
): Point & CapacityPoint {
  const { users } = point;
  const saturating = saturatingCapacity(gamma, maxCapacityOf(point));
  const meanCapacity = mean(capacity);
  const meanEnergy = {
    value: seatsOf(point) + users - 2 * meanCapacity.value,
    error: meanCapacity.error === null ? null : 2 * meanCapacity.error,
  };
  // With `...point` first, Node builds each row several times as slowly.
  return Object.assign({}, point, {
    samples: capacity.length,
    ...fields('capacityDensity', divided(meanCapacity, users)),
    ...fields('energyDensity', divided(meanEnergy, users)),
    ...fields(
      'pSat',
      proportion(capacity, (value) => value >= saturating),
    ),
  });
}
