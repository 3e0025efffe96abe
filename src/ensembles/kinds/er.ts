/** Each of the N·S edges is present with probability k/S. The notation is that of `cavity.ts`. */

import { bisect, bisectFrom } from '../../maths/bisect.js';
import { logFactorial, poissonBelow } from '../../maths/special.js';
import { cavityLimits, type Limits, type Model } from '../../theory/cavity.js';
import { poissonLaw } from '../../theory/degree-law.js';
import type { Servers } from '../../theory/server-law.js';
import { skewed } from '../additions/skew.js';
import type { Kind } from '../kind.js';

const limits = (z: number, k: number, own: Servers): Limits => cavityLimits(poissonLaw(k), z, own);

/**
 * A second minimum appears where η(λ) turns, which gives k and η as functions of λ. That η falls
 * until k(1 − y) = 1, rises until λ = z, and falls again, so each of three pieces may hold a solution.
 */
function coreOnset({ eta, z }: Model): number {
  const logDegree = (logLoad: number): number =>
    logFactorial(z - 1) + Math.exp(logLoad) - z * logLoad;
  const degree = (logLoad: number): number => Math.exp(logDegree(logLoad));
  // In logarithms, since far from λ = z one factor overflows as the other vanishes.
  const openServers = (logLoad: number): number =>
    Math.exp(logDegree(logLoad) + Math.log(poissonBelow(z, Math.exp(logLoad))));
  const isAbove = (logLoad: number): boolean =>
    logLoad + openServers(logLoad) - logDegree(logLoad) > Math.log(eta);

  const cusp = Math.log(z);
  const valley = bisectFrom(cusp, -1, (logLoad) => openServers(logLoad) >= 1);
  // k grows with the distance from the cusp, so the first piece counts only if it stands alone.
  if (!isAbove(cusp)) return degree(bisectFrom(valley, -1, isAbove));
  const candidates = [bisectFrom(cusp, 1, (logLoad) => !isAbove(logLoad))];
  if (!isAbove(valley)) candidates.push(bisect(valley, cusp, isAbove));
  return Math.min(...candidates.map(degree));
}

function windowWidth({ eta, z }: Model, kc: number, own: Servers): number {
  const step = 1e-5 * kc;
  const capacityAt = (k: number): number => limits(z, k, own).at(eta).capacity;
  const slope = (capacityAt(kc + step) - capacityAt(kc - step)) / (2 * step);
  // The number of edges alone varies by √k.
  return Math.max(Math.sqrt(kc), Math.sqrt(limits(z, kc, own).at(eta).variance) / slope);
}

export const er = {
  ...skewed,
  grows: 'at random',
  independent: {
    emptyUser: ({ servers, k }) => servers * Math.log1p(-k / servers),
    emptyServer: ({ users, servers, k }, { skew }) =>
      skew ? undefined : users * Math.log1p(-k / servers),
  },
  // Users and servers are alike for η = z = 1, and the core sets in at k = e. A skew of 1/2 gives
  // η = z = 2 the very same limit.
  isInBalance: ({ eta, z }, highestDegree, { skew = 0 }) =>
    eta === z && highestDegree > Math.E && (z === 1 ? skew === 0 : z === 2 && skew === 0.5),
  theory: {
    limits,
    coreOnset: ({ skew, quotaMix }) => (skew || quotaMix ? undefined : coreOnset),
    windowWidth,
  },
} satisfies Kind<Servers>;
