/** Schemas for the values that several calls share, with messages that follow an option's name. */

import * as v from 'valibot';
import { DEFAULTS } from '../base/defaults.js';
import { invalidOption, ZMatchError } from '../base/errors.js';
import { someOf } from '../base/format.js';
import { LIMITS } from '../base/limits.js';
import { ALGORITHMS } from '../base/option-values.js';
import { pathOf, show } from '../host/values.js';
import { normaliseGamma } from '../maths/saturation.js';

export { show };

/** As `{}` or `JSON.parse` make one, in any realm; not an instance of a class. */
export function isPlainObject(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** A number that passes `test`, which `expected` puts into words. */
export function numberThat(
  expected: string,
  test: (value: number) => boolean,
): v.GenericSchema<number> {
  return v.pipe(
    v.custom<number>(
      (value) => typeof value === 'number' && test(value),
      (issue) => `must be ${expected}, not ${show(issue.input)}`,
    ),
    v.transform((value) => value + 0), // −0 becomes 0.
  );
}

export function whole(least: number, most: number): v.GenericSchema<number> {
  return numberThat(
    `a whole number from ${least} to ${most}`,
    (value) => Number.isInteger(value) && value >= least && value <= most,
  );
}

export function oneOf<const T extends readonly string[]>(names: T): v.GenericSchema<T[number]> {
  return v.picklist(names, (issue) => `must be ${names.join(' or ')}, not ${show(issue.input)}`);
}

/** One value or several, as an array. */
export function listOf<T>(item: v.GenericSchema<T>): v.GenericSchema<unknown, T[]> {
  const toList = (value: unknown): ArrayLike<unknown> =>
    typeof value === 'object' && value !== null && 'length' in value
      ? (value as ArrayLike<unknown>)
      : [value];
  return v.pipe(
    v.unknown(),
    v.transform(toList),
    v.check(({ length }) => length <= LIMITS.points, `must have at most ${LIMITS.points} values`),
    v.transform((list) => Array.from(list)),
    v.array(item),
  );
}

/** One number or several, in rising order and without repeats. */
export function axis(item: v.GenericSchema<number>): v.GenericSchema<unknown, number[]> {
  return v.pipe(
    listOf(item),
    v.nonEmpty('must not be empty'),
    v.transform((values) => [...new Set(values)].sort((a, b) => a - b)),
  );
}

/** The rows of the chosen sizes, or all of them. A size that no row has is an error. */
export function ofSizes<Row>(
  rows: Row[],
  sizeOf: (row: Row) => number,
  sizes: readonly number[] | undefined,
): Row[] {
  if (sizes === undefined || rows.length === 0) return rows;
  const present = [...new Set(rows.map(sizeOf))].sort((a, b) => a - b);
  const absent = sizes.find((size) => !present.includes(size));
  if (absent !== undefined) {
    throw invalidOption('sizes', `names ${absent}, but the data have ${someOf(present)}`);
  }
  return rows.filter((row) => sizes.includes(sizeOf(row)));
}

export function checkGridSize(points: number): void {
  if (points <= LIMITS.points) return;
  const message = `the grid has ${points} points, and the limit is ${LIMITS.points}; split it`;
  throw new ZMatchError('invalid-option', message);
}

/** Unlike a number with a decimal comma, such as 0,9. */
const LIST_OF_DECIMALS = /[,:].*\.|\..*[,:]/;

const gamma = v.pipe(
  v.custom<unknown>(
    (gamma) => normaliseGamma(gamma) !== undefined,
    ({ input }) =>
      Array.isArray(input) || (typeof input === 'string' && LIST_OF_DECIMALS.test(input))
        ? `takes one value here, not the list ${show(input)}; run the command once for each`
        : `must be above 0 and at most 1, not ${show(input)}`,
  ),
  v.transform((gamma) => normaliseGamma(gamma) as string),
);

/** The ω of a correction to scaling. */
export const OMEGA_RULE = 'an exponent above 0, and at most 10';
export const isOmega = (omega: number): boolean => omega > 0 && omega <= 10;

export const schemas = {
  gamma,
  /** One or several, in rising order. */
  gammas: v.pipe(
    listOf(gamma as v.GenericSchema<string>),
    v.nonEmpty('must not be empty'),
    v.maxLength(LIMITS.gammas, `must have at most ${LIMITS.gammas} values`),
    v.transform((values) => [...new Set(values)].sort((a, b) => Number(a) - Number(b))),
  ),
  algorithm: v.optional(oneOf(ALGORITHMS), DEFAULTS.algorithm),
  seed: v.optional(whole(0, Number.MAX_SAFE_INTEGER), DEFAULTS.seed),
  users: whole(1, LIMITS.nodes),
  eta: numberThat('a number above 0', (eta) => eta > 0 && eta < Infinity),
  k: numberThat('a number of 0 or more', (k) => k >= 0 && k < Infinity),
  z: whole(1, LIMITS.z),
  flag: v.boolean((issue) => `must be true or false, not ${show(issue.input)}`),
  signal: v.optional(v.instance(AbortSignal, 'must be an AbortSignal')),
  callback: v.optional(v.function((issue) => `must be a function, not ${show(issue.input)}`)),
  window: v.custom<readonly [low: number, high: number]>(
    (ends) => v.is(v.strictTuple([v.number(), v.number()]), ends) && ends[0] < ends[1],
    (issue) => `must be a low and a higher end, not ${show(issue.input)}`,
  ),
  path: v.custom<string>(
    (path) => typeof path === 'string' && path !== '' && !path.includes('\0'),
    (issue) => `must be a path, not ${show(issue.input)}`,
  ),
};

export function parseValue<S extends v.GenericSchema>(
  name: string,
  schema: S,
  value: unknown,
): v.InferOutput<S> {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  throw invalidOption(name, result.issues[0].message);
}

export function parsePath(option: string, file: string | URL): string {
  return parseValue(option, schemas.path, pathOf(file));
}

/** An unknown option is an error: a misspelt one would otherwise give the default's numbers. */
export function parseOptions<Entries extends v.ObjectEntries>(
  entries: Entries,
  options: unknown,
): v.InferOutput<v.ObjectSchema<Entries, undefined>> {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new ZMatchError('invalid-option', `the options must be an object, not ${show(options)}`);
  }
  const unknown = Object.keys(options).find((name) => !Object.hasOwn(entries, name));
  if (unknown !== undefined) {
    const known = Object.keys(entries).join(', ');
    throw invalidOption(unknown, `is not an option here; the options are ${known}`);
  }
  const result = v.safeParse(v.object(entries, 'is required'), options, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw invalidOption(String(issue.path?.[0].key), issue.message);
}
