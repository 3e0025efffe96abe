/** From the visits of independent chains to ln P(C), with errors from leaving out one chain at a time. */

import type { Estimate } from '../statistics.js';

/** The sums over a chain's steps at each capacity, by the mean that they give. */
export const DEGREE_SUMS = [
  'edgeSums',
  'isolatedUserSums',
  'isolatedServerSums',
  'squareSums',
] as const;
/** These have an entry for each C but the highest, about the step from C to C + 1. */
const OF_STEPS = ['tilts', 'lowerOut', 'upperOut', 'lowerBack', 'upperBack'] as const;

export const CHAIN_LISTS = [...OF_STEPS, 'visits', ...DEGREE_SUMS] as const;
export const CHAIN_NUMBERS = [
  'lowestCapacity',
  'highestCapacity',
  'lowEnd',
  'highEnd',
  'chainSteps',
] as const;

/** `docs/run-format.md` has the meaning of each field. */
export type Chain = Record<(typeof CHAIN_NUMBERS)[number], number> &
  Record<(typeof CHAIN_LISTS)[number], readonly number[]>;

/** The index of the chain to leave out, or −1 for none. */
export type Without = number;

/** A statistic's values, with their errors. */
export function jackknife(chains: number, statistic: (without: Without) => number[]): Estimate[] {
  const values = statistic(-1);
  if (chains < 2) return values.map((value) => ({ value, error: null }));
  const moments = values.map(() => ({ sum: 0, squares: 0 }));
  for (let without = 0; without < chains; without++) {
    for (const [place, value] of statistic(without).entries()) {
      const [offset, its] = [value - Number(values[place]), moments[place] as (typeof moments)[0]];
      its.sum += offset;
      its.squares += offset ** 2;
    }
  }
  return moments.map(({ sum, squares }, place) => ({
    value: Number(values[place]),
    error: Math.sqrt((Math.max(0, squares - sum ** 2 / chains) * (chains - 1)) / chains),
  }));
}

export function logOfSum(logs: readonly number[]): number {
  const most = logs.reduce((high, log) => Math.max(high, log), -Infinity);
  if (most === -Infinity) return most;
  return most + Math.log(logs.reduce((sum, log) => sum + Math.exp(log - most), 0));
}

/** The capacities that every chain has measured, from `lowest` to `highest`. There may be none. */
export class Joined {
  readonly chains: readonly Chain[];
  readonly lowest: number;
  readonly highest: number;
  /** For each step to the next capacity: the first chain's tilt, to which the others are brought. */
  readonly #tilts: number[];
  readonly #sums: Record<string, (without: Without) => number[]> = {};

  constructor(chains: readonly Chain[]) {
    this.chains = chains;
    this.lowest = chains.reduce((most, its) => Math.max(most, its.lowestCapacity), 0);
    this.highest = chains.reduce((least, its) => Math.min(least, its.highestCapacity), Infinity);
    this.#tilts = this.#part(chains[0] as Chain, 'tilts');
  }

  #part(chain: Chain, name: (typeof CHAIN_LISTS)[number]): number[] {
    const first = this.lowest - chain.lowestCapacity;
    const length = this.highest - this.lowest + Number(!OF_STEPS.some((its) => its === name));
    return chain[name].slice(first, first + Math.max(0, length));
  }

  /** The chains' sum of a list. */
  sum(name: (typeof CHAIN_LISTS)[number], without: Without): number[] {
    this.#sums[name] ??= this.#summer((chain) => {
      const [values, tilts] = [this.#part(chain, name), this.#part(chain, 'tilts')];
      const factor = (at: number): number => Math.exp(Number(this.#tilts[at]) - Number(tilts[at]));
      return name.startsWith('upper') ? values.map((value, at) => value * factor(at)) : values;
    });
    return this.#sums[name](without);
  }

  #summer(termsOf: (chain: Chain) => number[]): (without: Without) => number[] {
    const terms = this.chains.map(termsOf);
    const total = terms.reduce((sums, own) => sums.map((sum, at) => sum + Number(own[at])));
    return (without) => total.map((sum, at) => sum - (terms[without]?.[at] ?? 0));
  }

  /** ln P(C) up to a constant, from the visits on the way out, on the way back, or both. */
  logWeights(without: Without, passes: ('Out' | 'Back')[] = ['Out', 'Back']): number[] {
    const [lower, upper] = (['lower', 'upper'] as const).map((end) => {
      const lists = passes.map((pass) => this.sum(`${end}${pass}`, without));
      return (at: number): number => lists.reduce((sum, list) => sum + Number(list[at]), 0);
    }) as [(at: number) => number, (at: number) => number];
    const logs = [0];
    for (const [at, tilt] of this.#tilts.entries()) {
      logs.push(Number(logs[at]) + Math.log(upper(at) / lower(at)) - tilt);
    }
    return logs;
  }

  /** ln P(C). What lies beyond the chains' reach counts as nothing. */
  logChances(without: Without): number[] {
    const logs = this.logWeights(without);
    const total = logOfSum(logs);
    return logs.map((log) => log - total);
  }
}
