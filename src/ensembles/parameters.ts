/** The parameters of all ensembles, as they follow from the list. */

import type { InferOutput } from 'valibot';
import type { Addition, Axis, Kind, Setting, Table } from './kind.js';
import { ADDITIONS, BUILT_IN, type Ensemble, KINDS } from './list.js';

type Group = 'axes' | 'settings' | 'tables';
type Parts = typeof KINDS & typeof ADDITIONS;

/** Those of all ensembles in one type, with their documentation. */
export type Declared<In extends Group> = {
  [Name in keyof Parts]: (own: Parts[Name] extends Record<In, infer Own> ? Own : object) => void;
}[keyof Parts] extends (all: infer All) => void
  ? All
  : never;

export type Values<In extends Group, Value> = { [Name in keyof Declared<In>]?: Value };
export type AxisValues = Values<'axes', number> & {
  /** With a model: the values of its parameters. A result has each as a field too. */
  set?: Record<string, number>;
};
export type SettingValues = {
  [Name in keyof Declared<'settings'>]?: InferOutput<Declared<'settings'>[Name]['range']>;
};
export type TableValues = {
  [Name in keyof Declared<'tables'>]?: InferOutput<Declared<'tables'>[Name]['stored']>;
};

/** An ensemble, with what all samples of a run share. A setting that is absent has its default. */
export interface Family extends SettingValues, TableValues {
  ensemble: Ensemble;
}

const ADDED = Object.entries<Addition>(ADDITIONS);

function withAddition(kind: Kind, { changes, axes, settings, tables }: Addition): Kind {
  return {
    ...{ ...kind, ...changes(kind) },
    axes: { ...kind.axes, ...axes },
    settings: { ...kind.settings, ...settings },
    tables: { ...kind.tables, ...tables },
  };
}

/** With the additions that the family has. */
export function kindOf(family: Pick<Family, 'ensemble'>): Kind {
  let kind = KINDS[family.ensemble] as Kind;
  for (const [name, addition] of ADDED) {
    if (Reflect.get(family, name) !== undefined) kind = withAddition(kind, addition);
  }
  return kind;
}

/** In words, such as "uniform costs". */
export function additionsOf(family: Family): string[] {
  return ADDED.filter(([name]) => isSet(family, name)).map(([, its]) => its.words(family as never));
}

/** Ensembles that share a parameter share its declaration. */
function declared<T>(group: Group): ReadonlyMap<string, T> {
  const parts: Kind[] = [...Object.values(KINDS), ...Object.values(ADDITIONS)];
  return new Map(parts.flatMap((part) => Object.entries(part[group] ?? {})));
}

export const AXES = declared<Axis>('axes');
export const SETTINGS = declared<Setting>('settings');
export const TABLES = declared<Table>('tables');
export const DATA_TABLES = new Map([...TABLES].filter(([, { isProgram }]) => !isProgram));
export const ALL_PARAMETERS = new Map<string, Axis | Setting | Table>([
  ...SETTINGS,
  ...TABLES,
  ...AXES,
]);

/** Such as "the er ensemble only". */
export function onlyWhere(test: (kind: Kind) => unknown): string {
  const owners = BUILT_IN.filter((ensemble) => test(kindOf({ ensemble })));
  return `the ${owners.join(' or ')} ensemble only`;
}

/** Where a parameter applies, such as "the er ensemble only". */
export function placeFor(name: string): string {
  const [addition] = ADDED.find(([, its]) => takes(its, name)) ?? [];
  return addition ? `graphs with ${addition} only` : onlyWhere((kind) => takes(kind, name));
}

export function takes({ axes, settings, tables }: Kind, name: string): boolean {
  return Object.hasOwn({ ...axes, ...settings, ...tables }, name);
}

/** The values of a model's parameters in a point. */
export function modelValues(record: object): Record<string, number> {
  return (record as AxisValues).set ?? NONE;
}
const NONE = Object.freeze({});

/** A parameter's value in a point, a family or some options; where that has none, its default. */
export function valueIn<Value = number>(record: object, name: string): Value | undefined {
  const own = modelValues(record);
  if (Object.hasOwn(own, name)) return own[name] as Value;
  return Reflect.get(record, name) ?? (AXES.get(name) ?? SETTINGS.get(name))?.default;
}

/** Whether it has a value other than its default. Only then does it show in a file or a name. */
export function isSet(record: object, name: string): boolean {
  return Object.hasOwn(modelValues(record), name) || valueIn(record, name) !== valueIn({}, name);
}

/** Those of these parameters that are set. */
export function setIn<Value = number>(record: object, names: Iterable<string>): [string, Value][] {
  return [...names]
    .filter((name) => isSet(record, name))
    .map((name) => [name, valueIn(record, name) as Value]);
}

/** What results carry of a family's parameters: the settings that are set, and the short tables. */
export type Shared = SettingValues & Omit<TableValues, 'graph'>;

export function sharedOf(family: object): Shared {
  const tables = [...TABLES.keys()].filter((name) => name !== 'graph');
  return Object.fromEntries(setIn(family, [...SETTINGS.keys(), ...tables]));
}

/** The values of all the ensemble's own parameters at a point. */
export function ownValues(family: Family, point: object = {}): Record<string, unknown> {
  const { axes, settings, tables } = kindOf(family);
  const names = Object.keys({ ...settings, ...tables, ...axes }).filter(
    (name) => !TABLES.get(name)?.isProgram,
  );
  const values = names.map((name) => [name, valueIn(AXES.has(name) ? point : family, name)]);
  return Object.fromEntries(values.filter(([, value]) => value !== undefined));
}
