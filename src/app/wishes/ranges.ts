/** The reader's options name columns and lines by numbers, and by ranges such as `3-7` and `3-`. */

function rangesIn(given: unknown): [first: number, last: number][] {
  return [given ?? []].flat().map((its) => {
    const [first = 0, last = first] = String(its)
      .split('-')
      .map((end) => (end === '' ? Infinity : Number(end)));
    return [first, last];
  });
}

/** Those of `all` that are named, in the order of the option. */
export function numbersIn(given: unknown, all: number[]): number[] {
  return rangesIn(given).flatMap(([first, last]) =>
    all.filter((number) => number >= first && number <= last),
  );
}

const MOST_LINES = 1e6;

export function linesIn(given: unknown): Set<number> {
  const linesOf = ([first, last]: [number, number]): number[] =>
    Array.from({ length: Math.min(MOST_LINES, last - first + 1) }, (_, place) => first + place);
  return new Set(rangesIn(given).flatMap(linesOf));
}
