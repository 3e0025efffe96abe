import { randomBeta, randomLcg } from 'd3-random';

/** A value with one standard error, which a single sample does not have. */
export interface Estimate {
  value: number;
  error: number | null;
}

export function divided({ value, error }: Estimate, divisor: number): Estimate {
  return { value: value / divisor, error: error === null ? null : error / divisor };
}

/** The error of the error is then about 2%. */
const BOOTSTRAP_RESAMPLES = 2000;

function meanAndDeviation(values: Float64Array): [number, number] {
  let sum = 0;
  for (const value of values) sum += value;
  const mean = sum / values.length;
  let squares = 0;
  for (const value of values) squares += (value - mean) ** 2;
  return [mean, Math.sqrt(squares / (values.length - 1))];
}

/** The standard deviation, with n − 1. */
export function deviation(values: Float64Array): number {
  return meanAndDeviation(values)[1];
}

export function mean(values: Float64Array): Estimate {
  const [value, scatter] = meanAndDeviation(values);
  return { value, error: values.length > 1 ? scatter / Math.sqrt(values.length) : null };
}

/** The standard deviation. Its error follows from the fourth moment, and is at least a Gaussian's. */
export function spread(values: Float64Array): Estimate | undefined {
  const n = values.length;
  if (n < 2) return undefined;
  const [centre, value] = meanAndDeviation(values);
  const fourth = values.reduce((sum, x) => sum + (x - centre) ** 4, 0) / n;
  const kurtosis = value > 0 ? Math.max(3, fourth / value ** 4) : 3;
  return { value, error: value * Math.sqrt((kurtosis - (n - 3) / (n - 1)) / (4 * n)) };
}

/** The share of values that pass `test`, with the binomial error √(p(1−p)/n). */
export function proportion(values: Float64Array, test: (value: number) => boolean): Estimate {
  let hits = 0;
  for (const value of values) if (test(value)) hits++;
  const p = hits / values.length;
  return { value: p, error: values.length > 1 ? Math.sqrt((p * (1 - p)) / values.length) : null };
}

/** The two middle draws of each resample, as ranks. They depend on n alone, so the last are kept. */
let middleRanks: { n: number; pairs: [number, number][] } | undefined;

/** The m-th smallest of n uniform numbers is Beta(m, n − m + 1), so a resample takes O(1). */
function drawMiddleRanks(n: number): [number, number][] {
  const beta = randomBeta.source(randomLcg(1));
  const middle = Math.ceil(n / 2);
  const drawLower = beta(middle, n - middle + 1);
  const drawGap = beta(1, n - middle);
  return Array.from({ length: BOOTSTRAP_RESAMPLES }, () => {
    const lower = drawLower();
    return [n * lower, n * (n % 2 === 1 ? lower : lower + (1 - lower) * drawGap())];
  });
}

/** The median, with a bootstrap error. */
export function median(values: Float64Array): Estimate {
  const sorted = values.toSorted();
  const n = sorted.length;
  const at = (rank: number): number => sorted[Math.min(n - 1, Math.floor(rank))] as number;
  const value = (at((n - 1) / 2) + at(n / 2)) / 2;
  if (n === 1) return { value, error: null };
  if (middleRanks?.n !== n) middleRanks = { n, pairs: drawMiddleRanks(n) };
  const medians = middleRanks.pairs.map((pair) => (at(pair[0]) + at(pair[1])) / 2);
  return { value, error: deviation(new Float64Array(medians)) };
}
