import type { Programme } from '../../../host/programme/programme.js';

/** Collects columns and rows. A column's start is its value in the first solution. */
export class Builder {
  readonly columns = { lower: [] as number[], upper: [] as number[], start: [] as number[] };
  readonly rows = { lower: [] as number[], upper: [] as number[], starts: [0] };
  readonly entries = { indices: [] as number[], values: [] as number[] };

  column(most: number, start: number): number {
    this.columns.lower.push(0);
    this.columns.upper.push(most);
    return this.columns.start.push(start) - 1;
  }

  /** The sum of `columns`, less `factor` times that of `others`. */
  row(
    least: number,
    most: number,
    columns: readonly number[],
    others: readonly number[] = [],
    factor = 1,
  ): void {
    const { indices, values } = this.entries;
    for (const column of columns) values[indices.push(column) - 1] = 1;
    for (const column of factor === 0 ? [] : others) values[indices.push(column) - 1] = -factor;
    this.rows.lower.push(least);
    this.rows.upper.push(most);
    this.rows.starts.push(indices.length);
  }

  startOf(columns: readonly number[]): number {
    return columns.reduce((sum, column) => sum + (this.columns.start[column] as number), 0);
  }

  get arrays(): Omit<Programme, 'aims' | 'owners' | 'leavesFlow' | 'switches' | 'seconds'> {
    const { columns, rows, entries } = this;
    return {
      ...{
        lower: Float64Array.from(columns.lower),
        upper: Float64Array.from(columns.upper),
        start: Float64Array.from(columns.start),
      },
      ...{
        rowLower: Float64Array.from(rows.lower),
        rowUpper: Float64Array.from(rows.upper),
        starts: Int32Array.from(rows.starts),
      },
      ...{ indices: Int32Array.from(entries.indices), values: Float64Array.from(entries.values) },
    };
  }
}
