const withErrors = (names: string[]): string[] => names.flatMap((name) => [name, `${name}Error`]);

const COLUMNS = [
  ...['degree', 'probability'],
  ...['users', 'servers', 'eta', 'z', 'gamma', 'k', 'samples'],
  ...withErrors(['capacityDensity', 'energyDensity', 'pSat', 'threshold', 'spread']),
  ...withErrors(['pMinDegree', 'minDegreeGap', 'medianSeconds', 'medianWork']),
  ...withErrors(['coreFraction', 'frozenFraction']),
];

/** Cells hold numbers, with every digit, or nothing; so none needs quotes. */
export function resultsCsv(results: readonly object[]): string {
  const columns = COLUMNS.filter((name) => results.some((row) => name in row));
  const rows = results.map((row) => columns.map((name) => Reflect.get(row, name) ?? ''));
  return [columns, ...rows].map((row) => `${row.join(',')}\n`).join('');
}
