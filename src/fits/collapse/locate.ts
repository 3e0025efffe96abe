/**
 * A rough collapse from the data alone. The quality cannot find one: a large exponent pushes nearly
 * all points out of the window, and the few that are left agree by chance. So this scans a smooth
 * measure over all points: the squared gaps between the curves, as a share of their variance.
 */

import type { Curve } from './curves.js';
import { minimise } from './minimise.js';
import type { Scaling } from './quality.js';

export type Fixed = [xc: number | undefined, a: number | undefined, b: number | undefined];

export const LARGEST_EXPONENT = 10;
const CENTRES = 41;
const EXPONENTS = Array.from({ length: 20 }, (_, step) => 0.04 * 1.3 ** step);
const MEMBERS = 40;
const GENERATIONS = 40;

/** Sums over the points u of one curve that another covers, where it has the value v. */
interface Overlap {
  own: Curve;
  other: Curve;
  count: number;
  sums: Record<'u' | 'v' | 'uu' | 'uv' | 'vv', number>;
}

function overlapOf(own: Curve, other: Curve, xc: number, a: number): Overlap {
  const stretch = (own.size / other.size) ** a;
  const sums = { u: 0, v: 0, uu: 0, uv: 0, vv: 0 };
  let [count, next] = [0, 0];
  for (let point = 0; point < own.x.length; point++) {
    const x = xc + ((own.x[point] as number) - xc) * stretch;
    while (next < other.x.length && (other.x[next] as number) <= x) next++;
    if (next === 0 || next === other.x.length) continue;
    const left = other.x[next - 1] as number;
    const share = (x - left) / ((other.x[next] as number) - left);
    const u = own.y[point] as number;
    const v = (1 - share) * (other.y[next - 1] as number) + share * (other.y[next] as number);
    count++;
    sums.u += u;
    sums.v += v;
    sums.uu += u * u;
    sums.uv += u * v;
    sums.vv += v * v;
  }
  return { own, other, count, sums };
}

/** The b that best evens out the heights of overlapping curves. */
function heightExponent(overlaps: readonly Overlap[]): number {
  let [rise, run] = [0, 0];
  for (const { own, other, count, sums } of overlaps) {
    if (sums.uu === 0 || sums.vv === 0) continue;
    const logRatio = Math.log(own.size / other.size);
    rise += (count * logRatio * Math.log(sums.vv / sums.uu)) / 2;
    run += count * logRatio ** 2;
  }
  return run === 0 ? 0 : rise / run;
}

function mismatch(
  curves: readonly Curve[],
  xc: number,
  a: number,
  fixedB: Fixed[2],
): [number, number] {
  // Neighbouring sizes overlap most, so they are enough.
  const pairs = curves.slice(1).map((larger, index) => {
    const smaller = curves[index] as Curve;
    return [overlapOf(smaller, larger, xc, a), overlapOf(larger, smaller, xc, a)] as const;
  });
  const b = fixedB ?? heightExponent(pairs.flat());
  let total = 0;
  for (const pair of pairs) {
    let [count, gaps, sum, squares] = [0, 0, 0, 0];
    for (const { own, other, sums, ...overlap } of pair) {
      const [p, q] = [own.size ** b, other.size ** b];
      count += overlap.count;
      gaps += p * p * sums.uu - 2 * p * q * sums.uv + q * q * sums.vv;
      sum += p * sums.u + q * sums.v;
      squares += p * p * sums.uu + q * q * sums.vv;
    }
    const variance = squares - sum ** 2 / (2 * count);
    const overlaps =
      count >= Math.max(3, Math.min(pair[0].own.x.length, pair[0].other.x.length) / 2);
    // Curves that hardly overlap, or only where they are flat, count as unrelated.
    total += overlaps && variance > 1e-12 * squares ? gaps / variance : 1;
  }
  return [total / pairs.length, b];
}

export function locate(curves: readonly Curve[], fixed: Fixed, random: () => number): Scaling {
  // Quantiles put the most candidates where the data are densest.
  const xs = Float64Array.from(curves.flatMap((curve) => [...curve.x])).sort();
  const quantiles = Array.from(
    { length: CENTRES },
    (_, step) => xs[Math.round((step * (xs.length - 1)) / (CENTRES - 1))] as number,
  );
  const objective = ([xc, a]: [number, number]): number =>
    fixed[1] !== undefined || (a > 0 && a < LARGEST_EXPONENT)
      ? mismatch(curves, xc, a, fixed[2])[0]
      : Infinity;
  const candidates = (fixed[0] === undefined ? [...new Set(quantiles)] : [fixed[0]])
    .flatMap((xc) => (fixed[1] === undefined ? EXPONENTS : [fixed[1]]).map((a) => [xc, a]))
    .map((at) => ({ at: at as [number, number], value: objective(at as [number, number]) }))
    .sort((p, q) => p.value - q.value);
  const start = candidates.slice(0, MEMBERS).map(({ at }) => at);
  const [xc, a] = minimise(objective, start, GENERATIONS, random).at;
  return [xc, a, mismatch(curves, xc, a, fixed[2])[1]];
}
