import { numbersCsv } from '../base/csv.js';
import { quantitiesOf } from '../measures/point-result.js';
import { FIELDS, shownIn } from '../model/point.js';

const withErrors = (names: string[]): string[] => names.flatMap((name) => [name, `${name}Error`]);

const COLUMNS = [
  'samples',
  ...withErrors(['capacityDensity', 'energyDensity', 'pSat', 'threshold', 'spread']),
  ...withErrors(['controlledThreshold']),
  ...withErrors(quantitiesOf().map(([field]) => field)),
];

/** It has the columns that any of the rows has. */
export function resultsCsv(results: readonly object[]): string {
  const columns = [...shownIn(results, FIELDS), ...COLUMNS].filter((name) =>
    results.some((row) => name in row),
  );
  return numbersCsv(columns, results);
}
