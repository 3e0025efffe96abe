/** The options of `analyze` and `report`, of which some are for runs and some for tables of counts. */

import * as v from 'valibot';
import { invalidOption } from '../base/errors.js';
import { isOmega, schemas, show } from '../input/options.js';
import type { Control } from '../model/lines.js';
import type { Correction } from '../transitions/transition.js';

export interface AnalyzeOptions {
  /** Default: the run's own. */
  gamma?: number | string | undefined;
  /** The control parameter of a grid. Default: η where it has more values than k, and 3 or more. */
  along?: Control | undefined;
  /** The probability of a run to fit, such as `'pCore'` or a model's boolean. Default `'pSat'`. */
  of?: string | undefined;
  /** The exponent ω of the correction to scaling. Default: the probability's own, or `'unknown'`. */
  correction?: Correction | undefined;
  /** For a table of counts: its size, x and `'hits/trials'`, by name or counted from 1. */
  columns?: readonly (string | number)[] | undefined;
  /** The values of N to use. Default: all, and the scaling fit drops those that are too small. */
  sizes?: number | ArrayLike<number> | undefined;
  /** The range of (k − k_c)·N^(1/ν), or the same in η, for the scaling fit and the collapse. */
  window?: readonly [low: number, high: number] | undefined;
}

export const nameSchema = v.string((issue) => `must be a name, not ${show(issue.input)}`);

/** Those that runs and tables share. */
export const fitOptions = {
  window: v.optional(schemas.window),
  correction: v.optional(
    v.custom<Correction>(
      (omega) => omega === 'unknown' || (typeof omega === 'number' && isOmega(omega)),
      (issue) => `must be an exponent above 0 and at most 10, or unknown, not ${show(issue.input)}`,
    ),
  ),
};

const OF_RUNS = 'applies to a run folder, and not to a table of counts';
const ONLY_FOR_RUNS = {
  gamma: OF_RUNS,
  along: `${OF_RUNS}; --columns SIZE,X,HITS/TRIALS chooses its x`,
  of: `${OF_RUNS}; --columns SIZE,X,HITS/TRIALS chooses its hits`,
  allFigures: OF_RUNS,
};
const ONLY_FOR_TABLES = { columns: 'applies to a table of counts, and not to a run' };

/** Without the options of the other kind of data, which must not be set. */
export function optionsFor(tables: readonly string[] | undefined, options: unknown): unknown {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) return options;
  const others = new Map(Object.entries(tables ? ONLY_FOR_RUNS : ONLY_FOR_TABLES));
  for (const [name, problem] of others) {
    if (Reflect.get(options, name) !== undefined) throw invalidOption(name, problem);
  }
  return Object.fromEntries(Object.entries(options).filter(([name]) => !others.has(name)));
}
