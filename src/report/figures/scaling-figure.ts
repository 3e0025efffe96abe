/** The figure of the scaling fit: all sizes on its one curve. */

import type { Share } from '../../fits/transition/saturation-curves.js';
import { correctedAt, polynomialAt } from '../../fits/transition/scaling-model.js';
import { normalBelow } from '../../maths/special.js';
import { type AnyTransition, criticalOf } from '../../transitions/transition.js';
import { curveOver, type Figure, type Series } from '../figure.js';
import type { Curves } from './curves.js';
import { scaledTitle } from './fit-figures.js';
import { bySize, fitted } from './measurement-figures.js';

/** In widths of the rise, on either side of its middle. */
const REACH = 3;

/** The stretch about p = 1/2 on which a curve keeps its direction. Beyond the data, a long polynomial turns. */
function steadyPart({ label, points }: Series, direction: number): Series {
  const gaps = points.map(({ y }) => Math.abs(y - 0.5));
  const steps = points.slice(1).map(({ y }, at) => direction * (y - Number(points[at]?.y)));
  const middle = gaps.reduce(
    (best, gap, at) => (Number(steps[at]) > 0 && gap < (gaps[best] ?? 1) ? at : best),
    -1,
  );
  const start = steps.findLastIndex((step, at) => at < middle && step < 0) + 1;
  const end = steps.findIndex((step, at) => at > middle && step < 0);
  return { label, points: points.slice(start, end < 0 ? undefined : end + 1) };
}

export function scalingFigure(curves: Curves, transition: AnyTransition): Figure[] {
  const { nu, nuError, shape, sizes } = transition.scalingFit;
  const { value: critical, error } = criticalOf(transition, 'scalingFit');
  if (critical === null || nu === null || shape === null) return [];
  const [constant = 0, slope = 1] = shape.polynomial;
  const corrected = ({ users, x }: Share): number =>
    correctedAt(shape, (x - critical) * users ** (1 / nu), users);
  const isShown = (share: Share): boolean =>
    sizes.includes(share.users) && Math.abs(constant + slope * corrected(share)) < REACH;
  const measured = bySize(curves.shares.filter(isShown), (share) => ({
    x: corrected(share),
    y: share.p,
    error: share.error,
  }));
  if (measured.length === 0) return [];
  const direction = transition.falls || transition.side === 'below' ? -1 : 1;
  const curve = curveOver(measured, 'fit', (X) =>
    normalBelow(direction * polynomialAt(shape.polynomial, X)),
  );
  const { symbols } = curves;
  const values = [fitted(symbols.critical, critical, error), fitted('ν', nu, nuError)];
  return [
    {
      name: curves.nameOf('scaling-fit'),
      caption:
        `The scaling fit ${curves.subject}, with ${values.join(' and ')}. ` +
        'Each point is moved along the axis by its fitted correction to scaling.',
      x: { title: `${scaledTitle(symbols)}, corrected` },
      y: { title: symbols.y, most: 1 },
      facts: [...curves.facts, ...values],
      legend: symbols.size,
      measured,
      curves: [transition.correction === undefined ? curve : steadyPart(curve, direction)],
    },
  ];
}
