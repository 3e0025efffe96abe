/** The transition of another probability than p_sat on one line of a grid. It knows no γ. */

import { noTransitionFits } from '../fits/transition/critical-point.js';
import type { Share } from '../fits/transition/saturation-curves.js';
import type { ScalingChoices } from '../fits/transition/scaling-fit.js';
import type { Quantity } from '../measures/kind.js';
import { type PointResult, quantitiesFor } from '../measures/point-result.js';
import { alongOf, controlOf, type Line } from '../model/lines.js';
import { areComplete } from '../model/point.js';
import { warnOfRoundedFits } from './advice.js';
import { mainlyFalls, withoutRepeats } from './course.js';
import { coreJumpsAt, coreOnsetOn } from './exact.js';
import { compared, fitProbability, remarkOn } from './of-shares.js';
import { sharesOn } from './quantities.js';
import { type Correction, NO_K_TO_VARY, type Subject, type Transition } from './transition.js';

interface Expected {
  critical: number | null;
  correction: Correction;
  /** Why the quantity's usual ω does not hold here. */
  doubt?: string;
}

function expectedOf(
  study: Subject,
  line: Line,
  probability: NonNullable<Quantity['probability']>,
  shares: readonly Share[],
  falls: boolean,
): Expected {
  const correction = probability.correction ?? 'unknown';
  if (probability.exact === undefined) return { critical: null, correction };
  const values = shares.map(({ x }) => x);
  // Along k and η, a fall is where the core goes again.
  const critical = falls && line.along === undefined ? null : coreOnsetOn(study, line, values);
  // That ω belongs to the onset of a core that the theory knows, and that appears with a jump.
  if (critical === null) return { critical, correction: 'unknown' };
  if (coreJumpsAt(study, line, critical)) return { critical, correction };
  const doubt =
    "the core's onset is continuous here, so ω = 1/6 does not hold, and small cores below it blur the transition";
  return { critical, correction: 'unknown', doubt };
}

export function columnTransition(
  study: Subject,
  line: Line,
  points: PointResult[],
  of: string,
  chosen: ScalingChoices,
): Transition {
  const { probability = {} } = quantitiesFor(study).get(of) ?? {};
  // Two values of η that round to one S have the same graphs.
  const shares = withoutRepeats(sharesOn(line, points, of));
  const falls = (line.along === undefined && probability.falls) || mainlyFalls(shares);
  const expected = expectedOf(study, line, probability, shares, falls);
  const correction = chosen.correction ?? expected.correction;
  const control = { ...controlOf(line), words: { probability: of, size: 'N' } };
  const lack =
    (shares.length === 0 && `these points have not measured ${of}`) ||
    (alongOf(line) === 'k' && areComplete(points) && NO_K_TO_VARY);
  const fits = lack
    ? noTransitionFits(control, lack)
    : fitProbability(shares, falls, control, { ...chosen, correction });
  if (expected.doubt) remarkOn(fits, expected.doubt);
  const theory = {
    [control.critical]: expected.critical,
    coreOnset: line.along === undefined ? coreOnsetOn(study, line) : null,
    reason: expected.critical === null ? `the theory gives no critical point of ${of} here` : null,
  } as Record<string, number | null>;
  // Along η, the fits take it as N/S.
  const warned = line.eta === undefined ? fits : warnOfRoundedFits(fits, line, study);
  const all = compared(warned, control, theory);
  return { ...line, of, falls, correction, gamma: study.gamma, ...all } as object as Transition;
}
