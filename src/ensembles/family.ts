/** From the options that choose the random graphs to an ensemble with its parameters, and on to the core. */

import * as v from 'valibot';
import { DEFAULTS } from '../base/defaults.js';
import { invalidOption } from '../base/errors.js';
import type { GraphFileOptions } from '../files/read-options.js';
import type { GraphSpec, SampleSpec } from '../host/native.js';
import { axis, oneOf } from '../input/options.js';
import type { CoreValue, Fixable, GraphSize, Table } from './kind.js';
import { BUILT_IN, type Ensemble } from './list.js';
import {
  ALL_PARAMETERS,
  AXES,
  type AxisValues,
  DATA_TABLES,
  type Declared,
  type Family,
  isSet,
  kindOf,
  modelValues,
  onlyWhere,
  ownValues,
  placeFor,
  SETTINGS,
  type SettingValues,
  setIn,
  TABLES,
  takes,
  type Values,
  valueIn,
} from './parameters.js';

type TableOptions = {
  [Name in Exclude<keyof Declared<'tables'>, 'model'>]?:
    | (Declared<'tables'>[Name] extends { parse(given: infer Given, options: never): unknown }
        ? Given
        : never)
    | undefined;
};

/** `Numbers` is what an axis takes. */
export type EnsembleOptions<Numbers = number | ArrayLike<number>> = TableOptions &
  GraphFileOptions &
  Values<'axes', Numbers | undefined> & {
    /** Default `'er'`. */
    ensemble?: Ensemble | undefined;
  };
export type SettingOptions = { [Name in keyof SettingValues]?: SettingValues[Name] | undefined };

/** An entry for each parameter. Its type leaves them out, since only `valueIn` reads them. */
export function entriesOf<T>(
  parameters: ReadonlyMap<string, T>,
  schema: (its: T) => v.GenericSchema<unknown, unknown>,
): object {
  return Object.fromEntries([...parameters].map(([name, its]) => [name, schema(its)]));
}

const READING_OPTIONS = [...TABLES].flatMap(([name, { options = [] }]) =>
  options.map((option) => [option, name] as const),
);

export const ensembleOptions = {
  ensemble: v.optional(oneOf(BUILT_IN), DEFAULTS.ensemble),
  ...entriesOf(new Map<string, unknown>([...DATA_TABLES, ...READING_OPTIONS]), () =>
    v.optional(v.unknown()),
  ),
};
export const settingOptions = entriesOf(SETTINGS, ({ range }) => v.optional(range));
export const pointOptions = entriesOf(AXES, ({ range }) => v.optional(range));
export const listOptions = entriesOf(AXES, ({ range }) => v.optional(axis(range)));

/** The values of each axis that has others than its default. */
export type Lists = Record<string, number[]>;

type Asked = { [Name in Fixable]?: number | string | readonly number[] | undefined };

interface Chosen {
  family: Family;
  lists: Lists;
  /** What the options leave no choice of. */
  fixed: { [Name in Fixable]?: number };
  /** z, where it is left out. */
  usualQuota: number;
  notes: string[];
}

function parsedTables(options: Family): { name: string; value: unknown; notes: string[] }[] {
  const given = READING_OPTIONS.filter(([option]) => isSet(options, option));
  const [stray, owner] = given.find(([, name]) => !isSet(options, name)) ?? [];
  if (stray !== undefined)
    throw invalidOption(stray, `says how to read a ${owner}, but none is given`);
  return setIn<never>(options, TABLES.keys()).map(([name, value]) => {
    const table = TABLES.get(name) as Table;
    return { name, ...table.parse(value, Object.fromEntries(setIn(options, table.options ?? []))) };
  });
}

/** A value that was given must be the one that the family fixes. */
function fixedValues(family: Family, asked: Asked): Chosen['fixed'] {
  const fixed = Object.entries(kindOf(family).fixes ?? {}).map(([name, { what, value }]) => {
    const only = value(ownValues(family));
    const differs = (its: number | string): boolean =>
      its !== only &&
      !(Math.abs(Number(its) / only - 1) <= 1e-9) &&
      !(name === 'k' && its === 'auto');
    const other = [asked[name as Fixable] ?? []].flat().find(differs);
    if (other === undefined) return [name, only];
    throw invalidOption(name, `is ${what}, ${only}, and not ${other}; leave it out`);
  });
  return Object.fromEntries(fixed);
}

/** `given` has N, η, z and k only where the user gave them. */
export function familyOf(given: Pick<Family, 'ensemble'> & Asked): Chosen {
  const presets = Object.entries(kindOf(given).presets ?? {});
  const left = presets.filter(([name]) => Reflect.get(given, name) === undefined);
  const options: Family = { ...given, ...Object.fromEntries(left) };
  const lists = [...AXES]
    .map(([name]) => [name, [valueIn<number | number[]>(options, name) ?? []].flat()] as const)
    .filter(([name, values]) => values.some((value) => isSet({ [name]: value }, name)));
  for (const [name] of [...setIn(options, [...SETTINGS.keys(), ...TABLES.keys()]), ...lists]) {
    if (!takes(kindOf(options), name)) throw invalidOption(name, `applies to ${placeFor(name)}`);
  }
  const tables = parsedTables(options);
  const stored = [...SETTINGS].filter(([name, its]) => its.isAlwaysStored || isSet(options, name));
  const family: Family = {
    ensemble: options.ensemble,
    ...Object.fromEntries(stored.map(([name]) => [name, valueIn(options, name)])),
    ...Object.fromEntries(tables.map(({ name, value }) => [name, value])),
  };
  return {
    family,
    lists: Object.fromEntries(lists),
    fixed: fixedValues(family, given),
    usualQuota: kindOf(family).usualQuota?.(ownValues(family)) ?? DEFAULTS.z,
    notes: tables.flatMap(({ notes }) => notes),
  };
}

/** The settings that a command must name. */
export function settingFlagsOf(family: Family): Record<string, number | string | undefined> {
  const { presets = {} } = kindOf(family);
  const named = [...SETTINGS.keys()].filter((name) => isSet(family, name) || name in presets);
  return Object.fromEntries(named.map((name) => [name, valueIn(family, name)]));
}

/** Refuses graphs that cannot grow edge by edge. `option` and `subject` start the message. */
export function checkGrowth(
  options: Pick<Family, 'ensemble'>,
  option: string,
  subject: string,
): void {
  if (!kindOf(options).grows) {
    const owners = onlyWhere(({ grows }) => grows);
    throw invalidOption(option, `${subject}applies to ${owners}, not to ${options.ensemble}`);
  }
  for (const [name, { stopsGrowth }] of ALL_PARAMETERS) {
    const values = [Reflect.get(options, name)].flat();
    if (!stopsGrowth || !values.some((value) => isSet({ [name]: value }, name))) continue;
    throw invalidOption(
      name,
      `needs a graph for each k, and does not go with ${option} ${subject}`.trim(),
    );
  }
}

export function countCombinations(...lists: Lists[]): number {
  return lists
    .flatMap((its) => Object.values(its))
    .reduce((product, { length }) => product * length, 1);
}

/** Of z, the axes and a model's parameters, in the order of results. An axis at its default is left out. */
export function combinationsOf(
  quotas: readonly number[],
  lists: Lists,
  ofModel: Lists = {},
): (AxisValues & { z: number })[] {
  const builtIn: (AxisValues & { z: number })[] = Object.entries(lists).reduce(
    (all, [name, values]) =>
      all.flatMap((rest) =>
        values.map((value) => (isSet({ [name]: value }, name) ? { ...rest, [name]: value } : rest)),
      ),
    quotas.map((z) => ({ z })),
  );
  return Object.entries(ofModel).reduce(
    (all, [name, values]) =>
      all.flatMap((rest) =>
        values.map((value) => ({ ...rest, set: { ...rest.set, [name]: value } })),
      ),
    builtIn,
  );
}

const SHORT_TABLE = 8;

/** Each table in a command line: a short one in full, and a word that stands for any other. */
export function tableFlags(family: Family): Record<string, string> {
  const wordFor = (value: unknown): string =>
    Array.isArray(value) && value.length <= SHORT_TABLE
      ? value.map((pair) => pair.join(':')).join()
      : 'FILE';
  return Object.fromEntries(
    setIn(family, TABLES.keys()).map(([name, value]) => [name, wordFor(value)]),
  );
}

export function graphSpecOf(
  family: Family,
  seed: number,
  point: Pick<GraphSize, 'users' | 'servers' | 'k'>,
): GraphSpec {
  const parameters = Object.entries(ownValues(family, point)).map(([name, value]) => {
    const seeds = !ALL_PARAMETERS.get(name)?.sharesSeed && isSet({ [name]: value }, name);
    return {
      name,
      value: TABLES.get(name)?.forCore?.(value, point.servers) ?? (value as CoreValue),
      seeds,
    };
  });
  // So that the points along a model's parameter are independent, as a fit needs them.
  for (const [name, value] of Object.entries(modelValues(point))) {
    parameters.push({
      name: `set.${name}`,
      value,
      seeds: value !== family.model?.parameters[name],
    });
  }
  const { users, servers, k } = point;
  return {
    ensemble: kindOf(family).standIn ?? family.ensemble,
    parameters,
    seed,
    users,
    servers,
    k,
  };
}

export function sampleSpecOf(
  family: Family & { seed: number },
  point: Omit<GraphSize, 'eta'>,
  measures: string[] = [],
  algorithm: string = DEFAULTS.algorithm,
): SampleSpec {
  // With a mix, z is the mean, and the core has the quotas.
  return {
    graph: graphSpecOf(family, family.seed, point),
    z: Math.ceil(point.z),
    algorithm,
    measures,
  };
}
