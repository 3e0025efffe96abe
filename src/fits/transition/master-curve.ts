/** The curve that a figure draws through a collapse. No result depends on it. */

import { normalBelow } from '../../maths/special.js';
import { fitProbit } from './binomial.js';
import type { Share } from './saturation-curves.js';
import { polynomialAt } from './scaling-model.js';

/** The most likely Φ(cubic), for shares whose x is scaled already. */
export function fitMasterCurve(shares: readonly Share[]): ((x: number) => number) | undefined {
  const unit = shares.reduce((most, { x }) => Math.max(most, Math.abs(x)), 0);
  const probitOf =
    (cubic: readonly number[]) =>
    ({ x }: Pick<Share, 'x'>): number =>
      polynomialAt(cubic, x / unit);
  const fit = fitProbit(shares, probitOf, [0, 0, 0, 0]);
  return fit && ((x) => normalBelow(probitOf(fit.parameters)({ x })));
}
