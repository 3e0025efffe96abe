import { join } from 'node:path';
import { DEFAULTS } from '../base/defaults.js';
import { linesOf } from '../model/lines.js';
import type { Plan } from '../plan/plan.js';
import { pointsOf } from '../plan/request.js';
import { stampOf } from './stamp.js';

/** Named after all that a later sweep could contradict, so that none does. */
export function defaultFolder({ settings, request, gamma }: Plan): string {
  const points = pointsOf(request.grids);
  const span = (name: 'eta' | 'z' | 'k'): string => {
    const values = points.map((point) => point[name]).sort((a, b) => a - b);
    return `${name}${[...new Set([values[0], values.at(-1)])].join('to')}`;
  };
  const alongEta =
    settings.method === 'grid' && linesOf(points).every(({ line }) => line.k !== undefined);
  const parts = [
    settings.ensemble,
    span(alongEta ? 'k' : 'eta'),
    span('z'),
    `seed${settings.seed}`,
  ];
  if (settings.method === 'threshold') parts.push(settings.method);
  else if (gamma !== DEFAULTS.gamma) parts.push(`gamma${Number(gamma)}`);
  if (settings.swaps > 0) parts.push(`swaps${settings.swaps}`);
  if (settings.degrees) parts.push(String(stampOf(settings).degrees).slice(0, 8));
  if (settings.algorithm !== DEFAULTS.algorithm) parts.push(settings.algorithm);
  return join('zmatch-runs', parts.join('-'));
}
