/** A sample is a Markov chain on graphs, which moves far into both tails of the capacity's distribution. */

import { invalidOption } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { countsOf } from '../ensembles/additions/quota-mix.js';
import { type Family, isSet, kindOf, onlyWhere, ownValues } from '../ensembles/parameters.js';
import { criticalDegrees } from '../ensembles/predictions.js';
import { tailsOf } from '../fits/tails/distribution.js';
import { CHAIN_LISTS, CHAIN_NUMBERS, type Chain } from '../fits/tails/join.js';
import type { Isolation } from '../fits/tails/trust.js';
import { numberThat } from '../input/options.js';
import { maxCapacityOf, saturatingCapacity, seatsOf } from '../maths/saturation.js';
import { EXACT_COUNT } from '../measures/kind.js';
import type { Point } from '../model/point.js';
import { grid } from './grid.js';
import type { Kind } from './kind.js';

const within = (least: number, most: number): ReturnType<typeof numberThat> =>
  numberThat(`a number from ${least} to ${most}`, (value) => value >= least && value <= most);

/** The users, and the servers of the largest quota. */
function isolationsOf(family: Family, point: Point): Isolation[] {
  const [{ independent }, own] = [kindOf(family), ownValues(family, point)];
  const { users, servers, z } = point;
  const counts = family.quotaMix && countsOf(family.quotaMix, servers);
  const [each, nodes] = counts?.findLast(([, count]) => count > 0) ?? [z, servers];
  const [ofUser = -Infinity, ofServer = -Infinity] = [
    independent?.emptyUser(point, own),
    independent?.emptyServer?.(point, own),
  ];
  return [
    { noun: 'users', nodes: users, each: 1, total: users, logEmpty: ofUser },
    { noun: 'servers', nodes, each, total: seatsOf(point), logEmpty: ofServer },
  ];
}

export const tails: Kind = {
  help: 'the whole distribution of C',
  coversEveryK: false,
  settings: {
    depth: {
      help: 'go down to probabilities of 10^−depth',
      range: within(1, LIMITS.depth),
      default: 30,
    },
    effort: {
      help: 'multiplies the length of each chain',
      range: within(0.1, LIMITS.effort),
      default: 1,
    },
  },
  usual: {
    users: [100, 200, 400],
    samples: 20,
    degree(family, model, gamma) {
      const { kc, reason } = criticalDegrees(family, model, Number(gamma));
      if (kc !== null) return Number(kc.toPrecision(5));
      throw invalidOption('k', `is needed for the tails, which otherwise take k_c: ${reason}`);
    },
  },
  takes: ({ independent }) => independent,
  check(options) {
    const { independent, dependence } = kindOf({ ensemble: options.ensemble });
    if (!independent) {
      const why = `a chain draws one user's edges anew, but ${dependence ?? 'these depend on each other'}`;
      const owners = onlyWhere((kind) => kind.independent);
      throw invalidOption(
        'ensemble',
        `${options.ensemble} has no tails: ${why}; they apply to ${owners}`,
      );
    }
    const other = ['model', 'costs'].find((name) => isSet(options, name));
    if (other !== undefined || options.measure.length > 0) {
      throw invalidOption(other ?? 'measure', 'applies to the grid method only');
    }
    grid.check(options);
  },
  pick: grid.pick,
  columns: Object.fromEntries([
    ...CHAIN_NUMBERS.map((name) => [name, EXACT_COUNT]),
    ...CHAIN_LISTS.map((name) => [name, { whole: false, exact: true, isList: true }]),
  ]),
  listLength: ({ depth }, { users }) =>
    Math.min(users + 1, 20 + 3 * Math.sqrt(users * (Number(depth) + 5))),
  specOf: ({ depth, effort }) => ({ chain: [Number(depth), Number(effort)] }),
  rowsOf(point, { column, lists, gamma, family }) {
    const columns = [
      ...CHAIN_NUMBERS.map((name) => [name, column(name)] as const),
      ...CHAIN_LISTS.map((name) => [name, lists(name)] as const),
    ];
    const chains = Array.from(
      column(CHAIN_NUMBERS[0]),
      (_, sample) => Object.fromEntries(columns.map(([name, its]) => [name, its[sample]])) as Chain,
    );
    const found = tailsOf(chains, {
      ...point,
      saturating: saturatingCapacity(gamma, maxCapacityOf(point)),
      depth: Number(family.depth),
      isolations: isolationsOf(family, point),
    });
    return { distributions: [{ ...point, ...found }] };
  },
  printed: ['distributions'],
};
