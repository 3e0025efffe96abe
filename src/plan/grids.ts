/** From the lists of a sweep to its grids, in the order of results. */

import { DEFAULTS } from '../base/defaults.js';
import { invalidOption } from '../base/errors.js';
import { groupBy } from '../base/group-by.js';
import { serversFor } from '../ensembles/sizes.js';
import { byPoint } from '../fits/capacity-point.js';
import { checkGridSize } from '../input/options.js';
import { AUTO_POINTS, autoDegrees, autoLoads, leastUsersAlongEta } from '../ensembles/auto-grid.js';
import type { Grid, Settings } from './request.js';

export interface Axes {
  users: number[];
  eta: number[] | 'auto';
  z: number[];
  k: number[] | 'auto';
  gamma: string[];
}

function aroundCriticalLoads(settings: Settings, { users, z, k, gamma }: Axes): Grid[] {
  if (k === 'auto') throw invalidOption('eta', 'auto needs a fixed degree; give k');
  if (settings.method !== 'grid')
    throw invalidOption('eta', 'auto applies to the grid method only');
  const lines = z.flatMap((z) => k.map((k) => ({ z, k })));
  const points = lines.flatMap((line) => {
    const loads = autoLoads(settings, line, Number(gamma[0]));
    return users.flatMap((users) => loads(users).map((eta) => ({ users, eta, ...line })));
  });
  return groupBy(points.sort(byPoint), ({ users, eta, z }) => `${users} ${eta} ${z}`).map(
    (same) => {
      const { users, eta, z } = same[0] as (typeof same)[number];
      return { users, servers: serversFor(users, eta), eta, z, k: same.map(({ k }) => k) };
    },
  );
}

/** Says where `--eta auto` cannot span the transition. */
export function gridNotes(settings: Settings, { users, eta, z, k, gamma }: Axes): string[] {
  const lines = eta === 'auto' && k !== 'auto' ? z.flatMap((z) => k.map((k) => ({ z, k }))) : [];
  return lines.flatMap((line) => {
    const least = leastUsersAlongEta(settings, line, Number(gamma[0]));
    if (least === DEFAULTS.users[0] || Number(users[0]) >= least) return [];
    return `for k = ${line.k} and z = ${line.z}, η_c lies so near η = z that only sizes from about ${least} show the whole transition`;
  });
}

export function gridsOf(settings: Settings, axes: Axes): Grid[] {
  const { users, eta, z, k, gamma: gammas } = axes;
  const lengths = Object.values(axes).map((axis) => (axis === 'auto' ? AUTO_POINTS : axis.length));
  checkGridSize(lengths.reduce((product, length) => product * length));
  if (eta === 'auto') return aroundCriticalLoads(settings, axes);
  const cases = eta.flatMap((eta) => z.flatMap((z) => gammas.map((gamma) => ({ eta, z, gamma }))));
  return cases.flatMap(({ gamma, ...model }) => {
    const sizes = users.map((users) => ({
      users,
      servers: serversFor(users, model.eta),
      ...model,
    }));
    const degrees = k === 'auto' ? autoDegrees(settings, model, Number(gamma)) : () => k;
    return sizes.map((size) => ({
      ...size,
      ...(settings.method === 'threshold' && { gamma }),
      k: degrees(size.users, size.servers),
    }));
  });
}
