import { randomBinomial, randomLcg, randomNormal } from 'd3-random';

const sigmoid = (x) => 1 / (1 + Math.exp(-1.7 * x));

/** Rows that scale exactly, but for Gaussian noise. Each size has its own grid. */
export function scalingRows({ xc, a, b = 0, sizes = [8, 16, 32, 64], error = 0.01, seed = 1 }) {
  const random = randomLcg(seed);
  const noise = randomNormal.source(random)(0, error);
  return sizes.flatMap((size) => {
    const offset = random();
    return Array.from({ length: 14 }, (_, step) => {
      const scaled = 0.3 * (step + offset - 7);
      const y = (0.5 + sigmoid(scaled) + noise()) / size ** b;
      return { size, x: xc + scaled / size ** a, y, dy: error / size ** b };
    });
  });
}

/** Points of a sweep whose p_sat is binomial around a curve that scales exactly. */
export function saturationPoints({ kc, nu, sizes, samples = 500, seed = 1, degrees }) {
  const random = randomLcg(seed);
  const binomial = randomBinomial.source(random);
  return sizes.flatMap((users) => {
    const [width, offset] = [users ** (-1 / nu), random()];
    const own = Array.from({ length: 13 }, (_, step) => kc + 0.4 * (step + offset - 6.5) * width);
    return (degrees ?? own).map((k) => {
      const p = binomial(samples, sigmoid((k - kc) / width))() / samples;
      return { users, x: k, samples, p };
    });
  });
}

/** Whether this many hits fit a chance of 68%, within three standard errors. */
export function fitsOneSigma(hits) {
  const share = hits.filter(Boolean).length / hits.length;
  return Math.abs(share - 0.6827) < 3 * Math.sqrt((0.6827 * 0.3173) / hits.length);
}
