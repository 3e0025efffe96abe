/** The best assignment of a full matrix, with no graph and no labels. */

import * as v from 'valibot';
import { LIMITS } from '../../base/limits.js';
import { COPIES_ARRAYS } from '../../host/binding.js';
import { allocate, requireMemory } from '../../host/memory.js';
import { native } from '../../host/native.js';
import { numberThat, oneOf, parseOptions, whole } from '../../input/options.js';
import { type Cells, cellsOf, checkWeights } from './cells.js';
import { KEPT_DOUBLES, Room } from './room.js';

export interface MatrixOptions {
  /** `'low'` for costs, `'high'` for scores. Default `'low'`. */
  prefer?: 'low' | 'high' | undefined;
  /**
   * What each row without a column adds to the cost, or takes from the score. The total then
   * decides, and not the number of pairs; a pair that is no better than that is not made.
   */
  unservedCost?: number | undefined;
  /** The shape of a matrix that comes as one array. One of the two is enough. */
  rows?: number | undefined;
  columns?: number | undefined;
}

export interface MatrixAssignment {
  /** For each row, its column, or −1. */
  readonly assignment: Int32Array;
  /** The number of pairs. */
  readonly capacity: number;
  /** The total if low is good, or else `null`. It includes the unserved rows' cost. */
  readonly cost: number | null;
  /** The same if high is good. */
  readonly score: number | null;
  /** No total is better by more than this. Totals that lie further apart are compared exactly. */
  readonly tolerance: number;
  /** Always true: the answer has been checked against its prices. */
  readonly certified: boolean;
}

type Numbers = ArrayLike<number> | ArrayLike<bigint>;

const matrixOptions = {
  prefer: v.optional(oneOf(['low', 'high'])),
  unservedCost: v.optional(
    numberThat(
      `a number within ±${LIMITS.weight.toExponential()}, or Infinity for the most pairs`,
      (cost) => Math.abs(cost) <= LIMITS.weight || cost === Infinity,
    ),
  ),
  rows: v.optional(whole(0, LIMITS.nodes)),
  columns: v.optional(whole(0, LIMITS.nodes)),
};

/** Below this, even asking for the size of the job would cost a good part of it. */
const SMALL_SIDE = 256;
const answers = new Room();

/** The total, its tolerance and each row's column. Unless `exactly`, there may be none. */
function answerFor(
  { values, rows, columns }: Cells,
  { prefer, unservedCost = Infinity }: MatrixOptions,
  exactly: boolean,
): Float64Array | undefined {
  if (rows > SMALL_SIDE || columns > SMALL_SIDE) {
    const bytes = native((core) => core.matrixBytes(rows, columns, exactly)) + 12 * rows;
    requireMemory(`assigning ${rows} rows to ${columns} columns`, bytes);
  }
  // The core works in what lies beyond the answer.
  const withRoom = 2 + rows + rows * columns;
  const answer = COPIES_ARRAYS
    ? answers.take(2 + rows).subarray(0, 2 + rows)
    : answers.take(withRoom <= KEPT_DOUBLES ? withRoom : 2 + rows);
  const weights = COPIES_ARRAYS ? values.subarray(0, rows * columns) : values;
  const isSolved = native((core) =>
    core.assignMatrix(weights, rows, columns, prefer === 'high', unservedCost, exactly, answer),
  );
  return isSolved ? answer : undefined;
}

/**
 * Gives each row at most one column, and each column at most one row: the most pairs, and among
 * those the least cost or the highest score. `Infinity` as a cost forbids its pair, and so does
 * `-Infinity` as a score. The answer is checked before it is returned.
 *
 * @example
 * assignMatrix([[4, 1, 3], [2, 0, 5]]); // assignment: [1, 0], cost: 3
 * assignMatrix(overlaps, { rows, columns, prefer: 'high', unservedCost: 0 }); // row after row
 */
export function assignMatrix(
  matrix: readonly Numbers[] | Numbers,
  options?: MatrixOptions,
): MatrixAssignment {
  const parsed = options === undefined ? {} : parseOptions(matrixOptions, options);
  const cells = cellsOf(matrix, parsed);
  const areScores = parsed.prefer === 'high';
  let answer = answerFor(cells, parsed, false);
  if (answer === undefined) {
    checkWeights(cells, areScores ? -Infinity : Infinity);
    answer = answerFor(cells, parsed, true) as Float64Array;
  }
  const assignment = allocate(Int32Array, cells.rows);
  let capacity = 0;
  for (let row = 0; row < cells.rows; row++) {
    assignment[row] = answer[2 + row] as number;
    if (assignment[row] !== -1) capacity++;
  }
  const total = answer[0] as number;
  return {
    assignment,
    capacity,
    cost: areScores ? null : total,
    score: areScores ? total : null,
    tolerance: answer[1] as number,
    certified: true,
  };
}
