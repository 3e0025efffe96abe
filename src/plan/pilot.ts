/**
 * Finds each size's transition where no theory places it. The result depends on the seed, the model,
 * γ and that size alone. It uses only arithmetic that IEEE 754 fixes, so all shards of a run agree.
 */

import { invalidOption } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import type { Window } from '../ensembles/auto-grid.js';
import { kindOf } from '../ensembles/parameters.js';
import { checkEnsemble, mostDegreeOf, sized, usersNear } from '../ensembles/sizes.js';
import { saturationOf } from '../fits/capacity-point.js';
import { mean } from '../fits/statistics.js';
import { maxCapacityOf, saturatingCapacity } from '../maths/saturation.js';
import { allBut, type Curve, titleOf } from '../model/point.js';
import { type JobControls, type JobTask, sideJob, taskAt } from './jobs.js';
import type { Settings } from './request.js';

type Model = Omit<Curve, 'users' | 'servers'>;
/** It is `'idle'` for a model that does not read k. */
type Found = Window | 'idle';
type Span = [low: number, high: number];

const THRESHOLDS = 24;
/** A scan has so many values of k, each with so many graphs. */
const SCAN = { points: 12, samples: 6 };
const MOST_SCANS = 16;
const FIRST_SPAN: Span = [0, 8];
/** It looks no further, since a graph's time grows with k. */
const HIGHEST_DEGREE = 256;
/** Above this size, the first scan goes around the window of a quarter as many users. */
const SMALL_SIZE = 1000;

function pilotTask(settings: Settings, size: Curve, k: number, samples: number): JobTask {
  // No run has these indices, so none of its samples has helped to place its own grid.
  const range = { first: LIMITS.samples, end: LIMITS.samples + samples };
  return { ...taskAt(settings, { ...size, k, method: 'grid' }, range), isPilot: true };
}

/** The mean and deviation of the k at which a graph saturates, as Spearman and Kärber estimate them. */
function windowOf(degrees: number[], shares: number[], step: number): Window {
  const middle = shares.reduce((k, share) => k - step * share, Number(degrees.at(-1)) + step / 2);
  const variance = degrees.reduce((sum, k, at) => {
    const beyond = k < middle ? Number(shares[at]) : 1 - Number(shares[at]);
    return sum + 2 * step * Math.abs(k - middle) * beyond;
  }, 0);
  return { middle, width: Math.max(step / 3, Math.sqrt(variance)) };
}

function spanOf({ middle, width }: Window, widths: number): Span {
  return [middle - widths * width, middle + widths * width];
}

export class Pilot {
  readonly #windows = new Map<number, Found | undefined>();

  constructor(
    readonly settings: Settings,
    readonly model: Model,
    readonly gamma: string,
    readonly controls: JobControls,
  ) {}

  async windowFor(users: number): Promise<Found> {
    const [window, size] = [await this.#find(users), sized(this.settings, users, this.model)];
    if (window !== undefined) return window;
    const title = titleOf(size, allBut('gamma', 'k'));
    throw invalidOption(
      'k',
      `needs a list of degrees here: for ${title}, most graphs stay below ${this.gamma}·C_max ` +
        `even at k = ${Number(this.#highest(size).toPrecision(4))}; a lower γ may have a transition`,
    );
  }

  #highest(size: Curve): number {
    return Math.min(HIGHEST_DEGREE, mostDegreeOf(this.settings, size), LIMITS.edges / size.users);
  }

  async #find(users: number): Promise<Found | undefined> {
    if (this.#windows.has(users)) return this.#windows.get(users);
    const size = sized(this.settings, users, this.model);
    checkEnsemble(this.settings, { ...size, k: 0 });
    const hasThresholds = kindOf(this.settings).grows === 'by radius' && size.seats === undefined;
    const window = await (hasThresholds ? this.#grow(size) : this.#scan(size));
    this.#windows.set(users, window);
    return window;
  }

  async #grow(size: Curve): Promise<Window> {
    const target = saturatingCapacity(this.gamma, maxCapacityOf(size));
    const { costs: _, ...plain } = this.settings;
    const task = pilotTask(plain, size, 0, THRESHOLDS);
    const tasks = [{ ...task, spec: { ...task.spec, targets: [target] } }];
    const degrees = (await sideJob(tasks, this.controls))[0]?.thresholdDegree as Float64Array;
    const middle = mean(degrees).value;
    const variance = mean(degrees.map((k) => (k - middle) * (k - middle))).value;
    return { middle, width: Math.max(Math.sqrt(variance), 1 / size.users) };
  }

  /** Zooms in or out until a scan shows the whole rise, with several points on it. */
  async #scan(size: Curve): Promise<Found | undefined> {
    const fewer = usersNear(this.settings, Math.round(size.users / 4), this.model);
    const hasSmaller = size.users > SMALL_SIZE && fewer < size.users && fewer >= SMALL_SIZE / 8;
    const smaller = hasSmaller && fewer >= 8 * size.eta ? await this.#find(fewer) : undefined;
    if (smaller === 'idle') return smaller;
    const [lowest, highest] = [kindOf(this.settings).leastDegree ?? 0, this.#highest(size)];
    let [span, window] = [smaller ? spanOf(smaller, 2.5) : FIRST_SPAN, smaller];
    for (let scan = 0; scan < MOST_SCANS; scan++) {
      const high = Math.min(highest, span[1]);
      const low = Math.max(lowest, Math.min(span[0], high - (span[1] - span[0]) / 2));
      const step = (high - low) / (SCAN.points - 1);
      const degrees = Array.from({ length: SCAN.points }, (_, at) =>
        Math.min(high, low + at * step),
      );
      const tasks = degrees.map((k) => pilotTask(this.settings, size, k, SCAN.samples));
      const scanned = await sideJob(tasks, this.controls);
      if (this.controls.engine && !scanned.some(({ readsDegree }) => readsDegree)) return 'idle';
      const shares = scanned.map(
        ({ capacity, places }) =>
          mean(saturationOf(size, capacity as Float64Array, this.gamma, places)).value,
      );
      const [first = 0, last = 0] = [shares[0], shares.at(-1)];
      if (last < 0.5 && high === highest) return undefined;
      window = windowOf(degrees, shares, step);
      const [from, to] = spanOf(window, 2);
      const isWhole = (from >= low || low === lowest) && (to <= high || high === highest);
      if (last < 0.5) span = [low, 2 * high - low];
      else if (first > 0.5 && low > lowest) span = [2 * low - high, high];
      else if (isWhole && window.width > 0.9 * step) break;
      else span = spanOf(window, 4);
    }
    return window;
  }
}
