/** What the two solvers of a layout share. */

import type { Algorithm } from '../../base/option-values.js';
import type { Aim } from '../rules/rule.js';
import type { Layout } from './layout.js';
import type { Order } from './order.js';
import type { Steps } from './steps.js';

export interface Task {
  layout: Layout;
  /** Sums only. */
  aims: Aim[];
  balance: boolean;
  /** Those after the even loads. */
  laterAims: Aim[];
  draws: boolean;
  order: Order;
  algorithm: Algorithm;
  /** For the integer programme: the seconds that are left, and a solution to start from. */
  seconds(): number;
  start?: Found | undefined;
}

/** The first aim that is not proved, and by what share of its value it might be better. */
export interface Unproved {
  title: string;
  gap: number;
}

export interface Found {
  /** The edges, ascending. */
  taken: Uint32Array;
  /** What each sitting gives to its pool. */
  seats: Uint32Array;
  /** Weights that differ by less may have been taken for equal. */
  resolution: number;
  unproved?: Unproved | undefined;
}

/** It finds nothing if the rules contradict each other. */
export type Solver = (task: Task) => Steps<Found | undefined>;

export function gapOf(value: number, bound: number): number {
  return Math.min(
    1,
    Math.max(0, value - bound) / Math.max(Math.abs(value), Math.abs(bound), Number.MIN_VALUE),
  );
}
