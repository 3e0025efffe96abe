/** The periodic hypercubic lattice of an even side L. Even sites are users, and odd ones servers. */

import { invalidOption } from '../../base/errors.js';
import { numberThat } from '../../input/options.js';
import type { Kind } from '../kind.js';
import { spatial } from './geometric.js';

/** On a side of 2, both ways round would lead to the same site. */
const LEAST_SIDE = 4;

function usersAt(side: number, dimension: number): number {
  return Number(BigInt(side) ** BigInt(dimension)) / 2;
}

/** The two neighbouring sides, of which the first has at most so many users, if any has. */
function sidesAround(users: number, dimension: number, step = 2): [number, number] {
  const below = step * (Math.floor((2 * users) ** (1 / dimension) / step) - 1);
  let side = Math.max(LEAST_SIDE, step, below);
  while (usersAt(side + step, dimension) <= users) side += step;
  return [side, side + step];
}

/** A side that ends in 0 makes γ·N whole for the usual γ, which spares the fits a rounding. */
function usersNear(users: number, { dimension }: { dimension: number }): number {
  const ratio = (other: number): number => Math.max(other / users, users / other);
  const nearest = (step: number): number => {
    const [fewer = 0, more = 0] = sidesAround(users, dimension, step).map((side) =>
      usersAt(side, dimension),
    );
    return ratio(fewer) <= ratio(more) ? fewer : more;
  };
  return ratio(nearest(10)) <= 2 ? nearest(10) : nearest(2);
}

export const lattice = {
  ...spatial,
  dependence: 'each user has neighbours of its own, and shares their vacancies with others',
  axes: {
    ...spatial.axes,
    /** For `'lattice'`: the chance that a site is vacant. Default 0. */
    vacancies: {
      help: 'the chance that a site is vacant',
      symbol: 'q',
      range: numberThat('a number from 0 to 1', (share) => share >= 0 && share <= 1),
      default: 0,
    },
  },
  fixes: { eta: { what: 'that of a lattice', value: () => 1 } },
  usersNear,
  mostDegree: (_, { dimension }) => 2 * dimension,
  check({ users, servers, k }, { dimension }) {
    const sides = sidesAround(users, dimension);
    if (usersAt(sides[0], dimension) !== users) {
      const near = sides.map((side) => `${usersAt(side, dimension)} (L = ${side})`).join(' and ');
      throw invalidOption(
        'users',
        `must be L^d/2 for an even side L of ${LEAST_SIDE} or more; for d = ${dimension}, the nearest to ${users} are ${near}`,
      );
    }
    if (k <= 2 * dimension) return;
    throw invalidOption(
      'k',
      `must be at most 2d = ${2 * dimension} on a lattice, not ${k === servers ? `all ${k} servers` : k}`,
    );
  },
} satisfies Kind<{ dimension: number }>;
