import type { GenericSchema } from 'valibot';
import type { Kind as Ensemble } from '../ensembles/kind.js';
import type { AxisValues, Family } from '../ensembles/parameters.js';
import type { Tails } from '../fits/tails/distribution.js';
import type { ThresholdPoint, ThresholdResult } from '../fits/threshold-point.js';
import type { ScalingChoices } from '../fits/transition/scaling-fit.js';
import type { SampleSpec } from '../host/native.js';
import type { Seating } from '../maths/saturation.js';
import type { Column } from '../measures/kind.js';
import type { Measure } from '../measures/list.js';
import type { PointResult } from '../measures/point-result.js';
import type { Curve, Point } from '../model/point.js';
import type { CapacityScaling } from '../transitions/capacities.js';
import type { FitName, Subject, Transition } from '../transitions/transition.js';

/** A point as a sweep asks for it. It has a γ if its samples depend on that. */
export type GridPoint = Point & { gamma?: string | undefined };

/** What a method's sample is of: a size, and its `pick`. */
export type Picked = Seating & AxisValues & { k?: number; target?: number };

/** The distribution of the capacity at one point. */
export type CapacityDistribution = Point & Tails;

/** The values of the settings that methods have. */
export interface MethodSettings {
  /** For `'tails'`: it goes down to probabilities of 10^−depth, on both sides. Default 30. */
  depth?: number | undefined;
  /** For `'tails'`: multiplies the length of each chain, and its patience at a barrier. Default 1. */
  effort?: number | undefined;
}

/** A run has the rows of one method only. */
export interface Rows {
  gridPoints: PointResult[];
  thresholdPoints: ThresholdPoint[];
  thresholds: ThresholdResult[];
  distributions: CapacityDistribution[];
}

export interface Fitted {
  transitions: Transition[];
  capacityFits?: CapacityScaling[];
}

/** The samples of one point. */
export interface Samples {
  /** One value for each, or NaN where it is not known. */
  column(name: string): Float64Array;
  /** The same for a column of lists. */
  lists(name: string): (readonly number[])[];
  /** Those that all of them have. */
  measures: readonly Measure[];
  /** The run's. */
  gamma: string;
  family: Family & MethodSettings;
  /** Whether no earlier point had these samples. */
  areNew: boolean;
}

/** What the file of each method provides: what a sample is, and how samples become rows and fits. */
export interface Kind {
  /** For the flag. */
  help: string;
  /** Whether a sample gives the saturation at every k, so that a size's points share their samples. */
  coversEveryK: boolean;
  /**
   * What a sample is called, if it depends on γ. Otherwise the run has one γ, which can change, since
   * only its rows depend on that.
   */
  perGamma?: { samples: string; title: string };
  /** Numbers that all samples of a run share. Runs store them even at their defaults. */
  settings?: {
    [Name in keyof MethodSettings]: { help: string; range: GenericSchema<number>; default: number };
  };
  /** Its own defaults, if it looks at single points and not across the transition. */
  usual?: {
    users: number[];
    samples: number;
    degree(
      family: Family,
      model: Omit<Curve, keyof Seating> & { z: number },
      gamma: string,
    ): number;
  };
  /** For a method with a command of its own: the ensembles that it takes. */
  takes?(ensemble: Ensemble): unknown;
  /** Refuses what it cannot do. */
  check(
    options: Pick<Family, 'ensemble'> & {
      measure: readonly Measure[];
      gamma: readonly string[];
      model?: unknown;
    },
  ): void;
  /** The field that tells its lists of samples of one size apart. */
  pick: {
    name: 'k' | 'target';
    symbol: string;
    range: GenericSchema<number>;
    of(point: GridPoint): number;
  };
  /** Every sample has the first. One that is stored without the others gets them when it gains company. */
  columns: Record<string, Column>;
  /** Those that the samples of these graphs have, if not all. */
  columnsFor?(family: Family): string[];
  /** About the most numbers in one of a sample's lists. */
  listLength?(settings: MethodSettings, source: Picked): number;
  /** What the core is to compute for sources that share their graphs, in the order of their picks. */
  specOf(
    family: Family & MethodSettings,
    sources: readonly Picked[],
  ): Pick<SampleSpec, 'targets' | 'censusDraws' | 'chain'>;
  /** The same for the later columns alone, if they can be had, and its share of the time. */
  laterOf?(spec: SampleSpec): { spec: SampleSpec; share: number } | undefined;
  /** `point` is as rows have it. */
  rowsOf(point: Point & { gamma?: number }, samples: Samples): Partial<Rows>;
  /** The fields of a sweep's result that `--json` prints. */
  printed: ('points' | 'thresholds' | 'distributions' | 'original' | 'originals')[];
  /** What `export` adds to each sample, or changes. */
  exported?: {
    columns: string[];
    of(row: Record<string, number | null>, source: Picked, point: GridPoint): object;
  };
  /** It loads the fits, which a sweep does not need. It gives none without rows of its own. */
  fit?(
    study: Subject & Rows,
    choices: ScalingChoices & { along?: string | undefined; of?: string | undefined },
  ): Promise<Fitted>;
  /** The fit to quote, and what messages call it. */
  quoted?: { fit: Exclude<FitName, 'variancePeak'>; name: string };
}
