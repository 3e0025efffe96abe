/** Uniform draws among the maximum matchings. */

import * as v from 'valibot';
import { LIMITS } from '../../base/limits.js';
import type { Graph, Label } from '../../graph/graph.js';
import { allocate } from '../../host/memory.js';
import { type Binding, type LotteryFacts, type LotteryRules, native } from '../../host/native.js';
import { inBackground } from '../../host/poll.js';
import { parseOptions, schemas, whole } from '../../input/options.js';
import { adoptMatching, arraysToFill, type Filled, type Matching } from '../matching.js';
import { noteIf, textsOf } from '../notes.js';
import { copyBytes, type Problem, pose, requireSolverMemory } from '../problem.js';
import {
  notesOnSolutions,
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

/** Its own fields are the same for all draws of one call. Its `work` and `solveSeconds` are 0. */
export interface Draw<User extends Label = Label, Server extends Label = Label>
  extends Matching<User, Server> {
  /** Whether it is exactly uniform, with no use of a Markov chain. */
  readonly exact: boolean;
  /** Whether each chain passed its test of mixing. That is evidence, and no proof, of uniform draws. */
  readonly mixed: boolean;
  /** The most moves for each user that a chain made between two draws; 0 if `exact`. */
  readonly sweeps: number;
}

export const drawOptions = {
  samples: v.optional(whole(1, LIMITS.samples), 1),
  seed: schemas.seed,
  minSweeps: v.optional(whole(0, Number.MAX_SAFE_INTEGER), 0),
  maxSweeps: v.optional(whole(1, Number.MAX_SAFE_INTEGER), 1000),
  chain: v.optional(schemas.flag, false),
};
const sampleOptions = { ...solutionOptions, ...drawOptions };

type DrawRules = LotteryRules & { samples: number };

/** The draws that are `kept` at once take memory on both sides of the binding. */
function requireLotteryMemory(problem: Problem, kept: number): void {
  const { users, servers, edges } = problem.graph;
  const bytes = native((core) => core.lotteryBytes(users, servers, edges));
  requireSolverMemory(problem, bytes + 8 * users * kept + copyBytes(problem));
}

function adopt<User extends Label, Server extends Label>(
  problem: Problem<User, Server>,
  { mixed, sweeps: moves }: LotteryFacts,
  filled: Filled,
): Draw<User, Server> {
  const capacity = filled[0].reduce((served, server) => served + Number(server >= 0), 0);
  const warning = `the Markov chain has not mixed in ${Math.ceil(moves ?? 0)} moves for each user, so the draws are maximum but not uniform; a higher --max-sweeps may help`;
  const notes = [...notesOnSolutions(problem), ...noteIf(!mixed, 'not-mixed', warning)];
  const more = { exact: moves === undefined, mixed, sweeps: moves ?? 0, notes: textsOf(notes) };
  return adoptMatching(problem, { capacity, work: 0, solveSeconds: 0 }, filled, more, notes);
}

/** Its number only means something to the core that opened it, and a browser may replace that. */
type Lottery = [core: Binding, number: number];

function close([core, number]: Lottery): void {
  try {
    core.closeLottery(number);
  } catch {
    // A core that has failed holds nothing.
  }
}

/** For draws that are neither read to their end, nor closed as `break` does. */
const abandoned = new FinalizationRegistry(close);

function* drawOneByOne<User extends Label, Server extends Label>(
  problem: Problem<User, Server>,
  rules: DrawRules,
): Generator<Draw<User, Server>> {
  const lottery = native((core): Lottery => [core, core.openLottery(problem.arrays, rules)]);
  const [core, number] = lottery;
  const draw = (): Draw<User, Server> => {
    const filled = arraysToFill(problem);
    const facts = native(() => core.drawLot(number, ...filled));
    return adopt(problem, facts, filled);
  };
  let last: Draw<User, Server>;
  abandoned.register(draw, lottery, draw);
  try {
    for (let sample = 1; sample < rules.samples; sample++) yield draw();
    last = draw();
  } finally {
    abandoned.unregister(draw);
    close(lottery);
  }
  yield last;
}

export async function drawInBackground<User extends Label, Server extends Label>(
  problem: Problem<User, Server>,
  rules: DrawRules,
  controls: SolutionControls,
): Promise<Iterable<Draw<User, Server>>> {
  const [{ samples }, { users, servers }] = [rules, problem.graph];
  requireLotteryMemory(problem, samples);
  const [all, certificate] = [allocate(Int32Array, users * samples), allocate(Uint8Array, servers)];
  const facts = await inBackground(
    { kind: 'Drawing', given: [problem.arrays, rules, samples], filled: [all, certificate] },
    controls,
  );
  return {
    *[Symbol.iterator]() {
      for (let sample = 0; sample < samples; sample++) {
        const assignment = all.slice(sample * users, (sample + 1) * users);
        yield adopt(problem, facts, [assignment, certificate.slice()]);
      }
    },
  };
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
  const parsed = parseOptions(sampleOptions, options);
  const problem = pose(graph, parsed);
  requireLotteryMemory(problem, 1);
  return drawOneByOne(problem, parsed);
}

/** The same draws as `sampleMatchings`, all made on a background thread. They can be read many times. */
export async function sampleMatchingsAsync<User extends Label, Server extends Label>(
  graph: Graph<User, Server>,
  options: SampleOptions = {},
  controls: SolutionControls = {},
): Promise<Iterable<Draw<User, Server>>> {
  const checked = parseOptions(solutionControls, controls);
  const parsed = parseOptions(sampleOptions, options);
  return drawInBackground(pose(graph, parsed), parsed, checked);
}
