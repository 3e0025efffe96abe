/** The data collapse of any model, from a file or from rows. */

import * as v from 'valibot';
import { invalidOption, wrapError, ZMatchError } from '../base/errors.js';
import { someOf } from '../base/format.js';
import { LIMITS } from '../base/limits.js';
import { checkedCollapse } from '../fits/collapse/checks.js';
import type { Correction } from '../fits/collapse/corrected-model.js';
import { type Curve, type ScalingRow, toCurves } from '../fits/collapse/curves.js';
import { type CollapseFit, fitCollapse, PARAMETERS, type Parameter } from '../fits/collapse/fit.js';
import type { Fixed } from '../fits/collapse/locate.js';
import { type MeasuredRow, withScatterErrors } from '../fits/collapse/scatter.js';
import { reasonOf } from '../fits/verdict.js';
import {
  axis,
  isOmega,
  listOf,
  numberThat,
  OMEGA_RULE,
  ofSizes,
  oneOf,
  parseValue,
  schemas,
  show,
} from '../input/options.js';
import {
  type Headings,
  readScalingData,
  type ScalingData,
  type UsedColumns,
} from './scaling-data/read.js';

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
  /** The columns of the size, x, y and perhaps dy, by name or counted from 1. y may be `'hits/trials'`. */
  columns?: readonly (string | number)[] | undefined;
  /** The sizes to use. Default: all. */
  sizes?: number | ArrayLike<number> | undefined;
  /** The exponent ω of a correction to scaling in L^(−ω), which is then fitted. */
  correction?: number | undefined;
  /** A `.pdf`, `.svg` or `.png` file for a figure of the collapse. */
  plot?: string | undefined;
  /** The figure's symbol for x, in Unicode with `_{…}` and `^{…}`. Default: the column's heading. */
  xLabel?: string | undefined;
  /** The same for y. */
  yLabel?: string | undefined;
  /** The same for the size. */
  sizeLabel?: string | undefined;
  /** The figure's symbol for the exponent a, such as `'1/ν'`, without `_{…}` or `^{…}`. */
  aLabel?: string | undefined;
  /** The same for b. */
  bLabel?: string | undefined;
}

export type CollapseResult = CollapseFit & {
  /**
   * With u = L^(−omega) and X = (x − xc)·L^a, a point collapses at (1 + c2·u)·X + c3·u and
   * (y·L^b − c4·u)/(1 + c1·u). It is `null` unless a correction was fitted.
   */
  correction: Correction | null;
  sizes: number[];
  /** Those of the file that were used; `null` for rows. */
  columns: UsedColumns | null;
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
  window: v.optional(schemas.window, [-Infinity, Infinity]),
  columns: v.optional(
    v.custom<(string | number)[]>(
      (names) =>
        v.is(
          v.pipe(v.array(v.union([v.string(), v.number()])), v.minLength(2), v.maxLength(4)),
          names,
        ),
      (issue) => `must be those of the size, x, y and perhaps dy, not ${show(issue.input)}`,
    ),
  ),
  sizes: v.optional(axis(finite)),
  correction: v.optional(numberThat(OMEGA_RULE, isOmega)),
};
const rowSchema = v.object({
  size: v.pipe(finite, v.gtValue(0)),
  x: finite,
  y: finite,
  dy: v.optional(v.pipe(finite, v.minValue(0))),
});

/** A file, several files, or rows. */
export type CollapseData = string | readonly string[] | readonly MeasuredRow[];

/** A transition this share of the measured range outside it is still found. */
const OVERHANG = 0.25;

const TERM_WORDS = {
  factor: 'a factor of y',
  stretch: 'a stretch of x',
  shift: 'a shift of x',
  offset: 'an offset of y',
};

const SHARED_SAMPLES =
  'the points of a size share their graphs, so this fit has no standard errors, and its quality ' +
  'means nothing; analyze on the run folder fits the thresholds themselves';

function checkedRows(rows: unknown): MeasuredRow[] {
  const isBad = (row: unknown, _: number, [first]: unknown[]): boolean =>
    !v.is(rowSchema, row) || (row.dy === undefined) !== ((first as MeasuredRow).dy === undefined);
  const bad = Array.isArray(rows) ? rows.findIndex(isBad) : 0;
  if (bad < 0) return rows as MeasuredRow[];
  throw new ZMatchError(
    'invalid-option',
    'expected files, or rows { size, x, y, dy } of numbers with size > 0, and dy ≥ 0 in all or none, ' +
      `not ${Array.isArray(rows) ? `${show(rows[bad])} in row ${bad}` : show(rows)}`,
  );
}

type Loaded = Omit<ScalingData, 'columns'> & { source: string; columns: UsedColumns | null };

function load(data: CollapseData, columns: CollapseOptions['columns']): Loaded {
  if (typeof data === 'string' || (Array.isArray(data) && typeof data[0] === 'string')) {
    const files = parseValue('file', listOf(schemas.path), data);
    return { ...readScalingData(files, columns), source: someOf(files) };
  }
  if (columns !== undefined) throw invalidOption('columns', 'applies to files, and not to rows');
  return {
    rows: checkedRows(data),
    columns: null,
    headings: {},
    sharesSamples: false,
    notes: [],
    source: 'the data',
  };
}

const hasErrors = (rows: MeasuredRow[]): rows is ScalingRow[] =>
  rows.every(({ dy }) => dy !== undefined);

function curvesOf(rows: MeasuredRow[]): Curve[] {
  const sizes = new Set(rows.map((row) => row.size)).size;
  if (rows.length > LIMITS.collapseRows || sizes > LIMITS.collapseSizes) {
    throw new ZMatchError(
      'bad-data',
      `there are ${rows.length} rows of ${sizes} sizes; the limits are ${LIMITS.collapseRows} ` +
        `rows and ${LIMITS.collapseSizes} sizes`,
    );
  }
  return toCurves(hasErrors(rows) ? rows : withScatterErrors(rows));
}

/** `curves` are the data as they collapse. */
export function collapseOf(
  data: CollapseData,
  options: v.InferOutput<v.ObjectSchema<typeof collapseOptions, undefined>>,
): { result: CollapseResult; curves: readonly Curve[]; headings: Headings } {
  const { fix, window, correction } = options;
  const fixed = PARAMETERS.map((name) => {
    if (!fix.includes(name)) return undefined;
    const value = options[name] ?? (name === 'b' ? 0 : undefined);
    if (value === undefined) throw invalidOption(name, 'needs a value in order to be fixed');
    return name === 'xc' ? value : parseValue(name, exponent, value);
  }) as Fixed;
  const { source, columns, headings, sharesSamples, notes, ...all } = load(data, options.columns);
  const rows = ofSizes(all.rows, ({ size }) => size, options.sizes);
  let measured: Curve[];
  try {
    measured = curvesOf(rows);
  } catch (error) {
    throw wrapError(error, columns ? `${source} (${notes[0]})` : source);
  }
  const sizes = measured.map(({ size }) => size);
  const settings = { fixed, window, correction, overhang: OVERHANG };
  const {
    fit,
    curves,
    terms,
    correction: found = null,
  } = sharesSamples
    ? fitCollapse(measured, settings)
    : checkedCollapse(measured, settings, hasErrors(rows));

  const unused = PARAMETERS.filter((name) => options[name] !== undefined && !fix.includes(name));
  const lost = [...new Set(rows.map(({ size }) => size))].filter((size) => !sizes.includes(size));
  const remarks = [
    unused.length > 0 &&
      `the fit needs no start values, so ${unused.join(', ')} would count only if fixed`,
    !hasErrors(rows) &&
      "the data have no errors, so they are estimated from the scatter of each size's points about a smooth curve",
    rows.some(({ dy }) => dy === 0) && "an error of 0 is replaced by its size's smallest other one",
    lost.length > 0 && `left out for want of points with errors: size ${lost.join(', ')}`,
    terms.length > 0 &&
      `the correction in L^−${correction} is ${terms.map((term) => TERM_WORDS[term]).join(' and ')}`,
  ].filter((remark) => remark !== false);
  const unsure = sharesSamples && {
    ...{ xcBootstrapError: null, aBootstrapError: null, bBootstrapError: null },
    reason: reasonOf(SHARED_SAMPLES, !fit.converged && fit.reason),
  };
  return {
    result: {
      ...{ ...fit, ...unsure, correction: fit.converged ? found : null },
      ...{ sizes, columns, notes: [...notes, ...remarks] },
    },
    curves,
    headings,
  };
}
