/** Solves a programme with HiGHS: one aim after another, each held by a row once it is met. */

import type loadHighs from 'highs';
import type { Finding, Programme, Standing, Sum } from './programme.js';

type Highs = Awaited<ReturnType<typeof loadHighs.default>>;
type Model = ReturnType<Highs['createModel']>;

/** Whole costs up to this size are told apart, within the tolerances below. */
const LARGEST_WHOLE = 1e7;
/** Others are scaled to this size, and then differ if they do by this share of it. */
const [SCALED_SIZE, RESOLUTION] = [1e4, 1e-9];
const DRAW_NODES = 20;

interface Scaled extends Sum {
  factor: number;
  isWhole: boolean;
}

function scaled({ columns, costs }: Sum): Scaled {
  const largest = costs.reduce((most, cost) => Math.max(most, Math.abs(cost)), 0);
  for (let factor = 1; factor * largest <= LARGEST_WHOLE && factor < 1e22; factor *= 10) {
    const whole = costs.map((cost) => Math.round(cost * factor));
    const isExact = whole.every((its, place) => its / factor === costs[place]);
    if (isExact) return { columns, costs: whole, factor, isWhole: true };
  }
  const factor = SCALED_SIZE / largest;
  return { columns, costs: costs.map((cost) => cost * factor), factor, isWhole: false };
}

function valueOf({ columns, costs }: Sum, values: Float64Array): number {
  return costs.reduce(
    (sum, cost, place) => sum + cost * (values[columns[place] as number] as number),
    0,
  );
}

/** What the columns' own bounds allow. */
function plainBound({ columns, costs }: Sum, { lower, upper }: Programme): number {
  const best = (cost: number, place: number): number =>
    cost * ((cost < 0 ? upper : lower)[columns[place] as number] as number);
  return costs.reduce((sum, cost, place) => sum + best(cost, place), 0);
}

function fits(programme: Programme, point: Float64Array): boolean {
  const { lower, upper, rowLower, rowUpper, starts, indices, values } = programme;
  const rowFits = (least: number, row: number): boolean => {
    let sum = 0;
    for (let place = starts[row] as number; place < (starts[row + 1] as number); place++) {
      sum += (values[place] as number) * (point[indices[place] as number] as number);
    }
    return least <= sum && sum <= (rowUpper[row] as number);
  };
  const isWithin = (value: number, column: number): boolean =>
    (lower[column] as number) <= value && value <= (upper[column] as number);
  return point.every(isWithin) && rowLower.every(rowFits);
}

function open(highs: Highs, programme: Programme): Model {
  const { lower, upper, rowLower, rowUpper, starts, indices, values } = programme;
  const [numCols, numRows] = [lower.length, rowLower.length];
  const model = highs.createModel();
  model.options.set({ output_flag: false, mip_rel_gap: 0 });
  model.passModel({
    ...{ numCols, numRows, colLower: lower, colUpper: upper, rowLower, rowUpper },
    colCost: new Float64Array(numCols),
    matrix: { format: 'csr', numRows, numCols, starts, indices, values },
    integrality: new Int32Array(numCols).fill(highs.constants.variableType.integer),
  });
  return model;
}

export function solveProgramme(
  highs: Highs,
  programme: Programme,
  report: (now: Standing) => void,
): Finding {
  const { modelStatus, callbackType } = highs.constants;
  const deadline = performance.now() + 1000 * programme.seconds;
  const columnCount = programme.lower.length;
  let best = fits(programme, programme.start) ? programme.start : undefined;
  if (columnCount === 0)
    return best ? { status: 'solved', values: best, resolution: 0 } : { status: 'infeasible' };
  const model = open(highs, programme);
  const met: [Sum, most: number][] = [];
  let resolution = 0;

  /** Improves on `best`, if it can. */
  function minimise(sum: Sum, onBounds: (value: number, bound: number) => void): number {
    const costs = new Float64Array(columnCount);
    sum.columns.forEach((column, place) =>
      costs.fill(sum.costs[place] as number, column, column + 1),
    );
    model.changeColsCost({ kind: 'range', from: 0, to: columnCount - 1 }, costs);
    if (best) model.setSolution({ colValue: best });
    const seconds = Math.max(0, deadline - performance.now()) / 1000;
    if (Number.isFinite(seconds)) model.options.set({ time_limit: seconds });
    model.zeroAllClocks();
    const { modelStatus: status } = model.run({
      [callbackType.mipInterrupt]({ data }) {
        onBounds(data.mip_primal_bound ?? Infinity, data.mip_dual_bound ?? -Infinity);
      },
    });
    const found = model.getSolution().colValue.map((value) => Math.round(value) + 0);
    const isSound =
      found.length === columnCount &&
      fits(programme, found) &&
      met.every(([its, most]) => valueOf(its, found) <= most);
    if (isSound && !(best && valueOf(sum, best) < valueOf(sum, found))) best = found;
    return status;
  }

  try {
    const none = { columns: new Uint32Array(), costs: new Float64Array() };
    for (const [aim, given] of (programme.aims.length > 0 ? programme.aims : [none]).entries()) {
      const sum = scaled(given);
      const { costs, factor, isWhole } = sum;
      const slack = isWhole ? 0.5 : SCALED_SIZE * RESOLUTION;
      let bound = plainBound(sum, programme);
      if (!(best && valueOf(sum, best) <= bound)) {
        const isLarge = costs.some((cost) => Math.abs(cost) > SCALED_SIZE);
        if (isLarge || !isWhole) model.options.set({ mip_feasibility_tolerance: 1e-9 });
        model.options.set({ mip_abs_gap: isWhole ? 0.9 : slack / 10 });
        const status = minimise(sum, (value, its) =>
          report({
            aim,
            value: Number.isFinite(value) ? value / factor : null,
            bound: Math.max(bound, its) / factor,
          }),
        );
        if (best === undefined) {
          if (status === modelStatus.timeLimit) return { status: 'out-of-time' };
          if (status === modelStatus.infeasible || status === modelStatus.unboundedOrInfeasible)
            return { status: 'infeasible' };
          throw new Error(`HiGHS ended with the status ${status}`);
        }
        if (status === modelStatus.optimal || status === modelStatus.timeLimit) {
          const proved = Number(model.info.get('mip_dual_bound'));
          if (Number.isFinite(proved))
            bound = Math.max(bound, isWhole ? Math.ceil(proved - 0.01) : proved);
        }
      }
      const [values, value] = [best as Float64Array, valueOf(sum, best as Float64Array)];
      if (!isWhole) resolution = Math.max(resolution, slack / factor);
      if (value > bound + slack) {
        return {
          status: 'solved',
          values,
          resolution,
          unproved: { aim, value: value / factor, bound: bound / factor },
        };
      }
      met.push([sum, value + slack]);
      model.addRow(-highs.infinity, isWhole ? value : value + slack / 2, {
        indices: Int32Array.from(sum.columns),
        values: costs,
      });
    }
    if (programme.draw) {
      for (const column of programme.held)
        model.changeColBounds(column, best?.[column] ?? 0, best?.[column] ?? 0);
      model.options.set({ mip_max_nodes: DRAW_NODES, mip_abs_gap: 0.9 });
      minimise(programme.draw, () => undefined);
    }
    return { status: 'solved', values: best as Float64Array, resolution };
  } finally {
    model.dispose();
  }
}
