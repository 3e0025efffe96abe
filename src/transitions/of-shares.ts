/** The fits of any probability against x, by size, and how they compare with a theory. */

import { ALONG_K, type ControlParameter } from '../fits/control.js';
import { estimateOf } from '../fits/fields.js';
import { noThresholdFit } from '../fits/threshold-fit.js';
import { fitTransition, type TransitionFits } from '../fits/transition/critical-point.js';
import { type Share, saturationCurves } from '../fits/transition/saturation-curves.js';
import type { ScalingChoices } from '../fits/transition/scaling-fit.js';
import { reasonOf } from '../fits/verdict.js';
import { adviceWithoutGrid, warnOfDistance } from './advice.js';
import { onCourse } from './course.js';
import { type Correction, distanceOf, type Fits } from './transition.js';

/** Adds a remark to the two fits that any probability has. */
export function remarkOn(
  { scalingFit, collapse }: Pick<TransitionFits<never, never>, 'scalingFit' | 'collapse'>,
  remark: string,
): void {
  for (const fit of [scalingFit, collapse]) fit.reason = reasonOf(remark, fit.reason);
}

export const asRising = (shares: readonly Share[], falls: boolean): Share[] =>
  shares.map((share) => ({ ...share, p: falls ? 1 - share.p : share.p }));

/** Those that the fits of `fitProbability` choose from: not beyond a turn, and not on a floor. */
export function fittedShares<Point extends Share>(
  shares: readonly Point[],
  falls: boolean,
): Point[] {
  const rising = asRising(onCourse(shares, falls), falls);
  const { curves } = saturationCurves(rising, ALONG_K, { correction: 'unknown' });
  const keyOf = ({ users, x }: Share): string => `${users} ${x}`;
  const kept = new Set(curves.flatMap(({ points }) => points.map(keyOf)));
  return shares.filter((share) => kept.has(keyOf(share)));
}

/** `shares` have the probability as it was measured, and are ordered by size and x. */
export function fitProbability<Critical extends string, Peak extends string>(
  shares: readonly Share[],
  falls: boolean,
  along: Required<ControlParameter<Critical, Peak>>,
  choices: ScalingChoices & { correction: Correction },
): TransitionFits<Critical, Peak> {
  const control = { ...along, course: falls ? 'slope' : 'rise' } as const;
  const kept = onCourse(shares, falls);
  const rising = asRising(kept, falls);
  const fits = fitTransition(rising, control, adviceWithoutGrid(control), choices);
  if (kept.length < shares.length) {
    const [fitted, other] = falls ? ['fall', 'rises'] : ['rise', 'falls'];
    const { symbol, words } = along;
    remarkOn(fits, `${words.probability} also ${other} along ${symbol}; only its ${fitted} counts`);
  }
  return fits;
}

export function compared<
  Critical extends string,
  Peak extends string,
  Theory extends Record<Critical, number | null>,
>(
  { scalingFit, collapse, variancePeak }: TransitionFits<Critical, Peak>,
  control: ControlParameter<Critical, Peak>,
  theory: Theory,
): Omit<Fits<Critical, Peak, Theory>, 'gamma'> {
  const exact = theory[control.critical];
  const ofScaling = estimateOf(scalingFit, control.critical);
  const ofCollapse = estimateOf(collapse, control.critical);
  const ofPeak = estimateOf(variancePeak, control.critical);
  return {
    methods: ['grid'],
    scalingFit: warnOfDistance(
      { ...scalingFit, distance: distanceOf(ofScaling.value, ofScaling.error, exact) },
      `${control.symbol}_c`,
    ),
    collapse: {
      ...collapse,
      distance: distanceOf(ofCollapse.value, ofCollapse.error, exact),
      bootstrapDistance: distanceOf(ofCollapse.value, ofCollapse.bootstrapError, exact),
    },
    variancePeak: { ...variancePeak, distance: distanceOf(ofPeak.value, ofPeak.error, exact) },
    threshold: {
      ...noThresholdFit(control, 'the grid method does not measure thresholds'),
      distance: null,
    },
    theory,
  };
}
