/** What to tell a user whose run gives no fit, or a doubtful one. */

import { formatCommand, shellWord } from '../base/command.js';
import { DEFAULTS } from '../base/defaults.js';
import { LIMITS } from '../base/limits.js';
import { leastUsersAlongEta } from '../ensembles/auto-grid.js';
import { settingFlagsOf, tableFlags } from '../ensembles/family.js';
import { type Family, kindOf, modelValues, setIn } from '../ensembles/parameters.js';
import { hasTheory, isInTheoryRange } from '../ensembles/predictions.js';
import { mostDegreeOf, usersNear } from '../ensembles/sizes.js';
import type { ControlParameter } from '../fits/control.js';
import { isUnrounded, type Nearest, unroundedSizes } from '../fits/rounding.js';
import type { ThresholdResult } from '../fits/threshold-point.js';
import type { TransitionFits } from '../fits/transition/critical-point.js';
import { reasonOf, type Verdict } from '../fits/verdict.js';
import type { PointResult } from '../measures/point-result.js';
import { OWN_AXES } from '../model/point.js';
import type { Model } from '../theory/cavity.js';
import type { Compared, Subject } from './transition.js';

const FINISH_FIRST = 'finish the run first; status prints the command';

/** `line` has the values of the ensemble's own axes, and of a model's parameters. */
export function suggest(
  study: Subject,
  line: object,
  options: Parameters<typeof formatCommand>[1],
): string {
  const ensemble = [DEFAULTS.ensemble, 'own'].includes(study.ensemble) ? undefined : study.ensemble;
  const own = { ...tableFlags(study), ...Object.fromEntries(setIn(line, OWN_AXES)) };
  const shared = { ...settingFlagsOf(study), ...(kindOf(study).fixes?.z && { z: undefined }) };
  const command = formatCommand('sweep', { ensemble, ...own, ...options, ...shared });
  const set = Object.entries(modelValues(line)).map((pair) => `--set ${shellWord(pair.join('='))}`);
  return ['try', command, ...set].join(' ');
}

/** Whether to suggest `--eta auto`. */
export function placesLoads(family: Family): boolean {
  return hasTheory(family) && family.model === undefined;
}

export function nearestOn(family: Family, line: object): Nearest {
  return kindOf(family).usersNear && ((users) => usersNear(family, users, line));
}

/** Where a run already has the sizes to suggest, only more samples can help. */
function moreSamples(
  sizes: number[],
  points: { users: number; samples: number }[],
): number | undefined {
  if (!sizes.every((size) => points.some(({ users }) => users === size))) return undefined;
  return Math.min(LIMITS.samples, Math.max(DEFAULTS.samples, 2 * Number(points[0]?.samples)));
}

/** For where neither the theory nor a pilot can place a grid. */
export function adviceWithoutGrid({ symbol, course }: ControlParameter): string {
  return `sweep more sizes and values of ${symbol} across the ${course}`;
}

/** The same as `adviceFor`, along η. The theory must have an η_c. */
export function loadAdviceFor(
  study: Subject,
  line: { z: number; k: number },
  points: PointResult[],
): string {
  if (study.unfinished) return FINISH_FIRST;
  const least = leastUsersAlongEta(study, line, study.gamma);
  const users = [1, 2, 4, 8].map((factor) => factor * least);
  const samples = moreSamples(users, points);
  return suggest(study, line, {
    users,
    eta: 'auto',
    k: line.k,
    z: line.z,
    gamma: study.gamma,
    samples,
  });
}

/** The sweep that would give a fit where this run gives none. Each size needs `leastServers`. */
export function adviceFor(
  study: Subject,
  points: (PointResult | ThresholdResult)[],
  gamma: number,
  { method, leastServers = 0 }: { method?: string; leastServers?: number } = {},
): string {
  if (study.unfinished) return FINISH_FIRST;
  const first = points[0] as PointResult | ThresholdResult;
  const { eta, z } = first;
  const { mostDegree } = kindOf(study);
  const largest = points.at(-1) as PointResult;
  if (mostDegree && largest.k >= mostDegreeOf(study, largest) && largest.pSat < 0.5) {
    return 'no larger k exists, so try a lower γ';
  }
  const scale = Math.max(1, Math.ceil((leastServers * eta) / DEFAULTS.users[0]));
  const users = unroundedSizes(
    DEFAULTS.users.map((size) => size * scale),
    { eta, z },
    gamma,
    nearestOn(study, first),
  );
  const more = moreSamples(users, points);
  return suggest(study, first, {
    users,
    eta,
    z,
    k: !hasTheory(study) || isInTheoryRange({ eta, z }) ? 'auto' : 1,
    gamma,
    samples: more,
    method,
  });
}

/** Adds a warning to a fit that used sizes with a rounded S, or with a `gamma`, a rounded γ·C_max. */
export function warnOfRounding<Fit extends Verdict>(
  fit: Fit,
  sizes: number[],
  model: Model,
  family: Family,
  gamma: number | undefined,
  hasValues = fit.converged,
): Fit {
  const rounded = sizes.filter((users) => !isUnrounded({ users, ...model }, gamma ?? 1));
  if (!hasValues || rounded.length === 0) return fit;
  const warning =
    `N/η${gamma ? ' or γ·C_max' : ''} is not whole for N = ${rounded.join(', ')}, which shifts the estimate by more than ` +
    `the errors may show; prefer --users ${unroundedSizes(sizes, model, gamma ?? 1, nearestOn(family, model))}`;
  return { ...fit, reason: reasonOf(fit.reason, warning) };
}

export function warnOfRoundedFits<Critical extends string, Peak extends string>(
  { scalingFit, collapse, variancePeak }: TransitionFits<Critical, Peak>,
  model: Model,
  family: Family,
  gamma?: number,
): TransitionFits<Critical, Peak> {
  const peakSizes = variancePeak.peaks.map(({ users }) => users);
  return {
    scalingFit: warnOfRounding(scalingFit, scalingFit.sizes, model, family, gamma),
    collapse: warnOfRounding(collapse, collapse.sizes, model, family, gamma),
    variancePeak: warnOfRounding(variancePeak, peakSizes, model, family, gamma),
  };
}

/** Adds a warning to a fit that the theory contradicts. */
export function warnOfDistance<Fit extends Verdict & Compared>(fit: Fit, symbol: string): Fit {
  if (!fit.converged || Math.abs(fit.distance ?? 0) <= 3) return fit;
  const warning = `${symbol} is over three errors from the theory; larger sizes would show whether terms that the fit lacks cause that`;
  return { ...fit, reason: reasonOf(fit.reason, warning) };
}
