import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withError } from '../../src/base/format.js';
import { mean, median } from '../../src/fits/statistics.js';
import { normaliseGamma, saturatingCapacity } from '../../src/maths/saturation.js';

test('γ·C_max is rounded up as whole numbers would do it', () => {
  const thousandths = fc.integer({ min: 1, max: 1000 });
  const property = fc.property(thousandths, fc.nat(1e6), (gamma, hundreds) => {
    const exact = (BigInt(gamma) * BigInt(100 * hundreds) + 999n) / 1000n;
    expect(saturatingCapacity(normaliseGamma(gamma / 1000), 100 * hundreds)).toBe(Number(exact));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
  expect(saturatingCapacity(normaliseGamma(0.07), 100)).toBe(7);
  expect(saturatingCapacity(normaliseGamma('0.07000000000000000001'), 100)).toBe(8);
  expect(normaliseGamma('9e-1')).toBe('0.9');
});

test('the mean keeps its digits beside a large offset', () => {
  const { value, error } = mean(Float64Array.of(1e9 + 1, 1e9 + 2, 1e9 + 6));
  expect(value).toBe(1e9 + 3);
  expect(error).toBeCloseTo(Math.sqrt(7 / 3), 12);
});

const plainMedian = (values) => {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
};

test.each([[[1, 4]], [[9, 1, 4, 2, 7]], [[9, 1, 4, 2, 7, 12]]])(
  "the median's error is that of all resamples of %j",
  (values) => {
    const n = values.length;
    const medians = Array.from({ length: n ** n }, (_, code) =>
      plainMedian(values.map((_, draw) => values[Math.floor(code / n ** draw) % n])),
    );
    const moment = (power) => medians.reduce((sum, m) => sum + m ** power, 0) / medians.length;
    const { value, error } = median(Float64Array.from(values));
    expect(value).toBe(plainMedian(values));
    // Three standard errors of a deviation from 2000 resamples.
    expect(Math.abs(error / Math.sqrt(moment(2) - moment(1) ** 2) - 1)).toBeLessThan(0.05);
  },
);

test.each([
  [2.38571, 0.00031, '2.3857(3)'],
  [0.164, 0.0166, '0.164(17)'],
  [0.5, 0.00996, '0.500(10)'],
  [0.5, 0.0097, '0.500(10)'],
  [5926.4, 130.2, '5926(130)'],
  [1, 0, '1'],
  [1 / 3, null, '0.333333'],
])('%d ± %d is written as %s', (value, error, text) => {
  expect(withError(value, error)).toBe(text);
});
