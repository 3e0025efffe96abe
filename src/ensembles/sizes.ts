/** From N, η and k to a graph that can exist. */

import Big from 'big.js';
import { invalidOption } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { isNearlyWhole } from '../maths/decimal.js';
import type { GraphSize } from './kind.js';
import { type Family, KINDS } from './list.js';

/** N/η, with a half rounded up. In decimals, since in floating point 33/4.4 is below 7.5. */
export function serversFor(users: number, eta: number): number {
  const servers = new Big(users).div(eta).round(0, Big.roundHalfUp).toNumber();
  if (servers < 1 || servers > LIMITS.nodes) {
    throw invalidOption(
      'eta',
      `${eta} gives ${servers} servers for ${users} users; N/η must be from 1 to ${LIMITS.nodes}`,
    );
  }
  return servers;
}

/** Says so if the number of servers was rounded for any of these sizes. */
export function roundingNote(
  sizes: readonly { users: number; servers: number; eta: number }[],
): string | undefined {
  const first = sizes.find(({ users, eta }) => !isNearlyWhole(users / eta));
  if (first === undefined) return undefined;
  const example = `${first.servers} for N = ${first.users} and η = ${first.eta}`;
  return `where N/η is not whole, the number of servers is rounded, as to ${example}`;
}

export function checkEnsemble(family: Family, size: GraphSize): void {
  const { users, servers, eta, k } = size;
  KINDS[family.ensemble].check?.(size, family);
  if (k > servers) {
    throw invalidOption(
      'k',
      `must be at most the number of servers, ${servers} for N = ${users} and η = ${eta}, not ${k}`,
    );
  }
  if (users * k > LIMITS.edges) {
    throw invalidOption(
      'k',
      `${k} gives ${users} users about ${Math.round(users * k)} edges; the limit is ${LIMITS.edges}`,
    );
  }
}
