/** The settings as each record repeats them, so that it shows which run it belongs to. */

import { createHash } from 'node:crypto';
import type { Settings } from '../plan/request.js';

/** A table of degrees may be long, so a digest stands for it. */
export type Stamp = Omit<Settings, 'degrees'> & { degrees?: string | undefined };

const NAMES = ['method', 'ensemble', 'seed', 'swaps', 'algorithm', 'degrees'] as const;

export function digestOf(text: string | Buffer): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}

export function stampOf({ method, ensemble, seed, swaps, algorithm, degrees }: Settings): Stamp {
  const digest = degrees && digestOf(JSON.stringify(degrees));
  return { method, ensemble, seed, swaps, algorithm, degrees: digest };
}

/** The first setting in which the two differ. */
export function differingSetting(a: Stamp, b: Stamp): keyof Stamp | undefined {
  return NAMES.find((name) => a[name] !== b[name]);
}

export function describeSetting(stamp: Stamp, name: keyof Stamp): string {
  return name === 'degrees' ? `the degrees of digest ${stamp.degrees}` : `${name} ${stamp[name]}`;
}
