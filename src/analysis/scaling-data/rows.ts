/** From the chosen columns to points. */

import { groupBy } from '../../base/group-by.js';
import type { MeasuredRow } from '../../fits/collapse/scatter.js';
import { mean } from '../../fits/statistics.js';
import { smoothedError } from '../../fits/transition/saturation-curves.js';
import { numbersAt } from '../../input/read-table.js';
import { badLine } from '../../input/text.js';
import type { Roles } from './columns.js';
import type { SizedSheet } from './sizes.js';

export function rowsOf(
  sheet: SizedSheet,
  { size, x, y, dy, trials }: Roles,
): { rows: MeasuredRow[]; notes: string[] } {
  const places = [x, y, dy ?? trials, size].flatMap((column) => column?.place ?? []);
  const table = numbersAt(sheet, places);
  const rows = table.rows.map(({ line, values, index }): MeasuredRow => {
    const [x = 0, y = 0, third = 0] = values;
    const row = { size: Number(size ? values.at(-1) : sheet.given?.sizes[index]), x, y };
    const refuse = (problem: string): never => {
      throw badLine(
        sheet.path,
        line,
        `${problem}; if the columns are other ones, name them with --columns`,
      );
    };
    if (row.size <= 0) refuse(`the size must be above 0, not ${row.size}`);
    if (dy)
      return third < 0
        ? refuse(`the error must not be negative, as ${third} is`)
        : { ...row, dy: third };
    if (!trials) return row;
    if (!(y >= 0 && y <= third && third > 0))
      refuse(`there cannot be ${y} hits in ${third} trials`);
    // An error of 0 marks the flat ends.
    return { ...row, y: y / third, dy: y % third && smoothedError(y / third, third) };
  });
  return { rows, notes: table.notes };
}

/** The mean of each point's rows, with its standard error; or undefined if a point has only one. */
export function meansOf(rows: readonly MeasuredRow[]): MeasuredRow[] | undefined {
  const ordered = rows.toSorted((a, b) => a.size - b.size || a.x - b.x);
  const points = groupBy(ordered, ({ size, x }) => `${size} ${x}`);
  if (points.some(({ length }) => length < 2)) return undefined;
  return points.map((repeats) => {
    const { value, error } = mean(Float64Array.from(repeats, ({ y }) => y));
    return { ...(repeats[0] as MeasuredRow), y: value, dy: Number(error) };
  });
}
