/** Uniform draws among the maximum matchings. */

import * as v from 'valibot';
import { LIMITS } from '../../base/limits.js';
import type { Graph, Label } from '../../graph/graph.js';
import { allocate } from '../../host/memory.js';
import { type LotteryFacts, type LotteryRules, native } from '../../host/native.js';
import { untilDone } from '../../host/poll.js';
import { parseOptions, schemas, whole } from '../../input/options.js';
import { adoptMatching, type Matching, type Results, resultsFor } from '../matching.js';
import type { Problem } from '../problem.js';
import {
  poseSolutions,
  type SolutionControls,
  type SolutionOptions,
  solutionControls,
  solutionOptions,
} from './options.js';

export interface SampleOptions extends SolutionOptions {
  /** The number of draws. More of them leave the first ones as they are. Default 1. */
  samples?: number | undefined;
  /** Default 1. */
  seed?: number | undefined;
  /** The fewest moves for each user that a Markov chain makes between two draws. Default 0. */
  minSweeps?: number | undefined;
  /** The number of them at which it gives up on mixing. Default 1000. */
  maxSweeps?: number | undefined;
  /** Uses the chain even where exact draws can be had, to check one against the other. */
  chain?: boolean | undefined;
}

/** These are the same for all draws of one call. */
interface Provenance {
  /** Whether it is exactly uniform, with no use of a Markov chain. */
  readonly exact: boolean;
  /** Whether each chain passed its test of mixing. That is evidence, and no proof, of uniform draws. */
  readonly mixed: boolean;
  /** The most moves for each user that a chain made between two draws; 0 if `exact`. */
  readonly sweeps: number;
  /** What a user should know. */
  readonly notes: readonly string[];
}

/** Its `work` and `solveSeconds` are 0. */
export type Draw<User extends Label = Label, Server extends Label = Label> = Matching<
  User,
  Server
> &
  Provenance;

export const drawOptions = {
  samples: v.optional(whole(1, LIMITS.samples), 1),
  seed: schemas.seed,
  minSweeps: v.optional(whole(0, Number.MAX_SAFE_INTEGER), 0),
  maxSweeps: v.optional(whole(1, Number.MAX_SAFE_INTEGER), 1000),
  chain: v.optional(schemas.flag, false),
};

interface Lottery<User extends Label, Server extends Label> {
  problem: Problem<User, Server>;
  notes: string[];
  rules: LotteryRules;
  samples: number;
}

/** With `keepsAll`, the memory for all draws is asked for, on both sides of the binding. */
function pose<User extends Label, Server extends Label>(
  graph: Graph<User, Server>,
  options: SampleOptions,
  keepsAll: boolean,
): Lottery<User, Server> {
  const parsed = parseOptions({ ...solutionOptions, ...drawOptions }, options);
  const { samples, seed, minSweeps, maxSweeps, chain } = parsed;
  const bytesOf = ({ users, servers, edges }: Graph): number =>
    native((core) => core.lotteryBytes(users, servers, edges)) +
    8 * users * (keepsAll ? samples : 1);
  const [problem, notes] = poseSolutions(graph, parsed, bytesOf);
  return { problem, notes, rules: { seed, minSweeps, maxSweeps, chain }, samples };
}

function adopt<User extends Label, Server extends Label>(
  { problem, notes }: Lottery<User, Server>,
  { mixed, sweeps }: LotteryFacts,
  results: Results,
): Draw<User, Server> {
  const capacity = results[0].reduce((served, server) => served + Number(server >= 0), 0);
  const warning = `the Markov chain has not mixed in ${Math.ceil(sweeps ?? 0)} moves for each user, so the draws are maximum but not uniform; a higher --max-sweeps may help`;
  return adoptMatching(problem, { capacity, work: 0, solveSeconds: 0 }, results, {
    exact: sweeps === undefined,
    mixed,
    sweeps: sweeps ?? 0,
    notes: mixed ? notes : [...notes, warning],
  });
}

function close(number: number): void {
  native((core) => core.closeLottery(number));
}

/** For draws that are neither read to their end, nor closed as `break` does. */
const abandoned = new FinalizationRegistry(close);

function* drawOneByOne<User extends Label, Server extends Label>(
  lottery: Lottery<User, Server>,
): Generator<Draw<User, Server>> {
  const { arrays } = lottery.problem;
  const number = native((core) => core.openLottery(...arrays, lottery.rules));
  const draw = (): Draw<User, Server> => {
    const results = resultsFor(lottery.problem);
    return adopt(
      lottery,
      native((core) => core.drawLot(number, ...results)),
      results,
    );
  };
  let last: Draw<User, Server>;
  abandoned.register(draw, number, draw);
  try {
    for (let sample = 1; sample < lottery.samples; sample++) yield draw();
    last = draw();
  } finally {
    abandoned.unregister(draw);
    close(number);
  }
  yield last;
}

/**
 * Draws maximum matchings, each as likely as any other, and certifies them. A draw is made when it
 * is read. It is exact where `solutionSpace` is, and comes from a Markov chain elsewhere.
 *
 * @example
 * const [lot] = sampleMatchings(shifts, { z: 2, seed: 2026 });
 * if (lot.mixed) console.log([...lot.pairs()]);
 */
export function sampleMatchings<User extends Label, Server extends Label>(
  graph: Graph<User, Server>,
  options: SampleOptions = {},
): IterableIterator<Draw<User, Server>> {
  return drawOneByOne(pose(graph, options, false));
}

/** The same draws as `sampleMatchings`, all made on a background thread. They can be read many times. */
export async function sampleMatchingsAsync<User extends Label, Server extends Label>(
  graph: Graph<User, Server>,
  options: SampleOptions = {},
  controls: SolutionControls = {},
): Promise<Iterable<Draw<User, Server>>> {
  const { signal, onProgress } = parseOptions(solutionControls, controls);
  const lottery = pose(graph, options, true);
  const [{ problem, rules, samples }, { users, servers }] = [lottery, graph];
  signal?.throwIfAborted();
  const [all, certificate] = [allocate(Int32Array, users * samples), allocate(Uint8Array, servers)];
  const thread = native((core) => core.startDrawing(...problem.arrays, rules, samples));
  const poll = (): LotteryFacts | null => {
    onProgress?.(thread.progress());
    return native(() => thread.poll(all, certificate));
  };
  const facts = await untilDone(thread, poll, signal);
  return {
    *[Symbol.iterator]() {
      for (let sample = 0; sample < samples; sample++) {
        yield adopt(lottery, facts, [
          all.slice(sample * users, (sample + 1) * users),
          certificate.slice(),
        ]);
      }
    },
  };
}

/** The share of their pairs that two maximum matchings of one graph have in common; 1 if they have none. */
export function overlapOf(first: Int32Array, second: Int32Array): number {
  let [shared, served] = [0, 0];
  for (let user = 0; user < first.length; user++) {
    if ((first[user] as number) < 0) continue;
    served++;
    if (first[user] === second[user]) shared++;
  }
  return served === 0 ? 1 : shared / served;
}
