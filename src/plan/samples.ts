/** The samples that are known so far, whether read or just computed. */

import { ZMatchError } from '../base/errors.js';
import { allocate } from '../host/memory.js';
import type { Measure } from '../measures/list.js';
import { columnsOf } from '../measures/point-result.js';
import { COLUMNS, mainColumn } from '../methods/columns.js';
import { describeSource, type Source, sourceKeyOf } from './request.js';

/** Consecutive samples of one source, from index `first`. It has a field for each of their columns. */
export type SampleBatch = Source & { first: number };

export function columnIn(batch: SampleBatch, name: string): number[] | undefined {
  return Reflect.get(batch, name);
}

/** A model's are among them, so no list has them all. In a column of lists, each value is one. */
export function columnsIn(batch: SampleBatch): [name: string, values: number[]][] {
  return Object.entries<unknown>({ ...batch }).filter((entry): entry is [string, number[]] =>
    Array.isArray(entry[1]),
  );
}

/** The samples from `first` up to, but without, `end`. */
export interface Range {
  first: number;
  end: number;
}

const NONE = new Float64Array(0);

export function columnsFor(source: Source, measures: readonly Measure[]): string[] {
  return [mainColumn(source), ...columnsOf(measures)];
}

function twoValues(source: Source, sample: number, what: string): ZMatchError {
  return new ZMatchError(
    'bad-data',
    `sample ${sample} of ${describeSource(source)} has two values of ${what}; this run cannot be trusted, so start a new one`,
  );
}

/** Each sample has a fixed place, so that the order of arrival never changes a sum. */
export class SampleStore {
  /** NaN marks a value that is not known. */
  readonly #columns = new Map<string, Record<string, Float64Array>>();

  /** By the key of a source and the name of a column; the samples that are not known are holes. */
  readonly #lists = new Map<string, (readonly number[])[]>();

  #column(key: string, name: string): Float64Array {
    return this.#columns.get(key)?.[name] ?? NONE;
  }

  /** The column, with room for at least `length` samples. */
  #reserve(key: string, name: string, length: number): Float64Array {
    const column = this.#column(key, name);
    if (column.length >= length) return column;
    const longer = allocate(Float64Array, Math.max(length, Math.ceil(1.5 * column.length)));
    longer.fill(Number.NaN, column.length).set(column);
    this.#columns.set(key, { ...this.#columns.get(key), [name]: longer });
    return longer;
  }

  copy(): SampleStore {
    const copy = new SampleStore();
    for (const [key, columns] of this.#columns) copy.#columns.set(key, structuredClone(columns));
    for (const [key, lists] of this.#lists) copy.#lists.set(key, lists.slice());
    return copy;
  }

  /** Whether any value was new. A sample that comes twice must be the same both times. */
  add(batch: SampleBatch): boolean {
    const key = sourceKeyOf(batch);
    let isNew = false;
    for (const [name, values] of columnsIn(batch)) {
      const { exact, isList } = COLUMNS.get(name) ?? {};
      if (isList) {
        this.#addLists(batch, name, values as unknown as number[][]);
        continue;
      }
      const column = this.#reserve(key, name, batch.first + values.length);
      values.forEach((value, offset) => {
        const sample = batch.first + offset;
        if (Number.isNaN(column[sample])) {
          column[sample] = value;
          isNew = true;
        } else if (column[sample] !== value && exact) {
          throw twoValues(batch, sample, `${name}, ${column[sample]} and ${value}`);
        }
      });
    }
    return isNew;
  }

  #addLists(batch: SampleBatch, name: string, values: number[][]): void {
    const key = `${sourceKeyOf(batch)} ${name}`;
    const lists = this.#lists.get(key) ?? [];
    this.#lists.set(key, lists);
    for (const [offset, list] of values.entries()) {
      const sample = batch.first + offset;
      if (lists[sample] && lists[sample].join() !== list.join())
        throw twoValues(batch, sample, name);
      lists[sample] = list;
    }
  }

  /** The list of each of these samples, which must be there. */
  lists(source: Source, ranges: readonly Range[], name: string): (readonly number[])[] {
    const lists = this.#lists.get(`${sourceKeyOf(source)} ${name}`) ?? [];
    return ranges.flatMap(({ first, end }) => lists.slice(first, end));
  }

  /** Those of these samples that are absent or lack one of these measures. */
  missing(source: Source, wanted: Range, measures: readonly Measure[]): Range[] {
    return this.lacking(source, wanted, columnsFor(source, measures));
  }

  /** Those of these samples that lack a value in one of these columns. */
  lacking(source: Source, wanted: Range, names: readonly string[]): Range[] {
    const key = sourceKeyOf(source);
    const columns = names.map((name) => this.#column(key, name));
    const stored = Math.max(
      wanted.first,
      Math.min(wanted.end, ...columns.map(({ length }) => length)),
    );
    const ranges: Range[] = [];
    const include = (first: number, end: number): void => {
      const last = ranges.at(-1);
      if (last?.end === first) last.end = end;
      else ranges.push({ first, end });
    };
    for (let sample = wanted.first; sample < stored; sample++) {
      if (columns.some((column) => Number.isNaN(column[sample]))) include(sample, sample + 1);
    }
    if (stored < wanted.end) include(stored, wanted.end);
    return ranges;
  }

  /** Those of these samples that are there, whatever their measures. */
  present(source: Source, wanted: Range): Range[] {
    const gaps = this.missing(source, wanted, []);
    return [wanted.first, ...gaps.map(({ end }) => end)]
      .map((first, index) => ({ first, end: gaps[index]?.first ?? wanted.end }))
      .filter(({ first, end }) => first < end);
  }

  /** One value of each of these samples, or NaN where it is not known. */
  values(source: Source, ranges: readonly Range[], name: string): Float64Array {
    const column = this.#column(sourceKeyOf(source), name);
    const [only] = ranges;
    if (ranges.length === 1 && only !== undefined && only.end <= column.length) {
      return column.subarray(only.first, only.end);
    }
    const joined = allocate(Float64Array, countOf(ranges)).fill(Number.NaN);
    let filled = 0;
    for (const { first, end } of ranges) {
      joined.set(column.subarray(first, end), filled);
      filled += end - first;
    }
    return joined;
  }
}

export function countOf(ranges: readonly Range[]): number {
  return ranges.reduce((count, { first, end }) => count + end - first, 0);
}
