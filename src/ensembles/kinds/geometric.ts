/** Users and servers lie uniformly on the unit torus, and each pair within a radius is an edge. */

import { invalidOption } from '../../base/errors.js';
import { whole } from '../../input/options.js';
import type { Kind } from '../kind.js';

/** Of a ball with the radius 1/2, in one to three dimensions. */
const LARGEST_VOLUMES = [1, Math.PI / 4, Math.PI / 6];

/** What it shares with the lattice. */
export const spatial = {
  axes: {
    /** For `'geometric'`, from 1 to 3, and for `'lattice'`. Default 2. */
    dimension: {
      help: 'the dimension of the space',
      symbol: 'd',
      range: whole(1, 8),
      isNoControl: true,
    },
  },
  presets: { dimension: 2 },
  // On a line, what is short of partners stays local.
  isInBalance: ({ eta, z }, _, { dimension }) => eta === 1 && z === 1 && dimension > 1,
} satisfies Kind<{ dimension: number }>;

function mostDegree(servers: number, { dimension }: { dimension: number }): number {
  return servers * Number(LARGEST_VOLUMES[dimension - 1]);
}

export const geometric = {
  ...spatial,
  dependence: "the users' edges depend on each other through the servers' positions",
  grows: 'by radius',
  mostDegree,
  check({ servers, k }, own) {
    if (own.dimension > LARGEST_VOLUMES.length) {
      throw invalidOption('dimension', `must be 1, 2 or 3 for geometric, not ${own.dimension}`);
    }
    const most = mostDegree(servers, own);
    if (k <= most || k >= servers) return;
    throw invalidOption(
      'k',
      `${k} needs a ball that overlaps itself on the torus; with ${servers} servers and d = ${own.dimension}, ` +
        `give at most ${Math.floor(100 * most) / 100}, or all for the complete graph`,
    );
  },
} satisfies Kind<{ dimension: number }>;
