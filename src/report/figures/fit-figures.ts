/** Figures of the fits. Each function gives none where its fit has no values. */

import {
  type Form,
  formAt,
  formText,
  slowestOf,
  sumAt,
  type Term,
} from '../../fits/corrections.js';
import { estimateOf } from '../../fits/fields.js';
import { fitMasterCurve } from '../../fits/transition/master-curve.js';
import { isRising, type Share } from '../../fits/transition/saturation-curves.js';
import { varianceError } from '../../fits/transition/variance-peak.js';
import type { PointResult } from '../../measures/point-result.js';
import { alongOf, controlOf, lineTitle, placeOn } from '../../model/lines.js';
import { titleOf } from '../../model/point.js';
import type { CapacityScaling } from '../../transitions/capacities.js';
import {
  type AnyTransition,
  criticalOf,
  exactOf,
  type Transition,
} from '../../transitions/transition.js';
import { curveOver, type Figure, type FigurePoint, type Plot, type Series } from '../figure.js';
import { type Symbols, symbolsOn } from '../symbols.js';
import type { Curves } from './curves.js';
import { bySize, type Case, fitted, marksOf, nameOf, settingOf } from './measurement-figures.js';

const VARIANCE = { title: 'σ^{2} = p_{sat}(1 − p_{sat})' };

function variances(data: Case, points: PointResult[]): Series[] {
  return bySize(points, (point) => ({
    x: placeOn(data, point),
    y: point.pSat * (1 - point.pSat),
    error: varianceError(point.pSat, point.samples),
  }));
}

/** Along η, a fit had only the points on its side of η = z. */
function fittedPoints(data: Case, sizes: number[], critical: number): PointResult[] {
  const isOnSide = (point: PointResult): boolean =>
    alongOf(data) !== 'eta' || (placeOn(data, point) - data.z) * (critical - data.z) >= 0;
  return data.points.filter((point) => sizes.includes(point.users) && isOnSide(point));
}

export function level(measured: Series[], value: number | null, from?: number): Series[] {
  return value === null ? [] : [curveOver(measured, 'theory', () => value, { from })];
}

const formLabel = (form: Form): string => formText(form, (exponent) => `N^{${exponent}}`);

/** How a series over N nears its limit. */
interface Approach {
  series: Series;
  y: Plot['y'];
  limit: number | null;
  terms: readonly Term[];
  theory: number | null;
}

export function plotBySize({ series, y, limit, terms, theory }: Approach): Plot {
  const fit = (users: number): number => Number(limit) + sumAt(terms, users);
  const fits = limit === null ? [] : [curveOver([series], 'fit', fit, { log: true })];
  const curves = [...fits, ...level([series], theory)];
  return { x: { title: 'N', log: true }, y, measured: [series], curves };
}

/** Against the slowest term, a fit ends in a straight line. */
export function plotByTerm(
  { series, y, limit, terms, theory }: Approach,
  form = slowestOf(terms),
): Plot {
  const points = series.points.map((point) => ({ ...point, x: formAt(form, point.x) }));
  const measured = [{ ...series, points }];
  const fit = Array.from({ length: 120 }, (_, step) => {
    const users = Math.min(
      1e300,
      Number(series.points[0]?.x) * (120 / (step + 1)) ** (1 / form.power),
    );
    return { x: formAt(form, users), y: Number(limit) + sumAt(terms, users) };
  });
  const curve = { label: 'fit', points: [{ x: 0, y: Number(limit) }, ...fit] };
  return {
    x: { title: formLabel(form) },
    y,
    measured,
    curves: [curve, ...level(measured, theory, 0)],
  };
}

export function finiteSizeFigure(data: Case, fit: CapacityScaling | undefined): Figure[] {
  if (fit?.cInfinity == null || fit.alpha1 === null) return [];
  const { cInfinity: limit, terms, theory } = fit;
  const points = data.points
    .filter(({ k }) => k === fit.k)
    .map(({ users: x, capacityDensity: y, capacityDensityError: error }) => ({ x, y, error }));
  const approach = { series: { label: 'C/N', points }, y: { title: 'C/N' }, limit, terms, theory };
  const inset = plotByTerm({ ...approach, theory: null });
  const isPlain = terms.length === 1;
  const values = [
    fitted('c_{∞}', limit, fit.cInfinityError),
    ...(isPlain ? [fitted('α_{1}', fit.alpha1, fit.alpha1Error)] : []),
  ];
  const forms = terms.toSorted((a, b) => a.power - b.power).map(formLabel);
  const form = isPlain ? 'c_{∞} + α_{1}/N' : `of c_{∞} and terms in ${forms.join(', ')}`;
  const degree = titleOf(fit, ['k']);
  return [
    {
      ...plotBySize(approach),
      name: nameOf('finite-size', data),
      caption:
        `The capacity density for ${lineTitle(data)} and ${degree}, with the fit ${form}: ` +
        `${values.join(', ')}. The inset shows the same against ${inset.x.title}.` +
        (fit.reason === null ? '' : ` Note: ${fit.reason}.`),
      facts: [...settingOf(data, data.family).with(-1, `${lineTitle(data)}, ${degree}`), ...values],
      inset,
      tabulated: plotByTerm(approach, { power: 1 }),
    },
  ];
}

/** Shares of samples against a scaled x, and the one curve that suits them best. */
export function collapsed(
  points: readonly (Share & Pick<FigurePoint, 'error'>)[],
): Pick<Plot, 'legend' | 'measured' | 'curves'> {
  const measured = bySize(points, ({ x, p, error }) => ({ x, y: p, error }));
  const master = fitMasterCurve(points);
  return { legend: 'N', measured, curves: master ? [curveOver(measured, 'fit', master)] : [] };
}

export function scaledTitle({ x, critical, size }: Symbols): string {
  return `(${x} − ${critical}) ${size}^{1/ν}`;
}

export function collapseFigure(curves: Curves, transition: AnyTransition): Figure[] {
  const { nu, nuError, sizes } = transition.collapse;
  const { value: critical, error } = criticalOf(transition, 'collapse');
  if (critical === null || nu === null) return [];
  const { symbols } = curves;
  const shares = curves.shares
    .filter(({ users }) => sizes.includes(users))
    .map((share) => ({ ...share, x: (share.x - critical) * share.users ** (1 / nu) }));
  // The flat ends of a large size would squeeze the rise into a line.
  const reach =
    1.5 * shares.reduce((most, { x, p }) => (isRising(p) ? Math.max(most, Math.abs(x)) : most), 0);
  const values = [fitted(symbols.critical, critical, error), fitted('ν', nu, nuError)];
  return [
    {
      name: curves.nameOf('collapse'),
      caption:
        `The data collapse ${curves.subject}, with ${values.join(' and ')} ` +
        '(S+1 errors). The curve is fitted to the collapsed points.',
      x: { title: scaledTitle(symbols) },
      y: { title: symbols.y, most: 1 },
      facts: [...curves.facts, ...values],
      ...collapsed(shares.filter(({ x }) => Math.abs(x) <= reach)),
      legend: symbols.size,
    },
  ];
}

export function varianceFigure(data: Case, { variancePeak }: Transition): Figure[] {
  if (variancePeak.peaks.length === 0) return [];
  const [measured, { x, glossary }] = [variances(data, data.points), symbolsOn(data)];
  return [
    {
      name: nameOf('variance', data),
      caption: `The variance of saturation for ${lineTitle(data)} and γ = ${data.gamma}.`,
      x: { title: x },
      y: VARIANCE,
      facts: [...settingOf(data, data.family, data.gamma), ...glossary],
      legend: 'N',
      measured,
      joined: true,
      marks: marksOf(data, measured, false),
    },
  ];
}

export function peakFigures(data: Case, transition: Transition): Figure[] {
  const { beta1, beta2 } = transition.variancePeak;
  const { value: critical, error } = criticalOf(transition, 'variancePeak');
  const peaks = transition.variancePeak.peaks.map((peak) => {
    const { value, error } = estimateOf(
      peak as object as Record<string, number>,
      controlOf(data).peak,
    );
    return { ...peak, position: Number(value), error };
  });
  const example = peaks[peaks.length >> 1];
  if (critical === null || beta1 === null || beta2 === null || example === undefined) return [];
  const { x: symbol, critical: name, glossary } = symbolsOn(data);
  const peakName = name.replace(/c\}$/, 'max}');
  const positions = [
    {
      label: peakName,
      points: peaks.map(({ users, position, error }) => ({ x: users, y: position, error })),
    },
  ];
  const extrapolation = (users: number): number =>
    critical + (beta1 / Math.sqrt(users)) * (1 + beta2 / Math.sqrt(users));
  const near = variances(
    data,
    fittedPoints(data, [example.users], critical).filter(({ pSat }) => isRising(pSat)),
  );
  const gaussian = (x: number): number =>
    example.height * Math.exp(-(((x - example.position) / example.width) ** 2) / 2);
  const setting = [...settingOf(data, data.family, data.gamma), ...glossary];
  const extrapolated = fitted(name, critical, error);
  const position = fitted(peakName, example.position, example.error);
  const peak = {
    x: { title: symbol },
    measured: near,
    curves: [curveOver(near, 'Gaussian', gaussian)],
  };
  return [
    {
      name: nameOf('peak-positions', data),
      caption:
        `The position of the variance's peak for ${lineTitle(data)} and γ = ${data.gamma}, extrapolated to ${extrapolated}. ` +
        `The inset shows the Gaussian fit of the variance σ^{2} for N = ${example.users}.`,
      x: { title: 'N', log: true },
      y: { title: peakName },
      facts: [...setting, extrapolated],
      measured: positions,
      curves: [
        curveOver(positions, 'fit', extrapolation, { log: true }),
        ...level(positions, exactOf(data)),
      ],
      inset: { ...peak, y: { title: 'σ^{2}' }, facts: [`N = ${example.users}`] },
    },
    {
      ...peak,
      name: nameOf('peak-fit', data),
      caption: `One of the Gaussian fits for ${lineTitle(data)} and γ = ${data.gamma}, with ${position}.`,
      y: VARIANCE,
      facts: [...setting, position],
      legend: 'N',
    },
  ];
}
