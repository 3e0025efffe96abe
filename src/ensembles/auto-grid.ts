/** `-k auto` and `--eta auto`: for each size, the values that span its own transition window. */

import { DEFAULTS } from '../base/defaults.js';
import { invalidOption } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { bisectFrom } from '../maths/bisect.js';
import { maxCapacityOf, type Seating } from '../maths/saturation.js';
import type { Model } from '../theory/cavity.js';
import { saturatingDensity } from '../theory/critical.js';
import { type Family, kindOf, ownValues } from './parameters.js';
import { criticalDegrees, criticalLoads, hasTheory, limitOf } from './predictions.js';
import { mostDegreeOf, serversFor } from './sizes.js';

/** With these, p_sat runs from about 0.01 to 0.99. */
export const AUTO_POINTS = 15;
const STEP_IN_WIDTHS = 0.35;
const SIDE_POINTS = (AUTO_POINTS - 1) / 2;
/** Where C hardly varies, saturation is unlikely once the mean lacks this many users. */
const SURE_LOSS = 3;
/** The steps past η_c that a fit needs. */
const LEAST_STEPS = 4;

/** Multiples of a two-digit step are short decimals, and put no point on the theory's value. */
function gridAround(middle: number, roughStep: number): number[] {
  const step = Number(roughStep.toPrecision(2));
  const first = Math.round(middle / step) - SIDE_POINTS;
  return Array.from({ length: AUTO_POINTS }, (_, place) =>
    Number(((first + place) * step).toPrecision(12)),
  );
}

/**
 * The step with which a grid ends where reaching the `target` of C/N is unlikely. `pointAt` goes a
 * distance from the transition to its unsaturated side, and gives nothing past the end of that side.
 */
function stepOf(
  family: Family,
  pointAt: (distance: number) => (Model & { k: number }) | false,
  target: number,
  users: number,
): number {
  const isUnlikely = (distance: number): boolean => {
    const point = pointAt(distance);
    if (!point) return true;
    const { capacity, variance } = limitOf(family, point);
    const reach = SIDE_POINTS * STEP_IN_WIDTHS * Math.sqrt(variance * users);
    return users * (target - capacity) > Math.max(SURE_LOSS, reach);
  };
  return Math.max(1e-10, bisectFrom(0, 1 / users, isUnlikely) / SIDE_POINTS);
}

/** The mean and the standard deviation of the k at which a graph of one size saturates. */
export interface Window {
  middle: number;
  width: number;
}

/** A window that is cut off at the largest k ends in that k. */
export function degreesAcross(family: Family, size: Seating, { middle, width }: Window): number[] {
  const [most, all] = [mostDegreeOf(family, size), gridAround(middle, STEP_IN_WIDTHS * width)];
  const degrees = all.filter((k) => k >= (kindOf(family).leastDegree ?? 0) && k < most);
  return all.some((k) => k >= most) ? [...degrees, most] : degrees;
}

/** Whether the theory is missing, or finite sizes may lie outside the window that it gives. */
export function needsPilot(family: Family, model: Model, gamma: number): boolean {
  const { uncritical, slowPower } = kindOf(family);
  if (uncritical) return false;
  if (!hasTheory(family)) return true;
  const isSlow = (slowPower?.(ownValues(family, model)) ?? Infinity) <= 1;
  return isSlow && criticalDegrees(family, model, gamma).kc !== null;
}

/** With `coversEveryK`, the samples find the transition wherever it lies, so every size gets a grid. */
export function autoDegrees(
  family: Family,
  model: Model,
  gamma: number,
  coversEveryK: boolean,
): (size: Seating) => number[] {
  const { uncritical, theory } = kindOf(family);
  if (uncritical?.k !== undefined) return () => [Number(uncritical.k)];
  if (coversEveryK && gamma === 1) {
    // There is no k_c, but each size saturates about where the limit lacks half a user.
    return (size) => autoDegrees(family, model, 1 - 0.5 / maxCapacityOf(size), true)(size);
  }
  const refuse = (reason: string | null): never => {
    throw invalidOption('k', `needs a list of degrees here: ${reason}`);
  };
  const { kc, reason } = criticalDegrees(family, model, gamma);
  if (kc === null) return refuse(reason);
  const target = saturatingDensity(model, gamma);
  const width = theory?.windowWidth?.(model, kc, ownValues(family, model));
  return ({ users, servers }) => {
    const step =
      width === undefined
        ? stepOf(family, (down) => down < kc && { ...model, k: kc - down }, target, users)
        : (STEP_IN_WIDTHS * width) / Math.sqrt(users);
    const degrees = gridAround(kc, step).filter((k) => k >= 0 && k <= servers);
    if (degrees.length > 0) return degrees;
    return coversEveryK ? [servers] : refuse(`k_c is above the ${servers} servers`);
  };
}

type LoadLine = { z: number; k: number };

/** η_c, and each size's step, which is at least one server. */
function loadWindow(
  family: Family,
  line: LoadLine,
  gamma: number,
): { etaC: number; stepFor: (users: number) => number } {
  const { etaC, reason } = criticalLoads(family, line, gamma);
  if (etaC === null)
    throw invalidOption('eta', `needs a list of values for k = ${line.k}: ${reason}`);
  const pointAt = (up: number): (Model & { k: number }) | false =>
    up < line.z && { ...line, eta: etaC + up };
  return {
    etaC,
    stepFor: (users) => Math.max(etaC ** 2 / users, stepOf(family, pointAt, gamma, users)),
  };
}

/** A round N from which most of the fall of p_sat lies below η = z. */
export function leastUsersAlongEta(family: Family, line: LoadLine, gamma: number): number {
  const { etaC, stepFor } = loadWindow(family, line, gamma);
  let users: number = DEFAULTS.users[0];
  while (users < LIMITS.nodes / 16 && etaC + LEAST_STEPS * stepFor(users) > line.z) users *= 2;
  return users;
}

/** No two of a size's loads round to the same number of servers. */
export function autoLoads(
  family: Family,
  line: LoadLine,
  gamma: number,
): (users: number) => number[] {
  const { etaC, stepFor } = loadWindow(family, line, gamma);
  return (users) => {
    const step = stepFor(users);
    const loads = gridAround(etaC, step).filter(
      (eta) => eta > 0 && eta <= Math.min(line.z, users / line.k),
    );
    if (loads.length === 0)
      throw invalidOption('users', `${users} is too few for the transition at η = ${etaC}`);
    return [...new Map(loads.map((eta) => [serversFor(users, eta), eta])).values()];
  };
}
