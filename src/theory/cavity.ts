/**
 * The infinite-size limit for users that pick their servers at random (see `docs/analysis.md`).
 *
 * λ is the mean number of users that depend on one server, and y = P(Po(λ) ≥ z) the chance that a
 * server is full. Each λ is a stationary point of the capacity for exactly one load,
 *
 *     η(λ) = λ / G′(y),
 *
 * and a minimum where η(λ) rises. The rising pieces do not depend on η, and each holds at most one
 * minimum. Bisecting each piece finds them all, with no start value.
 */

import { bisect } from '../maths/bisect.js';
import { logFactorial, poissonAtLeast, poissonBelow } from '../maths/special.js';
import type { DegreeLaw, GeneratingValues } from './degree-law.js';

export interface Model {
  eta: number;
  z: number;
}

export interface Limit {
  /** The limit of C/N. */
  capacity: number;
  /** Whether that is exactly 1, which rounding would not tell. */
  servesAll: boolean;
  /** The share of users in the core. */
  core: number;
  /** An estimate of N·Var(C/N), good enough to lay out a grid. */
  variance: number;
}

/** The limits of one degree law and z. */
export interface Limits {
  at(eta: number): Limit;
  /** The least η with a core. */
  coreLoad: number | null;
}

/** What a load λ means for one server. */
interface Server {
  logLoad: number;
  full: number;
  room: number;
  /** d ln y / d ln λ */
  hazard: number;
}

/** Below this ln λ, η(λ) does not turn any more. */
const LEAST_LOG_LOAD = -30;

function serverAt(z: number, logLoad: number): Server {
  const load = Math.exp(logLoad);
  const full = poissonAtLeast(z, load);
  const rise = Math.exp(z * logLoad - load - logFactorial(z - 1));
  const hazard = full > 1e-280 ? rise / full : z - load;
  return { logLoad, full, room: poissonBelow(z, load), hazard };
}

/** It depends on z alone, so the last is kept. */
let scan: { z: number; servers: Server[] } | undefined;

/** Loads that lie densest around λ = z, where y changes, and end where 1 − y is below 10⁻²². */
function scanFor(z: number): Server[] {
  if (scan?.z === z) return scan.servers;
  const [servers, width] = [[] as Server[], Math.sqrt(z)];
  for (let load = Math.exp(LEAST_LOG_LOAD); load < z + 12 * width + 50; ) {
    servers.push(serverAt(z, Math.log(load)));
    load += Math.min(0.1 * load, 0.02 * Math.max(width, Math.abs(load - z)));
  }
  scan = { z, servers };
  return servers;
}

/** The ranges of ln λ over which η(λ) rises. */
function risingPieces(law: DegreeLaw, z: number): [start: number, end: number][] {
  const rises = ({ full, room, hazard }: Server): boolean => law.at(full, room).excess * hazard < 1;
  const servers = scanFor(z);
  const rising = servers.map(rises);
  const ends = rising[0] ? [-Infinity] : [];
  for (const [index, { logLoad }] of servers.entries()) {
    const before = servers[index - 1];
    if (before === undefined || rising[index] === rising[index - 1]) continue;
    ends.push(bisect(before.logLoad, logLoad, (at) => rises(serverAt(z, at)) === rising[index]));
  }
  return ends.flatMap((start, index) => (index % 2 ? [] : [[start, ends[index + 1] ?? Infinity]]));
}

interface Minimum extends Server, GeneratingValues {
  capacity: number;
  /** 1 − capacity, without the cancellation. */
  shortfall: number;
}

function minimumAt(law: DegreeLaw, { eta, z }: Model, logLoad: number): Minimum {
  const server = serverAt(z, logLoad);
  const values = law.at(server.full, server.room);
  // The seats of the servers that more than z users depend on.
  const contested = (z / eta) * poissonAtLeast(z + 1, Math.exp(logLoad));
  const [capacity, shortfall] = [values.served + contested, values.stranded - contested];
  return { ...server, ...values, capacity, shortfall };
}

function varianceAt(minimum: Minimum, { eta, z }: Model): number {
  const { full, room, stranded, served, logSlope } = minimum;
  const load = Math.exp(minimum.logLoad);
  const belowFull = load * poissonBelow(z - 1, load);
  const seated = belowFull + z * full;
  const seatedSquared = load ** 2 * poissonBelow(z - 2, load) + belowFull + z * z * full;
  const sharedEdges = room * Math.exp(logSlope);
  return Math.max(0, stranded * served + (seatedSquared - seated ** 2) / eta - sharedEdges);
}

/**
 * The reductions fill the servers of the lowest stationary point, and clear those with room at the
 * highest. A user stays if it has no cleared server, and two or more that are not filled.
 */
function coreBetween(low: Minimum, high: Minimum): number {
  const oneOpen = (high.full - low.full) * Math.exp(low.logSlope);
  return Math.max(0, high.stranded - low.stranded - oneOpen);
}

export function cavityLimits(law: DegreeLaw, z: number): Limits {
  if (law.mean === 0) {
    return { at: () => ({ capacity: 0, servesAll: false, core: 0, variance: 0 }), coreLoad: null };
  }
  const logEtaAt = (logLoad: number): number => {
    const load = Math.exp(logLoad);
    return logLoad - law.at(poissonAtLeast(z, load), poissonBelow(z, load)).logSlope;
  };
  const pieces = risingPieces(law, z);
  // Without users of degree 1, nobody depends on a server at first, and λ = 0 is stationary.
  const leastSlope = law.at(0, 1).logSlope;
  const startsAtZero = leastSlope === -Infinity;

  const at = (eta: number): Limit => {
    const logEta = Math.log(eta);
    const isPast = (logLoad: number): boolean => logEtaAt(logLoad) >= logEta;
    const lowest = startsAtZero ? LEAST_LOG_LOAD : logEta + leastSlope - 1;
    const highest = logEta + Math.log(law.mean) + 1;
    const roots = pieces
      .map(([start, end]) => [Math.max(start, lowest), Math.min(end, highest)] as const)
      .filter(([start, end]) => start < end && !isPast(start) && isPast(end))
      .map(([start, end]) => bisect(start, end, isPast));
    const minima = [...(startsAtZero ? [-Infinity] : []), ...roots].map((logLoad) =>
      minimumAt(law, { eta, z }, logLoad),
    );
    const best = minima.reduce((least, other) => (other.capacity < least.capacity ? other : least));
    return {
      capacity: Math.min(best.capacity, 1, z / eta),
      servesAll: law.alwaysChooses && minima.every(({ shortfall }) => shortfall <= 0),
      core: coreBetween(minima[0] as Minimum, minima.at(-1) as Minimum),
      variance: varianceAt(best, { eta, z }),
    };
  };
  const onsets = pieces
    .slice(startsAtZero ? 0 : 1)
    .map(([start]) => Math.exp(logEtaAt(Math.max(start, LEAST_LOG_LOAD))));
  return { at, coreLoad: onsets.length > 0 ? Math.min(...onsets) : null };
}
