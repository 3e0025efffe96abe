/** The likelihood of shares, for a model that gives each its probit: p = Φ(probit). */

import { chiSquaredTail, normalBelow } from '../../maths/special.js';
import type { Goodness, Restraint } from '../least-squares.js';
import { fitNonlinear, type NonlinearFit } from '../nonlinear.js';
import type { Share } from './saturation-curves.js';

export type Probit = (share: Share) => number;

/** Beyond this, Φ rounds to 0. */
const FARTHEST_PROBIT = 37;

/** The chances of a hit and of a miss, each to full precision. */
function chancesOf(probit: number): [hit: number, miss: number] {
  const rare = normalBelow(-Math.min(Math.abs(probit), FARTHEST_PROBIT));
  return probit < 0 ? [rare, 1 - rare] : [1 - rare, rare];
}

/** The deviance residual: the squares add up to −2 ln(likelihood), and a constant. */
function residualOf({ p, samples }: Share, probit: number): number {
  const [hit, miss] = chancesOf(probit);
  const gap = probit < 0 ? p - hit : miss - (1 - p);
  const term = (share: number, ratio: number): number => share && share * Math.log1p(ratio);
  const deviance = 2 * samples * (term(p, gap / hit) + term(1 - p, -gap / miss));
  return Math.sign(gap) * Math.sqrt(Math.max(0, deviance));
}

/** The maximum of the likelihood. Its `chiSquared` is the deviance. */
export function fitProbit(
  shares: readonly Share[],
  model: (parameters: readonly number[]) => Probit,
  start: number[],
  restraints?: readonly Restraint[],
): NonlinearFit | undefined {
  return fitNonlinear(
    (parameters) => {
      const probit = model(parameters);
      return new Float64Array(shares.map((share) => residualOf(share, probit(share))));
    },
    start,
    restraints,
  );
}

/** Fewer expected hits, or misses, than this are far from Gaussian. */
const LEAST_EXPECTED = 2;

/** Pearson's χ². A point of a flat end is pooled with its neighbours until they expect enough. */
export function goodnessOf(
  shares: readonly Share[],
  probit: Probit,
  parameters: number,
): Goodness | null {
  let [chiSquared, groups, surplus, variance] = [0, 0, 0, 0];
  for (const share of shares) {
    const [hit, miss] = chancesOf(probit(share));
    surplus += share.samples * (share.p - hit);
    variance += share.samples * hit * miss;
    if (variance < LEAST_EXPECTED) continue;
    chiSquared += surplus ** 2 / variance;
    [groups, surplus, variance] = [groups + 1, 0, 0];
  }
  const degreesOfFreedom = groups - parameters;
  if (degreesOfFreedom < 1) return null;
  return { chiSquared, degreesOfFreedom, pValue: chiSquaredTail(chiSquared, degreesOfFreedom) };
}
