/** All calls of HiGHS. The relaxation keeps its basis from one aim to the next. */

import type { Box, Relaxation } from './box.js';
import type { Highs } from './calling.js';
import type { Programme } from './programme.js';

type Model = ReturnType<Highs['createModel']>;
type Ending = 'infeasible' | 'unfinished';

export interface Search {
  box: Box;
  costs: Float64Array;
  start: Float64Array | undefined;
  options: Record<string, number | boolean>;
  onBounds?(value: number, bound: number): void;
}

export class Models {
  readonly #highs: Highs;
  readonly #programme: Programme;
  readonly #deadline: number;
  readonly #relaxed: Model;
  /** The rows that hold earlier aims. */
  readonly #caps: [costs: Float64Array, most: number][] = [];

  constructor(highs: Highs, programme: Programme) {
    this.#highs = highs;
    this.#programme = programme;
    this.#deadline = performance.now() + 1000 * programme.seconds;
    this.#relaxed = this.#open(programme);
  }

  get isLate(): boolean {
    return performance.now() >= this.#deadline;
  }

  #open({ lower, upper, rowLower, rowUpper }: Box, integrality?: Int32Array): Model {
    const [{ starts, indices, values }, numCols, numRows] = [
      this.#programme,
      lower.length,
      rowLower.length,
    ];
    const model = this.#highs.createModel();
    model.options.set({ output_flag: false, mip_rel_gap: 0 });
    model.passModel({
      ...{ numCols, numRows, colLower: lower, colUpper: upper, rowLower, rowUpper },
      colCost: new Float64Array(numCols),
      matrix: { format: 'csr', numRows, numCols, starts, indices, values },
      ...(integrality && { integrality }),
    });
    for (const cap of this.#caps) this.#addCap(model, ...cap);
    return model;
  }

  #addCap(model: Model, costs: Float64Array, most: number): void {
    const indices = Int32Array.from(costs.keys()).filter((column) => costs[column] !== 0);
    model.addRow(-Infinity, most, { indices, values: costs.filter((cost) => cost !== 0) });
  }

  #aimAt(model: Model, costs: Float64Array): void {
    const seconds = Math.max(0, this.#deadline - performance.now()) / 1000;
    if (Number.isFinite(seconds)) model.options.set({ time_limit: seconds });
    model.zeroAllClocks();
    model.changeColsCost({ kind: 'range', from: 0, to: costs.length - 1 }, costs);
  }

  #endingOf(status: number): Ending | undefined {
    const { optimal, infeasible, unboundedOrInfeasible } = this.#highs.constants.modelStatus;
    if (status === optimal) return undefined;
    return status === infeasible || status === unboundedOrInfeasible ? 'infeasible' : 'unfinished';
  }

  cap(costs: Float64Array, most: number): void {
    this.#caps.push([costs, most]);
    this.#addCap(this.#relaxed, costs, most);
  }

  relax({ lower, upper, rowLower, rowUpper }: Box, costs: Float64Array): Relaxation | Ending {
    const model = this.#relaxed;
    model.changeColsBounds({ kind: 'range', from: 0, to: lower.length - 1 }, lower, upper);
    if (rowLower.length > 0) {
      model.changeRowsBounds(
        { kind: 'range', from: 0, to: rowLower.length - 1 },
        rowLower,
        rowUpper,
      );
    }
    this.#aimAt(model, costs);
    const ending = this.#endingOf(model.run().modelStatus);
    if (ending) return ending;
    const { colValue: point, colDual: columnPrices, rowDual: rowPrices } = model.getSolution();
    return { value: model.getObjectiveValue(), point, columnPrices, rowPrices };
  }

  /** No whole solution in the box is below the bound. The point is one only if it passes a check. */
  search(
    { box, costs, start, options, onBounds }: Search,
    whole: Iterable<number> = costs.keys(),
  ): { point: Float64Array; bound: number } | 'infeasible' {
    const integrality = new Int32Array(costs.length);
    for (const column of whole) integrality[column] = this.#highs.constants.variableType.integer;
    const model = this.#open(box, integrality);
    try {
      model.options.set(options);
      this.#aimAt(model, costs);
      if (start) model.setSolution({ colValue: start });
      const { modelStatus } = model.run({
        [this.#highs.constants.callbackType.mipInterrupt]({ data }) {
          onBounds?.(data.mip_primal_bound ?? Infinity, data.mip_dual_bound ?? -Infinity);
        },
      });
      const ending = this.#endingOf(modelStatus);
      if (ending === 'infeasible') return ending;
      const isTold = !ending || modelStatus === this.#highs.constants.modelStatus.timeLimit;
      const bound = isTold ? Number(model.info.get('mip_dual_bound')) : Number.NaN;
      return {
        point: model.getSolution().colValue,
        bound: Number.isFinite(bound) ? bound : -Infinity,
      };
    } finally {
      model.dispose();
    }
  }

  close(): void {
    this.#relaxed.dispose();
  }
}
