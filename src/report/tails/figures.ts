/** Figures of distributions that differ in N alone. */

import type { Family } from '../../ensembles/parameters.js';
import type { CapacityChance, DEGREE_MEANS } from '../../fits/tails/distribution.js';
import type { CapacityDistribution } from '../../methods/kind.js';
import { allBut, slugOf, titleOf } from '../../model/point.js';
import {
  type Curve,
  curveOver,
  type Figure,
  type FigurePoint,
  type Plot,
  type Series,
} from '../figure.js';
import { wordsFor } from '../figures/measurement-figures.js';

const FIXED = allBut('users', 'gamma');
/** More symbols would merge into a band. */
const MOST_SYMBOLS = 45;

/** log₁₀ of the Gaussian with the distribution's mean and variance. */
export function log10Gaussian({ mean, variance }: CapacityDistribution, capacity: number): number {
  const spread = 2 * Number(variance);
  return (-((capacity - Number(mean)) ** 2) / spread - Math.log(Math.PI * spread) / 2) / Math.LN10;
}

/** −ln P/N, from log₁₀ P. */
export const rateOf = (log10P: number, users: number): number => (-Math.LN10 * log10P) / users;

type Placing = (chance: CapacityChance, users: number) => Omit<FigurePoint, 'x'>;

function seriesOf(sizes: readonly CapacityDistribution[], place: Placing): Series[] {
  return sizes.map(({ users, capacities }) => {
    // An odd step shows both parities, whose chances may differ.
    const step = Math.ceil(capacities.length / MOST_SYMBOLS) | 1;
    const shown = capacities.filter((_, at) => at % step === 0 || at === capacities.length - 1);
    const points = shown.map((its) => ({ x: its.capacity / users, ...place(its, users) }));
    return { label: String(users), points };
  });
}

/** It stays within the range of the measured values. */
function gaussianOf(
  distribution: CapacityDistribution,
  scale: (log10P: number) => number,
): Series[] {
  const { users, capacities, variance } = distribution;
  if (!(Number(variance) > 0) || capacities.length < 3) return [];
  const least = capacities.reduce((low, { log10P }) => Math.min(low, log10P), 0);
  const range = [
    { label: '', points: capacities.map(({ capacity }) => ({ x: capacity / users, y: 0 })) },
  ];
  const { points } = curveOver(range, '', (x) => log10Gaussian(distribution, x * users));
  const kept = points.filter(({ y }) => y >= least).map(({ x, y }) => ({ x, y: scale(y) }));
  return kept.length > 1 ? [{ label: 'Gaussian', points: kept }] : [];
}

const DEGREE_TITLES: Record<(typeof DEGREE_MEANS)[number], string> = {
  meanDegree: 'mean user degree',
  serverDegreeVariance: 'server degree, variance',
  isolatedUsers: 'isolated users',
  isolatedServers: 'isolated servers',
};

/** `sizes` ascend, and each has capacities. */
export function tailFigures(family: Family, sizes: readonly CapacityDistribution[]): Figure[] {
  const largest = sizes.at(-1) as CapacityDistribution;
  const subject = titleOf(largest, FIXED);
  const plot = (title: string, place: Placing): Plot => ({
    ...{ x: { title: 'C/N', most: 1 }, y: { title }, legend: 'N' },
    measured: seriesOf(sizes, place),
  });
  const figure = (kind: string, caption: string, top: Plot, more: Partial<Figure>): Figure => ({
    ...{ ...top, ...more, name: `${kind}-${slugOf(largest, FIXED)}`, caption },
    facts: [...wordsFor(family), subject],
  });
  const degrees = (name: keyof typeof DEGREE_TITLES): Plot =>
    plot(DEGREE_TITLES[name], (its) => ({ y: its[name], error: its[`${name}Error`] }));
  const gaussians = sizes.flatMap((its, of): Curve[] =>
    gaussianOf(its, Number).map((curve) => ({ ...curve, of })),
  );
  return [
    figure(
      'distribution',
      `The distribution of the capacity for ${subject}, beside the Gaussians of the same mean and variance.`,
      plot('log_{10} P(C)', (its) => ({ y: its.log10P, error: its.log10PError })),
      { curves: gaussians },
    ),
    figure(
      'rate-function',
      `The rate function for ${subject}, beside the parabola of the largest size's Gaussian.`,
      plot('−ln P(C) / N', ({ log10P, log10PError }, users) => ({
        y: rateOf(log10P, users),
        error: log10PError && -rateOf(log10PError, users),
      })),
      { curves: gaussianOf(largest, (log10P) => rateOf(log10P, largest.users)) },
    ),
    figure(
      'rare-degrees',
      `The degrees of the graphs with each capacity, for ${subject}: the users' mean, and the servers' variance.`,
      degrees('meanDegree'),
      { below: degrees('serverDegreeVariance') },
    ),
    figure(
      'rare-isolated',
      `The shares of the users and of the servers without an edge, in the graphs with each capacity, for ${subject}.`,
      degrees('isolatedUsers'),
      { below: degrees('isolatedServers') },
    ),
  ];
}
