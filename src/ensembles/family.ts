/** From the options that choose the random graphs to an ensemble with its parameters, and on to the core. */

import * as v from 'valibot';
import { DEFAULTS } from '../base/defaults.js';
import { invalidOption } from '../base/errors.js';
import type { GraphSpec } from '../host/native.js';
import { axis, oneOf } from '../input/options.js';
import type { GraphSize, Table } from './kind.js';
import { ENSEMBLES, type Ensemble } from './list.js';
import {
  AXES,
  type AxisValues,
  type Declared,
  type Family,
  isSet,
  kindOf,
  onlyWhere,
  ownValues,
  SETTINGS,
  setIn,
  TABLES,
  takes,
  type Values,
  valueIn,
} from './parameters.js';

type TableOptions = {
  [Name in keyof Declared<'tables'>]?:
    | (Declared<'tables'>[Name] extends Table<infer Given> ? Given : never)
    | undefined;
};

/** `Numbers` is what an axis takes. */
export type EnsembleOptions<Numbers = number | ArrayLike<number>> = TableOptions &
  Values<'axes', Numbers | undefined> & {
    /** Default `'er'`. */
    ensemble?: Ensemble | undefined;
  };
export type SettingOptions = Values<'settings', number | undefined>;

/** An entry for each parameter. Its type leaves them out, since only `valueIn` reads them. */
export function entriesOf<T>(
  parameters: ReadonlyMap<string, T>,
  schema: (its: T) => v.GenericSchema<unknown, unknown>,
): object {
  return Object.fromEntries([...parameters].map(([name, its]) => [name, schema(its)]));
}

export const ensembleOptions = {
  ensemble: v.optional(oneOf(ENSEMBLES), DEFAULTS.ensemble),
  ...entriesOf(TABLES, () => v.optional(v.unknown())),
};
export const settingOptions = entriesOf(SETTINGS, ({ range }) => v.optional(range));
export const pointOptions = entriesOf(AXES, ({ range }) => v.optional(range));
export const listOptions = entriesOf(AXES, ({ range }) => v.optional(axis(range)));

/** The values of each axis that has others than its default. */
export type Lists = Record<string, number[]>;

interface Chosen {
  family: Family;
  lists: Lists;
  /** The k that the options leave no choice of, if any. */
  fixedDegree: number | undefined;
  notes: string[];
}

/** `askedDegrees` are the values of k that were given. */
export function familyOf(options: Family, askedDegrees: readonly number[]): Chosen {
  const lists = [...AXES]
    .map(([name]) => [name, [valueIn<number | number[]>(options, name) ?? []].flat()] as const)
    .filter(([name, values]) => values.some((value) => isSet({ [name]: value }, name)));
  const [settings, tables] = [
    setIn(options, SETTINGS.keys()),
    setIn<never>(options, TABLES.keys()),
  ];
  for (const [name] of [...settings, ...tables, ...lists]) {
    if (takes(kindOf(options), name)) continue;
    throw invalidOption(name, `applies to ${onlyWhere((kind) => takes(kind, name))}`);
  }
  const parsed = tables.map(([name, given]) => ({
    name,
    ...(TABLES.get(name) as Table).parse(given),
  }));
  const stored = [...SETTINGS].filter(([name, its]) => its.isAlwaysStored || isSet(options, name));
  const family: Family = {
    ensemble: options.ensemble,
    ...Object.fromEntries(stored.map(([name]) => [name, valueIn(options, name)])),
    ...Object.fromEntries(parsed.map(({ name, rows }) => [name, rows])),
  };
  const fixedDegree = kindOf(family).fixedDegree?.(ownValues(family));
  const other = askedDegrees.find((k) => Math.abs(k / (fixedDegree ?? k) - 1) > 1e-9);
  if (other !== undefined) {
    const problem = `is the mean of the degrees, ${fixedDegree}, and not ${other}; leave it out`;
    throw invalidOption('k', problem);
  }
  return {
    family,
    lists: Object.fromEntries(lists),
    fixedDegree,
    notes: parsed.flatMap(({ notes }) => notes),
  };
}

export function countCombinations(lists: Lists): number {
  return Object.values(lists).reduce((product, { length }) => product * length, 1);
}

/** Of z and the axes, in the order of results. Each leaves out the values that are the default. */
export function combinationsOf(
  quotas: readonly number[],
  lists: Lists,
): (AxisValues & { z: number })[] {
  return Object.entries(lists).reduce(
    (all, [name, values]) =>
      all.flatMap((rest) =>
        values.map((value) => (isSet({ [name]: value }, name) ? { ...rest, [name]: value } : rest)),
      ),
    quotas.map((z) => ({ z })),
  );
}

/** Stands for each table in a command line. */
export function tableFlags(family: Family): Record<string, string> {
  return Object.fromEntries(setIn(family, TABLES.keys()).map(([name]) => [name, 'FILE']));
}

export function graphSpecOf(
  family: Family,
  seed: number,
  point: Pick<GraphSize, 'users' | 'servers' | 'k'>,
): GraphSpec {
  const parameters = Object.entries(ownValues(family, point)).map(([name, value]) => {
    const declared = AXES.get(name) ?? SETTINGS.get(name) ?? TABLES.get(name);
    const seeds = !declared?.sharesSeed && isSet({ [name]: value }, name);
    return { name, value: value as number | [number, number][], seeds };
  });
  const { users, servers, k } = point;
  return { ensemble: family.ensemble, parameters, seed, users, servers, k };
}
