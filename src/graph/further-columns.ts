/** A file's columns that play no part, such as a pupil's class. */

import { groupsByKey } from '../base/group-by.js';
import { type Graph, storageOf } from './graph.js';
import { userSideOf } from './table.js';

type CellsOf = (pair: { user: string; server: string | null }) => (string | null)[];

/** In a list, a pair has those of its row; or else what all the user's rows share. */
export function furtherColumns(graph: Graph): [headings: string[], cellsOf: CellsOf] {
  const [{ rest }, side] = [storageOf(graph), userSideOf(graph)];
  if (rest === undefined || side === undefined) return [[], () => []];
  const rowsOf = groupsByKey(rest.lines.keys(), (row) => rest.label(row, side));
  const cellsOf: CellsOf = ({ user, server }) => {
    const rows = rowsOf.get(user) ?? [];
    const own = rows.find((row) => rest.label(row, 1 - side) === server);
    return rest.columns.map((_, column) => {
      const [only = null, ...others] = new Set(
        rows.map((row) => rest.cell(row, column)).filter(Boolean),
      );
      return others.length === 0 ? only : (own !== undefined && rest.cell(own, column)) || null;
    });
  };
  return [rest.columns.map(({ number, heading }) => heading || `column ${number}`), cellsOf];
}
