/** How close the minimum-degree heuristic comes to the capacity. */

import { OMEGA_OF_CORE } from '../fits/corrections.js';
import { divided, mean, proportion } from '../fits/statistics.js';
import { EXACT_COUNT, type Kind } from './kind.js';

function gaps({
  capacity,
  minDegree,
}: Record<'capacity' | 'minDegree', Float64Array>): Float64Array {
  return minDegree.map((reached, sample) => (capacity[sample] as number) - reached);
}

export const heuristic = {
  columns: { minDegree: EXACT_COUNT },
  quantities: {
    /** With `heuristic`: the share of samples on which it reaches C. */
    pMinDegree: {
      estimate: (columns) => proportion(gaps(columns), (gap) => gap === 0),
      heading: 'p_MD',
      figure: {
        name: 'heuristic',
        axis: 'p_{MD}',
        most: 1,
        subject: 'The probability that the heuristic is exact',
      },
      probability: { falls: true, correction: OMEGA_OF_CORE },
    },
    /** With `heuristic`: the mean of (C − the heuristic's capacity)/N. */
    minDegreeGap: {
      estimate: (columns, { users }) => divided(mean(gaps(columns)), users),
      heading: 'MD gap',
      figure: {
        name: 'gap',
        axis: '1000 (C − C_{MD})/N',
        subject: 'What the heuristic misses',
        factor: () => 1000,
      },
    },
  },
} satisfies Kind<'minDegree'>;
