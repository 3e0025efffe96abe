/** The special values of k at a given η, and of η at a given k. */

import { LIMITS } from '../base/limits.js';
import { bisect, bisectFrom } from '../base/maths/bisect.js';
import { type Family, KINDS } from '../ensembles/list.js';
import type { Limit, Limits, Model } from './cavity.js';

export interface CriticalDegrees {
  /** Where the limit of C/N reaches γ·min(1, z/η). */
  kc: number | null;
  /** Where the two reductions that never lose optimality begin to leave a core. */
  coreOnset: number | null;
  /** Why a value is `null`. */
  reason: string | null;
}

export interface CriticalLoads {
  /** The load at which saturation ends; for γ = 1, the largest at which every user is served. */
  etaC: number | null;
  /** The least η with a core. */
  coreOnset: number | null;
  /** Why `etaC` is `null`. */
  reason: string | null;
}

const OUT_OF_RANGE = `the theory covers z up to ${LIMITS.theory}, and η from ${1 / LIMITS.theory} to ${LIMITS.theory}`;
/** The steps in which k is searched for a core, up to 2. It may come and go there. */
const ONSET_STEP = 1 / 256;
const HAIR = 1e-10;
const NEARLY_EMPTY = 1e-12;

/** The range in which the results have been checked against separate computations. */
export function hasTheory({ eta, z }: Model): boolean {
  return z <= LIMITS.theory && eta <= LIMITS.theory && eta >= 1 / LIMITS.theory;
}

/** A curve along η asks for the same again and again. */
let last: (Family & { z: number; k: number; limits: Limits }) | undefined;

function limitsOf({ ensemble, degrees }: Family, z: number, k: number): Limits {
  if (last?.ensemble !== ensemble || last.degrees !== degrees || last.z !== z || last.k !== k) {
    last = { ensemble, degrees, z, k, limits: KINDS[ensemble].limits(z, k, { degrees }) };
  }
  return last.limits;
}

export function limitOf(family: Family, { eta, z, k }: Model & { k: number }): Limit {
  return limitsOf(family, z, k).at(eta);
}

export function knownCapacity(family: Family, point: Model & { k: number }): number | null {
  return hasTheory(point) ? limitOf(family, point).capacity : null;
}

/** γ·C_max/N */
export function saturatingDensity({ eta, z }: Model, gamma: number): number {
  return gamma * Math.min(1, z / eta);
}

function isSaturated(family: Family, point: Model & { k: number }, gamma: number): boolean {
  const { capacity, servesAll } = limitOf(family, point);
  return gamma === 1 ? servesAll : capacity >= saturatingDensity(point, gamma);
}

function searchCoreOnset(family: Family, { eta, z }: Model): number {
  const hasCore = (k: number): boolean => limitOf(family, { eta, z, k }).core > 0;
  const isTooLight = (k: number): boolean => (limitsOf(family, z, k).coreLoad ?? Infinity) > eta;
  // Below this k, no load has a core.
  const cusp = bisect(1, 2, (k) => limitsOf(family, z, k).coreLoad !== null);
  if (hasCore(cusp + HAIR)) return cusp;
  for (let before = cusp + HAIR; before < 2; before += ONSET_STEP) {
    const next = Math.min(2, before + ONSET_STEP);
    // A core that comes and goes within one step is there just before the load is too light for it.
    const k =
      !isTooLight(before) && isTooLight(next) ? bisect(before, next, isTooLight) - HAIR : next;
    if (hasCore(k)) return bisect(before, k, hasCore);
  }
  return bisectFrom(2, ONSET_STEP, hasCore);
}

export function criticalDegrees(family: Family, { eta, z }: Model, gamma: number): CriticalDegrees {
  const kind = KINDS[family.ensemble];
  const obstacle =
    kind.uncritical?.reason ??
    (kind.fixedDegree && `${family.ensemble} has one k, and so no k_c; sweep it along η`) ??
    (hasTheory({ eta, z }) ? undefined : OUT_OF_RANGE);
  if (obstacle !== undefined) return { kc: null, coreOnset: null, reason: obstacle };

  const coreOnset = kind.coreOnset?.({ eta, z }) ?? searchCoreOnset(family, { eta, z });
  const saturates = (k: number): boolean => isSaturated(family, { eta, z, k }, gamma);
  if (gamma === 1 && (eta >= z || !saturates(LIMITS.nodes))) {
    const where = saturates(LIMITS.nodes) || eta >= z ? ` for η = ${eta} and z = ${z}` : '';
    const reason = `for γ = 1, ${family.ensemble} has no transition at a finite k${where}`;
    return { kc: null, coreOnset, reason };
  }
  // C/N ≤ k, so k_c is not below the target.
  const target = saturatingDensity({ eta, z }, gamma);
  return { kc: bisectFrom(target, target, saturates), coreOnset, reason: null };
}

/**
 * C/C_max is least at η = z. With `beyond`, `etaC` is the load above that from which the servers
 * are saturated again.
 */
export function criticalLoads(
  family: Family,
  { z, k }: { z: number; k: number },
  gamma: number,
  beyond = false,
): CriticalLoads {
  if (z > LIMITS.theory) return { etaC: null, coreOnset: null, reason: OUT_OF_RANGE };
  const coreOnset = limitsOf(family, z, k).coreLoad;
  const saturates = (logEta: number): boolean =>
    isSaturated(family, { eta: Math.exp(logEta), z, k }, gamma);
  const [balance, farthest] = [Math.log(z), (beyond ? -1 : 1) * Math.log(NEARLY_EMPTY)];
  const reason =
    KINDS[family.ensemble].uncritical?.reason ??
    (gamma < 1 && saturates(balance)
      ? 'there is no η_c where C/C_max is above γ for every η'
      : null) ??
    (saturates(farthest)
      ? null
      : `there is no η_c where C/C_max is below γ for every η ${beyond ? '≥' : '≤'} z`);
  const etaC = reason === null ? Math.exp(bisect(balance, farthest, saturates)) : null;
  return { etaC, coreOnset, reason };
}
