/** The transition of one line and γ: what each method's fits say, beside the theory. */

import type { AxisValues, Family } from '../ensembles/parameters.js';
import { estimateOf } from '../fits/fields.js';
import type { ThresholdFit } from '../fits/threshold-fit.js';
import type { ShareCollapse } from '../fits/transition/critical-point.js';
import type { HeuristicFall } from '../fits/transition/heuristic-fall.js';
import type { ScalingFit } from '../fits/transition/scaling-fit.js';
import type { VariancePeakFit } from '../fits/transition/variance-peak.js';
import {
  alongOf,
  controlOf,
  type Line,
  type LineAlongEta,
  type LineAlongK,
  type LineAlongOther,
} from '../model/lines.js';
import type { CriticalDegrees, CriticalLoads } from '../theory/critical.js';

/** What the fits need to know of a run, beside its rows. */
export interface Subject extends Family {
  /** The γ of the grid points' `pSat`. */
  gamma: number;
  unfinished?: boolean;
}

export interface Compared {
  /** The estimate minus the theory's value, in standard errors. */
  distance: number | null;
}

/** How many errors the fall of p_MD lies from its two candidates. */
export interface Placed {
  onsetDistance: number | null;
  kcDistance: number | null;
}

/** The ω of a correction to scaling in N^(−ω). Where it is unknown, the errors allow for any. */
export type Correction = number | 'unknown';

/** The reasons of a line of complete graphs, which has nothing to fit. */
export const ALWAYS_SATURATED = 'complete graphs always reach C_max';
export const NO_K_TO_VARY = 'complete graphs have no k to vary';

/** `Critical` and `Peak` are the names that the control parameter gives to its fields. */
export interface Fits<Critical extends string, Peak extends string, Theory> {
  /** The probability that was fitted, if not `pSat`. `gamma` then plays no part. */
  of?: string;
  /** What the scaling fit assumed, if not the corrections of the saturation transition. */
  correction?: Correction;
  /** For `pSat` along η: the side of η = z that was fitted. */
  side?: 'below' | 'above';
  /** With `of`, or along another parameter than k and η: whether the probability falls. */
  falls?: boolean;
  gamma: number;
  /** Those that were run. The fits of any other have no values. */
  methods: ('grid' | 'threshold')[];
  /** The fit to quote for a grid. Its errors are one standard error. */
  scalingFit: ScalingFit<Critical> & Compared;
  /** Its `distance` is in S+1 errors, which also cover the usual corrections to scaling. */
  collapse: ShareCollapse<Critical> & Compared & { bootstrapDistance: number | null };
  variancePeak: VariancePeakFit<Critical, Peak> & Compared;
  /** From one threshold per graph, which a grid does not measure. */
  threshold: ThresholdFit<Critical> & Compared;
  theory: Theory;
  /** With the heuristic, along k. The collapse's distances are in S+1 errors, and the scaling fit's in standard ones. */
  minDegreeFall?: HeuristicFall & Placed & { scalingFit: Placed };
}

export type FitName = 'scalingFit' | 'collapse' | 'variancePeak' | 'threshold';

type Named =
  `${'kc' | 'etaC'}${'' | 'Error' | 'BootstrapError'}` | `${'kMax' | 'etaMax'}${'' | 'Error'}`;

/** Lets a program read either name of a fit without asking first which it has. */
type Lenient<T> = {
  [Key in keyof T]: Key extends FitName | 'theory'
    ? T[Key] & { [Name in Exclude<Named, keyof T[Key]>]?: undefined }
    : T[Key];
};

export type TransitionAlongK = LineAlongK & Lenient<Fits<'kc', 'kMax', CriticalDegrees>>;
export type TransitionAlongEta = LineAlongEta & Lenient<Fits<'etaC', 'etaMax', CriticalLoads>>;
export type TransitionAlongOther = LineAlongOther &
  Lenient<
    Fits<
      'critical',
      'position',
      { critical: number | null; coreOnset: null; reason: string | null }
    >
  >;

/** Along k it has `eta` and `kc`; along η it has `k` and `etaC`; along any other, both and `critical`. */
export type Transition = TransitionAlongK | TransitionAlongEta | TransitionAlongOther;

/** Those that the listed ensembles can give. */
export type PossibleTransition = [keyof AxisValues] extends [never]
  ? TransitionAlongK | TransitionAlongEta
  : Transition;

/** That of a table of counts. It has no parameters of a graph, and names the table's columns. */
export interface CountsTransition
  extends Omit<TransitionAlongOther, keyof LineAlongOther | 'gamma' | 'minDegreeFall'> {
  /** The headings of the probability, x and the size; or P, x and L. */
  of: string;
  along: string;
  size: string;
  falls: boolean;
  correction: Correction;
}

export type AnyTransition = Transition | CountsTransition;

export function isOfRun(transition: AnyTransition): transition is Transition {
  return 'gamma' in transition;
}

/** The γ that its probability depends on, if any. */
export function gammaOf(transition: { of?: string; gamma?: number }): number | undefined {
  return transition.of === undefined ? transition.gamma : undefined;
}

/** The extrapolation of the variance's peak assumes the corrections of the saturation transition. */
export function hasPeakFit({ correction }: AnyTransition): boolean {
  return correction === undefined;
}

/** A table's x may have any heading, such as k. */
function criticalField(line: Line | CountsTransition): string {
  return line.along === undefined ? controlOf(line as Line).critical : 'critical';
}

export function isAlongK(transition: Transition): transition is TransitionAlongK {
  return alongOf(transition) === 'k';
}

export type Estimate = ReturnType<typeof estimateOf>;

/** The critical point of one of its fits, along any parameter. */
export function criticalOf(transition: AnyTransition, fit: FitName): Estimate {
  return estimateOf(transition[fit] as object as Record<string, number>, criticalField(transition));
}

/** The theory's critical point, along any parameter. */
export function exactOf(
  line: (Line & Pick<Transition, 'theory'>) | CountsTransition,
): number | null {
  return Reflect.get(line.theory, criticalField(line));
}

export function distanceOf(
  value: number | null,
  error: number | null,
  exact: number | null,
): number | null {
  return value === null || !error || exact === null ? null : (value - exact) / error;
}
