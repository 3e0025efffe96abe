import type { Limits, Model } from '../theory/cavity.js';
import type { Degrees } from '../theory/degree-law.js';

/** The options that only some ensembles take. */
export interface Parameters {
  swaps?: number | undefined;
  degrees?: Degrees;
}

export interface GraphSize {
  users: number;
  servers: number;
  eta: number;
  k: number;
}

/** What the file of each ensemble provides. Its graphs come from the core's file of that name. */
export interface Kind {
  /** The option that it alone takes. */
  option?: keyof Parameters;
  /** For an ensemble whose option leaves no choice of k. */
  fixedDegree?(parameters: Parameters): number;
  /** Refuses a graph that cannot exist, although its sizes and k are in range. */
  check?(size: GraphSize, parameters: Parameters): void;
  /** For an ensemble without a transition: why, and the k to sweep by default. */
  uncritical?: { reason: string; k: number };
  /** Without it, sweeps need a list of k, and fits and figures stand alone. */
  theory?: {
    limits(z: number, k: number, parameters: Parameters): Limits;
    /** The least k with a core, where a formula beats a search. */
    coreOnset?(model: Model): number;
    /** Likewise, the standard deviation of the k at which one graph saturates, times √N. */
    windowWidth?(model: Model, kc: number): number;
  };
}
