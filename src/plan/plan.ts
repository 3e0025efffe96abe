/** From a sweep's options to its checked grid. */

import * as v from 'valibot';
import { formatCommand } from '../base/command.js';
import { DEFAULTS } from '../base/defaults.js';
import { LIMITS } from '../base/limits.js';
import type { Algorithm } from '../base/option-values.js';
import {
  type EnsembleOptions,
  ensembleOptions,
  familyOf,
  listOptions,
  type SettingOptions,
  settingOptions,
} from '../ensembles/family.js';
import { SETTINGS, setIn } from '../ensembles/parameters.js';
import { checkEnsemble, roundingNote } from '../ensembles/sizes.js';
import { axis, listOf, oneOf, parseOptions, schemas, whole } from '../input/options.js';
import { MEASURES, type Measure } from '../measures/list.js';
import { METHODS, type Method, methodOf } from '../methods/list.js';
import { checkEnergyIsExact } from '../solve/quotas.js';
import { gridNotes, gridsOf } from './grids.js';
import { pointsOf, type Request, type Settings } from './request.js';
import { type Shard, shardSchema } from './shard.js';

type Numbers = number | ArrayLike<number>;

/** Every combination of `users`, `eta`, `z` and `k` is a point. */
export interface SweepOptions extends EnsembleOptions, SettingOptions {
  /** Numbers of users, N. Default 500, 2000, 8000 and 32000. */
  users?: Numbers | undefined;
  /**
   * Users per server, η. A graph has N/η servers, rounded. Default 2. `'auto'` spans each size's
   * transition along η, at the given k.
   */
  eta?: Numbers | 'auto' | undefined;
  /** The most users that a server takes. Default 2. */
  z?: Numbers | undefined;
  /** Mean user degrees. Default `'auto'`: for each size, 15 that span its own transition. */
  k?: Numbers | 'auto' | undefined;
  /**
   * A sample is saturated if C ≥ γ·C_max, with γ as an exact decimal. Default 0.9. The threshold
   * method also takes a list.
   */
  gamma?: number | string | ArrayLike<number | string> | undefined;
  /** Graphs for each point. Default 500. */
  samples?: number | undefined;
  /** Default 1. */
  seed?: number | undefined;
  /** `'grid'`, the default, has new graphs at each point; `'threshold'` has one set for all k. */
  method?: Method | undefined;
  /** Default `'auto'`. */
  algorithm?: Algorithm | undefined;
  /** What to measure beside the capacity. */
  measure?: Measure | readonly Measure[] | undefined;
  /** Default: every core, or in a Slurm job those that it has. Results do not depend on it. */
  threads?: number | undefined;
  /** `'I/N'` computes only share I, from 0, of N equal ones. The result has that share's samples. */
  shard?: string | undefined;
  /** The run folder to write or resume. Without it, nothing is written. */
  out?: string | undefined;
  /** A run folder to complete, with its own settings. Only `samples`, `threads` and `shard` may join it. */
  resume?: string | undefined;
}

export interface Plan {
  settings: Settings;
  request: Request;
  /** Of a list, the smallest. */
  gamma: string;
  /** Only a γ that was asked for replaces that of a run. */
  gammaIsGiven: boolean;
  threads: number | undefined;
  shard: Shard | undefined;
  out: string | undefined;
  notes: string[];
}

function axisOrAuto(item: v.GenericSchema<number>): v.GenericSchema<unknown, number[] | 'auto'> {
  return v.lazy((value) => (value === 'auto' ? v.literal('auto') : axis(item)));
}

export const sweepOptions = {
  ...ensembleOptions,
  users: v.optional(axis(schemas.users), DEFAULTS.users),
  eta: v.optional(axisOrAuto(schemas.eta), DEFAULTS.eta),
  z: v.optional(axis(schemas.z), DEFAULTS.z),
  k: v.optional(axisOrAuto(schemas.k), 'auto'),
  gamma: v.optional(schemas.gammas, DEFAULTS.gamma),
  samples: v.optional(whole(1, LIMITS.samples), DEFAULTS.samples),
  seed: schemas.seed,
  ...settingOptions,
  ...listOptions,
  method: v.optional(oneOf(METHODS), DEFAULTS.method),
  algorithm: schemas.algorithm,
  measure: v.optional(listOf(oneOf(MEASURES)), []),
  threads: v.optional(whole(1, LIMITS.threads)),
  shard: v.optional(shardSchema),
  out: v.optional(schemas.path),
};

export function planSweep(options: SweepOptions): Plan {
  const parsed = parseOptions({ ...sweepOptions, resume: v.optional(v.never()) }, options);
  const { check, perGamma } = methodOf(parsed);
  check(parsed);
  const { method, ensemble, seed, algorithm, users, eta, z, gamma, samples } = parsed;
  const chosen = familyOf(parsed, parsed.k === 'auto' ? [] : parsed.k);
  const k = chosen.fixedDegree === undefined ? parsed.k : [chosen.fixedDegree];
  const settings = { method, ...chosen.family, seed, algorithm } as Settings;
  const measure = MEASURES.filter((name) => parsed.measure.includes(name));
  const axes = { users, eta, z, k, gamma, lists: chosen.lists };
  const grids = gridsOf(settings, axes);
  for (const point of pointsOf(grids)) {
    checkEnsemble(settings, point);
    checkEnergyIsExact(point.users, point.servers, point.z);
  }
  const command = formatCommand('sweep', {
    ...{ ensemble, users, eta, z, ...chosen.lists, k, samples, seed, measure },
    method: method === DEFAULTS.method ? undefined : method,
    ...Object.fromEntries(setIn(settings, SETTINGS.keys())),
    algorithm: algorithm === DEFAULTS.algorithm ? undefined : algorithm,
  });

  const notes = [
    ...chosen.notes,
    ...gridNotes(settings, axes),
    roundingNote(grids),
    samples === 1 ? 'a single sample gives no errors' : undefined,
  ].filter((note) => note !== undefined);
  const laidOutFor = (k === 'auto' || eta === 'auto' || perGamma) && {
    gamma: parsed.gamma.join(),
  };
  const request = { command, ...laidOutFor, samples, measure, grids };
  const { threads, shard, out } = parsed;
  return {
    settings,
    request,
    gamma: parsed.gamma[0] as string,
    gammaIsGiven: options.gamma !== undefined,
    threads,
    shard,
    out,
    notes,
  };
}
