/** Whether the curves are seen to cross, as those of a probability that becomes a step must. */

import { type ControlParameter, wordsOf } from '../control.js';
import { type SaturationCurve, type Share, smoothedError } from './saturation-curves.js';

/** In errors: a lead that chance does not give to any run of points, and one beyond doubt. */
const [SEEN, CLEAR] = [2.5, 6];

/** By how many errors each point lies above the other curve, where that was measured. */
function leadsOver(other: readonly Share[], points: readonly Share[]): number[] {
  const errorOf = ({ p, samples }: Share): number => smoothedError(p, samples);
  return points.flatMap((point) => {
    const next = other.findIndex(({ x }, at) => at > 0 && x >= point.x);
    const [left, right] = [other[next - 1], other[next]];
    if (!left || !right || point.x < left.x) return [];
    const weight = (point.x - left.x) / (right.x - left.x);
    const error = Math.hypot(errorOf(point), Math.max(errorOf(left), errorOf(right)));
    return (point.p - left.p - weight * (right.p - left.p)) / error;
  });
}

/** The greatest joint lead of the first so many. */
function bestStart(leads: readonly number[]): number {
  let sum = 0;
  return leads.reduce((best, lead, at) => {
    sum += lead;
    return Math.max(best, sum / Math.sqrt(at + 1));
  }, 0);
}

/**
 * Says so if the largest size keeps to one side of the smallest. A slow correction does that, and
 * so does an order parameter, which falls as a power of the size at its critical point.
 */
export function doubtAboutCrossing(
  curves: readonly SaturationCurve[],
  control: ControlParameter,
): string | null {
  const leads = leadsOver(curves[0]?.points ?? [], curves.at(-1)?.points ?? []);
  const ends = [bestStart(leads.map((lead) => -lead)), bestStart(leads.toReversed())];
  if (Math.min(...ends) > SEEN || Math.max(...ends) < CLEAR) return null;
  const { probability, size } = wordsOf(control);
  return (
    `the curves are not seen to cross, so the fit may be off by several errors; if ${probability} is an order ` +
    `parameter, which goes as a power of ${size} at the critical point, use collapse, and else give --correction if you know ω`
  );
}
