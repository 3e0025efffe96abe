import { numbersCsv } from '../base/csv.js';
import { pick } from '../base/pick.js';
import type { Family } from '../ensembles/parameters.js';
import { DEGREE_MEANS, SUMMARY } from '../fits/tails/distribution.js';
import { quantitiesFor } from '../measures/point-result.js';
import type { Rows } from '../methods/kind.js';
import { FIELDS, shownIn } from '../model/point.js';
import { DISTRIBUTIONS_FILE, RESULTS_FILE, THRESHOLDS_FILE } from './results.js';
import { pointRows } from './rows.js';

const withErrors = (names: string[]): string[] => names.flatMap((name) => [name, `${name}Error`]);

const ESTIMATES = [
  'capacityDensity',
  'energyDensity',
  'pSat',
  'threshold',
  'spread',
  'controlledThreshold',
  ...SUMMARY,
  'log10P',
  ...DEGREE_MEANS,
];

/** It has the columns that any of the rows has. */
export function resultsCsv(results: readonly object[], family: Pick<Family, 'model'> = {}): string {
  const estimates = withErrors([...ESTIMATES, ...quantitiesFor(family).keys()]);
  const columns = [
    ...new Set([
      ...shownIn(results, FIELDS),
      'samples',
      'capacity',
      ...estimates,
      'lowEnd',
      'highEnd',
    ]),
  ].filter((name) => results.some((row) => name in row));
  return numbersCsv(columns, results);
}

/** Each file with its text. `results.csv` comes last, since it marks a run as complete. */
export function resultFiles(
  rows: Rows,
  family: Pick<Family, 'model'>,
): [name: string, text: string][] {
  const chances = rows.distributions.flatMap((its) =>
    its.capacities.map((chance) => ({ ...pick<object>(its, [...FIELDS, 'samples']), ...chance })),
  );
  const others = Object.entries({
    [THRESHOLDS_FILE]: rows.thresholds,
    [DISTRIBUTIONS_FILE]: rows.distributions,
  });
  return [
    ...others
      .filter(([, its]) => its.length > 0)
      .map(([name, its]): [string, string] => [name, resultsCsv(its)]),
    [RESULTS_FILE, resultsCsv([...pointRows(rows), ...chances], family)],
  ];
}
