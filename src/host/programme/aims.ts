/**
 * Meets a programme's aims one after another. HiGHS first solves each with fractions. That often has
 * a whole answer, and its prices narrow the box for what follows. Otherwise it searches: near that
 * answer for a good solution, and then everywhere for the proof.
 */

import { type Box, fits, holding, NOISE, narrowed, nearby, type Relaxation } from './box.js';
import type { Highs } from './calling.js';
import { Models, type Search } from './models.js';
import type { Finding, Programme, Standing } from './programme.js';
import { guideFor, SCALED_SIZE, type Scaled, scaled, valueAt } from './sums.js';

/** Scaled costs that are not whole are told apart by this much. */
const RESOLUTION = 1e-9 * SCALED_SIZE;
/** For a search near the relaxation. These limits count no time, so that every machine finds the same. */
const NEARBY = { mip_max_nodes: 50, mip_pool_soft_limit: 10 };
/** Once there is a good solution, they only cost time. */
const NO_GUESSES = {
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_root_reduced_cost: false,
};
/** With more columns, the draw leaves the switches as they are. */
const MOST_FREELY_DRAWN = 2000;

class Run {
  best: Float64Array | undefined;
  #box: Box;
  /** The last relaxation near which it has searched. */
  #visited: Float64Array | undefined;
  readonly #models: Models;
  readonly #programme: Programme;
  /** The aims that are met, each with its highest value. */
  readonly #met: [Float64Array, number][] = [];

  constructor(models: Models, programme: Programme) {
    [this.#models, this.#programme, this.#box] = [models, programme, programme];
    this.#consider(programme.start, new Float64Array());
  }

  #value(costs: Float64Array): number {
    return this.best ? valueAt(costs, this.best) : Infinity;
  }

  /** Nothing of HiGHS's is taken on trust, since it works to tolerances. Says whether the point is a solution. */
  #consider(given: Float64Array, costs: Float64Array): boolean {
    const point = given.map((value) => Math.round(value) + 0);
    const isSound =
      fits(this.#programme, point) && this.#met.every(([its, most]) => valueAt(its, point) <= most);
    if (isSound && valueAt(costs, point) < this.#value(costs)) this.best = point;
    return (
      isSound && point.every((value, column) => Math.abs(value - (given[column] as number)) < 0.01)
    );
  }

  /** Gives the relaxation, after any good solution that it leads to. */
  approach(costs: Float64Array, slack: number): ReturnType<Models['relax']> {
    const relaxed = this.#models.relax(this.#box, costs);
    if (typeof relaxed === 'string') return relaxed;
    this.#consider(relaxed.point, costs);
    // The guide has mostly been here.
    const isNew = this.#visited?.some(
      (value, column) => Math.abs(value - (relaxed.point[column] as number)) > NOISE,
    );
    for (const box of isNew === false ? [] : nearby(this.#programme, this.#box, relaxed)) {
      if (this.#value(costs) <= relaxed.value + slack || this.#models.isLate) break;
      this.#search({ box, costs, start: undefined, options: { ...NEARBY, mip_abs_gap: slack } });
    }
    this.#visited = relaxed.point;
    return relaxed;
  }

  /** Gives a bound. Where the switches leave a flow, only they need be whole, which is far quicker. */
  #search(search: Search, leavesFlow = this.#programme.leavesFlow): number | 'infeasible' {
    const { switches } = this.#programme;
    const found = this.#models.search(search, leavesFlow ? switches : undefined);
    if (found === 'infeasible') return found;
    if (this.#consider(found.point, search.costs) || !leavesFlow || this.#models.isLate)
      return found.bound;
    const corner = this.#models.relax(holding(search.box, switches, found.point), search.costs);
    const isSound = typeof corner !== 'string' && this.#consider(corner.point, search.costs);
    return isSound ? found.bound : this.#search(search, false);
  }

  /** The best value and a bound on it, in the aim's scaled units. */
  meet(
    { costs, largest, factor, isWhole }: Scaled,
    floor: number,
    report: NonNullable<Search['onBounds']>,
  ): [value: number, bound: number] | 'infeasible' {
    const slack = isWhole ? 1 - 100 * NOISE * Math.max(1, largest / SCALED_SIZE) : RESOLUTION;
    let bound = floor * factor;
    report(this.#value(costs), -Infinity);
    const found = this.approach(costs, slack);
    if (found === 'infeasible' && !this.best) return found;
    const relaxed = typeof found === 'string' ? undefined : found;
    const within = (): Box =>
      relaxed
        ? narrowed(this.#box, relaxed, Math.max(0, this.#value(costs) - relaxed.value))
        : this.#box;
    bound = Math.max(bound, relaxed?.value ?? bound);
    if (this.#value(costs) > bound + slack && !this.#models.isLate) {
      const isFine = !isWhole || largest > SCALED_SIZE;
      const options = {
        ...NO_GUESSES,
        mip_abs_gap: 0.99 * slack,
        ...(isFine && { mip_feasibility_tolerance: 1e-9 }),
      };
      const onBounds = (value: number, its: number): void =>
        report(Math.min(value, this.#value(costs)), Math.max(bound, its));
      onBounds(Infinity, bound);
      const proved = this.#search({ box: within(), costs, start: this.best, options, onBounds });
      if (proved === 'infeasible' && !this.best) return proved;
      if (proved !== 'infeasible') bound = Math.max(bound, proved);
    }
    const value = this.#value(costs);
    if (value > bound + slack)
      return [value, isWhole ? Math.min(value - 1, Math.ceil(bound - 1 + slack)) : bound];
    this.#box = within();
    this.#met.push([costs, isWhole ? value : value + RESOLUTION * costs.length]);
    // Where the relaxation is as good, the box alone holds the aim.
    if (!relaxed || value > relaxed.value + NOISE)
      this.#models.cap(costs, isWhole ? value : value + RESOLUTION);
    return [value, value];
  }

  draw(costs: Float64Array): void {
    const isFree = costs.length <= MOST_FREELY_DRAWN;
    if (!isFree)
      this.#box = holding(this.#box, this.#programme.switches, this.best as Float64Array);
    const relaxed: Relaxation | string = this.approach(costs, 0.5);
    if (isFree && typeof relaxed !== 'string' && this.#value(costs) > relaxed.value + 0.5) {
      this.#search({ box: this.#box, costs, start: this.best, options: NEARBY });
    }
  }
}

export function solveProgramme(
  highs: Highs,
  programme: Programme,
  report: (now: Standing) => void,
): Finding {
  const { aims, draw, start } = programme;
  const columns = start.length;
  if (columns === 0)
    return fits(programme, start)
      ? { status: 'solved', values: start, resolution: 0 }
      : { status: 'infeasible' };
  const models = new Models(highs, programme);
  try {
    const run = new Run(models, programme);
    if (aims.length > 1) run.approach(guideFor(aims, columns), 0.9);
    // Without any costs, all steps of the simplex method would tie.
    if (aims.length === 0 && !run.best)
      run.approach(
        start.map((_, column) => (column * 7919) % 101),
        Number.MAX_VALUE,
      );
    const none = { columns: new Uint32Array(), costs: new Float64Array(), floor: 0 };
    let resolution = 0;
    for (const [aim, given] of (aims.length > 0 || run.best ? aims : [none]).entries()) {
      const sum = scaled(given, columns);
      const { factor, isWhole } = sum;
      const met = run.meet(sum, given.floor, (value, bound) => {
        const isKnown = Number.isFinite(value) && Number.isFinite(bound);
        report({ aim, value: isKnown ? value / factor : null, bound: bound / factor });
      });
      if (met === 'infeasible') return { status: met };
      if (run.best === undefined) return { status: 'out-of-time' };
      if (!isWhole) resolution = Math.max(resolution, RESOLUTION / factor);
      const [value, bound] = met.map((its) => its / factor) as [number, number];
      if (value > bound)
        return { status: 'solved', values: run.best, resolution, unproved: { aim, value, bound } };
    }
    if (draw) run.draw(scaled(draw, columns).costs);
    return { status: 'solved', values: run.best as Float64Array, resolution };
  } finally {
    models.close();
  }
}
