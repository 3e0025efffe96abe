/** The distribution of the capacity at one point, as far as its chains can be believed. */

import type { Estimate } from '../statistics.js';
import { type Chain, DEGREE_SUMS, Joined, jackknife, logOfSum } from './join.js';
import { type Doubt, discord, hysteresis, type Isolation, missedGraphs } from './trust.js';

type WithErrors<Name extends string, Value = number> = Record<Name, Value> &
  Record<`${Name}Error`, number | null>;

export const DEGREE_MEANS = [
  'meanDegree',
  'isolatedUsers',
  'isolatedServers',
  'serverDegreeVariance',
] as const;
export const SUMMARY = ['mean', 'variance', 'log10PSat', 'log10PUnsat'] as const;

/**
 * One capacity, with log₁₀ of its probability, and means over the graphs that have it. The isolated
 * nodes, which have no edge, are shares of their side.
 */
export type CapacityChance = { capacity: number } & WithErrors<
  'log10P' | (typeof DEGREE_MEANS)[number]
>;

/**
 * Why a tail ends: it has reached the depth; no graph has a capacity beyond; the chains did not get
 * further; or they did, but had not mixed.
 */
export type TailEnd = 'depth' | 'support' | 'no-overlap' | 'not-mixed';

/** `mean` and `variance` are those of C. A probability of saturation, or of none, is `null` beyond a tail's end. */
export interface Tails extends WithErrors<(typeof SUMMARY)[number], number | null> {
  /** The number of chains. */
  samples: number;
  lowEnd: TailEnd;
  highEnd: TailEnd;
  /** Why a tail ends early. */
  notes: string[];
  /** Ascending, without gaps. */
  capacities: CapacityChance[];
}

export interface Setting {
  users: number;
  servers: number;
  /** The least capacity that counts as saturated. */
  saturating: number;
  depth: number;
  isolations: Isolation[];
}

/** As the core numbers them. */
const ENDS = ['depth', 'support', 'no-overlap'] as const;
/** In ln P: a sum over a tail needs its terms down to this far below the first. */
const ENOUGH_TERMS = 4.6;

/** A chain would have crossed to a capacity that is likelier than this. */
const UNSEEN = 1e-3;

interface Side {
  /** The last place that holds, and the last to show. */
  last: number;
  shown: number;
  end: TailEnd;
  /** Whether no graph lies beyond `last`. */
  isWhole: boolean;
  /** After an early end: about the most probability beyond it that may be missing or wrong. */
  unknown: number;
  notes: string[];
}

function fields<Name extends string>(
  names: readonly Name[],
  estimates: readonly (Estimate | undefined)[],
): WithErrors<Name> {
  const entries = names.flatMap((name, place) => [
    [name, estimates[place]?.value ?? null],
    [`${name}Error`, estimates[place]?.error ?? null],
  ]);
  return Object.fromEntries(entries);
}

const inDecades = ({ value, error }: Estimate): Estimate => ({
  value: value / Math.LN10 + 0,
  error: error && error / Math.LN10,
});

function widened({ value, error }: Estimate, more: number): Estimate {
  return { value, error: error === null ? null : Math.hypot(error, more) };
}

/** `places` lead from the mode to the end of what is joined. */
function sideOf(
  joined: Joined,
  logs: Estimate[],
  places: number[],
  isLow: boolean,
  setting: Setting,
): Side {
  const edge = Number(places.at(-1));
  const [extreme, ending] = isLow
    ? (['lowestCapacity', 'lowEnd'] as const)
    : (['highestCapacity', 'highEnd'] as const);
  const stopped = joined.chains.filter((chain) => chain[extreme] === joined.lowest + edge);
  const cause = ENDS[
    stopped.reduce((worst, chain) => Math.max(worst, chain[ending]), 0)
  ] as TailEnd;
  const doubts = [
    hysteresis(joined, places),
    discord(joined, places),
    ...(isLow ? setting.isolations : []).map((its) => missedGraphs(joined, logs, places, its)),
  ];
  const [doubt] = (doubts.filter(Boolean) as Doubt[]).sort((a, b) =>
    isLow ? b.last - a.last : a.last - b.last,
  );
  const last = doubt?.last ?? edge;
  const held = places.slice(0, places.indexOf(last) + 1);
  const beyond =
    held[
      held.findLastIndex((place) => Number(logs[place]?.value) > -setting.depth * Math.LN10) + 1
    ];
  const isWhole = last === edge && cause === 'support';
  const side = { last, shown: beyond ?? last, isWhole, unknown: 0, notes: [] };
  if (isWhole && side.shown === edge) return { ...side, end: 'support' };
  if (beyond !== undefined || (!doubt && cause === 'depth')) return { ...side, end: 'depth' };
  const reason =
    doubt?.reason ??
    'the chains did not cross to the next capacity often enough, so the histograms do not overlap';
  const note = `there is no number ${isLow ? 'below' : 'above'} C = ${joined.lowest + last}, since ${reason}; a higher effort${doubt ? ', or less depth,' : ''} may get further`;
  const chanceAt = (place: number): number => Math.exp(Number(logs[place]?.value));
  const doubted = places.slice(held.length).reduce((sum, place) => sum + chanceAt(place), 0);
  const unknown = doubted + Math.min(UNSEEN, chanceAt(last));
  return { ...side, end: doubt ? 'not-mixed' : 'no-overlap', unknown, notes: [note] };
}

function summaryOf(
  joined: Joined,
  logs: number[],
  [low, high]: [Side, Side],
  saturating: number,
): (Estimate | undefined)[] {
  const border = saturating - joined.lowest;
  const [mean, variance, above, below] = jackknife(joined.chains.length, (without) => {
    const own = joined.logChances(without);
    const moment = (of: (place: number) => number): number =>
      own.reduce((sum, log, place) => sum + Math.exp(log) * of(place), 0);
    const centre = moment((place) => place);
    const cut = Math.max(low.last, Math.min(border, high.last + 1));
    const sums = [own.slice(cut, high.last + 1), own.slice(low.last, cut)].map((part) =>
      Math.min(0, logOfSum(part)),
    );
    return [joined.lowest + centre, moment((place) => (place - centre) ** 2), ...sums];
  }) as [Estimate, Estimate, Estimate, Estimate];
  const isKnown = (sum: Estimate, first: number, { last, isWhole }: Side): boolean =>
    Number.isFinite(sum.value) &&
    (isWhole || sum.value > -Math.LN2 || Number(logs[last]) < Number(logs[first]) - ENOUGH_TERMS);
  const unknown = (power: number): number =>
    [low, high].reduce(
      (sum, side) =>
        sum + side.unknown * (Math.abs(joined.lowest + side.last - mean.value) + 1) ** power,
      0,
    );
  return [
    widened(mean, unknown(1)),
    widened(variance, unknown(2)),
    isKnown(above, border, high) ? inDecades(widened(above, unknown(0))) : undefined,
    isKnown(below, border - 1, low) ? inDecades(widened(below, unknown(0))) : undefined,
  ];
}

/** In the order of `DEGREE_MEANS`, each for every place. */
function degreesOf(joined: Joined, { users, servers }: Setting): Estimate[][] {
  return DEGREE_SUMS.map((name, kind) =>
    jackknife(joined.chains.length, (without) => {
      const [sums, edges, visits] = ([name, 'edgeSums', 'visits'] as const).map((its) =>
        joined.sum(its, without),
      ) as [number[], number[], number[]];
      return visits.map((count, at) => {
        const share = Number(sums[at]) / count / (kind < 2 ? users : servers);
        return name === 'squareSums' ? share - (Number(edges[at]) / count / servers) ** 2 : share;
      });
    }),
  );
}

export function tailsOf(chains: readonly Chain[], setting: Setting): Tails {
  const [joined, samples] = [new Joined(chains), chains.length];
  if (joined.lowest > joined.highest) {
    const notes = [
      'there is no number, since the chains have no capacity in common; a higher effort may help',
    ];
    return {
      samples,
      ...fields(SUMMARY, []),
      lowEnd: 'no-overlap',
      highEnd: 'no-overlap',
      notes,
      capacities: [],
    };
  }
  const logs = jackknife(samples, (without) => joined.logChances(without));
  const values = logs.map(({ value }) => value);
  const mode = values.indexOf(values.reduce((most, value) => Math.max(most, value)));
  const places = [...values.keys()];
  const low = sideOf(joined, logs, places.slice(0, mode + 1).reverse(), true, setting);
  const high = sideOf(joined, logs, places.slice(mode), false, setting);
  const degrees = degreesOf(joined, setting);
  return {
    samples,
    ...fields(SUMMARY, summaryOf(joined, values, [low, high], setting.saturating)),
    lowEnd: low.end,
    highEnd: high.end,
    notes: [...low.notes, ...high.notes],
    capacities: places.slice(low.shown, high.shown + 1).map((place) => ({
      capacity: joined.lowest + place,
      ...fields(
        ['log10P'],
        [inDecades(widened(logs[place] as Estimate, low.unknown + high.unknown))],
      ),
      ...fields(
        DEGREE_MEANS,
        degrees.map((all) => all[place]),
      ),
    })),
  };
}
