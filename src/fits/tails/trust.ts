/** How far into a tail the joined chains can be believed. Places are counted from the lowest capacity. */

import { logFactorial } from '../../maths/special.js';
import type { Estimate } from '../statistics.js';
import { type Joined, jackknife, logOfSum } from './join.js';

/** The last place that holds, and what is wrong beyond it. */
export interface Doubt {
  last: number;
  reason: string;
}

/** In ln P. The mean of the two passes is off by at most half of their difference. */
const HARMLESS = 0.7;
/** In standard deviations of a Gaussian. A tail has some fifty independent tests. */
const SIGNIFICANT = 3.9;
/** The stretches of capacities over which the passes are compared, beside the whole way. */
const SPANS = [1, 4, 16];
/** In ln P: over a few capacities, chains that have mixed differ by a fifth of this. */
const WIDE_SCATTER = 2;
const FEW = 4;
/** In ln P: a kind of graph that the chains miss adds little while it is this much rarer. */
const NEGLIGIBLE = 3;

/** With few chains the error itself is uncertain: this is Wallace's transform of Student's t. */
function isReal({ value, error }: Estimate, chains: number): boolean {
  if (error === null || Math.abs(value) < HARMLESS) return false;
  const freedom = chains - 1;
  const score = Math.sqrt(freedom * Math.log1p((value / error) ** 2 / freedom));
  return (score * (8 * freedom + 1)) / (8 * freedom + 3) > SIGNIFICANT;
}

/** `places` lead from the mode outward. A chain that has not mixed remembers where it came from. */
export function hysteresis(joined: Joined, places: readonly number[]): Doubt | undefined {
  const tests = places.flatMap((place, step) => [
    ...SPANS.filter((span) => span <= step).map((span) => {
      const from = Number(places[step - span]);
      return { from, place, last: from };
    }),
    { from: Number(places[0]), place, last: Number(places[Math.max(0, step - 1)]) },
  ]);
  const chains = joined.chains.length;
  const differences = jackknife(chains, (without) => {
    const [out, back] = [joined.logWeights(without, ['Out']), joined.logWeights(without, ['Back'])];
    const gap = (place: number): number => Number(out[place]) - Number(back[place]);
    return tests.map(({ from, place }) => gap(place) - gap(from));
  });
  const failed = tests[differences.findIndex((difference) => isReal(difference, chains))];
  const reason = 'the chains have not mixed: the way out and the way back disagree';
  return failed && { last: failed.last, reason };
}

/** Chains that are caught among different kinds of graphs find different slopes. */
export function discord(joined: Joined, places: readonly number[]): Doubt | undefined {
  const chains = joined.chains.length;
  const from = (step: number): number => Number(places[Math.max(0, step - FEW)]);
  const slopes = jackknife(chains, (without) => {
    const logs = joined.logWeights(without);
    return places.map((place, step) => Number(logs[place]) - Number(logs[from(step)]));
  });
  const step = slopes.findIndex(({ error }) => Number(error) * Math.sqrt(chains) > WIDE_SCATTER);
  const reason = 'the chains have not mixed: they disagree with each other';
  return step < 0 ? undefined : { last: from(step), reason };
}

/** Nodes that lack all edges independently of each other. Each that does takes `each` from a bound on C. */
export interface Isolation {
  noun: 'users' | 'servers';
  nodes: number;
  each: number;
  /** The bound while all have edges. */
  total: number;
  /** The logarithm of one's chance to have none. */
  logEmpty: number;
}

/** ln of the chance that so many of them have no edge. */
function logChanceOf({ nodes, logEmpty }: Isolation, empty: number): number {
  if (empty > nodes || !(logEmpty > -Infinity && logEmpty < 0)) return -Infinity;
  const ways = logFactorial(nodes) - logFactorial(empty) - logFactorial(nodes - empty);
  return ways + empty * logEmpty + (nodes - empty) * Math.log(-Math.expm1(logEmpty));
}

function logRunningSums(logs: readonly number[]): number[] {
  const sums: number[] = [];
  for (const log of logs) sums.push(logOfSum([sums.at(-1) ?? -Infinity, log]));
  return sums;
}

/**
 * Enough isolated nodes alone make C ≤ c, and their chance is known. Chains whose graphs with C ≤ c
 * are too rare for that, or have too few such nodes, have missed those graphs.
 */
export function missedGraphs(
  joined: Joined,
  logChances: readonly Estimate[],
  places: readonly number[],
  isolation: Isolation,
): Doubt | undefined {
  const { noun, each, total } = isolation;
  const sums = joined.sum(noun === 'users' ? 'isolatedUserSums' : 'isolatedServerSums', -1);
  const [visits, logs] = [joined.sum('visits', -1), logChances.map(({ value }) => value)];
  const atMost = logRunningSums(logs);
  const found = logRunningSums(
    logs.map((log, at) => log + Math.log(Number(sums[at]) / Number(visits[at]))),
  );
  const emptyAt = (place: number): number => Math.ceil((total - joined.lowest - place) / each);
  const mattersAt = (place: number): boolean =>
    logChanceOf(isolation, emptyAt(place)) > Number(atMost[place]) - NEGLIGIBLE;
  const isBroken = (place: number): boolean => {
    const empty = emptyAt(place);
    if (empty < 1 || total - empty * each < joined.lowest || !mattersAt(place)) return false;
    const most = Math.min(Number(atMost[place]), Number(found[place]) - Math.log(empty));
    const slack = HARMLESS + SIGNIFICANT * (logChances[place]?.error ?? NEGLIGIBLE);
    return logChanceOf(isolation, empty) > most + slack;
  };
  const first = places.findIndex(isBroken);
  if (first < 0) return undefined;
  const last = places.slice(0, first).findLast((place) => !mattersAt(place));
  const reason = `the chains have not mixed: they have missed graphs with many ${noun} without an edge`;
  return { last: last ?? Number(places[0]), reason };
}
