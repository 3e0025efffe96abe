/** A start for the integer programme, so that even a short time limit ends with a fair answer. */

import { signOf } from '../../preference.js';
import { MISSING, NONE, WISH } from '../../rules/rule.js';
import type { Layout } from '../layout.js';
import type { Found } from '../solver.js';

/** Of the sittings that fall short, this share is closed in one turn, the emptiest first. */
const CLOSED_AT_ONCE = 0.2;
const MOST_TURNS = 30;

/** Takes edges for as long as they fit. */
class Fit {
  readonly isTaken: Uint8Array;
  readonly loads: Uint32Array;
  readonly #groupLoads: Uint32Array;
  /** For each user. */
  readonly #sittings: number[][];
  readonly #layout: Layout;

  constructor(layout: Layout) {
    this.#layout = layout;
    this.isTaken = new Uint8Array(layout.kinds.length);
    this.loads = new Uint32Array(layout.draft.most.length);
    this.#groupLoads = new Uint32Array(layout.draft.groups?.most.length ?? 0);
    this.#sittings = Array.from(layout.wants, () => []);
  }

  take(edge: number): boolean {
    const {
      draft: { most, groups, clashes },
      users,
      ends,
      wants,
    } = this.#layout;
    const [user, sitting] = [users[edge] as number, ends[edge] as number];
    const [group, own] = [groups?.of[sitting] ?? NONE, this.#sittings[user] as number[]];
    if (own.length === wants[user] || this.isTaken[edge] || this.loads[sitting] === most[sitting])
      return false;
    if (group !== NONE && this.#groupLoads[group] === groups?.most[group]) return false;
    for (const { of } of clashes)
      if (of[sitting] !== NONE && own.some((its) => of[its] === of[sitting])) return false;
    this.isTaken[edge] = 1;
    own.push(sitting);
    this.loads[sitting] = (this.loads[sitting] as number) + 1;
    if (group !== NONE) this.#groupLoads[group] = (this.#groupLoads[group] as number) + 1;
    return true;
  }
}

/** The fixed pairs, and then each wish that still fits, the best first. It may miss a minimum. */
export function firstFit(layout: Layout, edges: readonly number[]): Pick<Found, 'taken' | 'seats'> {
  const {
    draft: { least, mayClose, problem },
    users,
    kinds,
    ends,
    weights,
    wants,
    fixed,
  } = layout;
  const fixedEnds = new Map(fixed.filter(([first, end]) => first < end));
  const sign = signOf(problem.weights?.name);
  const firsts = edges.filter((edge) => fixedEnds.has(edge));
  let wishes = edges
    .filter((edge) => kinds[edge] === WISH)
    .sort((a, b) => sign * ((weights[a] as number) - (weights[b] as number)));
  const sittings = [...new Set(wishes.map((edge) => ends[edge] as number))];
  let fit = new Fit(layout);
  for (let turn = 1; ; turn++, fit = new Fit(layout)) {
    for (const first of firsts)
      for (let edge = first; edge < (fixedEnds.get(first) as number) && !fit.take(edge); ) edge++;
    for (const edge of wishes) fit.take(edge);
    const loadOf = (sitting: number): number => fit.loads[sitting] as number;
    const short = mayClose
      ? sittings.filter((its) => loadOf(its) > 0 && loadOf(its) < (least[its] as number))
      : [];
    const share = turn < MOST_TURNS ? CLOSED_AT_ONCE : 1;
    const closed = new Set(
      short.sort((a, b) => loadOf(a) - loadOf(b)).slice(0, Math.ceil(share * short.length)),
    );
    const open = wishes.filter((edge) => !closed.has(ends[edge] as number));
    if (open.length === wishes.length) break;
    wishes = open;
  }
  const lacks = wants.slice();
  const taken = [...kinds.keys()].filter((edge) => {
    const user = users[edge] as number;
    const isTaken = kinds[edge] === MISSING ? lacks[user] !== 0 : fit.isTaken[edge] === 1;
    if (isTaken) lacks[user] = (lacks[user] as number) - 1;
    return isTaken;
  });
  return { taken: Uint32Array.from(taken), seats: new Uint32Array(least.length) };
}
