import type { Family } from '../ensembles/parameters.js';
import type { Estimate } from '../fits/statistics.js';
import type { Point } from '../model/point.js';
import type { Limit } from '../theory/cavity.js';

/** One number of each sample, as the core computes it and a run stores it. */
export interface Column {
  /** Whether it is a count. Any other value is a finite double. */
  whole: boolean;
  /** Whether it follows from the graph alone. Two values for one sample are then an error. */
  exact: boolean;
  /** Whether each sample has a list of such numbers. */
  isList?: true;
}

export const EXACT_COUNT: Column = { whole: true, exact: true };
/** It varies with the machine or the version. */
export const VARYING_COUNT: Column = { whole: true, exact: false };

/** How a quantity is drawn against the control parameter. */
export interface Drawing {
  /** The start of its files' name. */
  name: string;
  /** The title of the y axis, with the markup of `report/markup.ts`. */
  axis: string;
  /** The start of the caption. */
  subject: string;
  /** The factor to the unit of the axis. */
  factor?(point: Point): number;
  /** Whether several sizes need a logarithmic axis. */
  logarithmic?: boolean;
  /** Whether it is mostly noise, so that lines between its points would mislead. */
  scattered?: boolean;
  /** Its largest possible value. */
  most?: number;
  /** Its value for infinitely many users, which is drawn as a curve. */
  theory?(limit: Limit): number;
}

/** One result of a point. Rows have it under its name, and its error under that name + `Error`. */
export interface Quantity<Name extends string = string> {
  /** Each column holds one value for each sample. */
  estimate(
    columns: Record<Name | 'capacity', Float64Array>,
    point: Point,
  ): Estimate | Record<keyof Estimate, null>;
  /** Its heading in the table that `sweep` prints, and the factor to the unit there. */
  heading: string;
  unit?: number;
  figure?: Drawing;
  /** For the share of samples with some property, whose transition can be fitted. */
  probability?: {
    /** The ω of its leading correction to scaling, where that is known. */
    correction?: number | undefined;
    /** The theory's value of its critical point. */
    exact?: 'coreOnset';
    /** Whether its transition along k and η is a fall, whatever it does beyond that. */
    falls?: true;
  };
}

/** What the file of each measure provides. Its columns come from the core's file of that name. */
export interface Kind<Name extends string = string> {
  /** For one that nobody asks for: whether these graphs always have it. */
  isImplied?(family: Family): boolean;
  columns: Record<Name, Column>;
  quantities: Record<string, Quantity<Name>>;
}
