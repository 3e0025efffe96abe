/** Each user draws its degree from a given distribution, and picks that many distinct servers. */

import { invalidOption } from '../base/errors.js';
import { cavityLimits } from '../theory/cavity.js';
import { meanOf, tabulatedLaw } from '../theory/degree-law.js';
import { parseDegrees } from './degrees.js';
import type { Distribution, Kind } from './kind.js';

export const custom = {
  tables: {
    /** For `'custom'`: the distribution of the user degree. Its mean is k. */
    degrees: {
      help: 'a table of degree and probability',
      heading: 'degree',
      subject: 'The distribution of the user degree',
      parse: parseDegrees,
    },
  },
  fixedDegree({ degrees }) {
    if (degrees !== undefined) return Number(meanOf(degrees).toPrecision(12));
    throw invalidOption('degrees', 'is required for the custom ensemble');
  },
  check({ users, servers, eta }, { degrees = [] }) {
    const largest = degrees.at(-1)?.[0] ?? 0;
    if (largest <= servers) return;
    throw invalidOption(
      'degrees',
      `go up to ${largest}, but N = ${users} and η = ${eta} give only ${servers} servers`,
    );
  },
  theory: { limits: (z, _, { degrees = [] }) => cavityLimits(tabulatedLaw(degrees), z) },
} satisfies Kind<{ degrees?: Distribution }>;
