/** A matcher in the core, with the labels of its numbers. */

import { adoptGraph, type Label, storageOf } from '../../graph/graph.js';
import { allocate, requireMemory } from '../../host/memory.js';
import { allocator, type Binding, native } from '../../host/native.js';
import { Names } from './names.js';
import type { State } from './saved.js';

/** Its number only means something to the core that opened it, and a browser may replace that. */
export type Handle = [core: Binding, number: number];

export interface Opened {
  handle: Handle;
  users: Names;
  servers: Names;
}

/** For a label in a list, and in a map. */
const LABEL_BYTES = 60;

export function release([core, number]: Handle): void {
  try {
    core.closeMatcher(number);
  } catch {
    // A core that has failed holds nothing.
  }
}

export function open({ graph, quotas, assignment }: State): Opened {
  const sizes = [graph.users, graph.servers, graph.edges] as const;
  requireMemory(
    `a matcher of ${graph.users} users and ${graph.servers} servers`,
    LABEL_BYTES * (graph.users + graph.servers) +
      native((core) => core.matcherBytes(...sizes) + core.solverBytes(...sizes, quotas, 'auto')),
  );
  const users = new Names('user', graph.users, graph.userLabel);
  const servers = new Names('server', graph.servers, graph.serverLabel);
  const { offsets, neighbours } = storageOf(graph);
  const problem = { servers: graph.servers, offsets, neighbours, quotas };
  const given = assignment && new Uint32Array(assignment.buffer);
  return { handle: native((core) => [core, core.openMatcher(problem, given)]), users, servers };
}

export type Snapshot = Pick<Required<State>, 'graph' | 'quotas' | 'assignment'> & {
  certificate: Uint8Array;
};

/** The core checks the matching against its certificate. */
export function snapshotOf({ handle: [core, number], users, servers }: Opened): Snapshot {
  const [userOrder, serverOrder] = [users.inOrder(), servers.inOrder()];
  const [assignment, certificate] = [
    allocate(Int32Array, users.count),
    allocate(Uint8Array, servers.count),
  ];
  const { graph, quotas } = native(() =>
    core.matcherState(allocator, number, userOrder, serverOrder, assignment, certificate),
  );
  const labelsOf = (names: Names, order: Uint32Array): ((index: number) => Label) => {
    const labels = Array.from(order, (its) => names.labelAt(its));
    return (index) => labels[index] as Label;
  };
  const labelled = adoptGraph(graph, labelsOf(users, userOrder), labelsOf(servers, serverOrder));
  return { graph: labelled, quotas, assignment, certificate };
}
