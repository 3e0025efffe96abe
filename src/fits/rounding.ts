/**
 * Where N/η or γ·C_max is not whole, rounding shifts a size by a term in 1/N that jumps about with
 * N. No smooth fit follows that, so the fits avoid such sizes or warn of them.
 */

import { isNearlyWhole } from '../maths/decimal.js';
import { maxCapacityOf } from '../maths/saturation.js';

const FARTHEST_SEARCH = 2000;

export interface Size {
  users: number;
  eta: number;
  z: number;
}

/** Without `gamma`, only the number of servers counts. */
export function isUnrounded({ users, eta, z }: Size, gamma?: number): boolean {
  const servers = users / eta;
  return (
    isNearlyWhole(servers) && isNearlyWhole((gamma ?? 1) * maxCapacityOf({ users, servers, z }))
  );
}

/** For each wanted size the next that needs no rounding, where one is near. */
export function unroundedSizes(
  wanted: readonly number[],
  { eta, z }: Omit<Size, 'users'>,
  gamma?: number,
): number[] {
  let previous = 0;
  return wanted.map((least) => {
    const start = Math.max(least, previous + 1);
    const near = Array.from({ length: FARTHEST_SEARCH }, (_, step) => start + step);
    previous = near.find((users) => isUnrounded({ users, eta, z }, gamma)) ?? start;
    return previous;
  });
}
