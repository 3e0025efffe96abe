import type { Graph } from '../../graph/graph.js';
import { requireMemory } from '../../host/memory.js';
import { native } from '../../host/native.js';
import { parseOptions } from '../../input/options.js';
import { type Problem, pose } from '../problem.js';
import { type SolutionOptions, solutionOptions } from './options.js';

/** Upper bounds on the capacity C. */
export interface MessagePassing {
  /** The lesser of the two below. On large random graphs it nearly always equals C. */
  capacity: number;
  /** At the fixed point that is reached from "every server is full". */
  fromFull: number;
  /** At the one that is reached from "no server is full". */
  fromFree: number;
  /** The rounds in which a message changed, for the slower start. */
  rounds: number;
}

export function passMessages({
  graph: { users, servers, edges },
  arrays,
}: Problem): MessagePassing {
  const bytes = native((core) => core.messagePassingBytes(users, servers, edges));
  requireMemory('message passing', bytes);
  const bounds = native((core) => core.passMessages(arrays));
  return { capacity: Math.min(bounds.fromFull, bounds.fromFree), ...bounds };
}

/**
 * Message passing at zero temperature, in linear time. It uses no solver, and finds no matching.
 *
 * @example
 * messagePassing(generateGraph({ users: 100_000, k: 2.6 }), { z: 2 }).capacity;
 */
export function messagePassing(graph: Graph, options: SolutionOptions = {}): MessagePassing {
  return passMessages(pose(graph, parseOptions(solutionOptions, options)));
}
