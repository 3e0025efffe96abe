/** The rows of a programme: what holds for the users, and for the servers. */

import type { Sum } from '../../../host/programme/programme.js';
import { MISSING, NONE, POOLED } from '../../rules/rule.js';
import type { Task } from '../solver.js';
import type { Builder } from './builder.js';

function addTo<Key>(lists: Map<Key, number[]>, key: Key, item: number): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

export function addUsers(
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

export function addServers(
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
