/** From the lists of a sweep to its grids, in the order of results. */

import { DEFAULTS } from '../base/defaults.js';
import { invalidOption } from '../base/errors.js';
import {
  AUTO_POINTS,
  autoDegrees,
  autoLoads,
  degreesAcross,
  leastUsersAlongEta,
  needsPilot,
} from '../ensembles/auto-grid.js';
import { combinationsOf, countCombinations, type Lists } from '../ensembles/family.js';
import { sized, usersNear } from '../ensembles/sizes.js';
import { checkGridSize } from '../input/options.js';
import { methodOf } from '../methods/list.js';
import { type LineAlongEta, lineTitle } from '../model/lines.js';
import { byPoint, type Curve, varying } from '../model/point.js';
import type { JobControls } from './jobs.js';
import { Pilot } from './pilot.js';
import type { Grid, Settings } from './request.js';

export interface Axes {
  users: readonly number[];
  /** Whether they were not given, so that each model takes the nearest that it can have. */
  areUsual: boolean;
  eta: number[] | 'auto';
  z: number[];
  k: number[] | 'auto' | 'all';
  gamma: string[];
  /** The ensemble's own. */
  lists: Lists;
  ofModel: Lists;
}

function linesAlongEta(axes: Axes): LineAlongEta[] {
  const degrees = axes.eta === 'auto' && typeof axes.k !== 'string' ? axes.k : [];
  return combinationsOf(axes.z, axes.lists, axes.ofModel).flatMap((rest) =>
    degrees.map((k) => ({ ...rest, k })),
  );
}

function aroundCriticalLoads(settings: Settings, axes: Axes): Grid[] {
  if (typeof axes.k === 'string') throw invalidOption('eta', 'auto needs a fixed degree; give k');
  if (methodOf(settings).coversEveryK || methodOf(settings).usual)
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

/** Says where `auto` cannot span a transition. */
export function gridNotes(settings: Settings, axes: Axes, grids: readonly Grid[]): string[] {
  if (
    settings.ensemble === 'own' &&
    axes.k === 'auto' &&
    grids.every(({ k }) => k.join() === '0')
  ) {
    return ["the model's graph does not read k, which is therefore 0 in the results"];
  }
  return linesAlongEta(axes).flatMap((line) => {
    const least = leastUsersAlongEta(settings, line, Number(axes.gamma[0]));
    if (least === DEFAULTS.users[0] || Number(axes.users[0]) >= least) return [];
    return `for ${lineTitle(line).replace(', ', ' and ')}, η_c lies so near η = z that only sizes from about ${least} show the whole transition`;
  });
}

export interface PlanControls extends JobControls {
  /** Called before the pilot of each size. */
  onPilot?: ((users: number) => void) | undefined;
}

export async function gridsOf(
  settings: Settings,
  axes: Axes,
  controls: PlanControls,
): Promise<Grid[]> {
  const { users, areUsual, eta, z, k, gamma: gammas, lists, ofModel } = axes;
  const lengths = [users, eta, z, k === 'all' ? [k] : k, gammas].map((axis) =>
    axis === 'auto' ? AUTO_POINTS : axis.length,
  );
  checkGridSize(
    lengths.reduce((product, length) => product * length, countCombinations(lists, ofModel)),
  );
  if (eta === 'auto') return aroundCriticalLoads(settings, axes);
  const { coversEveryK, perGamma, usual } = methodOf(settings);
  const models = eta.flatMap((eta) =>
    combinationsOf(z, lists, ofModel).map((rest) => ({ eta, ...rest })),
  );

  const degreesOf = (
    model: (typeof models)[number],
    gamma: string,
  ): ((size: Curve) => number[] | Promise<number[]>) => {
    if (k !== 'auto') return ({ servers }) => (k === 'all' ? [servers] : k);
    if (usual) return () => [usual.degree(settings, model, gamma)];
    if (!needsPilot(settings, model, Number(gamma))) {
      return autoDegrees(settings, model, Number(gamma), coversEveryK);
    }
    const pilot = new Pilot(settings, model, gamma, controls);
    return async (size) => {
      controls.onPilot?.(size.users);
      const window = await pilot.windowFor(size.users);
      return window === 'idle' ? [0] : degreesAcross(settings, size, window);
    };
  };
  const grids: Grid[] = [];
  for (const model of models) {
    const near = new Set(users.map((its) => (areUsual ? usersNear(settings, its, model) : its)));
    const sizes = [...near].map((users) => sized(settings, users, model));
    for (const gamma of gammas) {
      const degrees = degreesOf(model, gamma);
      for (const size of sizes)
        grids.push({ ...size, ...(perGamma && { gamma }), k: await degrees(size) });
    }
  }
  return grids;
}
