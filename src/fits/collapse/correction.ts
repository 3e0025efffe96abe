/** A collapse with a correction to scaling, by least squares. The data decide which terms it needs. */

import { fitNonlinear } from '../nonlinear.js';
import { type Correction, correctedModel, TERMS, type Term } from './corrected-model.js';
import type { Curve } from './curves.js';
import type { Fixed } from './locate.js';
import { type Scaling, select, type Window } from './quality.js';

export interface Corrected {
  best: Scaling;
  /** One standard error, which includes the choice among the terms. */
  errors: Scaling;
  /** The data with the correction taken out. */
  curves: Curve[];
  terms: Term[];
  correction: Correction;
}

/** Every set of one term or more. */
const CHOICES = Array.from({ length: 2 ** TERMS.length - 1 }, (_, index) =>
  TERMS.filter((_, place) => (index + 1) & (1 << place)),
);
const MOST_SELECTIONS = 4;

function selectedPart(curves: readonly Curve[], selected: readonly boolean[]): Curve[] {
  let passed = 0;
  return curves.flatMap(({ size, x, y, dy }) => {
    const own = selected.slice(passed, passed + x.length);
    passed += x.length;
    const part = (column: Float64Array): Float64Array => column.filter((_, point) => own[point]);
    return own.includes(true) ? { size, x: part(x), y: part(y), dy: part(dy) } : [];
  });
}

function fitSelected(
  curves: readonly Curve[],
  selected: readonly boolean[],
  start: Scaling,
  fixed: Fixed,
  omega: number,
): Corrected | undefined {
  const [part, points] = [selectedPart(curves, selected), selected.filter(Boolean).length];
  if (part.length < 3) return undefined;
  const model = correctedModel(part, start, fixed, omega);
  const zeros = (length: number): number[] => new Array(length).fill(0);
  // The curve comes first: the scaling has no slope until the curve has one.
  const uncorrected = model.residualsWith([]);
  const curve = fitNonlinear(
    (factors) => uncorrected([...zeros(model.free), ...factors]),
    zeros(model.orders),
  );
  if (curve === undefined || points < model.orders + model.free + TERMS.length + 2)
    return undefined;
  const fits = CHOICES.flatMap((terms) => {
    const fit = fitNonlinear(model.residualsWith(terms), [
      ...zeros(model.free + terms.length),
      ...curve.parameters,
    ]);
    const scaling = fit && model.scalingOf(fit.parameters);
    return fit && scaling && scaling[1] > 0 ? { ...fit, terms, scaling } : [];
  });

  // Where the points scatter more than their errors, all variances grow by that ratio.
  const excess = Math.max(
    1,
    Math.min(...fits.map((fit) => fit.chiSquared / (points - fit.parameters.length))),
  );
  const ranked = fits
    .map((fit) => ({ ...fit, akaike: fit.chiSquared / excess + 2 * fit.terms.length }))
    .sort((p, q) => p.akaike - q.akaike);
  const [winner] = ranked;
  if (winner === undefined) return undefined;
  const weighted = (of: (fit: (typeof ranked)[number]) => number): number =>
    ranked.reduce((sum, fit) => sum + of(fit) * Math.exp((winner.akaike - fit.akaike) / 2), 0);
  const errors = winner.scaling.map((value, axis) => {
    const variance = weighted(
      (fit) =>
        excess * Number(model.errorsOf(fit.errors)[axis]) ** 2 +
        (Number(fit.scaling[axis]) - value) ** 2,
    );
    return Math.sqrt(variance / weighted(() => 1));
  }) as Scaling;
  const { scaling: best, terms, parameters } = winner;
  return {
    best,
    errors,
    terms,
    correction: model.correctionOf(terms, parameters),
    curves: curves.map((its) => model.correct(its, terms, parameters)),
  };
}

/** `start` is the collapse without the correction. The points in the window follow the fit. */
export function fitCorrection(
  curves: readonly Curve[],
  window: Window,
  start: Scaling,
  fixed: Fixed,
  omega: number,
): Corrected | undefined {
  let fit: Corrected | undefined;
  let earlier = '';
  for (let selection = 0; selection < MOST_SELECTIONS; selection++) {
    const selected = select(fit?.curves ?? curves, window, fit?.best ?? start);
    if (String(selected) === earlier) break;
    earlier = String(selected);
    fit = fitSelected(curves, selected, fit?.best ?? start, fixed, omega) ?? fit;
  }
  return fit;
}
