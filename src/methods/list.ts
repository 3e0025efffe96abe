import { grid } from './grid.js';
import type { Kind } from './kind.js';
import { threshold } from './threshold.js';

const KINDS = { grid, threshold };

export type Method = keyof typeof KINDS;
export const METHODS = Object.keys(KINDS) as Method[];

export function methodOf({ method }: { method: Method }): Kind {
  return KINDS[method];
}
