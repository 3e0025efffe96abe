/** The servers get several quotas in given shares, as nearly as S allows, in random order. */

import { invalidOption } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { meanOf } from '../../theory/degree-law.js';
import { distributionTable } from '../distribution.js';
import type { Addition, Distribution, Kind } from '../kind.js';

/** By the largest remainders; of equal ones, that of the smaller quota. */
export function countsOf(mix: Distribution, servers: number): [quota: number, servers: number][] {
  const parts = mix.map(([quota, share]) => {
    const count = Math.floor(share * servers);
    return { quota, count, remainder: Number((share * servers - count).toFixed(6)) };
  });
  const spare = parts.reduce((left, { count }) => left - count, servers);
  for (const part of parts.toSorted((a, b) => b.remainder - a.remainder).slice(0, spare)) {
    part.count++;
  }
  return parts.map(({ quota, count }) => [quota, count]);
}

function meanQuota({ quotaMix }: { quotaMix: Distribution }): number {
  const mean = Number(meanOf(quotaMix).toPrecision(12));
  if (mean > 0) return mean;
  throw invalidOption('quotaMix', 'has no quota above 0, so no user could be served');
}

export const quotaMix = {
  tables: {
    /** Quotas with their shares of the servers, such as `'1:0.5,3:0.5'`. z is then their mean. */
    quotaMix: {
      ...distributionTable({
        ...{ option: 'quotaMix', is: 'is', heading: 'quota', most: LIMITS.theory },
        otherHeadings: ['quotas', 'z', 'capacity'],
      }),
      help: 'quotas with their shares of the servers, such as 1:0.5,3:0.5, or a table of them',
      subject: 'The mix of quotas',
      forCore: countsOf,
      sharesSeed: true,
      stopsGrowth: true,
    },
  },
  words: ({ quotaMix }: { quotaMix: Distribution }) =>
    `quotas ${quotaMix.length > 4 ? 'mixed' : quotaMix.map(([quota]) => quota).join('/')}`,
  changes: ({ fixes, uncritical }): Kind<{ quotaMix: Distribution }> => ({
    fixes: { ...fixes, z: { what: 'the mean of the quotas', value: meanQuota } },
    seats({ users, servers }, { quotaMix }) {
      const seats = meanOf(countsOf(quotaMix, servers));
      if (seats > 0) return seats;
      throw invalidOption('users', `${users} gives so few servers that each gets the quota 0`);
    },
    // Unequal quotas break the symmetry of the two sides.
    isInBalance: () => false,
    // What holds of such graphs with one quota does not with several.
    ...(uncritical && {
      theory: undefined,
      uncritical: { ...uncritical, reason: 'k does not vary smoothly here, so nothing is fitted' },
    }),
  }),
} satisfies Addition;
