/** The points of a sweep, and what the capacities of one point's samples give. */

import { saturatingCapacity } from '../maths/saturation.js';
import { fields } from './fields.js';
import { divided, mean, proportion } from './statistics.js';

/** One place on a sweep's grid. */
export interface Point {
  users: number;
  servers: number;
  eta: number;
  z: number;
  k: number;
}

type Curve = Omit<Point, 'k' | 'servers'> & { k?: number; gamma?: number | string | undefined };

/** The order of results: by η, z, γ where it varies, N and k. */
export function byPoint(a: Curve, b: Curve): number {
  return (
    a.eta - b.eta ||
    a.z - b.z ||
    Number(a.gamma ?? 0) - Number(b.gamma ?? 0) ||
    a.users - b.users ||
    (a.k ?? 0) - (b.k ?? 0)
  );
}

/** An error is one standard error, and `null` for a single sample. */
export interface CapacityPoint extends Point {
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

export function summariseCapacity(
  point: Point,
  capacity: Float64Array,
  gamma: string,
): CapacityPoint {
  const { users, servers, eta, z, k } = point;
  const saturating = saturatingCapacity(gamma, Math.min(users, z * servers));
  const meanCapacity = mean(capacity);
  const meanEnergy = {
    value: z * servers + users - 2 * meanCapacity.value,
    error: meanCapacity.error === null ? null : 2 * meanCapacity.error,
  };
  return {
    users,
    servers,
    eta,
    z,
    k,
    samples: capacity.length,
    ...fields('capacityDensity', divided(meanCapacity, users)),
    ...fields('energyDensity', divided(meanEnergy, users)),
    ...fields(
      'pSat',
      proportion(capacity, (value) => value >= saturating),
    ),
  };
}
