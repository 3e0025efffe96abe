/** The settings as each record repeats them, so that it shows which run it belongs to. */

import { createHash } from 'node:crypto';
import { pick } from '../base/pick.js';
import {
  SETTINGS,
  setIn,
  TABLES,
  type TableValues,
  type Values,
  valueIn,
} from '../ensembles/parameters.js';
import { METHOD_SETTINGS } from '../methods/list.js';
import type { Settings } from '../plan/request.js';

/** A table may be long, so a digest stands for it. */
export type Stamp = Omit<Settings, keyof TableValues> & Values<'tables', string>;

const NAMES = [
  'method',
  'ensemble',
  'seed',
  ...SETTINGS.keys(),
  'algorithm',
  ...METHOD_SETTINGS.keys(),
  ...TABLES.keys(),
];

export function digestOf(text: string | Buffer): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}

export function stampOf(settings: Settings): Stamp {
  const digests = setIn(settings, TABLES.keys()).map(([name, rows]) => [
    name,
    digestOf(JSON.stringify(TABLES.get(name)?.identityOf?.(rows) ?? rows)),
  ]);
  return pick({ ...settings, ...Object.fromEntries(digests) }, NAMES);
}

/** The first setting in which the two differ. */
export function differingSetting(a: Stamp, b: Stamp): string | undefined {
  return NAMES.find((name) => valueIn(a, name) !== valueIn(b, name));
}

export function describeSetting(stamp: Stamp, name: string): string {
  return `${TABLES.has(name) ? `the ${name} of digest` : name} ${valueIn(stamp, name) ?? 'left out'}`;
}
