/** Users have degree k, and servers degree ηk. */

import { invalidOption } from '../../base/errors.js';
import { whole } from '../../input/options.js';
import { isNearlyWhole } from '../../maths/decimal.js';
import type { Limits } from '../../theory/cavity.js';
import type { GraphSize, Kind } from '../kind.js';

function check({ users, servers, eta, k }: Omit<GraphSize, 'z'>): void {
  if (!Number.isInteger(k) || k < 1) {
    throw invalidOption('k', `must be a whole number of 1 or more for regular graphs, not ${k}`);
  }
  if (!isNearlyWhole(eta * k)) {
    throw invalidOption(
      'k',
      `${k} with η = ${eta} gives the servers of a regular graph the degree ` +
        `ηk = ${Number((eta * k).toPrecision(12))}; it must be a whole number`,
    );
  }
  if (users * k !== Math.round(eta * k) * servers) {
    throw invalidOption(
      'users',
      `${users} with η = ${eta} gives no regular graph; N/η must be a whole number`,
    );
  }
}

function limits(z: number, k: number): Limits {
  if (!Number.isInteger(k)) {
    throw invalidOption('k', `must be a whole number for regular graphs, not ${k}`);
  }
  return {
    at: (eta) => ({
      capacity: k === 0 ? 0 : Math.min(1, z / eta),
      servesAll: k > 0 && eta <= z,
      // One of the reductions clears the whole graph, or neither can start.
      core: Number(k > 1 && eta * k > z * (1 + 1e-12)),
      variance: 0,
    }),
    coreLoad: k > 1 ? z / k : null,
  };
}

export const regular = {
  dependence: "the servers' degrees are fixed, which ties the users to each other",
  settings: {
    /** For `'regular'` and `'shuffle'`: edge swaps attempted per edge. Default 0 and 20. */
    swaps: {
      help: 'edge swaps attempted per edge',
      range: whole(0, 1e6),
      default: 0,
      sharesSeed: true,
      isAlwaysStored: true,
    },
  },
  passes: ({ swaps }: { swaps: number }) => 1 + swaps,
  check,
  theory: { limits },
  uncritical: {
    reason: 'regular graphs always reach C_max, so they have no transition',
    // The degree of the paper's regular graphs.
    k: 3,
  },
} satisfies Kind<{ swaps: number }>;
