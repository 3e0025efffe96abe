/** The place between the two ends where `isPast` turns true, to the last bit or 2⁻⁸⁰ of the gap. */
export function bisect(before: number, past: number, isPast: (x: number) => boolean): number {
  for (let step = 0; step < 80; step++) {
    const middle = (before + past) / 2;
    if (middle === before || middle === past) break;
    if (isPast(middle)) past = middle;
    else before = middle;
  }
  return (before + past) / 2;
}

/** The same, with the far end found by doubling `step`, whose sign gives the direction. */
export function bisectFrom(start: number, step: number, isPast: (x: number) => boolean): number {
  let before = start;
  for (let reach = step; Number.isFinite(start + reach); reach *= 2) {
    if (isPast(start + reach)) return bisect(before, start + reach, isPast);
    before = start + reach;
  }
  return Math.sign(step) * Infinity;
}
