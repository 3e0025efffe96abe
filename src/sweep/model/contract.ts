/** What a model may export and measure. */

import { distance } from 'fastest-levenshtein';
import { ZMatchError } from '../../base/errors.js';
import { someOf } from '../../base/format.js';
import { NAME, type StoredModel } from '../../ensembles/additions/model.js';
import { ALL_PARAMETERS, AXES } from '../../ensembles/parameters.js';
import { isOmega, isPlainObject, OMEGA_RULE, show } from '../../input/options.js';
import { quantitiesOf } from '../../measures/point-result.js';
import type { Model } from './types.js';

/** What a model's file turns out to be. */
export interface Description extends Pick<StoredModel, 'parameters' | 'corrections' | 'imports'> {
  draws: boolean;
}

export type Measured = Record<string, number | boolean>;

/** A model's own mistake, which needs no "TypeError" before it. */
export function nonsense(problem: string): ZMatchError {
  return new ZMatchError('bad-data', problem);
}

/** The fields that every row or record has. */
const OF_ROWS = [
  ...['users', 'servers', 'seats', 'places', 'eta', 'z', 'k', 'gamma', 'set', 'samples', 'sample'],
  ...['capacity', 'capacityDensity', 'energyDensity', 'pSat'],
];
const TAKEN = {
  measure: new Set([...OF_ROWS, ...AXES.keys(), 'pMinDegree', 'pCore']),
  parameter: new Set([
    ...[...OF_ROWS, 'random', 'matching', 'quotas', 'ensemble', 'along', 'of', 'side', 'falls'],
    ...[...ALL_PARAMETERS.keys()].filter((name) => !AXES.has(name)),
    ...quantitiesOf().map(([name]) => name),
  ]),
};

function checkName(role: keyof typeof TAKEN, name: string): void {
  const problem = !NAME.test(name)
    ? 'must start with a letter, and have at most 40 letters, digits and underscores'
    : name.endsWith('Error')
      ? 'must not end in Error, as the columns of errors do'
      : (TAKEN[role].has(name) || name in {}) && 'is one that the sweep uses itself; rename it';
  if (problem) throw nonsense(`the name of the ${role} ${show(name)} ${problem}`);
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && isPlainObject(value);

function numbersOf(
  name: string,
  given: unknown,
  [expected, test]: [string, (value: number) => boolean],
): Record<string, number> {
  if (!isRecord(given)) throw nonsense(`${name} must be an object of numbers, not ${show(given)}`);
  const entries = Object.entries(given).map(([key, value]) => {
    checkName(name === 'parameters' ? 'parameter' : 'measure', key);
    if (typeof value === 'number' && test(value)) return [key, value + 0];
    throw nonsense(`${name}.${key} must be ${expected}, not ${show(value)}`);
  });
  return Object.fromEntries(entries);
}

const EXPORTS = ['graph', 'measure', 'parameters', 'corrections'];

export function describeExports(exported: Model): Omit<Description, 'imports'> {
  const { graph, measure, parameters = {}, corrections = {} } = exported;
  for (const [name, value] of Object.entries({ graph, measure })) {
    if (value !== undefined && typeof value !== 'function')
      throw nonsense(`${name} must be a function, not ${show(value)}`);
  }
  if (graph === undefined && measure === undefined) {
    const names = Object.keys(exported);
    throw nonsense(
      `it must have "export function graph" or "export function measure", and exports ${names.length > 0 ? `only ${someOf(names)}` : 'nothing'}`,
    );
  }
  for (const wanted of EXPORTS.filter((name) => !(name in exported))) {
    const slip = Object.keys(exported).find(
      (name) => distance(name.toLowerCase().replace(/^params$/, 'parameters'), wanted) <= 1,
    );
    if (slip) throw nonsense(`it exports ${slip}, and the sweep looks for ${wanted}; rename it`);
  }
  return {
    draws: graph !== undefined,
    parameters: numbersOf('parameters', parameters, ['one finite number', Number.isFinite]),
    corrections: numbersOf('corrections', corrections, [OMEGA_RULE, isOmega]),
  };
}

export function checkMeasured(measured: unknown): Measured {
  if (!isRecord(measured) || Object.keys(measured).length === 0) {
    throw nonsense(`measure must return an object such as { name: 1.5 }, not ${show(measured)}`);
  }
  for (const [name, value] of Object.entries(measured)) {
    if (typeof value === 'boolean' || Number.isFinite(value)) continue;
    throw nonsense(`measure gave ${show(value)} for ${name}, which is no finite number or boolean`);
  }
  return measured as Measured;
}

/** The columns that a first sample gives. `others` are the names that they may not have. */
export function columnsFrom(measured: Measured, others: readonly string[]): StoredModel['columns'] {
  const entries = Object.entries(measured).map(([name, value]) => {
    checkName('measure', name);
    if (!others.includes(name)) return [name, typeof value];
    throw nonsense(
      `the measure ${name} has the name of a parameter or of another measure; rename it`,
    );
  });
  return Object.fromEntries(entries);
}

/** How a later sample departs from those columns, if it does. */
export function departure(columns: StoredModel['columns'], measured: Measured): string | undefined {
  const name =
    Object.keys(columns).find((its) => typeof measured[its] !== columns[its]) ??
    Object.keys(measured).find((its) => !Object.hasOwn(columns, its));
  if (name === undefined) return undefined;
  const [now, before] = [
    measured[name] ?? 'nothing',
    columns[name] ? `a ${columns[name]}` : 'none',
  ];
  return `measure gave ${now} for ${name}, and ${before} at other samples; each must have the same names and types`;
}
