/** Figures of the fits. Each function gives none where its fit has no values. */

import type { CapacityScaling } from '../analysis/analyze.js';
import { criticalOf, exactOf, type Transition } from '../analysis/transition.js';
import { withError } from '../base/format.js';
import { estimateOf } from '../fits/fields.js';
import { controlOf, placeOn, symbolOf, titleOf } from '../fits/lines.js';
import { isRising } from '../fits/saturation-curves.js';
import { varianceError } from '../fits/variance-peak.js';
import type { PointResult } from '../measures/point-result.js';
import { curveOver, type Figure, type FigurePoint, type Series } from './figure.js';
import { bySize, type Case, marksOf, nameOf } from './measurement-figures.js';

const VARIANCE = { title: 'p_{sat}(1 − p_{sat})' };

function variances(data: Case, points: PointResult[]): Series[] {
  return bySize(points, (point) => ({
    x: placeOn(data, point),
    y: point.pSat * (1 - point.pSat),
    error: varianceError(point.pSat, point.samples),
  }));
}

/** Along η, a fit had only the points on its side of η = z. */
export function fittedPoints(data: Case, sizes: number[], critical: number): PointResult[] {
  const isOnSide = (point: PointResult): boolean =>
    data.k === undefined || (placeOn(data, point) - data.z) * (critical - data.z) >= 0;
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

export function collapseFigure(data: Case, transition: Transition): Figure[] {
  const { nu, nuError, sizes } = transition.collapse;
  const { value: critical, error } = criticalOf(transition, 'collapse');
  if (critical === null || nu === null) return [];
  const symbol = symbolOf(data);
  const place = (point: PointResult): FigurePoint => ({
    x: (placeOn(data, point) - critical) * point.users ** (1 / nu),
    y: point.pSat,
    error: point.pSatError,
  });
  const fitted = fittedPoints(data, sizes, critical);
  // The flat ends of a large size would squeeze the rise into a line.
  const reach =
    1.5 *
    fitted
      .filter(({ pSat }) => isRising(pSat))
      .reduce((most, point) => Math.max(most, Math.abs(place(point).x)), 0);
  return [
    {
      name: nameOf('collapse', data),
      caption:
        `The data collapse for ${titleOf(data)} and γ = ${data.gamma}, with ` +
        `${symbol}_{c} = ${withError(critical, error)} and ν = ${withError(nu, nuError)} (S+1 errors).`,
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

export function peakFigures(data: Case, transition: Transition): Figure[] {
  const { beta1, beta2 } = transition.variancePeak;
  const { value: critical, error } = criticalOf(transition, 'variancePeak');
  const peaks = transition.variancePeak.peaks.map((peak) => {
    const { value, error } = estimateOf(peak, controlOf(data).peak);
    return { ...peak, position: Number(value), error };
  });
  const example = peaks[peaks.length >> 1];
  if (critical === null || beta1 === null || beta2 === null || example === undefined) return [];
  const symbol = symbolOf(data);
  const positions = [
    {
      label: `${symbol}_{max}`,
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
  return [
    {
      name: nameOf('peak-positions', data),
      caption: `The position of the variance's peak for ${titleOf(data)}, extrapolated to ${symbol}_{c} = ${withError(critical, error)}.`,
      x: { title: 'N', log: true },
      y: { title: `${symbol}_{max}` },
      measured: positions,
      curves: [
        curveOver(positions, 'fit', extrapolation, { log: true }),
        ...level(positions, exactOf(data)),
      ],
    },
    {
      name: nameOf('peak-fit', data),
      caption: `One of the Gaussian fits for ${titleOf(data)}, with ${symbol}_{max} = ${withError(example.position, example.error)}.`,
      x: { title: symbolOf(data) },
      y: VARIANCE,
      legend: 'N',
      measured: near,
      curves: [curveOver(near, 'Gaussian', gaussian)],
    },
  ];
}
