/** From the lists of a sweep to its grids, in the order of results. */

import { DEFAULTS } from '../base/defaults.js';
import { invalidOption } from '../base/errors.js';
import { AUTO_POINTS, autoDegrees, autoLoads, leastUsersAlongEta } from '../ensembles/auto-grid.js';
import { combinationsOf, countCombinations, type Lists } from '../ensembles/family.js';
import { sized } from '../ensembles/sizes.js';
import { checkGridSize } from '../input/options.js';
import { methodOf } from '../methods/list.js';
import { type LineAlongEta, lineTitle } from '../model/lines.js';
import { byPoint, varying } from '../model/point.js';
import type { Grid, Settings } from './request.js';

export interface Axes {
  users: number[];
  eta: number[] | 'auto';
  z: number[];
  k: number[] | 'auto';
  gamma: string[];
  /** The ensemble's own. */
  lists: Lists;
}

function linesAlongEta(axes: Axes): LineAlongEta[] {
  const degrees = axes.eta === 'auto' && axes.k !== 'auto' ? axes.k : [];
  return combinationsOf(axes.z, axes.lists).flatMap((rest) => degrees.map((k) => ({ ...rest, k })));
}

function aroundCriticalLoads(settings: Settings, axes: Axes): Grid[] {
  if (axes.k === 'auto') throw invalidOption('eta', 'auto needs a fixed degree; give k');
  if (methodOf(settings).coversEveryK)
    throw invalidOption('eta', 'auto applies to the grid method only');
  const points = linesAlongEta(axes).flatMap((line) => {
    const loads = autoLoads(settings, line, Number(axes.gamma[0]));
    return axes.users.flatMap((users) => loads(users).map((eta) => ({ ...line, users, eta })));
  });
  return varying(points.sort(byPoint), 'k').map((same) => {
    const { users, eta, k, ...rest } = same[0] as (typeof same)[number];
    return { ...sized(settings, users, { eta, ...rest }), k: same.map(({ k }) => k) };
  });
}

/** Says where `--eta auto` cannot span the transition. */
export function gridNotes(settings: Settings, axes: Axes): string[] {
  return linesAlongEta(axes).flatMap((line) => {
    const least = leastUsersAlongEta(settings, line, Number(axes.gamma[0]));
    if (least === DEFAULTS.users[0] || Number(axes.users[0]) >= least) return [];
    return `for ${lineTitle(line).replace(', ', ' and ')}, η_c lies so near η = z that only sizes from about ${least} show the whole transition`;
  });
}

export function gridsOf(settings: Settings, axes: Axes): Grid[] {
  const { users, eta, z, k, gamma: gammas, lists } = axes;
  const lengths = [users, eta, z, k, gammas].map((axis) =>
    axis === 'auto' ? AUTO_POINTS : axis.length,
  );
  checkGridSize(lengths.reduce((product, length) => product * length, countCombinations(lists)));
  if (eta === 'auto') return aroundCriticalLoads(settings, axes);
  const { coversEveryK, perGamma } = methodOf(settings);
  const models = eta.flatMap((eta) => combinationsOf(z, lists).map((rest) => ({ eta, ...rest })));
  return models.flatMap((model) =>
    gammas.flatMap((gamma) => {
      const sizes = users.map((users) => sized(settings, users, model));
      const degrees =
        k === 'auto' ? autoDegrees(settings, model, Number(gamma), coversEveryK) : () => k;
      return sizes.map((size) => ({ ...size, ...(perGamma && { gamma }), k: degrees(size) }));
    }),
  );
}
