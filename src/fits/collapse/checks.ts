/** A collapse of data about which nothing is known, with further fits that test it. */

import { withError } from '../../base/format.js';
import { reasonOf } from '../verdict.js';
import type { Curve } from './curves.js';
import {
  type Collapsed,
  type CollapseSettings,
  fitCollapse,
  PARAMETERS,
  POOR_QUALITY,
} from './fit.js';
import type { Fixed } from './locate.js';

/** Independent points with true errors hardly ever agree this well. */
const SUSPECT_QUALITY = 0.2;
/** With fewer, the sizes that are left cannot contradict anything. */
const LEAST_SIZES = 4;
const NOISE_IN_ERRORS = 3;

/** Says so if a held b is what spoils the fit. */
function needOfB(
  curves: readonly Curve[],
  settings: CollapseSettings,
  held: Collapsed,
): string | false {
  const [xc, a, b] = settings.fixed;
  if (b === undefined || (held.fit.quality ?? Infinity) <= POOR_QUALITY) return false;
  const { fit } = fitCollapse(curves, { ...settings, fixed: [xc, a, undefined] as Fixed });
  return (
    fit.converged &&
    Math.abs(Number(fit.b) - b) > NOISE_IN_ERRORS * Number(fit.bBootstrapError) &&
    Number(fit.quality) < (held.fit.quality ?? Infinity) / 2 &&
    `the data fit far better with b = ${withError(Number(fit.b), fit.bBootstrapError)} than with ${b}; leave b free, unless a correction to scaling explains that`
  );
}

function pullOfSmallest(
  curves: readonly Curve[],
  settings: CollapseSettings,
  { fit: all }: Collapsed,
): string | false {
  if (curves.length < LEAST_SIZES || !all.converged) return false;
  const { fit: rest } = fitCollapse(curves.slice(1), settings);
  const moved = PARAMETERS.flatMap((name) => {
    const [whole, part] = [
      Number(all[`${name}BootstrapError`]),
      Number(rest[`${name}BootstrapError`]),
    ];
    // The two fits share most of their noise. The floor allows for the noise of the errors.
    const noise = Math.sqrt(Math.max(part ** 2 - whole ** 2, part ** 2 / 3));
    const isMoved =
      rest.converged && Math.abs(Number(rest[name]) - Number(all[name])) > NOISE_IN_ERRORS * noise;
    return isMoved ? `${name} moves to ${withError(Number(rest[name]), part)}` : [];
  });
  const remedy =
    settings.correction === undefined
      ? 'or fit a correction to scaling'
      : 'or try another exponent of the correction';
  return (
    moved.length > 0 &&
    `without size ${curves[0]?.size}, ${moved.join(' and ')}, which is more than noise; use larger sizes, ${remedy}`
  );
}

/** `hasOwnErrors` is false where the errors were estimated from the scatter. */
export function checkedCollapse(
  curves: readonly Curve[],
  settings: CollapseSettings,
  hasOwnErrors: boolean,
): Collapsed {
  const collapsed = fitCollapse(curves, settings);
  const { fit } = collapsed;
  const need = needOfB(curves, settings, collapsed);
  const reason = reasonOf(
    need,
    (fit.converged || !need) && fit.reason,
    pullOfSmallest(curves, settings, collapsed),
    hasOwnErrors &&
      (fit.quality ?? 1) < SUSPECT_QUALITY &&
      'the curves agree far better than their errors, so the points are not independent, or dy is not the standard error of y',
  );
  return { ...collapsed, fit: { ...fit, reason } };
}
