/** From a sweep's options to its checked grid. */

import * as v from 'valibot';
import { formatCommand } from '../base/command.js';
import { DEFAULTS } from '../base/defaults.js';
import { LIMITS } from '../base/limits.js';
import type { Algorithm } from '../base/option-values.js';
import {
  type EnsembleOptions,
  ensembleOptions,
  entriesOf,
  familyOf,
  listOptions,
  type SettingOptions,
  settingFlagsOf,
  settingOptions,
} from '../ensembles/family.js';
import { kindOf } from '../ensembles/parameters.js';
import { checkEnsemble, roundingNote } from '../ensembles/sizes.js';
import { axis, listOf, numberThat, oneOf, parseOptions, schemas, whole } from '../input/options.js';
import { type Measure, measuresFor, OFFERED } from '../measures/list.js';
import type { MethodSettings } from '../methods/kind.js';
import {
  changedSettings,
  METHOD_SETTINGS,
  METHODS,
  type Method,
  methodOf,
  methodSettingsOf,
} from '../methods/list.js';
import { checkEnergyIsExact } from '../solve/quotas.js';
import { gridNotes, gridsOf, type PlanControls } from './grids.js';
import { type LoadedModel, modelOptionsOf, setFlagsOf } from './model-options.js';
import { type Grid, pointsOf, type Request, type Settings } from './request.js';
import { type Shard, shardSchema } from './shard.js';

type Numbers = number | ArrayLike<number>;

/** Every combination of `users`, `eta`, `z` and `k` is a point. */
export interface SweepOptions extends EnsembleOptions, SettingOptions, MethodSettings {
  /** Numbers of users, N. Default 500, 2000, 8000 and 32000. */
  users?: Numbers | undefined;
  /**
   * Users per server, η. A graph has N/η servers, rounded. Default 2. `'auto'` spans each size's
   * transition along η, at the given k.
   */
  eta?: Numbers | 'auto' | undefined;
  /** The most users that a server takes. Default 2. */
  z?: Numbers | undefined;
  /** Mean user degrees. Default `'auto'`: for each size, 15 that span its own transition. `'all'` is the complete graph. */
  k?: Numbers | 'auto' | 'all' | undefined;
  /**
   * A sample is saturated if C ≥ γ·C_max, with γ as an exact decimal. Default 0.9. The threshold
   * method also takes a list.
   */
  gamma?: number | string | ArrayLike<number | string> | undefined;
  /** Graphs for each point. Default 500. */
  samples?: number | undefined;
  /** Default 1. */
  seed?: number | undefined;
  /** `'grid'`, the default, has new graphs at each point; `'threshold'` has one set for all k; `'tails'` is the call `tails`. */
  method?: Method | undefined;
  /** Default `'auto'`. */
  algorithm?: Algorithm | undefined;
  /** What to measure beside the capacity. */
  measure?: Measure | readonly Measure[] | undefined;
  /** A JavaScript module with your own `graph`, `measure` or both. It is run, in threads of its own. */
  model?: string | URL | undefined;
  /** The values of the model's parameters. Each is an axis of the grid. Default: the model's own. */
  set?: Readonly<Record<string, Numbers>> | undefined;
  /** The most seconds that one of the model's samples may take. Default: 30, or more for a large graph or a slow model. */
  timeout?: number | undefined;
  /** Default: every core, or in a Slurm job those that it has. Results do not depend on it. */
  threads?: number | undefined;
  /** `'I/N'` computes only share I, from 0, of N equal ones. The result has that share's samples. */
  shard?: string | undefined;
  /** The run folder to write or resume. Without it, nothing is written. */
  out?: string | undefined;
  /** A run folder to complete, with its own settings. Only `samples`, `threads`, `shard` and `timeout` may join it, and its `model` must. */
  resume?: string | undefined;
}

/** A model that the user has named, and that may therefore be run. */
export interface ModelFile {
  /** As it was given. */
  path: string;
  url: string;
  source: string;
  timeout: number | undefined;
}

export interface Plan {
  modelFile?: ModelFile;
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

function axisOr<const Word extends string>(
  item: v.GenericSchema<number>,
  words: Word[],
): v.GenericSchema<unknown, number[] | Word> {
  return v.lazy((value) => (words.includes(value as Word) ? v.picklist(words) : axis(item)));
}

export const sweepOptions = {
  ...ensembleOptions,
  users: v.optional(axis(schemas.users)),
  eta: v.optional(axisOr(schemas.eta, ['auto'])),
  z: v.optional(axis(schemas.z)),
  k: v.optional(axisOr(schemas.k, ['auto', 'all']), 'auto'),
  gamma: v.optional(schemas.gammas, DEFAULTS.gamma),
  samples: v.optional(whole(1, LIMITS.samples)),
  seed: schemas.seed,
  ...settingOptions,
  ...listOptions,
  method: v.optional(oneOf(METHODS), DEFAULTS.method),
  ...entriesOf(METHOD_SETTINGS, ({ range }) => v.optional(range)),
  algorithm: schemas.algorithm,
  measure: v.optional(listOf(oneOf(OFFERED)), []),
  model: v.optional(v.unknown()),
  set: v.optional(v.unknown()),
  timeout: v.optional(
    numberThat('a number of seconds above 0', (seconds) => seconds > 0 && seconds < Infinity),
  ),
  threads: v.optional(whole(1, LIMITS.threads)),
  shard: v.optional(shardSchema),
  out: v.optional(schemas.path),
};

export interface Planning extends PlanControls {
  /** The grids that a run already has for this command and γ, which spares a pilot. */
  knownGrids?(
    settings: Settings,
    request: Pick<Request, 'command' | 'gamma'>,
    out: string,
  ): Grid[] | undefined;
}

/** `loaded` is what the file of `options.model` holds. */
export async function planSweep(
  options: SweepOptions,
  planning: Planning = {},
  loaded?: LoadedModel,
): Promise<Plan> {
  const parsed = parseOptions({ ...sweepOptions, resume: v.optional(v.never()) }, options);
  const { check, perGamma, usual = DEFAULTS } = methodOf(parsed);
  check(parsed);
  const { method, seed, algorithm, gamma, samples = usual.samples, threads, shard, out } = parsed;
  const { ofModel, ...own } = modelOptionsOf(options, loaded);
  const { fixed, lists, ...chosen } = familyOf({ ...parsed, ...own });
  const settings = {
    method,
    ...chosen.family,
    seed,
    algorithm,
    ...methodSettingsOf(parsed),
  } as Settings;
  const only = (value: number | undefined): number[] | undefined =>
    value === undefined ? undefined : [value];
  const [k, givenUsers] = [only(fixed.k) ?? parsed.k, only(fixed.users) ?? parsed.users];
  const users = givenUsers ?? (k === 'all' ? DEFAULTS.completeUsers : usual.users);
  const eta = only(fixed.eta) ?? parsed.eta ?? [DEFAULTS.eta];
  const z = only(fixed.z) ?? parsed.z ?? [chosen.usualQuota];
  const areUsual = givenUsers === undefined && kindOf(settings).usersNear !== undefined;
  const axes = { users, areUsual, eta, z, k, gamma, lists, ofModel };
  const measure = measuresFor(settings, parsed.measure);
  const flags = formatCommand('sweep', {
    ...{
      ensemble: loaded?.draws ? undefined : settings.ensemble,
      users: areUsual ? undefined : users,
      eta,
      z: fixed.z ? undefined : z,
    },
    ...{ ...lists, k, samples, seed, measure: measure.filter((name) => OFFERED.includes(name)) },
    method: method === DEFAULTS.method ? undefined : method,
    ...settingFlagsOf(settings),
    ...changedSettings(settings),
    algorithm: algorithm === DEFAULTS.algorithm ? undefined : algorithm,
  });
  const command = flags + setFlagsOf(ofModel, settings.model);
  const laidOutFor = (k === 'auto' || eta === 'auto' || perGamma) && { gamma: gamma.join() };
  const known =
    k === 'auto' && out !== undefined
      ? planning.knownGrids?.(settings, { command, ...laidOutFor }, out)
      : undefined;
  const grids = known ?? (await gridsOf(settings, axes, { ...planning, threads }));
  for (const point of pointsOf(grids)) {
    checkEnsemble(settings, point);
    checkEnergyIsExact(point.users, point.servers, Math.ceil(point.z));
  }

  const notes = [
    ...chosen.notes,
    ...gridNotes(settings, axes, grids),
    roundingNote(grids),
    samples === 1 ? 'a single sample gives no errors' : undefined,
  ].filter((note) => note !== undefined);
  const request = { command, ...laidOutFor, samples, measure, grids };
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
