/** What a user's own model measures. */

import type { Family } from '../ensembles/parameters.js';
import { mean, proportion } from '../fits/statistics.js';
import type { Quantity } from './kind.js';

/** Samples keep a model's columns apart from all others by this start of their names. */
export const OWN_PREFIX = 'model.';

/** Those that a model adds to each sample. One that draws the graphs may draw their quotas too. */
export function modelColumns({ ensemble, model }: Family): string[] {
  const measured = Object.keys(model?.columns ?? {}).map((name) => OWN_PREFIX + name);
  return ensemble === 'own' ? ['places', ...measured] : measured;
}

/** As users know it. */
export function headingOf(column: string): string {
  return column.startsWith(OWN_PREFIX) ? column.slice(OWN_PREFIX.length) : column;
}

export function modelQuantities({ model }: Pick<Family, 'model'>): [string, Quantity][] {
  return Object.entries(model?.columns ?? {}).map(([name, type]) => {
    const values = (columns: Record<string, Float64Array>): Float64Array =>
      columns[OWN_PREFIX + name] as Float64Array;
    const figure = { name: `model-${name}`, axis: name, subject: `The mean of ${name}` };
    if (type === 'number')
      return [name, { estimate: (all) => mean(values(all)), heading: name, figure }];
    const quantity: Quantity = {
      estimate: (all) => proportion(values(all), (flag) => flag === 1),
      heading: name,
      figure: { ...figure, axis: `P(${name})`, subject: `The probability of ${name}`, most: 1 },
      probability: { correction: model?.corrections[name] },
    };
    return [name, quantity];
  });
}
