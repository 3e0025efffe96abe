/** The transition in a table of counts, of which no theory is known. */

import { alongOther } from '../fits/control.js';
import type { Share } from '../fits/transition/saturation-curves.js';
import type { ScalingChoices } from '../fits/transition/scaling-fit.js';
import { mainlyFalls } from './course.js';
import { compared, fitProbability } from './of-shares.js';
import type { CountsTransition } from './transition.js';

/** `shares` are ordered by size and x. */
export function countsTransition(
  shares: readonly Share[],
  names: Pick<CountsTransition, 'of' | 'along' | 'size'>,
  { correction = 'unknown', ...choices }: ScalingChoices,
): CountsTransition {
  const control = {
    ...alongOther(names.along),
    words: { probability: names.of, size: names.size },
  };
  const falls = mainlyFalls(shares);
  const fits = fitProbability(shares, falls, control, { ...choices, correction });
  const theory = { critical: null, coreOnset: null, reason: 'a table of counts has no theory' };
  return { ...names, falls, correction, ...compared(fits, control, theory) };
}
