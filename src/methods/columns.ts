/** The columns that samples have, as they follow from the lists of methods and measures. */

import type { Family } from '../ensembles/parameters.js';
import type { Column } from '../measures/kind.js';
import { KINDS, MEASURES } from '../measures/list.js';
import { METHODS, type Method, methodOf } from './list.js';

export const COLUMNS: ReadonlyMap<string, Column> = new Map(
  [
    ...METHODS.map((method) => methodOf({ method })),
    ...MEASURES.map((name) => KINDS[name]),
  ].flatMap(({ columns }) => Object.entries<Column>(columns)),
);

/** The column that each of its samples has. */
export function mainColumn(of: { method: Method }): string {
  return Object.keys(methodOf(of).columns)[0] as string;
}

/** That column, and those that may come later. A list is no column of a table, and comes with the first. */
export function ownColumns(of: Family & { method: Method }): string[] {
  return (
    methodOf(of).columnsFor?.(of) ??
    Object.keys(methodOf(of).columns).filter((name) => !COLUMNS.get(name)?.isList)
  );
}

export function listColumns(of: { method: Method }): string[] {
  return Object.keys(methodOf(of).columns).filter((name) => COLUMNS.get(name)?.isList);
}
