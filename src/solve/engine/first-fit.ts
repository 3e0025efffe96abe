/** A start for the integer programme, so that even a short time limit ends with an answer. */

import { MISSING, NONE, POOLED, WISH } from '../rules/rule.js';
import type { Layout } from './layout.js';
import type { Found } from './solver.js';

/** The fixed pairs, and then each wish that still fits, the best first. It may miss a minimum. */
export function firstFit(layout: Layout, edges: readonly number[]): Pick<Found, 'taken' | 'seats'> {
  const { draft, offsets, users, kinds, ends, weights, wants, fixed } = layout;
  const { least, most, groups, mayClose } = draft;
  const isTaken = new Uint8Array(kinds.length);
  const [loads, groupLoads] = [
    new Uint32Array(most.length),
    new Uint32Array(groups?.most.length ?? 0),
  ];
  const takenBy = (user: number): number[] => {
    const own: number[] = [];
    for (let edge = offsets[user] as number; edge < (offsets[user + 1] as number); edge++)
      if (isTaken[edge]) own.push(edge);
    return own;
  };
  function take(edge: number): boolean {
    const [user, sitting] = [users[edge] as number, ends[edge] as number];
    const group = groups?.of[sitting] ?? NONE;
    if (
      loads[sitting] === most[sitting] ||
      (group !== NONE && groupLoads[group] === groups?.most[group])
    )
      return false;
    const others = takenBy(user).map((its) => ends[its] as number);
    const clashes = [...draft.clashes].some(
      ({ of }) => of[sitting] !== NONE && others.some((its) => of[its] === of[sitting]),
    );
    if (isTaken[edge] || clashes || others.length === wants[user]) return false;
    isTaken[edge] = 1;
    loads[sitting] = (loads[sitting] as number) + 1;
    if (group !== NONE) groupLoads[group] = (groupLoads[group] as number) + 1;
    return true;
  }
  const fixedEnds = new Map(fixed.filter(([first, end]) => first < end));
  for (const first of edges) {
    for (let edge = first; edge < (fixedEnds.get(first) ?? 0) && !take(edge); ) edge++;
  }
  const sign = draft.problem.weights?.name === 'score' ? -1 : 1;
  const wishes = edges.filter((edge) => kinds[edge] === WISH);
  wishes.sort((a, b) => sign * ((weights[a] as number) - (weights[b] as number))).forEach(take);
  for (const edge of mayClose ? wishes : []) {
    if ((loads[ends[edge] as number] as number) < (least[ends[edge] as number] as number))
      isTaken[edge] = 0;
  }
  kinds.forEach((kind, edge) => {
    const user = users[edge] as number;
    if (kind === MISSING) isTaken[edge] = Number(takenBy(user).length < (wants[user] as number));
  });
  return {
    taken: Uint32Array.from(edges.filter((edge) => isTaken[edge] && kinds[edge] !== POOLED)).sort(),
    seats: loads.fill(0),
  };
}
