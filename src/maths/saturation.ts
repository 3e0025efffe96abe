/** γ is kept as the decimal that the user typed: in floating point, 0.07 · 100 is above 7. */

import Big from 'big.js';
import { toDecimal } from './decimal.js';

/** The plain decimal of a γ in (0, 1], or undefined for any other value. */
export function normaliseGamma(gamma: unknown): string | undefined {
  if (typeof gamma !== 'number' && typeof gamma !== 'string') return undefined;
  const exact = toDecimal(String(gamma));
  return exact?.gt('1e-100') && exact.lte('1') ? exact.toFixed() : undefined;
}

export interface Seating {
  users: number;
  servers: number;
  z: number;
  /** The sum of the quotas, where an ensemble draws quotas of its own. */
  seats?: number;
}

export function seatsOf({ servers, z, seats = z * servers }: Seating): number {
  return seats;
}

/** C_max */
export function maxCapacityOf(size: Seating): number {
  return Math.min(size.users, seatsOf(size));
}

/** The least capacity C with C ≥ γ·C_max. */
export function saturatingCapacity(gamma: string, maxCapacity: number): number {
  return new Big(gamma).times(String(maxCapacity)).round(0, Big.roundUp).toNumber();
}
