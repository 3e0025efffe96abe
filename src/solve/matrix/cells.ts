/** From a caller's matrix to doubles, row after row. */

import { invalidOption, ZMatchError } from '../../base/errors.js';
import { counted } from '../../base/format.js';
import { LIMITS } from '../../base/limits.js';
import { toWeight, weightRule } from '../../graph/weights.js';
import { isFloat64Array, isList, isSharedArrayBuffer } from '../../host/value-types.js';
import { show } from '../../input/options.js';
import { Room } from './room.js';

export interface Cells {
  /** It may be longer than the matrix, and is only valid until the next call. */
  values: Float64Array;
  rows: number;
  columns: number;
}

export interface Shape {
  rows?: number | undefined;
  columns?: number | undefined;
}

type List = ArrayLike<unknown>;

/** It is taken away while it is filled, since a cell's getter may itself assign a matrix. */
let freeRoom: Room | undefined;

function badCell(place: number, columns: number, problem: string): ZMatchError {
  const cell = `row ${Math.floor(place / columns)}, column ${place % columns}`;
  return new ZMatchError('invalid-option', `${cell} of the matrix (counted from 0) ${problem}`);
}

function notWeight(place: number, columns: number, given: unknown): ZMatchError {
  return badCell(place, columns, `must be ${weightRule(given)}, not ${show(given)}`);
}

/** How many it has copied before a group of four with something else in it. Twice as fast as a plain loop. */
function copyNumbers(list: unknown[], values: Float64Array, start: number): number {
  let place = 0;
  for (const end = list.length - 3; place < end; place += 4) {
    const a = list[place];
    const b = list[place + 1];
    const c = list[place + 2];
    const d = list[place + 3];
    if (typeof a !== 'number' || typeof b !== 'number') break;
    if (typeof c !== 'number' || typeof d !== 'number') break;
    values[start + place] = a;
    values[start + place + 1] = b;
    values[start + place + 2] = c;
    values[start + place + 3] = d;
  }
  return place;
}

/** It lets any number pass: the core looks at each one anyway. */
function copy(list: List, values: Float64Array, start: number, columns: number): void {
  const isArray = Array.isArray(list);
  if (!isArray && typeof list[0] === 'number') {
    values.set(list as ArrayLike<number>, start);
    return;
  }
  for (let place = isArray ? copyNumbers(list, values, start) : 0; place < list.length; place++) {
    const given = list[place];
    const weight = typeof given === 'number' ? given : toWeight(given);
    if (weight === undefined) throw notWeight(start + place, columns, given);
    values[start + place] = weight;
  }
}

function checkSize(rows: number, columns: number): void {
  if (rows * columns <= LIMITS.edges && Math.max(rows, columns) <= LIMITS.nodes) return;
  const limits = `${LIMITS.nodes} a side and ${LIMITS.edges} cells`;
  throw new ZMatchError(
    'too-large',
    `${rows} rows of ${columns} are beyond the limits of ${limits}`,
  );
}

function fromRows(matrix: List, shape: Shape, room: Room): Cells {
  const rows = matrix.length;
  const columns = (matrix[0] as List).length;
  if ((shape.rows ?? rows) !== rows) {
    throw invalidOption('rows', `is ${shape.rows}, but the matrix has ${rows}`);
  }
  if ((shape.columns ?? columns) !== columns) {
    throw invalidOption('columns', `is ${shape.columns}, but the matrix has ${columns}`);
  }
  checkSize(rows, columns);
  const values = room.take(rows * columns);
  for (let place = 0; place < rows; place++) {
    const row = matrix[place];
    if (!isList(row) || row.length !== columns) {
      const problem = isList(row)
        ? `has ${counted(row.length, 'number')}, and row 0 has ${columns}; fill it up with an infinity, which forbids a pair`
        : `must be an array of numbers, not ${show(row)}`;
      throw new ZMatchError('invalid-option', `row ${place} of the matrix ${problem}`);
    }
    copy(row, values, place * columns, columns);
  }
  return { values, rows, columns };
}

function fromFlat(matrix: List, shape: Shape, room: Room): Cells {
  const { length } = matrix;
  const otherSide = (side = 0): number => (side === 0 ? 0 : length / side);
  const { rows = otherSide(shape.columns), columns = otherSide(shape.rows) } = shape;
  if (rows * columns !== length || !Number.isInteger(rows + columns)) {
    const stated = (['rows', 'columns'] as const).filter((side) => shape[side] !== undefined);
    const sides = stated.map((side) => `${shape[side]} ${side}`).join(' and ');
    const problem = sides ? `do not fill ${sides}` : 'need the options rows and columns';
    throw new ZMatchError('invalid-option', `${length} numbers in one list ${problem}`);
  }
  checkSize(rows, columns);
  // Another thread could change shared memory while the core reads it.
  if (isFloat64Array(matrix) && !isSharedArrayBuffer(matrix.buffer)) {
    return { values: matrix, rows, columns };
  }
  const values = room.take(length);
  copy(matrix, values, 0, columns);
  return { values, rows, columns };
}

export function cellsOf(matrix: unknown, shape: Shape): Cells {
  if (isList(matrix)) {
    const room = freeRoom ?? new Room();
    freeRoom = undefined;
    const cells = isList(matrix[0]) ? fromRows(matrix, shape, room) : fromFlat(matrix, shape, room);
    freeRoom = room;
    return cells;
  }
  const forms = 'an array of rows, or one array with all rows in turn';
  throw new ZMatchError('invalid-option', `the matrix must be ${forms}, not ${show(matrix)}`);
}

/** Names the first number that is no weight. */
export function checkWeights({ values, rows, columns }: Cells, forbidding: number): void {
  for (let place = 0; place < rows * columns; place++) {
    const value = values[place];
    if (toWeight(value) === undefined) throw notWeight(place, columns, value);
    if (value === -forbidding) {
      const problem = `is ${value}, which no total can hold; ${forbidding} forbids a pair`;
      throw badCell(place, columns, problem);
    }
  }
}
