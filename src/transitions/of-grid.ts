/** The transition of one line of a grid: p_sat's fits, beside the theory. */

import { kindOf } from '../ensembles/parameters.js';
import { criticalDegrees, criticalLoads, hasTheory } from '../ensembles/predictions.js';
import { ALONG_ETA, ALONG_K, alongOther, type ControlParameter } from '../fits/control.js';
import {
  fitTransition,
  noTransitionFits,
  type TransitionFits,
} from '../fits/transition/critical-point.js';
import { fitHeuristicFall } from '../fits/transition/heuristic-fall.js';
import { loadShares } from '../fits/transition/load-shares.js';
import { isRising } from '../fits/transition/saturation-curves.js';
import type { ScalingChoices } from '../fits/transition/scaling-fit.js';
import { reasonOf } from '../fits/verdict.js';
import type { PointResult } from '../measures/point-result.js';
import type { Line, LineAlongEta, LineAlongK, LineAlongOther } from '../model/lines.js';
import { areComplete, symbolOf } from '../model/point.js';
import type { Model } from '../theory/cavity.js';
import { type CriticalDegrees, isSaturated } from '../theory/critical.js';
import {
  adviceFor,
  adviceWithoutGrid,
  loadAdviceFor,
  placesLoads,
  suggest,
  warnOfRoundedFits,
} from './advice.js';
import { correctionsAt } from './corrections.js';
import { tendsToFall } from './course.js';
import { changeAlong } from './exact.js';
import { columnTransition } from './of-column.js';
import { asRising, compared, remarkOn } from './of-shares.js';
import { measuredIn, SATURATED, sharesOn } from './quantities.js';
import {
  ALWAYS_SATURATED,
  distanceOf,
  type Fits,
  type Placed,
  type Subject,
  type Transition,
  type TransitionAlongEta,
  type TransitionAlongK,
  type TransitionAlongOther,
} from './transition.js';

/** `model` decides whether a size is rounded. */
function judged<
  Critical extends string,
  Peak extends string,
  Theory extends Record<Critical, number | null>,
>(
  fits: TransitionFits<Critical, Peak>,
  control: ControlParameter<Critical, Peak>,
  theory: Theory,
  model: Model,
  study: Subject,
): Fits<Critical, Peak, Theory> {
  const { gamma } = study;
  return { gamma, ...compared(warnOfRoundedFits(fits, model, study, gamma), control, theory) };
}

function fallOf(
  { model }: Subject,
  points: PointResult[],
  { kc, coreOnset }: CriticalDegrees,
): Pick<Transition, 'minDegreeFall'> {
  const measured = points.filter((point) => measuredIn(point, 'pMinDegree'));
  if (measured.length === 0 || model?.columns.pMinDegree) return {};
  const fit = fitHeuristicFall(measured);
  const placed = <Fit extends Record<'k' | 'kError', number | null>>(its: Fit): Fit & Placed => ({
    ...its,
    onsetDistance: distanceOf(its.k, its.kError, coreOnset),
    kcDistance: distanceOf(its.k, its.kError, kc),
  });
  return { minDegreeFall: { ...placed(fit), scalingFit: placed(fit.scalingFit) } };
}

const IDLE_DEGREE =
  'the run has only k = 0, as for a model that does not read k; give another parameter a list to fit along that';

function alongK(
  study: Subject,
  model: LineAlongK,
  points: PointResult[],
  choices: ScalingChoices,
): TransitionAlongK {
  const { gamma } = study;
  const theory = criticalDegrees(study, model, gamma);
  const advice = (): string => {
    const canPlaceGrid = hasTheory(study) ? theory.reason === null : !uncritical && !fixes?.k;
    if (canPlaceGrid) return adviceFor(study, points, gamma);
    const alongEta =
      placesLoads(study) && fixes?.k && suggest(study, model, { eta: 'auto', z: model.z, gamma });
    return reasonOf(theory.reason, alongEta) as string;
  };
  const shares = sharesOn(model, points, SATURATED);
  const { uncritical, fixes } = kindOf(study);
  // None of these has a k to vary.
  const isIdle = study.ensemble === 'own' && points.every(({ k }) => k === 0);
  const lack = fixes?.users
    ? uncritical?.reason
    : (isIdle && IDLE_DEGREE) || (areComplete(points) && ALWAYS_SATURATED);
  const fits = lack
    ? noTransitionFits(ALONG_K, lack)
    : fitTransition(shares, ALONG_K, advice(), choices);
  return {
    ...model,
    ...judged(fits, ALONG_K, theory, model, study),
    ...fallOf(study, points, theory),
  };
}

function alongEta(
  study: Subject,
  line: LineAlongEta,
  points: PointResult[],
  choices: ScalingChoices,
): TransitionAlongEta {
  const { shares, beyond } = loadShares(points);
  const theory = criticalLoads(study, line, study.gamma, beyond);
  const advice = (): string => {
    if (!hasTheory(study)) return adviceWithoutGrid(ALONG_ETA);
    if (theory.reason !== null) return theory.reason;
    if (beyond) return adviceWithoutGrid({ ...ALONG_ETA, course: 'rise' });
    return placesLoads(study) ? loadAdviceFor(study, line, points) : adviceWithoutGrid(ALONG_ETA);
  };
  const fits = fitTransition(shares, ALONG_ETA, advice(), choices);
  if (beyond) remarkOn(fits, 'this is the rise of p_sat above η = z, where the servers fill up');
  // The fits take η as N/S, so only γ·N is left to be rounded.
  const all = judged(fits, ALONG_ETA, theory, { eta: 1, z: 1 }, study);
  return { ...line, side: beyond ? 'above' : 'below', ...all };
}

function alongOwnAxis(
  study: Subject,
  line: LineAlongOther,
  points: PointResult[],
  choices: ScalingChoices,
): TransitionAlongOther {
  const measured = sharesOn(line, points, SATURATED);
  const [control, falls] = [alongOther(symbolOf(line.along)), tendsToFall(measured)];
  const shares = asRising(measured, falls);
  const fits = fitTransition(shares, control, adviceWithoutGrid(control), choices);
  const values = shares.map(({ x }) => x);
  const critical = changeAlong(study, line, values, (its) => isSaturated(its, line, study.gamma));
  const reason =
    critical === null
      ? `the theory gives no critical ${control.symbol}${hasTheory(study) ? ' in the measured range' : ''}`
      : null;
  const theory = { critical, coreOnset: null, reason };
  return { ...line, falls, ...judged(fits, control, theory, line, study) };
}

/** A transition has these only at times, so a model's parameter of such a name stays in `set` alone. */
const OPTIONAL_FIELDS = ['of', 'correction', 'side', 'falls', 'minDegreeFall'];

export function gridTransition(
  study: Subject,
  named: Line,
  points: PointResult[],
  { of = SATURATED, ...chosen }: ScalingChoices & { of?: string | undefined },
): Transition {
  const fields = Object.entries(named).filter(([name]) => !OPTIONAL_FIELDS.includes(name));
  const line = Object.fromEntries(fields) as Line;
  if (of !== SATURATED) return columnTransition(study, line, points, of, chosen);
  const rising = points.filter(({ pSat }) => isRising(pSat));
  const choices = { ...chosen, ...correctionsAt(study, rising) };
  const transition =
    line.along !== undefined
      ? alongOwnAxis(study, line, points, choices)
      : line.k === undefined
        ? alongK(study, line, points, choices)
        : alongEta(study, line, points, choices);
  const { correction } = chosen;
  return correction === undefined ? transition : { ...transition, correction };
}
