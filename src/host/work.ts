/** Background work of the core as plain data, so that a browser can post it to a worker. */

import type { Background, Binding, Reached } from './native.js';

export type WorkKind = 'Solving' | 'Assigning' | 'Counting' | 'Drawing';

export interface Work<Kind extends WorkKind = WorkKind> {
  kind: Kind;
  /** The arguments of the binding's `start…`. */
  given: Parameters<Binding[`start${Kind}`]>;
  /** Those of its `finish…`: the arrays to fill, or the allocator. */
  filled: Parameters<Binding[`finish${Kind}`]> extends [Background, ...infer Rest] ? Rest : never;
}

export type Outcome<Kind extends WorkKind> = ReturnType<Binding[`finish${Kind}`]>;

export interface WorkControls {
  signal?: AbortSignal | undefined;
  onProgress?: ((progress: Reached) => void) | undefined;
}

export function start<Kind extends WorkKind>(core: Binding, work: Work<Kind>): Background {
  return Reflect.apply(core[`start${work.kind}`], core, work.given);
}

export function finish<Kind extends WorkKind>(
  core: Binding,
  { kind, filled }: Work<Kind>,
  ended: Background,
): Outcome<Kind> {
  return Reflect.apply(core[`finish${kind}`], core, [ended, ...filled]);
}
