/** A layout as an integer programme. Its columns and rows stand in the shuffled order. */

import { ZMatchError } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { requireHeap } from '../../host/memory.js';
import type { Finding, Programme, Standing, Sum } from '../../host/programme/programme.js';
import { runProgramme, runProgrammeAsync } from '../../host/programme/thread.js';
import { MISSING, NONE, POOLED } from '../rules/rule.js';
import { firstFit } from './first-fit.js';
import { byScale } from './scales.js';
import { type Found, gapOf, type Task } from './solver.js';
import { perform, type Steps } from './steps.js';
import { floorOf, marksOf, sumsOf } from './sums.js';

/** Larger costs would make the rows that hold an aim unreliable. */
const WIDEST_SUM = 1e4;
const DRAW_BITS = 20;
const HEAP_BYTES_PER_EDGE = 400;

/** Collects columns and rows. A column's start is its value in the first solution. */
class Builder {
  readonly columns = { lower: [] as number[], upper: [] as number[], start: [] as number[] };
  readonly rows = { lower: [] as number[], upper: [] as number[], starts: [0] };
  readonly entries = { indices: [] as number[], values: [] as number[] };

  column(most: number, start: number): number {
    this.columns.lower.push(0);
    this.columns.upper.push(most);
    return this.columns.start.push(start) - 1;
  }

  /** The sum of `columns`, less `factor` times that of `others`. */
  row(
    least: number,
    most: number,
    columns: readonly number[],
    others: readonly number[] = [],
    factor = 1,
  ): void {
    const { indices, values } = this.entries;
    for (const column of columns) values[indices.push(column) - 1] = 1;
    for (const column of factor === 0 ? [] : others) values[indices.push(column) - 1] = -factor;
    this.rows.lower.push(least);
    this.rows.upper.push(most);
    this.rows.starts.push(indices.length);
  }

  startOf(columns: readonly number[]): number {
    return columns.reduce((sum, column) => sum + (this.columns.start[column] as number), 0);
  }

  get arrays(): Omit<Programme, 'aims' | 'owners' | 'leavesFlow' | 'switches' | 'seconds'> {
    const { columns, rows, entries } = this;
    return {
      ...{
        lower: Float64Array.from(columns.lower),
        upper: Float64Array.from(columns.upper),
        start: Float64Array.from(columns.start),
      },
      ...{
        rowLower: Float64Array.from(rows.lower),
        rowUpper: Float64Array.from(rows.upper),
        starts: Int32Array.from(rows.starts),
      },
      ...{ indices: Int32Array.from(entries.indices), values: Float64Array.from(entries.values) },
    };
  }
}

function addTo<Key>(lists: Map<Key, number[]>, key: Key, item: number): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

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

function addUsers(
  builder: Builder,
  { layout }: Task,
  edges: number[],
  columnOf: Uint32Array,
): void {
  const { draft, pools, users, kinds, ends, wants, hasMissing, fixed } = layout;
  const lists = new Map<number, number[]>();
  edges.forEach((edge, column) => void addTo(lists, users[edge] as number, column));
  for (const [user, columns] of lists) {
    builder.row(hasMissing ? (wants[user] as number) : 0, wants[user] as number, columns);
    for (const { of, isCoarse } of draft.clashes) {
      const classes = new Map<number, number[]>();
      for (const column of columns) {
        const [kind, end] = [
          kinds[edges[column] as number],
          ends[edges[column] as number] as number,
        ];
        if (kind === MISSING || (kind === POOLED && !isCoarse)) continue;
        addTo(
          classes,
          of[kind === POOLED ? (pools.all[end]?.sittings[0] ?? NONE) : end] as number,
          column,
        );
      }
      for (const [its, alike] of classes)
        if (its !== NONE && alike.length > 1) builder.row(0, 1, alike);
    }
  }
  const ranges = fixed.map(([first, end]) => Array.from(columnOf.subarray(first, end)));
  for (const columns of ranges.sort((a, b) => (a[0] ?? 0) - (b[0] ?? 0) || a.length - b.length))
    builder.row(1, 1, columns);
}

interface OfServers {
  /** The column of each sitting's seats for its pool. */
  seats: Map<number, number>;
  /** The columns that say whether a sitting is open. */
  opens: number[];
  /** The sum that makes the loads even. */
  loads: Sum;
}

function addServers(
  builder: Builder,
  { layout, order, balance }: Task,
  edges: number[],
  firstSeats: Uint32Array,
): OfServers {
  const {
    draft: { least, most, rounds, mayClose, groups },
    pools,
    kinds,
    ends,
    wants,
  } = layout;
  const [wished, drawn, ofGroups] = [0, 1, 2].map(() => new Map<number, number[]>()) as [
    Map<number, number[]>,
    Map<number, number[]>,
    Map<number, number[]>,
  ];
  edges.forEach((edge, column) => {
    if (kinds[edge] !== MISSING)
      addTo(kinds[edge] === POOLED ? drawn : wished, ends[edge] as number, column);
  });
  const seats = new Map<number, number>();
  for (const { index, sittings } of pools.all) {
    for (const its of sittings) {
      const others = wants.length - (wished.get(its)?.length ?? 0);
      seats.set(
        its,
        builder.column(Math.min(most[its] as number, others), firstSeats[its] as number),
      );
    }
    builder.row(
      0,
      0,
      drawn.get(index) ?? [],
      sittings.map((its) => seats.get(its) as number),
    );
  }
  const [opens, steps, costs]: [number[], number[], number[]] = [[], [], []];
  for (const server of order.servers.nodes) {
    for (let sitting = server * rounds; sitting < (server + 1) * rounds; sitting++) {
      const [own = [], seat] = [wished.get(sitting), seats.get(sitting)];
      const columns = seat === undefined ? own : [...own, seat];
      const fewest = least[sitting] as number;
      const top = Math.min(most[sitting] as number, seat === undefined ? own.length : wants.length);
      const load = builder.startOf(columns);
      if (mayClose && fewest > 1) {
        const open = builder.column(Number(fewest <= top), Math.sign(load));
        opens.push(open);
        builder.row(0, Infinity, columns, [open], fewest);
        builder.row(-Infinity, 0, columns, [open], top);
        // These follow for whole values, and keep the relaxation from opening a server by a fraction.
        for (const column of own) builder.row(-Infinity, 0, [column], [open]);
      } else builder.row(mayClose ? 0 : fewest, most[sitting] as number, columns);
      if (balance) {
        const own = Array.from({ length: top }, (_, place) =>
          builder.column(1, Number(place < load)),
        );
        own.forEach((column, place) => {
          costs[steps.push(column) - 1] = place + 1;
        });
        builder.row(0, 0, columns, own);
      }
      const group = groups?.of[sitting] ?? NONE;
      if (group !== NONE && !ofGroups.has(group)) ofGroups.set(group, []);
      if (group !== NONE) for (const column of columns) addTo(ofGroups, group, column);
    }
  }
  for (const [group, columns] of ofGroups)
    builder.row(groups?.least[group] ?? 0, groups?.most[group] ?? 0, columns);
  return {
    seats,
    opens,
    loads: { columns: Uint32Array.from(steps), costs: Float64Array.from(costs) },
  };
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

  const pairs = layout.wants.reduce((sum, want) => sum + want, 0);
  const [sooner = [], later = []] = [task.aims, task.laterAims].map((aims) =>
    sumsOf(layout, aims, WIDEST_SUM)
      .flatMap((sum) => byScale(sum, pairs))
      .map((sum) => {
        const { title, edges, costs } = sum;
        const columns = edges.map((edge) => columnOf[edge] as number);
        const places = [...columns.keys()].sort(
          (a, b) => (columns[a] as number) - (columns[b] as number),
        );
        return {
          title,
          floor: floorOf(layout, sum),
          columns: columns.sort(),
          costs: Float64Array.from(places, (place) => costs[place] as number),
        };
      }),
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
