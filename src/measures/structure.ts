/** How many users are in the core, and how many are frozen. */

import { OMEGA_OF_CORE } from '../fits/corrections.js';
import { divided, mean, proportion } from '../fits/statistics.js';
import { EXACT_COUNT, type Kind } from './kind.js';

export const structure = {
  columns: { core: EXACT_COUNT, frozen: EXACT_COUNT },
  quantities: {
    /** With `structure`: the mean share of users in the core. */
    coreFraction: {
      estimate: ({ core }, { users }) => divided(mean(core), users),
      heading: 'core',
      figure: {
        name: 'core',
        axis: 'core fraction',
        most: 1,
        subject: 'The share of users in the core',
        theory: ({ core }) => core,
      },
    },
    /** With `structure`: the mean share of users with the same server in every maximum matching. */
    frozenFraction: {
      estimate: ({ frozen }, { users }) => divided(mean(frozen), users),
      heading: 'frozen',
      figure: {
        name: 'frozen',
        axis: 'frozen fraction',
        most: 1,
        subject: 'The share of users in the backbone',
      },
    },
    /** With `structure`: the share of samples that have a core. */
    pCore: {
      estimate: ({ core }) => proportion(core, (users) => users > 0),
      heading: 'p_core',
      figure: {
        name: 'core-chance',
        axis: 'p_{core}',
        most: 1,
        subject: 'The probability of a core',
      },
      probability: { correction: OMEGA_OF_CORE, exact: 'coreOnset' },
    },
  },
} satisfies Kind<'core' | 'frozen'>;
