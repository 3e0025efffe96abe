/**
 * The quality of a data collapse (Houdayer and Hartmann). With x → (x − xc)·L^a and y → y·L^b, it
 * is the mean of (y − Y)² / (dy² + dY²) over the points in a window of scaled x. Y and dY come from
 * a weighted straight line through the two bracketing points of every other size.
 */

import type { Observation } from '../least-squares.js';
import type { Curve } from './curves.js';

export type Scaling = [xc: number, a: number, b: number];
export type Window = readonly [low: number, high: number];

export interface Quality {
  /** Infinity if no point could be compared. */
  quality: number;
  /** The points in the window that another size brackets. */
  points: number;
}

export function scaled({ size, x, y, dy }: Curve, [xc, a, b]: Scaling): Observation[] {
  const [stretch, lift] = [size ** a, size ** b];
  return Array.from(x, (place, point) => ({
    x: (place - xc) * stretch,
    y: (y[point] as number) * lift,
    dy: (dy[point] as number) * lift,
  }));
}

/** Marks the points, curve after curve, that lie in the window under this scaling. */
export function select(curves: readonly Curve[], [low, high]: Window, at: Scaling): boolean[] {
  return curves.flatMap((curve) => scaled(curve, at).map(({ x }) => x >= low && x <= high));
}

/** A straight line's fit needs the sums of w, wx, wy, wx² and wxy. */
const SUMS = 5;

/** Sorts by insertion: from one scaling to the next, few points change places. */
function resort(order: Int32Array, xs: Float64Array): void {
  for (let end = 1; end < order.length; end++) {
    const point = order[end] as number;
    let place = end;
    for (
      ;
      place > 0 && (xs[order[place - 1] as number] as number) > (xs[point] as number);
      place--
    ) {
      order[place] = order[place - 1] as number;
    }
    order[place] = point;
  }
}

/**
 * A fit takes about 10⁵ values, so the function that this returns reuses its arrays. It walks along
 * scaled x, and keeps for each size the sums of the two points around the present place.
 */
export function qualityOf(
  curves: readonly Curve[],
  selected: readonly boolean[],
): (at: Scaling) => Quality {
  const curveOf = Int32Array.from(
    curves.flatMap((curve, index) => Array.from(curve.x, () => index)),
  );
  const count = curveOf.length;
  const [xs, ys, weights] = [
    new Float64Array(count),
    new Float64Array(count),
    new Float64Array(count),
  ];
  const brackets = new Float64Array(SUMS * curves.length);
  let order: Int32Array | undefined;

  function scale([xc, a, b]: Scaling): void {
    let place = 0;
    for (const { size, x, y, dy } of curves) {
      const stretch = size ** a;
      const lift = size ** b;
      for (let point = 0; point < x.length; point++, place++) {
        xs[place] = ((x[point] as number) - xc) * stretch;
        ys[place] = (y[point] as number) * lift;
        const error = (dy[point] as number) * lift;
        weights[place] = 1 / (error * error);
      }
    }
  }

  /** From here on, this point and the next of its size are the bracket. After the last, none is. */
  function pass(left: number): void {
    const curve = curveOf[left] as number;
    const isLast = left + 1 === count || curveOf[left + 1] !== curve;
    const right = isLast ? left : left + 1;
    const v = isLast ? 0 : (weights[left] as number);
    const w = isLast ? 0 : (weights[right] as number);
    const vx = v * (xs[left] as number);
    const wx = w * (xs[right] as number);
    brackets[SUMS * curve] = v + w;
    brackets[SUMS * curve + 1] = vx + wx;
    brackets[SUMS * curve + 2] = v * (ys[left] as number) + w * (ys[right] as number);
    brackets[SUMS * curve + 3] = vx * (xs[left] as number) + wx * (xs[right] as number);
    brackets[SUMS * curve + 4] = vx * (ys[left] as number) + wx * (ys[right] as number);
  }

  /** NaN if no other size brackets the point. */
  function deviation(point: number): number {
    const own = SUMS * (curveOf[point] as number);
    let sum = 0;
    let sumX = 0;
    let sumY = 0;
    let sumXX = 0;
    let sumXY = 0;
    for (let other = 0; other < brackets.length; other += SUMS) {
      if (other === own) continue;
      sum += brackets[other] as number;
      sumX += brackets[other + 1] as number;
      sumY += brackets[other + 2] as number;
      sumXX += brackets[other + 3] as number;
      sumXY += brackets[other + 4] as number;
    }
    const meanX = sumX / sum;
    const spread = sumXX - sumX * meanX;
    if (!(spread > 0)) return Number.NaN;
    const offset = (xs[point] as number) - meanX;
    const gap = sumY / sum + (offset * (sumXY - sumY * meanX)) / spread - (ys[point] as number);
    return (gap * gap) / (1 / (weights[point] as number) + 1 / sum + (offset * offset) / spread);
  }

  return (at) => {
    scale(at);
    order ??= curveOf
      .map((_, point) => point)
      .sort((p, q) => (xs[p] as number) - (xs[q] as number));
    resort(order, xs);
    brackets.fill(0);
    let total = 0;
    let points = 0;
    for (let step = 0, passed = 0; step < count; step++) {
      const point = order[step] as number;
      const x = xs[point] as number;
      while (passed < count && (xs[order[passed] as number] as number) <= x) {
        pass(order[passed++] as number);
      }
      const term = selected[point] ? deviation(point) : Number.NaN;
      if (Number.isNaN(term)) continue;
      total += term;
      points++;
    }
    return { quality: points === 0 ? Infinity : total / points, points };
  };
}

export function qualityIn(curves: readonly Curve[], window: Window, at: Scaling): Quality {
  return qualityOf(curves, select(curves, window, at))(at);
}
