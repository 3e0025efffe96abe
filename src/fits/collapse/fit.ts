/** The best data collapse and its errors. It is a pure function of the data: no start values. */

import { randomLcg } from 'd3-random';
import { reasonOf, type Verdict } from '../verdict.js';
import { bootstrapErrors } from './bootstrap.js';
import type { Correction, Term } from './corrected-model.js';
import { fitCorrection } from './correction.js';
import type { Curve } from './curves.js';
import { type Fixed, LARGEST_EXPONENT, locate } from './locate.js';
import { qualityIn, type Scaling, select, type Window } from './quality.js';
import { type Problem, reaches, search } from './search.js';

export const PARAMETERS = ['xc', 'a', 'b'] as const;
export type Parameter = (typeof PARAMETERS)[number];

/**
 * `xcError`, `aError` and `bError` are S+1 errors: how far the parameter must move, the others
 * held, to raise the quality by 1. The bootstrap errors are one standard error. A fixed
 * parameter's errors are 0.
 */
export type CollapseFit = Verdict &
  Record<Parameter | `${Parameter}Error` | `${Parameter}BootstrapError`, number | null> & {
    /** Near 1 if the curves agree within their errors. */
    quality: number | null;
    /** The points that entered the quality. */
    points: number | null;
  };

export interface CollapseSettings {
  fixed: Fixed;
  window: Window;
  /** The exponent ω of a correction to scaling, if one is to be fitted. */
  correction?: number | undefined;
  /** How far xc may lie outside the measured x, as a share of their range. Default 0. */
  overhang?: number;
  /** What the reasons call the parameters, if not by their own names. */
  words?: Partial<Record<Parameter, string>>;
}

export interface Collapsed {
  fit: CollapseFit;
  /** The data as they collapse, that is, without a fitted correction. */
  curves: readonly Curve[];
  /** What the correction changes. */
  terms: Term[];
  correction?: Correction;
}

/** Above this, the curves differ by more than their errors explain. */
export const POOR_QUALITY = 3;

export function noCollapse(reason: string): CollapseFit {
  return {
    ...{ xc: null, xcError: null, xcBootstrapError: null },
    ...{ a: null, aError: null, aBootstrapError: null },
    ...{ b: null, bError: null, bBootstrapError: null },
    ...{ quality: null, points: null, converged: false, reason },
  };
}

function rangeOf(curves: readonly Curve[]): [lowest: number, highest: number] {
  return [
    Math.min(...curves.map((curve) => curve.x[0] as number)),
    Math.max(...curves.map((curve) => curve.x.at(-1) as number)),
  ];
}

/** The S+1 errors of the best scaling, and what speaks against it. `spreadOf` gives the standard errors. */
function judge(
  { curves, window, spans }: Problem,
  best: Scaling,
  { fixed, words = {}, overhang = 0 }: CollapseSettings,
  spreadOf: (errors: Scaling) => Scaling,
): CollapseFit {
  const [[xc, a, b], [lowest, highest]] = [best, rangeOf(curves)];
  const { quality, points } = qualityIn(curves, window, best);
  // Running out of points to compare is no evidence against a value.
  const evidence = (at: Scaling): number => {
    const there = qualityIn(curves, window, at);
    return there.points > spans.filter(Boolean).length ? there.quality : 0;
  };
  const errors = reaches(evidence, best, quality + 1, spans) as Scaling;
  const undetermined = (names: readonly Parameter[]): CollapseFit =>
    noCollapse(
      `the data do not determine ${names.map((name) => words[name] ?? name).join(' and ')}; ` +
        'measure sizes that lie farther apart, or with smaller errors, on both sides of the transition',
    );
  const loose = PARAMETERS.filter((_, axis) => errors[axis] === Infinity);
  if (loose.length > 0) return undetermined(loose);
  const spread = spreadOf(errors);
  // Curves that do not sharpen with the size have no transition, and then any xc serves.
  if (fixed[1] === undefined && a <= 3 * spread[1]) return undetermined(['a']);
  if (spread[0] > (highest - lowest) / 4) return undetermined(['xc']);
  const outside = fixed[0] === undefined ? Math.max(lowest - xc, xc - highest) : -Infinity;
  const beyond = `the transition lies ${xc <= lowest ? 'below' : 'above'} the measured range, ${lowest} to ${highest}`;
  if (outside >= overhang * (highest - lowest)) {
    return noCollapse(
      `${beyond}; measure there${overhang > 0 ? ', or hold xc if you know it' : ''}`,
    );
  }
  const [xcError, aError, bError] = errors;
  const sparse = curves.filter((curve) => select([curve], window, best).filter(Boolean).length < 3);
  return {
    ...{ xc, xcError, xcBootstrapError: spread[0] },
    ...{ a, aError, aBootstrapError: spread[1] },
    ...{ b, bError, bBootstrapError: spread[2] },
    quality,
    points,
    converged: true,
    reason: reasonOf(
      outside >= 0 && `${beyond}, so xc is extrapolated; measure there, or hold xc if you know it`,
      sparse.length > 0 &&
        `size ${sparse.map(({ size }) => size).join(', ')} has fewer than 3 points in the window, ` +
          'which may bias the fit; measure it on a finer grid',
      errors.some((error, axis) => error < (spread[axis] as number)) &&
        'an S+1 error is below its bootstrap error, so quote the latter; more sizes, a finer grid ' +
          'or a fixed parameter would help',
      quality > POOR_QUALITY &&
        'the curves differ by more than their errors, so the errors are too small; ' +
          'use a narrower window, a finer grid or larger sizes',
    ),
  };
}

export function fitCollapse(curves: readonly Curve[], settings: CollapseSettings): Collapsed {
  const { fixed, window, correction } = settings;
  const none = (reason: string): Collapsed => ({ fit: noCollapse(reason), curves, terms: [] });
  if (curves.length < (correction === undefined ? 2 : 3)) {
    const need =
      correction === undefined ? 'a collapse needs 2' : 'a collapse with a correction needs 3';
    return none(`${need} sizes with several points and their errors, and has ${curves.length}`);
  }
  const [lowest, highest] = rangeOf(curves);
  const spans = [highest - lowest, LARGEST_EXPONENT, LARGEST_EXPONENT].map((span, axis) =>
    fixed[axis] === undefined ? span : 0,
  );
  const free = spans.filter(Boolean).length;
  const random = randomLcg(1);
  const rough = locate(curves, fixed, random);
  const compared = qualityIn(curves, window, rough).points;
  if (compared <= 2 * free) {
    return none(
      `only ${compared} points lie in the window and between the points of another size; ` +
        'widen the window, or measure more values near the transition',
    );
  }
  const leastPoints = Math.max(2 * free + 1, compared / 2);
  const problem = { curves, window, spans, leastPoints, random };
  const best = search(problem, rough);
  if (best === undefined) return none('the search did not settle; the data may not scale');
  if (correction === undefined) {
    const fit = judge(problem, best, settings, (errors) => bootstrapErrors(problem, best, errors));
    return { fit, curves, terms: [] };
  }
  const corrected = fitCorrection(curves, window, best, fixed, correction);
  if (corrected === undefined) {
    return none(
      'the data do not determine the correction; it needs more points or sizes, or a held parameter',
    );
  }
  const fit = judge(
    { ...problem, curves: corrected.curves },
    corrected.best,
    settings,
    () => corrected.errors,
  );
  return {
    fit,
    curves: corrected.curves,
    terms: corrected.terms,
    correction: corrected.correction,
  };
}
