import type { Cells } from '../desk/cells.js';

const decoder = new TextDecoder();

/** The cells of a row. Only those that are looked at are ever decoded. */
export function rowsOf({ numbers, text, ends }: Cells): (row: number) => string[] {
  const cell = (index: number): string =>
    decoder.decode(text.subarray(ends[index - 1] ?? 0, ends[index]));
  return (row) => numbers.map((_, column) => cell(row * numbers.length + column));
}
