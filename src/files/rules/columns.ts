import { invalidOption } from '../../base/errors.js';
import { shownLabel, someOf } from '../../base/format.js';
import { columnIn, type Table } from '../../graph/table.js';
import { nearMisses } from '../../solve/near-misses.js';
import { NONE } from '../../solve/rules/rule.js';

/** The column that an option names, among the further ones of this file. */
export function placeIn(
  option: string,
  table: Table | undefined,
  column: string | number,
  file: string,
): [Table, number] {
  const place = table ? columnIn(table, column) : NONE;
  if (table && place !== NONE) return [table, place];
  const headings = table?.columns.map(({ heading }) => heading).filter(Boolean) ?? [];
  const hint =
    nearMisses(headings, [column]) ||
    (headings.length > 0 ? `; the other columns are ${someOf(headings)}` : '');
  throw invalidOption(
    option,
    `names ${shownLabel(column)}, and the ${file} have no such column that is free for it${hint}`,
  );
}
