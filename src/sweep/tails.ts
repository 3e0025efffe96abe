/** The call `tails`: a sweep with the method of that name. */

import { invalidOption } from '../base/errors.js';
import type { CapacityDistribution } from '../methods/kind.js';
import type { SweepOptions } from '../plan/plan.js';
import { requireManifest } from '../run/reader.js';
import { type SweepControls, type SweepResult, sweep } from './sweep.js';

export interface TailsOptions
  extends Omit<
    SweepOptions,
    'method' | 'measure' | 'model' | 'set' | 'timeout' | 'users' | 'k' | 'samples'
  > {
  /** Numbers of users, N. Default 100, 200 and 400. */
  users?: SweepOptions['users'];
  /** Mean user degrees. Default `'auto'`: k_c. */
  k?: SweepOptions['k'];
  /** Independent chains for each point. Default 20. */
  samples?: number | undefined;
}

export interface TailsResult extends SweepResult<never> {
  /** Ordered by η, z, N and k. */
  distributions: CapacityDistribution[];
}

export function asSweep(options: TailsOptions): SweepOptions {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) return options;
  const { resume, method = 'tails' } = options as SweepOptions;
  if (method !== 'tails') throw invalidOption('method', `${method} applies to sweep only`);
  if (resume === undefined) return { ...options, method };
  const stored = requireManifest(resume).method;
  if (stored === method) return options;
  throw invalidOption('resume', `names a run of the ${stored} method, which sweep continues`);
}

/**
 * The whole distribution of the capacity, far beyond what sampling reaches. It takes threads,
 * shards and a run folder as `sweep` does.
 *
 * @example
 * const { distributions } = await tails({ users: 100, k: 2.4, depth: 20 });
 * for (const { capacity, log10P } of distributions[0].capacities) console.log(capacity, log10P);
 */
export async function tails(
  options: TailsOptions = {},
  controls: SweepControls = {},
): Promise<TailsResult> {
  const { distributions = [], ...rest } = await sweep(asSweep(options), controls);
  return { ...rest, points: [], distributions };
}
