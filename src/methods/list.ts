import { invalidOption } from '../base/errors.js';
import { grid } from './grid.js';
import type { Kind, MethodSettings } from './kind.js';
import { tails } from './tails.js';
import { threshold } from './threshold.js';

const KINDS = { grid, threshold, tails };

export type Method = keyof typeof KINDS;
export const METHODS = Object.keys(KINDS) as Method[];

export function methodOf({ method }: { method: Method }): Kind {
  return KINDS[method];
}

/** Those of all methods, each with its owner. */
export const METHOD_SETTINGS = new Map(
  METHODS.flatMap((method) =>
    Object.entries(KINDS[method].settings ?? {}).map(([name, its]) => [name, { ...its, method }]),
  ),
);

/** The method's own settings, with their defaults. Another method's is an error. */
export function methodSettingsOf(options: { method: Method }): MethodSettings {
  const entries = [...METHOD_SETTINGS].flatMap(([name, { method, default: usual }]) => {
    const given: unknown = Reflect.get(options, name);
    if (method === options.method) return [[name, given ?? usual]];
    if (given === undefined) return [];
    throw invalidOption(name, `applies to the ${method} method only`);
  });
  return Object.fromEntries(entries);
}

/** Those that differ from their defaults, for a command or a name. */
export function changedSettings(settings: object): Record<string, number> {
  const entries = [...METHOD_SETTINGS].map(([name, its]) => [
    name,
    Reflect.get(settings, name) ?? its.default,
  ]);
  return Object.fromEntries(
    entries.filter(([name, value]) => value !== METHOD_SETTINGS.get(name)?.default),
  );
}
