/** How many maximum matchings there are, how alike they are, and how they hang together. */

import { divided, mean, proportion } from '../fits/statistics.js';
import { type Kind, VARYING_COUNT } from './kind.js';

/** Its last digits vary with the machine's logarithm, or with where an iteration stops. */
const ESTIMATE = { whole: false, exact: false };

export const solutions = {
  columns: {
    logCount: ESTIMATE,
    overlap: ESTIMATE,
    logClusters: ESTIMATE,
    unconverged: VARYING_COUNT,
  },
  quantities: {
    /** With `solutions`: the mean of ln(the number of maximum matchings)/N. */
    entropyDensity: {
      estimate: ({ logCount }, { users }) => divided(mean(logCount), users),
      heading: 'entropy',
      figure: {
        name: 'entropy',
        axis: 'entropy per user',
        subject: 'The logarithm of the number of maximum matchings, over N,',
      },
    },
    /** With `solutions`: the mean share of their pairs that two uniform draws have in common. */
    overlap: {
      estimate: ({ overlap }) => mean(overlap),
      heading: 'overlap',
      figure: {
        name: 'overlap',
        axis: 'overlap',
        most: 1,
        subject: 'The mean overlap of two maximum matchings',
      },
    },
    /** With `solutions`: the mean of ln(the number of clusters). */
    logClusters: {
      estimate: ({ logClusters }) => mean(logClusters),
      heading: 'ln clusters',
      figure: {
        name: 'clusters',
        axis: 'ln(clusters)',
        scattered: true,
        subject: 'The mean logarithm of the number of clusters',
      },
    },
    /** With `solutions`: the share of samples on which belief propagation did not converge. */
    pUnconverged: {
      estimate: ({ unconverged }) => proportion(unconverged, (flag) => flag === 1),
      heading: 'unconverged',
      probability: {},
    },
  },
} satisfies Kind<'logCount' | 'overlap' | 'logClusters' | 'unconverged'>;
