/** The tables and the report's sections for a run of tails. */

import { withError } from '../../base/format.js';
import type { Family } from '../../ensembles/parameters.js';
import type { CapacityChance } from '../../fits/tails/distribution.js';
import type { CapacityDistribution } from '../../methods/kind.js';
import { allBut, PARAMETERS, titleOf, varying } from '../../model/point.js';
import { estimateCell } from '../cells.js';
import { tableOf } from '../data-tables.js';
import type { Section } from '../page.js';
import { NO_VALUE, type Table } from '../table.js';
import { log10Gaussian, tailFigures } from './figures.js';

/** With more, only the first have figures, unless all are asked for. */
const MOST_CASES = 12;

export function chanceCell(chance: CapacityChance | undefined): string {
  return chance ? `${chance.capacity}: ${withError(chance.log10P, chance.log10PError)}` : NO_VALUE;
}

/** Near 0, its digits would fill the line. */
function logCell(value: number | null, error: number | null): string {
  return value !== null && value > -1e-5 ? '0' : estimateCell(value, error);
}

/** On each side, the capacity nearest the mean from which on P is a factor of ten from the Gaussian. */
export function departuresOf(distribution: CapacityDistribution): (CapacityChance | undefined)[] {
  const { capacities, mean, variance } = distribution;
  const isNear = ({ capacity, log10P }: CapacityChance): boolean =>
    !(Number(variance) > 0) || Math.abs(log10P - log10Gaussian(distribution, capacity)) < 1;
  const below = capacities.filter(({ capacity }) => capacity < Number(mean)).reverse();
  const above = capacities.filter(({ capacity }) => capacity > Number(mean));
  return [below, above].map((side) => side.find((its) => !isNear(its)));
}

export function tailsTable(distributions: readonly CapacityDistribution[]): Table[] {
  const heading = {
    name: 'tails',
    caption:
      'The distributions of C. Each end is a capacity, with log_{10} of its probability. A dash stands for a value beyond the ends.',
    columns: [
      'chains',
      'mean',
      'variance',
      'low end',
      'high end',
      'log_{10} p_{sat}',
      'log_{10}(1 − p_{sat})',
    ],
  };
  return tableOf(heading, distributions, PARAMETERS, (its) => [
    String(its.samples),
    estimateCell(its.mean, its.meanError),
    estimateCell(its.variance, its.varianceError),
    chanceCell(its.capacities[0]),
    chanceCell(its.capacities.at(-1)),
    logCell(its.log10PSat, its.log10PSatError),
    logCell(its.log10PUnsat, its.log10PUnsatError),
  ]);
}

export function departureTable(distributions: readonly CapacityDistribution[]): Table[] {
  const heading = {
    name: 'departures',
    caption:
      'Where P(C) first differs from the Gaussian by a factor of ten: the capacity, with log_{10} of its probability.',
    columns: ['below the mean', 'above the mean'],
  };
  return tableOf(heading, distributions, PARAMETERS, (its) => departuresOf(its).map(chanceCell));
}

export function tailSections(
  study: Family & { distributions: CapacityDistribution[] },
  allFigures: boolean,
): Section[] {
  const { distributions } = study;
  if (distributions.length === 0) return [];
  const cases = varying(
    distributions.filter(({ capacities }) => capacities.length > 1),
    'users',
  );
  const drawn = allFigures ? cases : cases.slice(0, MOST_CASES);
  const more =
    drawn.length < cases.length
      ? ` Only the first ${drawn.length} cases have figures; report --all-figures draws all.`
      : '';
  return [
    {
      heading: 'The tails',
      text: `The run's results.csv has every capacity, of which a figure may show only some. The errors within one tail are correlated.${more}`,
      tables: [...tailsTable(distributions), ...departureTable(distributions)],
    },
    ...drawn.map((sizes) => ({
      heading: titleOf(sizes[0] as object, allBut('users', 'gamma')),
      figures: tailFigures(study, sizes),
    })),
  ];
}
