/** What the exact solver takes to find the capacity. */

import { divided, median } from '../fits/statistics.js';
import { type Kind, VARYING_COUNT } from './kind.js';

export const time = {
  columns: { nanoseconds: VARYING_COUNT, work: VARYING_COUNT },
  quantities: {
    /** With `time`: the median CPU time of the exact solver. */
    medianSeconds: {
      estimate: ({ nanoseconds }) => divided(median(nanoseconds), 1e9),
      heading: 'time/ms',
      unit: 1000,
      figure: {
        name: 'time',
        axis: 'time (ms)',
        subject: 'The median CPU time of the exact solver',
        factor: () => 1000,
        logarithmic: true,
      },
    },
    /** With `time`: the median number of edges that the exact solver scans. */
    medianWork: {
      estimate: ({ work }) => median(work),
      heading: 'work',
      figure: {
        name: 'work',
        axis: 'edges scanned per user',
        subject: 'The median work of the exact solver',
        factor: ({ users }) => 1 / users,
      },
    },
  },
} satisfies Kind<'nanoseconds' | 'work'>;
