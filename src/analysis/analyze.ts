/** Sets the fits and the theory side by side. Neither knows of the other. */

import * as v from 'valibot';
import { invalidOption } from '../base/errors.js';
import { pick } from '../base/pick.js';
import { kindOf, placeFor, takes } from '../ensembles/parameters.js';
import { axis, oneOf, parseOptions, parseValue, schemas } from '../input/options.js';
import type { CapacityDistribution, Fitted } from '../methods/kind.js';
import { METHODS, methodOf } from '../methods/list.js';
import { CONTROLS } from '../model/lines.js';
import { OWN_AXES } from '../model/point.js';
import type { Originals } from '../sweep/original.js';
import type { AnySweepResult } from '../sweep/sweep.js';
import type { CapacityScaling } from '../transitions/capacities.js';
import { checkProbability, SATURATED } from '../transitions/quantities.js';
import type {
  AnyTransition,
  CountsTransition,
  PossibleTransition,
  Transition,
} from '../transitions/transition.js';
import { analyzeCounts, countsOptions, type TablePaths, tablesIn } from './counts.js';
import { type AnalyzeOptions, fitOptions, nameSchema, optionsFor } from './options.js';
import { type Study, studyOfResult, studyOfRun, withSizes } from './study.js';

export type { AnalyzeOptions };

export interface Analysis<Its = PossibleTransition> extends Originals {
  /** One for each η and z; for each γ of a run of thresholds; along η, for each k and z. */
  transitions: Its[];
  /** One for each η, z and k that three sizes share, or that two have on a common grid. */
  capacityFits: CapacityScaling[];
  /** Only for a run of tails, which has nothing to fit. */
  distributions?: CapacityDistribution[];
  notes: string[];
}

function checkControl(study: Study, along: string): void {
  const own = Object.keys(study.model?.parameters ?? {});
  if (own.includes(along)) return;
  const applies = (name: string): boolean => !OWN_AXES.includes(name) || takes(kindOf(study), name);
  if (!applies(along)) throw invalidOption('along', `${along} applies to ${placeFor(along)}`);
  parseValue('along', oneOf([...CONTROLS.filter(applies), ...own]), along);
}

/** With `sizes`, the study must hold no others. */
export async function analyzeStudy(
  study: Study,
  { along, of = SATURATED, gamma, correction, sizes, window }: AnalyzeOptions = {},
): Promise<Analysis<Transition>> {
  if (along !== undefined) checkControl(study, along);
  checkProbability(study, study.gridPoints, of);
  if (of !== SATURATED && gamma !== undefined) {
    throw invalidOption('gamma', `applies to ${SATURATED}, and ${of} does not depend on it`);
  }
  if (correction !== undefined && study.thresholds.length > 0) {
    throw invalidOption(
      'correction',
      'applies to the points of a grid, and this run has thresholds',
    );
  }
  const [unused] =
    Object.entries({ along, correction, window }).find(([, value]) => value !== undefined) ?? [];
  if (unused && study.distributions.length > 0)
    throw invalidOption(unused, 'applies to a fit, and a run of tails has none');
  const choices = { along, of, correction, window, keepsSizes: sizes !== undefined };
  const fitted = await Promise.all(
    METHODS.map(
      (method) => methodOf({ method }).fit?.(study, choices) ?? ({ transitions: [] } as Fitted),
    ),
  );
  return {
    transitions: fitted.flatMap(({ transitions }) => transitions),
    capacityFits: fitted.flatMap(({ capacityFits = [] }) => capacityFits),
    ...(study.distributions.length > 0 && { distributions: study.distributions }),
    ...pick<Originals>(study, ['original', 'originals']),
    notes: study.notes,
  };
}

type Source = TablePaths | string | AnySweepResult;

export const runOptions = {
  gamma: v.optional(schemas.gamma),
  along: v.optional(nameSchema),
  of: v.optional(nameSchema),
  sizes: v.optional(axis(schemas.users)),
  ...fitOptions,
};

/**
 * Finite-size scaling of a table of counts: a size, an x, hits and trials, in one file or several.
 *
 * @example
 * const { transitions } = await analyze('counts.csv');
 * transitions[0].scalingFit.critical;
 */
export function analyze(
  tables: TablePaths,
  options?: AnalyzeOptions,
): Promise<Analysis<CountsTransition>>;
/**
 * Finite-size scaling of a run folder, or of what `sweep` returned. A fit that the data do not
 * allow has `null` values and a `reason`.
 *
 * @example
 * const { transitions } = await analyze(await sweep());
 * transitions[0].scalingFit.kc; // about 2.386
 */
export function analyze(run: string | AnySweepResult, options?: AnalyzeOptions): Promise<Analysis>;
export function analyze(
  source: Source,
  options: AnalyzeOptions = {},
): Promise<Analysis<AnyTransition>> {
  return analyzeAny(source, options);
}

export async function analyzeAny(
  source: Source,
  options: AnalyzeOptions,
): Promise<Analysis<AnyTransition>> {
  const tables = tablesIn(source);
  const given = optionsFor(tables, options);
  if (tables) return analyzeCounts(tables, parseOptions(countsOptions, given)).analysis;
  const [run, chosen] = [source as string | AnySweepResult, parseOptions(runOptions, given)];
  const { gamma, sizes } = chosen;
  const study = typeof run === 'string' ? await studyOfRun(run, gamma) : studyOfResult(run, gamma);
  return analyzeStudy(withSizes(study, sizes), chosen);
}
