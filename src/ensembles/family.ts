/** The options that choose the random graphs, as `sweep`, `generate` and `theory` take them. */

import * as v from 'valibot';
import { DEFAULTS } from '../base/defaults.js';
import { invalidOption } from '../base/errors.js';
import { oneOf } from '../input/options.js';
import { type DegreesOption, parseDegrees } from './degrees.js';
import { ENSEMBLES, type Ensemble, type Family, KINDS } from './list.js';

export interface EnsembleOptions {
  /** Default `'er'`. */
  ensemble?: Ensemble | undefined;
  /** For `'custom'`: the distribution of the user degree. Its mean is k. */
  degrees?: DegreesOption | undefined;
}

export const ensembleOptions = {
  ensemble: v.optional(oneOf(ENSEMBLES), DEFAULTS.ensemble),
  degrees: v.optional(v.unknown()),
};

interface Chosen {
  family: Family;
  /** The k that the options leave no choice of, if any. */
  fixedDegree: number | undefined;
  notes: string[];
}

/** `askedDegrees` are the values of k that were given. */
export function familyOf(
  options: { ensemble: Ensemble; swaps?: number; degrees?: unknown },
  askedDegrees: readonly number[],
): Chosen {
  const { ensemble, swaps } = options;
  const given = { swaps: Boolean(swaps), degrees: options.degrees !== undefined };
  for (const option of ['swaps', 'degrees'] as const) {
    if (!given[option] || KINDS[ensemble].option === option) continue;
    const owners = ENSEMBLES.filter((name) => KINDS[name].option === option);
    throw invalidOption(option, `applies to the ${owners.join(' or ')} ensemble only`);
  }
  const { notes = [], ...table } = given.degrees ? parseDegrees(options.degrees) : {};
  const family = { ensemble, swaps, ...table };
  const fixedDegree = KINDS[ensemble].fixedDegree?.(family);
  const other = askedDegrees.find((k) => Math.abs(k / (fixedDegree ?? k) - 1) > 1e-9);
  if (other !== undefined) {
    const problem = `is the mean of the degrees, ${fixedDegree}, and not ${other}; leave it out`;
    throw invalidOption('k', problem);
  }
  return { family, fixedDegree, notes };
}
