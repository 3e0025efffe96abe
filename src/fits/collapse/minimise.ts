/**
 * Differential evolution (Storn and Price), in the form that moves each member toward the best.
 * It needs no derivatives, follows slanted valleys, and steps over the jumps that trap a simplex.
 * A coordinate in which all members agree stays fixed.
 */

export interface Minimum<Place> {
  at: Place;
  value: number;
}

export function minimise<Place extends number[]>(
  objective: (at: Place) => number,
  start: readonly Place[],
  generations: number,
  random: () => number,
): Minimum<Place> {
  const evaluate = (at: Place): Minimum<Place> => {
    const value = objective(at);
    return { at, value: Number.isNaN(value) ? Infinity : value };
  };
  const members = start.map(evaluate);
  let best = members.reduce((least, member) => (member.value < least.value ? member : least));
  const anyone = (): Place => members[Math.floor(random() * members.length)]?.at as Place;
  for (let generation = 0; generation < generations; generation++) {
    for (const [index, member] of members.entries()) {
      const [from, to, stride] = [anyone(), anyone(), 0.4 + 0.5 * random()];
      const moved = member.at.map((own, axis) => {
        const towardBest = (best.at[axis] as number) - own;
        return own + stride * (towardBest + (to[axis] as number) - (from[axis] as number));
      });
      const trial = evaluate(moved as Place);
      if (trial.value <= member.value) members[index] = trial;
      if (trial.value < best.value) best = trial;
    }
  }
  return best;
}

/** `count` places, uniform within `reach` of the centre on each axis. */
export function scatter<Place extends number[]>(
  centre: Place,
  reach: readonly number[],
  count: number,
  random: () => number,
): Place[] {
  const offset = (axis: number): number => (reach[axis] as number) * (2 * random() - 1);
  return Array.from({ length: count }, () => centre.map((x, axis) => x + offset(axis)) as Place);
}
