/**
 * Tails of the Poisson and χ² distributions. The incomplete gamma function is written out because
 * stdlib's `gammainc` 0.3 is off by 1% at shape 1000 and x = 1050.
 */

import { fromInstallation } from '../host/installation.js';

type Statistics = typeof import('simple-statistics');
let statistics: Statistics | undefined;

/** The library is loaded at the first call, since `--help` reaches this module too. */
function gammaln(x: number): number {
  statistics ??= fromInstallation<Statistics>((load) => load('simple-statistics'));
  return statistics.gammaln(x);
}

/** The regularised incomplete gamma functions P and Q, the smaller to full relative precision. */
function gammaTails(shape: number, x: number): [lower: number, upper: number] {
  if (x === Infinity) return [1, 0];
  const scale = Math.exp(shape * Math.log(x) - x - gammaln(shape));
  if (x < shape + 1) {
    let sum = 0;
    for (let n = 1, term = 1 / shape; sum + term !== sum; term *= x / (shape + n++)) sum += term;
    return [scale * sum, 1 - scale * sum];
  }
  // Legendre's continued fraction, from its far end. For a whole shape, it ends by itself.
  const depth = Math.ceil(100 + 10 * Math.sqrt(shape));
  let rest = 0;
  for (let n = Number.isInteger(shape) ? Math.min(shape, depth) : depth; n > 0; n--) {
    rest = (n * (shape - n)) / (x + 2 * n + 1 - shape + rest);
  }
  const upper = scale / (x + 1 - shape + rest);
  return [1 - upper, upper];
}

/** P(Poisson(mean) < count) */
export function poissonBelow(count: number, mean: number): number {
  return count <= 0 ? 0 : gammaTails(count, mean)[1];
}

/** P(Poisson(mean) ≥ count), accurate also where it is tiny. */
export function poissonAtLeast(count: number, mean: number): number {
  return gammaTails(count, mean)[0];
}

export function logFactorial(n: number): number {
  return gammaln(n + 1);
}

/** The probability of a χ² this large or larger. */
export function chiSquaredTail(chiSquared: number, degreesOfFreedom: number): number {
  return gammaTails(degreesOfFreedom / 2, chiSquared / 2)[1];
}

/** The normal distribution function Φ, accurate also far into its lower tail. */
export function normalBelow(z: number): number {
  const tail = chiSquaredTail(z * z, 1) / 2;
  return z < 0 ? tail : 1 - tail;
}
