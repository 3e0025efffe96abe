/** Each user draws its degree from a given distribution, and picks that many distinct servers. */

import { invalidOption } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { cavityLimits } from '../../theory/cavity.js';
import { meanOf, tabulatedLaw } from '../../theory/degree-law.js';
import type { Servers } from '../../theory/server-law.js';
import { skewed } from '../additions/skew.js';
import { distributionTable } from '../distribution.js';
import type { Distribution, Kind } from '../kind.js';

function meanDegree({ degrees }: { degrees?: Distribution }): number {
  if (degrees !== undefined) return Number(meanOf(degrees).toPrecision(12));
  throw invalidOption('degrees', 'is required for the custom ensemble');
}

export const custom = {
  ...skewed,
  tables: {
    /** For `'custom'`: the distribution of the user degree. Its mean is k. */
    degrees: {
      ...distributionTable({
        ...{ option: 'degrees', is: 'are', heading: 'degree', most: LIMITS.nodes },
        otherHeadings: ['degrees', 'k', 'd'],
      }),
      help: 'a table of degree and probability',
      subject: 'The distribution of the user degree',
    },
  },
  independent: { emptyUser: (_, { degrees = [] }) => Math.log(new Map(degrees).get(0) ?? 0) },
  fixes: { k: { what: 'the mean of the degrees', value: meanDegree } },
  check({ users, servers, eta }, { degrees = [] }) {
    const largest = degrees.at(-1)?.[0] ?? 0;
    if (largest <= servers) return;
    throw invalidOption(
      'degrees',
      `go up to ${largest}, but N = ${users} and η = ${eta} give only ${servers} servers`,
    );
  },
  theory: { limits: (z, _, own) => cavityLimits(tabulatedLaw(own.degrees ?? []), z, own) },
} satisfies Kind<Servers & { degrees?: Distribution }>;
