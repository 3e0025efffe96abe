/** An integer programme with several aims, as plain data. */

export interface Sum {
  columns: Uint32Array;
  costs: Float64Array;
}

export interface Programme {
  /** The bounds of each column, which takes whole values. */
  lower: Float64Array;
  upper: Float64Array;
  rowLower: Float64Array;
  rowUpper: Float64Array;
  /** The rows, compressed. */
  starts: Int32Array;
  indices: Int32Array;
  values: Float64Array;
  /** Each is made least among the solutions that those before it leave. None is below its floor. */
  aims: (Sum & { floor: number })[];
  /** Costs that choose among the best. Nothing is proved of them. */
  draw?: Sum | undefined;
  /** For each of the first columns: a number that those of one user share. They ascend. */
  owners: Uint32Array;
  /** The columns that open servers; and whether there are any, and the rest is a flow once they are set. */
  switches: Uint32Array;
  leavesFlow: boolean;
  /** A solution, or a guess at one. */
  start: Float64Array;
  seconds: number;
}

/** How far an aim is. No solution is below the bound. */
export interface Standing {
  aim: number;
  value: number | null;
  bound: number;
}

export type Finding =
  | { status: 'infeasible' | 'out-of-time' }
  | {
      status: 'solved';
      values: Float64Array;
      /** The first aim that is not proved. */
      unproved?: Standing & { value: number };
      /** Costs that differ by less than this were not told apart. */
      resolution: number;
    };

export type Reply = { progress: Standing } | { finding: Finding } | { failure: string };
