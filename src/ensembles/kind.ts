import type { GenericSchema } from 'valibot';
import type { GraphSpec } from '../host/native.js';
import type { Limits, Model } from '../theory/cavity.js';
import type { Degrees } from '../theory/degree-law.js';

interface Parameter {
  /** For its flag. */
  help: string;
  /** Whether all its values draw the same random numbers. Otherwise each seeds graphs of its own. */
  sharesSeed?: true;
  /** Whether, once it is set, the graphs cannot grow edge by edge. */
  stopsGrowth?: true;
}

/** A number that takes a list. Each point has one value, and a transition can be fitted along it. */
export interface Axis extends Parameter {
  symbol: string;
  range: GenericSchema<number>;
  /** Without one, the ensemble has a preset, and the axis always shows. */
  default?: number;
  /** Whether its values are too few or too idle for a transition, so that no fit chooses it unasked. */
  isNoControl?: true;
}

/** A number or a word that all samples of a run share. */
export interface Setting extends Parameter {
  range: GenericSchema<number | string>;
  default?: number;
  /** Its values, if they are words. */
  words?: readonly string[];
  /** Whether every run stores it, even at its default, since released versions ask for it. */
  isAlwaysStored?: true;
}

/** Whole numbers, each with its probability. */
export type Distribution = Degrees;

export type CoreValue = NonNullable<GraphSpec['parameters']>[number]['value'];

/** Data that all samples of a run share. The run keeps a copy in a file, which `parse` reads. */
export interface Table<Given = never, Value = unknown> extends Parameter {
  /** For a distribution, which results carry: its whole numbers, and the start of its caption. */
  heading?: string;
  subject?: string;
  /** The names of further options, which say how to read it. */
  options?: readonly string[];
  parse(given: Given, options: object): { value: Value; notes: string[] };
  /** As `run.json` has it. */
  stored: GenericSchema<unknown, Value>;
  /** What tells two of them apart, if not all of it. */
  identityOf?(value: Value): unknown;
  /** Whether it must be run, which only a sweep does. The core never sees it. */
  isProgram?: true;
  extension: string;
  textOf(value: Value): string;
  /** Where the core wants it in another form. */
  forCore?(value: Value, servers: number): CoreValue;
}

export interface GraphSize extends Model {
  users: number;
  servers: number;
  k: number;
}

export type Fixable = 'users' | 'eta' | 'z' | 'k';

/**
 * What the file of each ensemble provides. Its instances come from the core's file of that name.
 * `Own` has the values of its parameters.
 */
export interface Kind<Own = object> {
  axes?: Record<string, Axis>;
  settings?: Record<string, Setting>;
  tables?: Record<string, Table>;
  /** What its parameters are where they are left out, if not their defaults. */
  presets?: Record<string, number>;
  /** The same for z. */
  usualQuota?(own: Own): number | undefined;
  /** What its settings or tables leave no choice of. `what` follows "k is". */
  fixes?: { [Name in Fixable]?: { what: string; value(own: Own): number } };
  /** The nearest number of users that it can have, if not any. */
  usersNear?(users: number, own: Own): number;
  /** The least k that `-k auto` tries, if not 0. */
  leastDegree?: number;
  /** The ensemble by which the core checks its sizes and reckons its cost, if the core does not draw it. */
  standIn?: string;
  /** The largest k but for that of the complete graph, if it is less than S. */
  mostDegree?(servers: number, own: Own): number;
  /** Refuses a graph that cannot exist, although its sizes and k are in range. */
  check?(size: Omit<GraphSize, 'z'>, own: Own): void;
  /** The sum of the quotas, if the core draws others than z. The theory's k_c still takes C_max from z. */
  seats?(size: Omit<GraphSize, 'k'>, own: Own): number | undefined;
  /** How many times drawing goes through the edges, if more than once. */
  passes?(own: Own): number;
  /** How the core can grow its graphs edge by edge, if it can. */
  grows?: 'at random' | 'by radius';
  /** If its users are drawn independently: the logarithms of the chances that a node has no edge. */
  independent?: {
    emptyUser(size: Omit<GraphSize, 'eta' | 'z'>, own: Own): number;
    /** Where the servers are independent too. */
    emptyServer?(size: Omit<GraphSize, 'eta' | 'z'>, own: Own): number | undefined;
  };
  /** Otherwise, what ties them to each other. */
  dependence?: string;
  /** Whether, up to this degree, there is a core of which neither side is the larger. */
  isInBalance?(model: Model, highestDegree: number, own: Own): boolean;
  /** The power of 1/N of a term in C/N that may rival the usual 1/N, or fade more slowly. */
  slowPower?(own: Own): number | undefined;
  /** For an ensemble without a transition: why, and the k to sweep by default. */
  uncritical?: { reason: string; k?: number };
  /** Without it, a pilot finds the transition, and fits and figures stand alone. */
  theory?:
    | {
        limits(z: number, k: number, own: Own): Limits;
        /** The least k with a core, where a formula beats a search. */
        coreOnset?(own: Own): ((model: Model) => number) | undefined;
        /** Likewise, the standard deviation of the k at which one graph saturates, times √N. */
        windowWidth?(model: Model, kc: number, own: Own): number;
      }
    | undefined;
}

/** What any ensemble can be given. It applies once the parameter of its own name is set. */
export interface Addition extends Pick<Kind, 'axes' | 'settings' | 'tables'> {
  /** What it changes of an ensemble, beside adding its parameters. */
  changes(kind: Kind): Kind;
  /** For a title, such as "uniform costs". */
  words(own: never): string;
}
