/** A layout as an integer programme. Its columns and rows stand in the shuffled order. */

import { ZMatchError } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { requireHeap } from '../../host/memory.js';
import type { Finding, Programme, Standing } from '../../host/programme/programme.js';
import { runProgramme, runProgrammeAsync } from '../../host/programme/thread.js';
import { sumOfCounts } from '../quotas.js';
import { NONE, POOLED } from '../rules/rule.js';
import { Builder } from './programme/builder.js';
import { firstFit } from './programme/first-fit.js';
import { addServers, addUsers } from './programme/rows.js';
import { byScale } from './programme/scales.js';
import { type Found, gapOf, type Task } from './solver.js';
import { perform, type Steps } from './steps.js';
import { floorOf, marksOf, sumsOf } from './sums.js';

/** Larger costs would make the rows that hold an aim unreliable. */
const WIDEST_SUM = 1e4;
const DRAW_BITS = 20;
const HEAP_BYTES_PER_EDGE = 400;

/** The first columns are these edges. */
function edgesInOrder({ layout, order }: Task): number[] {
  const {
    draft: { rounds },
    offsets,
    kinds,
    ends,
  } = layout;
  const placeOf = (edge: number): number => {
    const end = ends[edge] as number;
    if ((kinds[edge] as number) >= POOLED) return end;
    return (order.servers.places[Math.floor(end / rounds)] as number) * rounds + (end % rounds);
  };
  return Array.from(order.users.nodes).flatMap((user) => {
    const first = offsets[user] as number;
    const own = Array.from(
      { length: (offsets[user + 1] as number) - first },
      (_, place) => first + place,
    );
    return own.sort(
      (a, b) => (kinds[a] as number) - (kinds[b] as number) || placeOf(a) - placeOf(b),
    );
  });
}

function run(programme: Programme, titles: string[]): Steps<Finding> {
  const since = performance.now();
  const progressOf = ({ aim, value, bound }: Standing) => ({
    ...{
      aim: titles[aim] ?? 'an assignment that keeps the rules',
      step: aim + 1,
      steps: Math.max(1, titles.length),
    },
    gap: value === null ? null : gapOf(value, bound),
    seconds: (performance.now() - since) / 1000,
  });
  return perform({
    now: () => runProgramme(programme),
    later: ({ signal, onProgress }) =>
      runProgrammeAsync(programme, signal, (now = { aim: 0, value: null, bound: 0 }) =>
        onProgress?.(progressOf(now)),
      ),
  });
}

export function* byProgramme(task: Task): Steps<Found | undefined> {
  const { layout, order, balance, draws } = task;
  const count = layout.kinds.length;
  if (count > LIMITS.programme) {
    const message = `groups, slots, closing and rounds take at most ${LIMITS.programme} possible pairs, and these rules give ${count}`;
    throw new ZMatchError('too-large', message);
  }
  requireHeap('the integer programme', HEAP_BYTES_PER_EDGE * count);
  const [builder, edges, columnOf] = [new Builder(), edgesInOrder(task), new Uint32Array(count)];
  const first = task.start ?? firstFit(layout, edges);
  const isFirst = marksOf(layout, first.taken);
  for (const edge of edges) columnOf[edge] = builder.column(1, isFirst[edge] as number);
  addUsers(builder, task, edges, columnOf);
  const { seats, opens, loads } = addServers(builder, task, edges, first.seats);

  const pairs = sumOfCounts(layout.wants);
  const [sooner = [], later = []] = [task.aims, task.laterAims].map((aims) =>
    sumsOf(layout, aims, WIDEST_SUM)
      .flatMap((sum) => byScale(sum, pairs))
      .map((sum) => ({
        title: sum.title,
        floor: floorOf(layout, sum),
        columns: sum.edges.map((edge) => columnOf[edge] as number),
        costs: sum.costs,
      })),
  );
  const aims = [
    ...sooner,
    ...(balance ? [{ title: 'the most even loads', floor: 0, ...loads }] : []),
    ...later,
  ];
  const next = draws ? order.draw?.words() : undefined;
  const drawn = Uint32Array.from([...edges.keys(), ...seats.values()]);
  const draw = next && {
    columns: drawn,
    costs: Float64Array.from(drawn, () => next() >>> (32 - DRAW_BITS)),
  };
  const owners = Uint32Array.from(
    edges,
    (edge) => order.users.places[layout.users[edge] as number] as number,
  );
  const titles = aims.map(({ title }) => title);
  const finding = yield* run(
    {
      ...builder.arrays,
      aims,
      draw,
      owners,
      switches: Uint32Array.from(opens),
      leavesFlow: opens.length > 0 && layout.draft.rounds === 1,
      seconds: task.seconds(),
    },
    titles,
  );
  if (finding.status === 'infeasible') return undefined;
  if (finding.status !== 'solved') {
    throw new ZMatchError(
      'out-of-time',
      'no assignment that keeps the rules was found in time; raise `timeLimit`',
    );
  }
  const { values, unproved, resolution } = finding;
  return {
    taken: Uint32Array.from(edges.filter((_, column) => values[column] === 1)).sort(),
    seats: layout.draft.most.map((_, sitting) => values[seats.get(sitting) ?? NONE] ?? 0),
    resolution,
    unproved: unproved && {
      title: titles[unproved.aim] as string,
      gap: gapOf(unproved.value, unproved.bound),
    },
  };
}
