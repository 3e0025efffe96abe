/** Cells hold numbers, with every digit, or nothing; so none needs quotes. */
export function numbersLine(columns: readonly string[], row: object): string {
  return `${columns.map((name) => Reflect.get(row, name) ?? '').join(',')}\n`;
}

export function numbersCsv(columns: readonly string[], rows: readonly object[]): string {
  return `${columns.join(',')}\n${rows.map((row) => numbersLine(columns, row)).join('')}`;
}
