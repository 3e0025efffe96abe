/** The figure of the scaling fit: all sizes on its one curve. */

import { correctedAt, cubicAt } from '../../fits/transition/scaling-model.js';
import { normalBelow } from '../../maths/special.js';
import type { PointResult } from '../../measures/point-result.js';
import { controlSymbol, lineTitle, placeOn } from '../../model/lines.js';
import { criticalOf, type Transition } from '../../transitions/transition.js';
import { curveOver, type Figure } from '../figure.js';
import { fittedPoints } from './fit-figures.js';
import { bySize, type Case, fitted, nameOf, SATURATION, settingOf } from './measurement-figures.js';

/** In widths of the rise, on either side of its middle. */
const REACH = 3;

export function scalingFigure(data: Case, transition: Transition): Figure[] {
  const { nu, nuError, shape, sizes } = transition.scalingFit;
  const { value: critical, error } = criticalOf(transition, 'scalingFit');
  if (critical === null || nu === null || shape === null) return [];
  const [constant = 0, slope = 1] = shape.polynomial;
  const corrected = (point: PointResult): number =>
    correctedAt(shape, (placeOn(data, point) - critical) * point.users ** (1 / nu), point.users);
  const isShown = (point: PointResult): boolean =>
    Math.abs(constant + slope * corrected(point)) < REACH;
  const measured = bySize(fittedPoints(data, sizes, critical).filter(isShown), (point) => ({
    x: corrected(point),
    y: point.pSat,
    error: point.pSatError,
  }));
  if (measured.length === 0) return [];
  const direction = transition.side === 'below' || transition.falls ? -1 : 1;
  const symbol = controlSymbol(data);
  const values = [fitted(`${symbol}_{c}`, critical, error), fitted('ν', nu, nuError)];
  return [
    {
      name: nameOf('scaling-fit', data),
      caption:
        `The scaling fit for ${lineTitle(data)} and γ = ${data.gamma}, with ${values.join(' and ')}. ` +
        'Each point is moved along the axis by its fitted correction to scaling.',
      x: { title: `(${symbol} − ${symbol}_{c}) N^{1/ν}, corrected` },
      y: SATURATION,
      facts: [...settingOf(data, data.family, data.gamma), ...values],
      legend: 'N',
      measured,
      curves: [
        curveOver(measured, 'fit', (X) => normalBelow(direction * cubicAt(shape.polynomial, X))),
      ],
    },
  ];
}
