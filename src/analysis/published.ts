/** The fits call their control parameter k. Along η, users get the same fields under η's name. */

import type { Transition } from './transition.js';

const NAMES = {
  kc: 'etaC',
  kcError: 'etaCError',
  kcBootstrapError: 'etaCBootstrapError',
  kMax: 'etaMax',
  kMaxError: 'etaMaxError',
} as const;
type Names = typeof NAMES;
type Swapped = keyof Names | Names[keyof Names];

type Renamed<T> = T extends readonly (infer Item)[]
  ? Renamed<Item>[]
  : T extends object
    ? { [Key in keyof T as Key extends keyof Names ? Names[Key] : Key]: Renamed<T[Key]> }
    : T;

/** Lets a program read either name of a fit without asking first which it has. */
type Lenient<T> = {
  [Key in keyof T]: Key extends 'collapse' | 'variancePeak' | 'threshold' | 'theory'
    ? T[Key] & { [Name in Exclude<Swapped, keyof T[Key]>]?: undefined }
    : T[Key];
};

/** Along k it has `eta` and `kc`; along η it has `k` and `etaC`. */
export type PublishedTransition =
  Lenient<Transition & { k?: undefined }> | Lenient<Renamed<Transition & { eta?: undefined }>>;

function renamed(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(renamed);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, its]) => [NAMES[key as keyof Names] ?? key, renamed(its)]),
  );
}

export function publish(transition: Transition): PublishedTransition {
  return (transition.k === undefined ? transition : renamed(transition)) as PublishedTransition;
}
