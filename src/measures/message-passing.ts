/** How close message passing comes to the capacity, and how long it takes. */

import { divided, mean } from '../fits/statistics.js';
import { EXACT_COUNT, type Kind } from './kind.js';

export const messagePassing = {
  columns: { messagePassingBound: EXACT_COUNT, messagePassingRounds: EXACT_COUNT },
  quantities: {
    /** With `message-passing`: the mean of (its bound − C)/N. */
    messagePassingGap: {
      estimate: ({ messagePassingBound, capacity }, { users }) =>
        divided(
          mean(messagePassingBound.map((bound, sample) => bound - (capacity[sample] as number))),
          users,
        ),
      heading: 'MP gap',
      figure: {
        name: 'message-gap',
        axis: '1000 (C_{MP} − C)/N',
        subject: 'The excess of the bound from message passing',
        factor: () => 1000,
      },
    },
    /** With `message-passing`: the mean number of rounds in which a message changes. */
    messagePassingRounds: {
      estimate: ({ messagePassingRounds }) => mean(messagePassingRounds),
      heading: 'MP rounds',
      figure: {
        name: 'message-rounds',
        axis: 'rounds',
        subject: 'The mean rounds that message passing needs',
      },
    },
  },
} satisfies Kind<'messagePassingBound' | 'messagePassingRounds'>;
