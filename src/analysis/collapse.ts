/** The data collapse of any model, from a file or from rows. */

import * as v from 'valibot';
import { invalidOption, wrapError, ZMatchError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { listOf, numberThat, oneOf, parseValue, schemas, show } from '../base/options.js';
import { type Curve, type ScalingRow, toCurves } from '../fits/collapse/curves.js';
import { type CollapseFit, fitCollapse, PARAMETERS, type Parameter } from '../fits/collapse/fit.js';
import type { Fixed } from '../fits/collapse/locate.js';
import { readScalingFile } from './scaling-file.js';

export interface CollapseOptions {
  /** The value of the critical point, if `fix` holds it. The fit needs no start values. */
  xc?: number | undefined;
  /** The value of the exponent in (x − xc)·L^a, if `fix` holds it. */
  a?: number | undefined;
  /** The value of the exponent in y·L^b, if `fix` holds it. Default 0. */
  b?: number | undefined;
  fix?: Parameter | readonly Parameter[] | undefined;
  /** The range of scaled x whose points count. Default: all. */
  window?: readonly [low: number, high: number] | undefined;
  /** An `.svg` or `.png` file for a figure of the collapse. */
  plot?: string | undefined;
}

export type CollapseResult = CollapseFit & {
  sizes: number[];
  /** How the file was read, and what was left out. */
  notes: string[];
};

const finite = numberThat('a finite number', Number.isFinite);
const exponent = numberThat('a number from -10 to 10', (value) => Math.abs(value) <= 10);
export const collapseOptions = {
  xc: v.optional(finite),
  a: v.optional(finite),
  b: v.optional(finite),
  fix: v.optional(listOf(oneOf(PARAMETERS)), []),
  window: v.optional(
    v.custom<[number, number]>(
      (ends) => v.is(v.strictTuple([v.number(), v.number()]), ends) && ends[0] < ends[1],
      (issue) => `must be a low and a higher end, not ${show(issue.input)}`,
    ),
    [-Infinity, Infinity],
  ),
  plot: v.optional(v.pipe(schemas.path, v.regex(/\.(svg|png)$/i, 'must end in .svg or .png'))),
};
const rowSchema = v.object({
  size: v.pipe(finite, v.gtValue(0)),
  x: finite,
  y: finite,
  dy: v.pipe(finite, v.minValue(0)),
});

function checkedRows(rows: unknown): ScalingRow[] {
  const bad = Array.isArray(rows) ? rows.findIndex((row) => !v.is(rowSchema, row)) : 0;
  if (bad < 0) return rows as ScalingRow[];
  throw new ZMatchError(
    'invalid-option',
    'expected a file, or rows { size, x, y, dy } of numbers with size > 0 and dy ≥ 0, ' +
      `not ${Array.isArray(rows) ? `${show(rows[bad])} in row ${bad}` : show(rows)}`,
  );
}

function curvesOf(rows: ScalingRow[], source: string): Curve[] {
  const sizes = new Set(rows.map((row) => row.size)).size;
  if (rows.length > LIMITS.collapseRows || sizes > LIMITS.collapseSizes) {
    throw new ZMatchError(
      'bad-data',
      `${source} has ${rows.length} rows of ${sizes} sizes; the limits are ${LIMITS.collapseRows} ` +
        `rows and ${LIMITS.collapseSizes} sizes, with the size in the first column`,
    );
  }
  try {
    return toCurves(rows);
  } catch (error) {
    throw wrapError(error, source);
  }
}

/** `curves` are the data as they were fitted. */
export function collapseOf(
  data: string | readonly ScalingRow[],
  { fix, window, ...values }: v.InferOutput<v.ObjectSchema<typeof collapseOptions, undefined>>,
): { result: CollapseResult; curves: Curve[] } {
  const fixed = PARAMETERS.map((name) => {
    if (!fix.includes(name)) return undefined;
    const value = values[name] ?? (name === 'b' ? 0 : undefined);
    if (value === undefined) throw invalidOption(name, 'needs a value in order to be fixed');
    return name === 'xc' ? value : parseValue(name, exponent, value);
  }) as Fixed;
  const { rows, notes } =
    typeof data === 'string'
      ? readScalingFile(parseValue('file', schemas.path, data))
      : { rows: checkedRows(data), notes: [] };
  const curves = curvesOf(rows, typeof data === 'string' ? data : 'the data');

  const unused = PARAMETERS.filter((name) => values[name] !== undefined && !fix.includes(name));
  if (unused.length > 0) {
    notes.push(`the fit needs no start values, so ${unused.join(', ')} would count only if fixed`);
  }
  if (rows.some(({ dy }) => dy === 0)) {
    notes.push("an error of 0 is replaced by its size's smallest other one");
  }
  const sizes = curves.map(({ size }) => size);
  const lost = [...new Set(rows.map(({ size }) => size))].filter((size) => !sizes.includes(size));
  if (lost.length > 0)
    notes.push(`left out for want of points with errors: size ${lost.join(', ')}`);

  return { result: { ...fitCollapse(curves, { fixed, window }), sizes, notes }, curves };
}
