/** A point is a record of parameters. Its key, its order, its title and its cells follow from their list. */

import { groupBy } from '../base/group-by.js';
import { pick } from '../base/pick.js';
import {
  AXES,
  type AxisValues,
  type Family,
  isSet,
  kindOf,
  modelValues,
  setIn,
  valueIn,
} from '../ensembles/parameters.js';
import type { Seating } from '../maths/saturation.js';

/** The points of one size that differ in k alone. Only rows that depend on γ have one. */
export interface Curve extends Seating, AxisValues {
  eta: number;
}

/** One place on a sweep's grid. */
export interface Point extends Curve {
  k: number;
}

/** Whether each is of the complete graph, so that k only follows the size. */
export function areComplete(points: readonly Point[]): boolean {
  return points.length > 0 && points.every(({ k, servers }) => k === servers);
}

/** The ensembles' own axes. */
export const OWN_AXES: readonly string[] = [...AXES.keys()];

/** In a list of names, it stands for the parameters of a model, which only its points know. */
const OF_MODEL = 'set';

/** Those, and a model's. */
export const AXIS_NAMES: readonly string[] = [...OWN_AXES, OF_MODEL];

/** With the model's parameters that these records have, each by its name. */
export function namesIn(records: readonly object[], names: readonly string[]): string[] {
  const own = (): string[] => records.flatMap((record) => Object.keys(modelValues(record)));
  return [...new Set(names.flatMap((name) => (name === OF_MODEL ? own() : name)))];
}

/** All that tells one row of results from another, in the order of results. */
export const PARAMETERS: readonly string[] = ['eta', 'z', ...AXIS_NAMES, 'gamma', 'users', 'k'];

const SYMBOLS: Record<string, string> = { eta: 'η', gamma: 'γ', users: 'N' };

export function symbolOf(name: string): string {
  return AXES.get(name)?.symbol ?? SYMBOLS[name] ?? name;
}

export function allBut(...names: string[]): string[] {
  return PARAMETERS.filter((name) => !names.includes(name));
}

/** The same for records that differ at most in the parameters that `free` names. */
export function keyOf(record: object, ...free: string[]): string {
  let key = '';
  for (const name of PARAMETERS) {
    if (name !== OF_MODEL) key += free.includes(name) ? ' ' : `${valueIn(record, name) ?? ''} `;
  }
  for (const [name, value] of Object.entries(modelValues(record))) {
    if (!free.includes(name)) key += `${name}=${value} `;
  }
  return key;
}

/** In groups within which only the `free` parameters vary. */
export function varying<Row extends object>(rows: readonly Row[], ...free: string[]): Row[][] {
  return groupBy(rows, (row) => keyOf(row, ...free));
}

/** The order of results. */
export function byPoint(a: object, b: object): number {
  for (const name of OF_MODEL in a ? namesIn([a], PARAMETERS) : PARAMETERS) {
    const difference = Number(valueIn(a, name) ?? 0) - Number(valueIn(b, name) ?? 0);
    if (difference !== 0) return difference;
  }
  return 0;
}

/** The fields of a point, in the order of rows. */
export const FIELDS = ['users', 'servers', 'seats', 'eta', 'z', ...AXIS_NAMES, 'gamma', 'k'];

/** As rows have it: γ is a number, and each axis of the ensemble is there, at its default too. */
export function placeOf<Its extends object>(
  family: Family,
  point: Its,
): Omit<Its, 'gamma'> & { gamma?: number } {
  const own = kindOf(family).axes ?? {};
  const place: Record<string, unknown> = {};
  for (const name of FIELDS) {
    const value = AXES.has(name) && !(name in own) ? undefined : valueIn(point, name);
    if (value === undefined) continue;
    if (name === OF_MODEL) Object.assign(place, value, { set: value });
    else place[name] = Number(value);
  }
  return place as never;
}

/** These parameters of a record, as a result has them: a model's are in `set`, and beside it. */
export function partOf<Part>(record: object, names: readonly string[], without?: string): Part {
  const others = pick<object>(
    record,
    names.filter((name) => name !== OF_MODEL),
  );
  const own = Object.entries(modelValues(record)).filter(([name]) => name !== without);
  const set = Object.fromEntries(names.includes(OF_MODEL) ? own : []);
  return { ...others, ...set, ...(Object.keys(set).length > 0 && { set }) } as Part;
}

/** Such as "η = 2, z = 2". */
export function titleOf(record: object, names: readonly string[]): string {
  return setIn(record, namesIn([record], names))
    .map(([name, value]) => `${symbolOf(name)} = ${value}`)
    .join(', ');
}

/** For the name of a file, such as "eta2-z2". */
export function slugOf(record: object, names: readonly string[]): string {
  return setIn(record, namesIn([record], names))
    .map(([name, value]) => (typeof value === 'number' ? `${name}${value}` : value))
    .join('-');
}

/** Those of these parameters that a table of these rows shows. */
export function shownIn(rows: readonly object[], names: readonly string[] = PARAMETERS): string[] {
  const isOptional = (name: string): boolean =>
    name === 'gamma' || name === 'seats' || AXES.has(name);
  return namesIn(rows, names).filter(
    (name) => !isOptional(name) || rows.some((row) => isSet(row, name)),
  );
}

export function cellsOf(record: object, names: readonly string[]): string[] {
  return names.map((name) => String(valueIn(record, name)));
}
