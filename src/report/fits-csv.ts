/** The fits of an analysis as CSV, with every digit. */

import type { Analysis } from '../analysis/analyze.js';
import { numbersCsv } from '../base/csv.js';
import { valueIn } from '../ensembles/parameters.js';
import type { Kind } from '../methods/kind.js';
import { type Method, methodOf } from '../methods/list.js';
import { alongOf } from '../model/lines.js';
import { allBut, shownIn } from '../model/point.js';
import {
  type AnyTransition,
  criticalOf,
  exactOf,
  type FitName,
  gammaOf,
  hasPeakFit,
  isOfRun,
} from '../transitions/transition.js';
import { textCell } from './figure.js';

export const FITS_FILE = 'fits.csv';

const FITS: Record<Method, FitName[]> = {
  grid: ['scalingFit', 'collapse', 'variancePeak'],
  threshold: ['threshold'],
  tails: [],
};

const COLUMNS = [
  ...['along', 'fit', 'quoted', 'critical', 'criticalError', 'nu', 'nuError', 'errors'],
  ...['criticalBootstrapError', 'nuBootstrapError', 'chiSquared', 'degreesOfFreedom', 'pValue'],
  ...['quality', 'theory', 'distance', 'reason'],
];

/** Columns only where a transition has them. */
const CHOICES = ['of', 'correction'] as const;
const GROWTH_COLUMNS = ['slope', 'slopeError', 'offset', 'offsetError'];

const nameCell = (name: string): string =>
  /^\p{L}[\p{L}\d_/]*$/u.test(name) ? name : textCell(name);

/** The fit to quote. */
export function quotedIn({ methods }: AnyTransition): NonNullable<Kind['quoted']> {
  return methodOf({ method: methods[0] as Method }).quoted as NonNullable<Kind['quoted']>;
}

function rowOf(transition: AnyTransition, fit: FitName): object {
  const result = transition[fit];
  const { value, error, bootstrapError } = criticalOf(transition, fit);
  return {
    ...result,
    ...('goodness' in result && result.goodness),
    ...('growth' in result && result.growth),
    ...{ fit, quoted: fit === quotedIn(transition).fit, theory: exactOf(transition) },
    ...{ critical: value, criticalError: error, criticalBootstrapError: bootstrapError },
    errors: 'quality' in result ? 'S+1' : 'standard',
    reason: result.reason && textCell(result.reason),
  };
}

/**
 * A row for each transition and fit, as `analyze --csv` prints it.
 *
 * @example
 * writeFileSync('fits.csv', fitsCsv(await analyze('my-run')));
 */
export function fitsCsv({ transitions }: Pick<Analysis<AnyTransition>, 'transitions'>): string {
  const lines = transitions.filter(isOfRun);
  const isOfTable = lines.length < transitions.length;
  const hasGamma = lines.length === 0 || lines.some(gammaOf);
  const shown = shownIn([{ gamma: 1 }, ...lines], allBut('users', ...(hasGamma ? [] : ['gamma'])));
  const parameters = isOfTable && lines.length === 0 ? [] : shown;
  const growth = transitions.some(({ threshold }) => threshold.growth) ? GROWTH_COLUMNS : [];
  const chosen = CHOICES.filter((name) => transitions.some((its) => its[name] !== undefined));
  const own = [...COLUMNS, ...growth, ...chosen];
  const headingOf = (name: string): string => (own.includes(name) ? `set.${name}` : name);
  const rows = transitions.flatMap((transition) => {
    const along = isOfRun(transition) ? alongOf(transition) : transition.along;
    const fixed = isOfRun(transition) ? parameters : [];
    const place = fixed.map((name) => [
      headingOf(name),
      name === along ? '' : valueIn(transition, name),
    ]);
    const { of, correction } = transition;
    const labels = { along: nameCell(along), of: of && nameCell(of), correction };
    return transition.methods
      .flatMap((method) => FITS[method])
      .filter((fit) => fit !== 'variancePeak' || hasPeakFit(transition))
      .map((fit) => ({
        ...rowOf(transition, fit),
        ...labels,
        ...(fit !== 'scalingFit' && { correction: undefined }),
        ...Object.fromEntries(place),
      }));
  });
  return numbersCsv([...parameters.map(headingOf), ...own], rows);
}
