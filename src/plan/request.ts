/** What a sweep asks for, as the plan, the scheduler and the run folder all see it. */

import type { Algorithm } from '../base/option-values.js';
import { pick } from '../base/pick.js';
import type { Declared, Family } from '../ensembles/parameters.js';
import type { Measure } from '../measures/list.js';
import type { GridPoint, MethodSettings, Picked } from '../methods/kind.js';
import { type Method, methodOf } from '../methods/list.js';
import { allBut, FIELDS, keyOf, titleOf } from '../model/point.js';

type AlwaysStored = {
  [Name in keyof Declared<'settings'> as Declared<'settings'>[Name] extends { isAlwaysStored: true }
    ? Name
    : never]: number;
};

/** What all samples of a run share. */
export type Settings = Family &
  MethodSettings &
  AlwaysStored & { method: Method; seed: number; algorithm: Algorithm };

/** The points of one size that differ in k alone. */
export type Grid = Omit<GridPoint, 'k'> & { k: number[] };

/** What picks a list of samples. Two values of η that round to the same S share theirs. */
export type Source = Picked & { method: Method };

export interface Request {
  /** The command line that asks for this, but for `--gamma`, the tables and `--out`. */
  command: string;
  /** The γ, or list of them, that its grids were laid out for, if they depend on it. */
  gamma?: string | undefined;
  samples: number;
  measure: Measure[];
  grids: Grid[];
}

/** A source has its servers in place of η, and its method's pick in place of these two. */
const NOT_OF_SOURCES = ['eta', 'gamma', 'k'];
const SOURCE_FIELDS = FIELDS.filter((name) => !NOT_OF_SOURCES.includes(name));

export function pointsOf(grids: readonly Grid[]): GridPoint[] {
  return grids.flatMap((grid) => grid.k.map((k) => ({ ...grid, k })));
}

export function sourceOf({ method }: Pick<Settings, 'method'>, point: GridPoint): Source {
  const { name, of } = methodOf({ method }).pick;
  return { method, ...pick<Picked>(point, SOURCE_FIELDS), [name]: of(point) };
}

export function pickOf(source: Source): number {
  return Number(source[methodOf(source).pick.name]);
}

/** The same for sources that share their graphs. */
export function graphsOf(source: Source): string {
  return `${source.servers} ${keyOf(source, 'eta', 'gamma')}`;
}

export function sourceKeyOf(source: Source): string {
  return `${graphsOf(source)} ${pickOf(source)}`;
}

/** Each once. */
export function sourcesOf(settings: Settings, grids: readonly Grid[]): Source[] {
  const sources = pointsOf(grids).map((point) => sourceOf(settings, point));
  return [...new Map(sources.map((its) => [sourceKeyOf(its), its])).values()];
}

export function describeSource(source: Source): string {
  const rest = titleOf(source, allBut('users', ...NOT_OF_SOURCES));
  return `N = ${source.users}, S = ${source.servers}, ${rest}, ${methodOf(source).pick.symbol} = ${pickOf(source)}`;
}
