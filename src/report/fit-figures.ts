/** Figures of the fits. Each function gives none where its fit has no values. */

import type { CapacityScaling } from '../analysis/analyze.js';
import type { Transition } from '../analysis/transition.js';
import { withError } from '../base/format.js';
import { controlOf, symbolOf, titleOf } from '../fits/lines.js';
import { isRising } from '../fits/saturation-curves.js';
import { varianceError } from '../fits/variance-peak.js';
import type { PointResult } from '../measures/point-result.js';
import { curveOver, type Figure, type FigurePoint, type Series } from './figure.js';
import { bySize, type Case, marksOf, nameOf } from './measurement-figures.js';

const VARIANCE = { title: 'p_{sat}(1 − p_{sat})' };

function variances(data: Case, points: PointResult[]): Series[] {
  return bySize(points, (point) => ({
    x: controlOf(data, point),
    y: point.pSat * (1 - point.pSat),
    error: varianceError(point),
  }));
}

/** Along η, a fit had only the points on its side of η = z. */
function fittedPoints(data: Case, sizes: number[], critical: number): PointResult[] {
  const isOnSide = (point: PointResult): boolean =>
    data.k === undefined || (controlOf(data, point) - data.z) * (critical - data.z) >= 0;
  return data.points.filter((point) => sizes.includes(point.users) && isOnSide(point));
}

export function level(measured: Series[], value: number | null, from?: number): Series[] {
  return value === null ? [] : [curveOver(measured, 'theory', () => value, { from })];
}

export function finiteSizeFigure(data: Case, fit: CapacityScaling | undefined): Figure[] {
  if (fit?.cInfinity == null || fit.alpha1 === null) return [];
  const { cInfinity, alpha1, k } = fit;
  const points = data.points
    .filter((point) => point.k === k)
    .map((point) => ({
      x: 1 / point.users,
      y: point.capacityDensity,
      error: point.capacityDensityError,
    }));
  const measured = [{ label: 'C/N', points }];
  return [
    {
      name: nameOf('finite-size', data),
      caption:
        `The capacity density for ${titleOf(data)} and k = ${k}, with the fit ` +
        `c_{∞} = ${withError(cInfinity, fit.cInfinityError)}, α_{1} = ${withError(alpha1, fit.alpha1Error)}.`,
      x: { title: '1/N' },
      y: { title: 'C/N' },
      measured,
      curves: [
        curveOver(measured, 'fit', (x) => cInfinity + alpha1 * x, { from: 0 }),
        ...level(measured, fit.theory, 0),
      ],
    },
  ];
}

export function collapseFigure(data: Case, { collapse }: Transition): Figure[] {
  const { kc, nu, sizes } = collapse;
  if (kc === null || nu === null) return [];
  const symbol = symbolOf(data);
  const place = (point: PointResult): FigurePoint => ({
    x: (controlOf(data, point) - kc) * point.users ** (1 / nu),
    y: point.pSat,
    error: point.pSatError,
  });
  const fitted = fittedPoints(data, sizes, kc);
  // The flat ends of a large size would squeeze the rise into a line.
  const reach =
    1.5 *
    fitted.filter(isRising).reduce((most, point) => Math.max(most, Math.abs(place(point).x)), 0);
  return [
    {
      name: nameOf('collapse', data),
      caption:
        `The data collapse for ${titleOf(data)} and γ = ${data.gamma}, with ` +
        `${symbol}_{c} = ${withError(kc, collapse.kcError)} and ν = ${withError(nu, collapse.nuError)} (S+1 errors).`,
      x: { title: `(${symbol} − ${symbol}_{c}) N^{1/ν}` },
      y: { title: 'p_{sat}' },
      legend: 'N',
      measured: bySize(
        fitted.filter((point) => Math.abs(place(point).x) <= reach),
        place,
      ),
    },
  ];
}

export function varianceFigure(data: Case, { variancePeak }: Transition): Figure[] {
  if (variancePeak.peaks.length === 0) return [];
  const measured = variances(data, data.points);
  return [
    {
      name: nameOf('variance', data),
      caption: `The variance of saturation for ${titleOf(data)} and γ = ${data.gamma}.`,
      x: { title: symbolOf(data) },
      y: VARIANCE,
      legend: 'N',
      measured,
      joined: true,
      marks: marksOf(data, measured, false),
    },
  ];
}

export function peakFigures(data: Case, { variancePeak: fit }: Transition): Figure[] {
  const { kc, beta1, beta2, peaks } = fit;
  const example = peaks[peaks.length >> 1];
  if (kc === null || beta1 === null || beta2 === null || example === undefined) return [];
  const symbol = symbolOf(data);
  const positions = [
    {
      label: `${symbol}_{max}`,
      points: peaks.map(({ users, kMax, kMaxError }) => ({ x: users, y: kMax, error: kMaxError })),
    },
  ];
  const extrapolation = (users: number): number =>
    kc + (beta1 / Math.sqrt(users)) * (1 + beta2 / Math.sqrt(users));
  const near = variances(data, fittedPoints(data, [example.users], kc).filter(isRising));
  const gaussian = (k: number): number =>
    example.height * Math.exp(-(((k - example.kMax) / example.width) ** 2) / 2);
  return [
    {
      name: nameOf('peak-positions', data),
      caption: `The position of the variance's peak for ${titleOf(data)}, extrapolated to ${symbol}_{c} = ${withError(kc, fit.kcError)}.`,
      x: { title: 'N', log: true },
      y: { title: `${symbol}_{max}` },
      measured: positions,
      curves: [
        curveOver(positions, 'fit', extrapolation, { log: true }),
        ...level(positions, data.theory.kc),
      ],
    },
    {
      name: nameOf('peak-fit', data),
      caption: `One of the Gaussian fits for ${titleOf(data)}, with ${symbol}_{max} = ${withError(example.kMax, example.kMaxError)}.`,
      x: { title: symbolOf(data) },
      y: VARIANCE,
      legend: 'N',
      measured: near,
      curves: [curveOver(near, 'Gaussian', gaussian)],
    },
  ];
}
