/** Outcomes this much less likely than the mode change no digit of a sum near 1. */
const NEGLIGIBLE = 1e-20;

/**
 * P[X ≥ m] as a function of m, for a binomial X. The table grows outward from the mode by the ratio
 * of neighbouring terms, so it takes O(√mean), and 10¹⁸ trials lose no precision.
 */
export function binomialTail(trials: number, mean: number): (m: number) => number {
  const odds = mean / (trials - mean);
  const ratioAbove = (x: number): number => ((trials - x) / (x + 1)) * odds;
  const mode = Math.floor(mean);
  const [below, above]: [number[], number[]] = [[], []];
  for (let x = mode, weight = 1; x > 0 && weight > NEGLIGIBLE; x--) {
    weight /= ratioAbove(x - 1);
    below.push(weight);
  }
  for (let x = mode, weight = 1; x < trials && weight > NEGLIGIBLE; x++) {
    weight *= ratioAbove(x);
    above.push(weight);
  }
  const largest = mode + above.length;
  let total = 0;
  const sums = [...above.reverse(), 1, ...below].map((weight) => {
    total += weight;
    return total;
  });
  return (m) => (m > largest ? 0 : (sums[largest - m] ?? total) / total);
}
