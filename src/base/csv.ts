/** Cells hold numbers, with every digit, or nothing; so none needs quotes. */
export function numbersCsv(columns: readonly string[], rows: readonly object[]): string {
  const cells = rows.map((row) => columns.map((name) => Reflect.get(row, name) ?? ''));
  return [columns, ...cells].map((row) => `${row.join(',')}\n`).join('');
}
