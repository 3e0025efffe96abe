/** What to tell a user whose run gives no fit, or a doubtful one. */

import { formatCommand } from '../base/command.js';
import { DEFAULTS } from '../base/defaults.js';
import { LIMITS } from '../base/limits.js';
import type { Method } from '../base/option-values.js';
import { isInTheoryRange } from '../ensembles/predictions.js';
import type { ControlParameter } from '../fits/control.js';
import { isUnrounded, unroundedSizes } from '../fits/rounding.js';
import { LEAST_NODES } from '../fits/threshold-fit.js';
import type { ThresholdResult } from '../fits/threshold-point.js';
import { reasonOf, type Verdict } from '../fits/verdict.js';
import type { PointResult } from '../measures/point-result.js';
import { leastUsersAlongEta } from '../ensembles/auto-grid.js';
import type { Model } from '../theory/cavity.js';
import type { Study } from '../analysis/study.js';

const FINISH_FIRST = 'finish the run first; status prints the command';

export function suggest(
  { ensemble, degrees }: Study,
  options: Parameters<typeof formatCommand>[1],
): string {
  const graphs = { ensemble: ensemble === DEFAULTS.ensemble ? undefined : ensemble };
  return `try ${formatCommand('sweep', { ...graphs, degrees: degrees && 'FILE', ...options })}`;
}

/** Where a run already has the sizes to suggest, only more samples can help. */
function moreSamples(
  sizes: number[],
  points: { users: number; samples: number }[],
): number | undefined {
  if (!sizes.every((size) => points.some(({ users }) => users === size))) return undefined;
  return Math.min(LIMITS.samples, Math.max(DEFAULTS.samples, 2 * Number(points[0]?.samples)));
}

/** For where the theory cannot place a grid. */
export function adviceWithoutGrid({ symbol, course }: ControlParameter): string {
  return `sweep more sizes and values of ${symbol} across the ${course}`;
}

/** The same as `adviceFor`, along η. The theory must have an η_c. */
export function loadAdviceFor(
  study: Study,
  line: { z: number; k: number },
  points: PointResult[],
): string {
  if (study.unfinished) return FINISH_FIRST;
  const least = leastUsersAlongEta(study, line, study.gamma);
  const users = [1, 2, 4, 8].map((factor) => factor * least);
  const samples = moreSamples(users, points);
  return suggest(study, { users, eta: 'auto', ...line, gamma: study.gamma, samples });
}

/** The sweep that would give a fit where this run gives none. */
export function adviceFor(
  study: Study,
  points: (PointResult | ThresholdResult)[],
  gamma: number,
  method?: Method,
): string {
  if (study.unfinished) return FINISH_FIRST;
  const { eta, z } = points[0] as PointResult | ThresholdResult;
  const scale = method === 'threshold' ? Math.ceil((2 * LEAST_NODES * eta) / DEFAULTS.users[0]) : 1;
  const users = unroundedSizes(
    DEFAULTS.users.map((size) => size * scale),
    { eta, z },
    gamma,
  );
  const more = moreSamples(users, points);
  return suggest(study, {
    users,
    eta,
    z,
    k: isInTheoryRange({ eta, z }) ? 'auto' : 1,
    gamma,
    samples: more,
    method,
  });
}

/** Users and servers are then alike, so above k = e neither side of the core is the larger. */
export function isInBalance(
  { ensemble }: Study,
  { eta, z }: Model,
  highestDegree: number,
): boolean {
  return ensemble === 'er' && eta === 1 && z === 1 && highestDegree > Math.E;
}

/** Adds a warning to a fit that used sizes with a rounded S or γ·C_max. */
export function warnOfRounding<Fit extends Verdict>(
  fit: Fit,
  sizes: number[],
  model: Model,
  gamma: number,
): Fit {
  const rounded = sizes.filter((users) => !isUnrounded({ users, ...model }, gamma));
  if (!fit.converged || rounded.length === 0) return fit;
  const warning =
    `N/η or γ·C_max is not whole for N = ${rounded.join(', ')}, which shifts the estimate by more than ` +
    `the errors may show; prefer --users ${unroundedSizes(sizes, model, gamma)}`;
  return { ...fit, reason: reasonOf(fit.reason, warning) };
}
