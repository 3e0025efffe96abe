/** The analysis of a table of counts, from any model. */

import { statSync } from 'node:fs';
import { basename } from 'node:path';
import * as v from 'valibot';
import { ZMatchError } from '../base/errors.js';
import { someOf } from '../base/format.js';
import { LIMITS } from '../base/limits.js';
import { LEAST_SAMPLES } from '../fits/transition/saturation-curves.js';
import { axis, listOf, numberThat, ofSizes, parseValue, schemas } from '../input/options.js';
import { MANIFEST_FILE } from '../run/manifest.js';
import { countsTransition } from '../transitions/of-counts.js';
import type { MeasuredShare } from '../transitions/quantities.js';
import type { CountsTransition } from '../transitions/transition.js';
import type { Analysis } from './analyze.js';
import { fitOptions } from './options.js';
import { readCounts } from './scaling-data/counts.js';

/** Any other path may be a table too, which only the disk can tell. */
export type TablePaths = `${string}.csv` | readonly string[];

const column = v.union([v.string(), v.number()]);

export const countsOptions = {
  columns: v.optional(
    v.custom<(string | number)[]>(
      (names) => v.is(v.pipe(v.array(column), v.minLength(2), v.maxLength(4)), names),
      'must be those of the size, x and hits/trials, as in L,p,hits/trials',
    ),
  ),
  sizes: v.optional(axis(numberThat('a number above 0', (size) => size > 0 && size < Infinity))),
  ...fitOptions,
};

export type CountsOptions = v.InferOutput<v.ObjectSchema<typeof countsOptions, undefined>>;

function isFolder(path: string): boolean | undefined {
  try {
    return statSync(path).isDirectory();
  } catch {
    // Whoever reads it will name the cause.
    return undefined;
  }
}

/** The files, unless `source` stands for a run. */
export function tablesIn(source: unknown): string[] | undefined {
  if (typeof source === 'string') {
    const isRun = isFolder(source) ?? !/\.(csv|tsv|dat|txt)$/i.test(source);
    return isRun || basename(source) === MANIFEST_FILE ? undefined : [source];
  }
  if (!Array.isArray(source) || typeof source[0] !== 'string') return undefined;
  const paths = parseValue('file', listOf(schemas.path), source);
  const folder = paths.find(isFolder);
  if (folder === undefined) return paths;
  const message = `${folder} is a folder; give one run folder by itself, or only tables of counts`;
  throw new ZMatchError('invalid-option', message);
}

export function analyzeCounts(
  paths: readonly string[],
  { columns, sizes, ...choices }: CountsOptions,
): { analysis: Analysis<CountsTransition>; shares: MeasuredShare[] } {
  const { headings, notes, ...read } = readCounts(paths, columns);
  const shares = ofSizes(read.shares, ({ users }) => users, sizes);
  const count = new Set(shares.map(({ users }) => users)).size;
  if (shares.length > LIMITS.collapseRows || count > LIMITS.collapseSizes) {
    throw new ZMatchError(
      'bad-data',
      `${someOf(paths)}: there are ${shares.length} points of ${count} sizes; the limits are ` +
        `${LIMITS.collapseRows} points and ${LIMITS.collapseSizes} sizes`,
    );
  }
  const few = shares.filter(({ samples }) => samples < LEAST_SAMPLES).length;
  if (few > 0) {
    notes.push(
      `the fits leave out the points with fewer than ${LEAST_SAMPLES} trials: ${few} of ${shares.length}`,
    );
  }
  const names = { of: headings.y ?? 'P', along: headings.x ?? 'x', size: headings.size ?? 'L' };
  const transition = countsTransition(shares, names, { ...choices, keepsSizes: !!sizes });
  return { analysis: { transitions: [transition], capacityFits: [], notes }, shares };
}
