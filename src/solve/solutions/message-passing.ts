import { type Graph, storageOf } from '../../graph/graph.js';
import { requireMemory } from '../../host/memory.js';
import { native } from '../../host/native.js';
import { parseOptions } from '../../input/options.js';
import { allowedGraph } from '../preference.js';
import { placesOf } from '../quotas.js';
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

/**
 * Message passing at zero temperature, in linear time. It uses no solver, and finds no matching.
 *
 * @example
 * messagePassing(generateGraph({ users: 100_000, k: 2.6 }), { z: 2 }).capacity;
 */
export function messagePassing(given: Graph, options: SolutionOptions = {}): MessagePassing {
  const { z, quotas, prefer } = parseOptions(solutionOptions, options);
  const graph = allowedGraph(given, prefer);
  const [{ users, servers, edges }, { offsets, neighbours }] = [graph, storageOf(graph)];
  const places = placesOf(graph, z, quotas);
  requireMemory(
    'message passing',
    native((core) => core.messagePassingBytes(users, servers, edges)),
  );
  const bounds = native((core) => core.passMessages(servers, offsets, neighbours, places.quotas));
  return { capacity: Math.min(bounds.fromFull, bounds.fromFree), ...bounds };
}
