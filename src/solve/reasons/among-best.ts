/** What all best assignments share, and what one more place at each server would gain. */

import { LIMITS } from '../../base/limits.js';
import type { Label } from '../../graph/graph.js';
import { allocate } from '../../host/memory.js';
import { native } from '../../host/native.js';
import { type Layout, layOut } from '../engine/layout.js';
import { poolsOf } from '../engine/pools.js';
import { aimsOf, draftOf, mostPairs, type Setup } from '../engine/setup.js';
import { type Explanation, explainProblem } from '../explain.js';
import { type Note, noteIf } from '../notes.js';
import { costOf } from '../rules/kinds/objective.js';
import { type Aim, type Draft, FILLED, type Outcome } from '../rules/rule.js';
import { isClosed, type Network, networkOf } from './network.js';

/** How the best assignment would change. A cost that falls is a gain. */
export interface SeatGain<Server extends Label = Label> {
  server: Server;
  /** With `objective: 'worst'`, what the aims after the worst pair decide is `null`. */
  pairs: number | null;
  /** With `fill`. */
  filled?: number | null;
  /** If weights are used. */
  cost?: number | null;
  score?: number | null;
}

export interface Explained<User extends Label = Label, Server extends Label = Label> {
  /** Both are `null` where they cannot be had, and a note then says why. */
  explanation: Explanation<User, Server> | null;
  seatGains: SeatGain<Server>[] | null;
}

function obstacleTo({ rounds, fills, problem: { graph } }: Draft): string | undefined {
  if (rounds > 1) return 'with `rounds`, the best assignments cannot all be surveyed';
  const isLarge = fills && graph.users * graph.servers > LIMITS.explainedFill;
  return isLarge
    ? `with \`fill\`, it takes at most ${LIMITS.explainedFill} users × servers`
    : undefined;
}

function gainsIn(
  network: Network,
  layout: Layout,
  outcome: Outcome,
  isWorst: boolean,
): SeatGain[] | undefined {
  const [{ arrays, seats }, { draft, kinds }] = [network, layout];
  const { graph, weights } = draft.problem;
  const sum = (cost: Aim['cost']): Aim => ({ ...mostPairs(layout), cost });
  const told = [
    mostPairs(layout),
    sum((edge) => Number(kinds[edge] === FILLED)),
    sum(isWorst || !weights ? () => 0 : costOf(layout, draft)),
  ];
  // These follow from the aims, so they break no tie.
  const aims = [...arrays.aims, ...told.map(network.onArcs)];
  const servers = [...seats.keys()].sort(
    (a, b) => (seats[a]?.[1] as number) - (seats[b]?.[1] as number),
  );
  const newArcs = Uint32Array.from(servers.flatMap((server) => seats[server] as number[]));
  const changes = allocate(Float64Array, servers.length * aims.length);
  if (!native((core) => core.gains({ ...arrays, aims }, newArcs, changes))) return undefined;
  const areCounted = !isWorst || draft.missingCost === undefined;
  const gains: SeatGain[] = new Array(servers.length);
  servers.forEach((server, place) => {
    const end = (place + 1) * aims.length;
    const [fewer = 0, filled = 0, cost = 0] = isClosed(layout, outcome, server)
      ? []
      : changes.subarray(end - told.length, end);
    const total =
      weights?.name === 'score'
        ? { score: isWorst ? null : 0 - cost }
        : { cost: isWorst ? null : cost };
    gains[server] = {
      server: graph.serverLabel(server),
      pairs: areCounted ? 0 - fewer : null,
      ...(draft.fills && { filled: areCounted ? filled : null }),
      ...(weights && total),
    };
  });
  return gains;
}

export function amongBest(
  setup: Setup,
  outcome: Outcome,
  isProved: boolean,
): Explained & { notes: Note[] } {
  const [{ problem, order, options }, draft] = [setup, draftOf(setup)];
  const { graph } = problem;
  const without = (reason: string): Explained & { notes: Note[] } => ({
    ...{ explanation: null, seatGains: null },
    notes: noteIf(
      true,
      'no-explanation',
      `there is no explanation, since ${reason}; \`why\` still answers for one user`,
    ),
  });
  const obstacle = isProved ? obstacleTo(draft) : 'the answer is not proved best';
  if (obstacle) return without(obstacle);
  const pools = poolsOf(draft, order, { users: new Set(), servers: new Set(draft.most.keys()) });
  const layout = layOut(draft, pools, draft.hasRisingCosts);
  const balance = options.balance === true;
  const network = networkOf(layout, outcome, aimsOf(setup, layout, draft), balance);
  const marks = allocate(Uint8Array, graph.users + graph.servers);
  const seatGains =
    native((core) => core.fullness(network.arrays, marks)) &&
    gainsIn(
      network,
      layout,
      outcome,
      options.objective === 'worst' && problem.weights !== undefined,
    );
  if (!seatGains) return without('the weights have too many digits');

  const [served, full] = [0, 1].map((): Label[][] => [[], [], []]) as [Label[][], Label[][]];
  for (const [user, mark] of marks.subarray(0, graph.users).entries())
    served[mark]?.push(graph.userLabel(user));
  marks.subarray(graph.users).forEach((mark, server) => {
    // Even loads differ by one at most, so the network has only one more seat.
    const free = (draft.most[server] as number) - (outcome.loads[server] as number);
    const isBeyond = free > (isClosed(layout, outcome, server) ? 0 : balance ? 1 : Infinity);
    full[isBeyond ? 2 : mark]?.push(graph.serverLabel(server));
  });
  const [
    [alwaysServed = [], sometimesServed = [], neverServed = []],
    [alwaysFull = [], sometimesFull = [], neverFull = []],
  ] = [served, full];
  const bottlenecks = seatGains.filter(({ pairs }) => (pairs ?? 0) > 0).map(({ server }) => server);
  const held = 'the explanation and the gains take it as given which servers are closed';
  return {
    explanation: {
      ...explainProblem(problem),
      alwaysServed,
      sometimesServed,
      neverServed,
      bottlenecks,
      alwaysFull,
      sometimesFull,
      neverFull,
    },
    seatGains,
    notes: noteIf(draft.mayClose, 'partial-explanation', held),
  };
}
