/** Each user picks k distinct servers; for a fractional k, ⌊k⌋ or ⌈k⌉ with mean k. */

import { cavityLimits } from '../../theory/cavity.js';
import { type Degrees, tabulatedLaw } from '../../theory/degree-law.js';
import type { Servers } from '../../theory/server-law.js';
import { skewed } from '../additions/skew.js';
import type { Kind } from '../kind.js';

function degreesAround(k: number): Degrees {
  const fewer = Math.floor(k);
  return [
    [fewer, 1 - (k - fewer)],
    [fewer + 1, k - fewer],
  ];
}

export const choice = {
  ...skewed,
  independent: { emptyUser: ({ k }) => Math.log(Math.max(0, 1 - k)) },
  theory: { limits: (z, k, own) => cavityLimits(tabulatedLaw(degreesAround(k)), z, own) },
} satisfies Kind<Servers>;
