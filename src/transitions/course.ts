/** Whether a probability rises or falls along x, and which of its points belong to that course. */

import { groupBy } from '../base/group-by.js';
import { type Share, smoothedError } from '../fits/transition/saturation-curves.js';

/** A change counts from this height, and from this many errors, since all pairs of points are tried. */
const [LEAST_CHANGE, LEAST_ERRORS] = [0.1, 4.5];
/** Of a rise and a fall that are this alike in height, the first is taken. */
const ALIKE = 0.75;

const curvesOf = <Point extends Share>(shares: readonly Point[]): Point[][] =>
  groupBy(shares, ({ users }) => users);

/** How far p moves from one point to the other in the direction `sign`; 0 if chance explains it. */
function changeOf(from: Share, to: Share, sign: number): number {
  const error = Math.hypot(smoothedError(from.p, from.samples), smoothedError(to.p, to.samples));
  const change = sign * (to.p - from.p);
  return change > Math.max(LEAST_CHANGE, LEAST_ERRORS * error) ? change : 0;
}

/** The places between which one size's curve moves farthest in the direction `sign`. */
function swingOf(curve: readonly Share[], sign: number): [start: number, end: number] {
  const at = (place: number): number => sign * Number(curve[place]?.p);
  let [lowest, start, end] = [0, 0, 0];
  for (let place = 1; place < curve.length; place++) {
    if (at(place) <= at(lowest)) lowest = place;
    if (at(place) - at(lowest) > at(end) - at(start)) [start, end] = [lowest, place];
  }
  return [start, end];
}

/** By the trend within each size. The shares are ordered by size and x, here and below. */
export function tendsToFall(shares: readonly Share[]): boolean {
  const trends = curvesOf(shares).flatMap((curve) =>
    curve.map(({ p }, place) => (place - (curve.length - 1) / 2) * p),
  );
  return trends.reduce((sum, trend) => sum + trend, 0) < 0;
}

/** Where the curves do both, the larger move decides. */
export function mainlyFalls(shares: readonly Share[]): boolean {
  const moveOf = (sign: number): { height: number; position: number } => {
    let [height, moment] = [0, 0];
    for (const curve of curvesOf(shares)) {
      const [from, to] = swingOf(curve, sign).map((place) => curve[place]) as [Share, Share];
      const change = changeOf(from, to, sign);
      height += change;
      moment += (change * (from.x + to.x)) / 2;
    }
    return { height, position: moment / height };
  };
  const [rise, fall] = [moveOf(1), moveOf(-1)];
  if (rise.height + fall.height === 0) return tendsToFall(shares);
  const areAlike = Math.min(rise.height, fall.height) > ALIKE * Math.max(rise.height, fall.height);
  return areAlike ? fall.position < rise.position : fall.height > rise.height;
}

/** Without the points beyond a turn of their curve. */
export function onCourse<Point extends Share>(shares: readonly Point[], falls: boolean): Point[] {
  const sign = falls ? -1 : 1;
  return curvesOf(shares).flatMap((curve) => {
    const [start, end] = swingOf(curve, sign);
    const [first, last] = [curve[start], curve[end]] as [Point, Point];
    const comesBack = curve.slice(0, start).some((point) => changeOf(point, first, -sign) > 0);
    const turnsBack = curve.slice(end).some((point) => changeOf(last, point, -sign) > 0);
    return curve.slice(comesBack ? start : 0, turnsBack ? end + 1 : undefined);
  });
}

/** Of points at one size and x that come from the same samples, the one that has most of them. */
export function withoutRepeats<Point extends Share>(shares: readonly Point[]): Point[] {
  return groupBy(shares, ({ users, x }) => `${users} ${x}`).map((same) =>
    same.reduce((best, share) => (share.samples > best.samples ? share : best)),
  );
}
