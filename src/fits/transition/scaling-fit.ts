/** The fit to quote: which sizes and points the likelihood gets, and how far it can be trusted. */

import { chiSquaredTail } from '../../maths/special.js';
import type { Window } from '../collapse/quality.js';
import { type ControlParameter, wordsOf } from '../control.js';
import { type Corrections, noteOn } from '../corrections.js';
import { type Fields, fields } from '../fields.js';
import type { Goodness } from '../least-squares.js';
import { DOUBTFUL, doubtAbout, reasonOf, type Verdict } from '../verdict.js';
import { doubtAboutCrossing } from './crossing.js';
import { fitGeneralModel } from './general-model.js';
import type { Rise } from './rise.js';
import type { SaturationCurve, Share } from './saturation-curves.js';
import { fitScalingModel, type ScalingModel, type ScalingShape } from './scaling-model.js';

/** `Name` is the field of the critical point. Errors are one standard error. */
export type ScalingFit<Name extends string> = Fields<Name> & Scaling;

interface Scaling extends Verdict {
  nu: number | null;
  nuError: number | null;
  shape: ScalingShape | null;
  goodness: Goodness | null;
  /** The values of N that it used. */
  sizes: number[];
}

export interface ScalingChoices extends Corrections {
  /** The range of scaled x whose points count. Default: each size's rise. */
  window?: Window | undefined;
  /** Whether the user chose the sizes, so that none may be dropped. */
  keepsSizes?: boolean | undefined;
}

const LEAST_SIZES = 3;
const LEAST_POINTS = 12;
/** In widths from the middle of a rise. Beyond it a cubic says nothing, and the points little. */
const REACH = 3.5;
const MOST_SELECTIONS = 5;
/** If the correction moves a size by more widths than this, the next order matters too. */
const LARGEST_CORRECTION = 0.5;

export function noScalingFit<Name extends string>(
  { critical }: ControlParameter<Name>,
  reason: string | null,
  sizes: number[] = [],
): ScalingFit<Name> {
  return {
    ...fields(critical, { value: null, error: null }),
    ...{ nu: null, nuError: null, shape: null, goodness: null, sizes, converged: false, reason },
  };
}

/** The model, or why there is none. A window is in scaled x, so its points follow the fit. */
function fitInWindow(
  all: readonly Share[],
  rises: readonly Rise[],
  { window, ...corrections }: ScalingChoices,
): ScalingModel | string {
  const ofSize = new Map(rises.map((rise) => [rise.users, rise]));
  const own = all.filter(({ users }) => ofSize.has(users));
  let shares = own.filter(({ users, x }) => {
    const { position, width } = ofSize.get(users) as Rise;
    return Math.abs(x - position) <= REACH * width;
  });
  for (let selection = 1; ; selection++) {
    const sizes = new Set(shares.map(({ users }) => users)).size;
    if (shares.length < LEAST_POINTS || sizes < rises.length) {
      const where = selection > 1 ? 'the window of scaled x' : 'the transition';
      return `the fit needs ${LEAST_POINTS} points in ${where}, and some of each size, and has ${shares.length}`;
    }
    const { correction } = corrections;
    const model =
      correction === undefined
        ? fitScalingModel(shares, rises, corrections)
        : fitGeneralModel(shares, rises, correction);
    if (model === undefined) return 'the likelihood has no clear maximum';
    if (window === undefined || selection === MOST_SELECTIONS) return model;
    const inside = own.filter(({ users, x }) => {
      const scaled = (x - model.critical) * users ** model.exponent;
      return scaled >= window[0] && scaled <= window[1];
    });
    if (inside.length === shares.length && inside.every((share, at) => share === shares[at]))
      return model;
    shares = inside;
  }
}

/**
 * Why one correction is not enough for the smallest size, if it is not. `models` are the fits so
 * far, the latest first; those with more sizes know the correction better.
 */
function strainOn(
  users: number,
  models: readonly ScalingModel[],
  size: string,
): string | undefined {
  const large = models
    .flatMap(({ strength }) => strength ?? [])
    .find(({ value, error }) => value - 2 * error > LARGEST_CORRECTION * Math.sqrt(users));
  if (large !== undefined) {
    const widths = large.value / Math.sqrt(users);
    return `the correction to scaling moves ${size} = ${users} by ${widths.toFixed(1)} times the width of its curve`;
  }
  const departs = Number(models[0]?.smallestAgrees) < DOUBTFUL;
  return departs ? `${size} = ${users} departs from the larger sizes` : undefined;
}

/** `leftOut` names the sizes that `curves` lack, and `advice` the sweep that would help. */
export function fitScaling<Name extends string>(
  curves: readonly SaturationCurve[],
  allRises: readonly Rise[],
  control: ControlParameter<Name>,
  { leftOut, advice, ...choices }: ScalingChoices & { leftOut: string | null; advice: string },
): ScalingFit<Name> {
  const { size } = wordsOf(control);
  let rises = allRises;
  const all = curves.flatMap(({ points }) => points);
  let model =
    rises.length < LEAST_SIZES
      ? `the fit needs ${LEAST_SIZES} sizes that show the transition, and has ${rises.length}`
      : fitInWindow(all, rises, choices);
  const sizes = (): number[] => rises.map(({ users }) => users);
  if (typeof model === 'string') {
    const help =
      rises.length < LEAST_SIZES
        ? choices.keepsSizes && 'choose more sizes'
        : choices.window && 'widen the window';
    return noScalingFit(control, reasonOf(model, leftOut, help || advice), sizes());
  }

  const dropped: string[] = [];
  const models = [model];
  let strain = strainOn(sizes()[0] as number, models, size);
  while (strain !== undefined && rises.length > LEAST_SIZES && !choices.keepsSizes) {
    const without = fitInWindow(all, rises.slice(1), choices);
    if (typeof without === 'string') break;
    dropped.push(`${strain}, so it is left out`);
    [model, rises] = [without, rises.slice(1)];
    models.unshift(model);
    strain = strainOn(sizes()[0] as number, models, size);
  }

  const { critical, criticalError, exponent, exponentError, shape, goodness } = model;
  if (exponent < 3 * exponentError) {
    return noScalingFit(control, reasonOf('the data do not determine ν', leftOut, advice), sizes());
  }
  const isFarFromTwo =
    choices.correction === undefined &&
    chiSquaredTail(((exponent - 0.5) / exponentError) ** 2, 1) < DOUBTFUL;
  const isOutside =
    choices.correction !== undefined &&
    (all.every(({ x }) => x < critical) || all.every(({ x }) => x > critical));
  return {
    ...fields(control.critical, { value: critical, error: criticalError }),
    ...{ nu: 1 / exponent, nuError: exponentError / exponent ** 2, shape, goodness },
    sizes: sizes(),
    converged: true,
    reason: reasonOf(
      ...dropped,
      // Every scaling fit has the term of a balance, as P's constant.
      ...noteOn({ slowPower: choices.slowPower }, size),
      strain &&
        `${strain}, so one correction is not enough and the errors may be too small; use larger sizes`,
      isFarFromTwo &&
        'ν is not near 2, which the form of the corrections assumes, so the errors may be too small; compare with a fit of the larger sizes alone',
      choices.correction === 'unknown' && doubtAboutCrossing(curves, control),
      isOutside &&
        `the critical point lies outside the fitted ${control.symbol}, so it is extrapolated`,
      goodness && doubtAbout(goodness, 'the scaling form'),
      leftOut,
    ),
  };
}
