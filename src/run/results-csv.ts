import { numbersCsv } from '../base/csv.js';
import type { Family } from '../ensembles/parameters.js';
import { quantitiesFor } from '../measures/point-result.js';
import { FIELDS, shownIn } from '../model/point.js';

const withErrors = (names: string[]): string[] => names.flatMap((name) => [name, `${name}Error`]);

const ESTIMATES = [
  'capacityDensity',
  'energyDensity',
  'pSat',
  'threshold',
  'spread',
  'controlledThreshold',
];

/** It has the columns that any of the rows has. */
export function resultsCsv(results: readonly object[], family: Pick<Family, 'model'> = {}): string {
  const estimates = withErrors([...ESTIMATES, ...quantitiesFor(family).keys()]);
  const columns = [...new Set([...shownIn(results, FIELDS), 'samples', ...estimates])].filter(
    (name) => results.some((row) => name in row),
  );
  return numbersCsv(columns, results);
}
