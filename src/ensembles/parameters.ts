/** The parameters of all ensembles, as they follow from the list. */

import type { Axis, Distribution, Kind, Setting, Table } from './kind.js';
import { ENSEMBLES, type Ensemble, KINDS } from './list.js';

type Group = 'axes' | 'settings' | 'tables';

/** Those of all ensembles in one type, with their documentation. */
export type Declared<In extends Group> = {
  [Name in Ensemble]: (
    own: (typeof KINDS)[Name] extends Record<In, infer Own> ? Own : object,
  ) => void;
}[Ensemble] extends (all: infer All) => void
  ? All
  : never;

export type Values<In extends Group, Value> = { [Name in keyof Declared<In>]?: Value };
export type AxisValues = Values<'axes', number>;
export type TableValues = Values<'tables', Distribution>;

/** An ensemble, with what all samples of a run share. A setting that is absent has its default. */
export interface Family extends Values<'settings', number>, TableValues {
  ensemble: Ensemble;
}

export function kindOf({ ensemble }: Family): Kind {
  return KINDS[ensemble] as Kind;
}

/** Ensembles that share a parameter share its declaration. */
function declared<T>(group: Group): ReadonlyMap<string, T> {
  return new Map(
    ENSEMBLES.flatMap((ensemble) => Object.entries(kindOf({ ensemble })[group] ?? {})),
  );
}

export const AXES = declared<Axis>('axes');
export const SETTINGS = declared<Setting>('settings');
export const TABLES = declared<Table>('tables');

/** Such as "the er ensemble only". */
export function onlyWhere(test: (kind: Kind) => unknown): string {
  const owners = ENSEMBLES.filter((ensemble) => test(kindOf({ ensemble })));
  return `the ${owners.join(' or ')} ensemble only`;
}

export function takes({ axes, settings, tables }: Kind, name: string): boolean {
  return Object.hasOwn({ ...axes, ...settings, ...tables }, name);
}

/** A parameter's value in a point, a family or some options; where that has none, its default. */
export function valueIn<Value = number>(record: object, name: string): Value | undefined {
  return Reflect.get(record, name) ?? (AXES.get(name) ?? SETTINGS.get(name))?.default;
}

/** Whether it has a value other than its default. Only then does it show in a file or a name. */
export function isSet(record: object, name: string): boolean {
  return valueIn(record, name) !== valueIn({}, name);
}

/** Those of these parameters that are set. */
export function setIn<Value = number>(record: object, names: Iterable<string>): [string, Value][] {
  return [...names]
    .filter((name) => isSet(record, name))
    .map((name) => [name, Reflect.get(record, name)]);
}

export function tablesOf(family: object): TableValues {
  return Object.fromEntries(setIn(family, TABLES.keys()));
}

/** The values of all the ensemble's own parameters at a point. */
export function ownValues(
  family: Family,
  point: object = {},
): Record<string, number | Distribution> {
  const { axes, settings, tables } = kindOf(family);
  const names = Object.keys({ ...settings, ...tables, ...axes });
  const values = names.map((name) => [name, valueIn(AXES.has(name) ? point : family, name)]);
  return Object.fromEntries(values.filter(([, value]) => value !== undefined));
}
