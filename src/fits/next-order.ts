/**
 * The corrections to scaling that follow the leading one. Left free, they would triple the errors;
 * left out, they bias a precise run by several. So each is held near 0 by a Gaussian weight, which
 * precise data overrule. docs/analysis.md has the measurements behind these sizes.
 */

import type { Restraint } from './least-squares.js';

/** The width's term in 1/N, as a share of the smallest size's width. */
export function widthRestraint(axis: number): Restraint {
  return { axis, spread: 0.12, isSystematic: false };
}

/** The same for the spread of thresholds, where no binomial number of edges dilutes the term. */
export function spreadRestraint(axis: number): Restraint {
  return { axis, spread: 0.3, isSystematic: false };
}

/** The position's next term for a core in balance, given the smallest size's width. */
export function balanceRestraint(axis: number, width = 1): Restraint {
  return { axis, spread: 0.18 * width, isSystematic: true };
}
