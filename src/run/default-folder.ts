import { join } from 'node:path';
import { DEFAULTS } from '../base/defaults.js';
import { SETTINGS, setIn, TABLES, valueIn } from '../ensembles/parameters.js';
import { changedSettings, methodOf } from '../methods/list.js';
import { alongOf, fixedAlong, linesOf } from '../model/lines.js';
import { shownIn, slugOf } from '../model/point.js';
import type { Plan } from '../plan/plan.js';
import { pointsOf } from '../plan/request.js';
import { stampOf } from './stamp.js';

/** Named after all that a later sweep could contradict, so that none does. */
export function defaultFolder({ settings, request, gamma }: Plan): string {
  const points = pointsOf(request.grids);
  const span = (name: string): string => {
    const values = points.map((point) => Number(valueIn(point, name))).sort((a, b) => a - b);
    return `${name}${[...new Set([values[0], values.at(-1)])].join('to')}`;
  };
  const { coversEveryK, perGamma } = methodOf(settings);
  const [along = 'k', other] = new Set(
    coversEveryK ? [] : linesOf(points).map(({ line }) => alongOf(line)),
  );
  const parts = [
    settings.ensemble,
    ...shownIn(points, fixedAlong(other === undefined ? along : 'k')).map(span),
    `seed${settings.seed}`,
    settings.method !== DEFAULTS.method && settings.method,
    !perGamma && gamma !== DEFAULTS.gamma && `gamma${Number(gamma)}`,
    slugOf(settings, [...SETTINGS.keys(), ...Object.keys(changedSettings(settings))]),
    ...setIn<string>(stampOf(settings), TABLES.keys()).map(([, digest]) => digest.slice(0, 8)),
    settings.algorithm !== DEFAULTS.algorithm && settings.algorithm,
  ];
  return join('zmatch-runs', parts.filter(Boolean).join('-'));
}
