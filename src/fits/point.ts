/** From one point's samples to its row of results. */

import { saturatingCapacity } from '../base/maths/saturation.js';
import { type Estimate, mean, median, proportion } from './statistics.js';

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

/** Each column holds one value for each sample. */
export interface SampleColumns {
  capacity: Float64Array;
  minDegree?: Float64Array;
  nanoseconds?: Float64Array;
  work?: Float64Array;
  core?: Float64Array;
  frozen?: Float64Array;
}

/** A row of `results.csv`. An error is one standard error, and `null` for a single sample. */
export interface PointResult extends Point {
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
  /** With `heuristic`: the share of samples on which it reaches C. */
  pMinDegree?: number;
  pMinDegreeError?: number | null;
  /** With `heuristic`: the mean of (C − the heuristic's capacity)/N. */
  minDegreeGap?: number;
  minDegreeGapError?: number | null;
  /** With `time`: the median CPU time of the exact solver. */
  medianSeconds?: number;
  medianSecondsError?: number | null;
  /** With `time`: the median number of edges that the exact solver scans. */
  medianWork?: number;
  medianWorkError?: number | null;
  /** With `structure`: the mean share of users in the core. */
  coreFraction?: number;
  coreFractionError?: number | null;
  /** With `structure`: the mean share of users with the same server in every maximum matching. */
  frozenFraction?: number;
  frozenFractionError?: number | null;
}

export function divided({ value, error }: Estimate, divisor: number): Estimate {
  return { value: value / divisor, error: error === null ? null : error / divisor };
}

type Fields<Name extends string> = Record<Name, number> & Record<`${Name}Error`, number | null>;

export function fields<Name extends string>(name: Name, { value, error }: Estimate): Fields<Name> {
  return { [name]: value, [`${name}Error`]: error } as Fields<Name>;
}

export function summarise(point: Point, columns: SampleColumns, gamma: string): PointResult {
  const { users, servers, eta, z, k } = point;
  const { capacity, minDegree, nanoseconds, work, core, frozen } = columns;
  const saturating = saturatingCapacity(gamma, Math.min(users, z * servers));
  const meanCapacity = mean(capacity);
  const meanEnergy = {
    value: z * servers + users - 2 * meanCapacity.value,
    error: meanCapacity.error === null ? null : 2 * meanCapacity.error,
  };
  const gaps = minDegree?.map((reached, sample) => (capacity[sample] as number) - reached);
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
    ...(gaps &&
      fields(
        'pMinDegree',
        proportion(gaps, (gap) => gap === 0),
      )),
    ...(gaps && fields('minDegreeGap', divided(mean(gaps), users))),
    ...(nanoseconds && fields('medianSeconds', divided(median(nanoseconds), 1e9))),
    ...(work && fields('medianWork', median(work))),
    ...(core && fields('coreFraction', divided(mean(core), users))),
    ...(frozen && fields('frozenFraction', divided(mean(frozen), users))),
  };
}
