import { expect, test } from 'vitest';
import {
  analyze,
  generateGraph,
  graphFromEdges,
  structure,
  sweep,
  theory,
} from '../../src/index.js';

test('a swap keeps its users in the core, and a lone choice freezes them', () => {
  const graph = graphFromEdges([
    ...['ann', 'bo'].flatMap((user) => ['monday', 'tuesday'].map((day) => [user, day])),
    ...[
      ['cy', 'friday'],
      ['di', 'friday'],
      ['di', 'sunday'],
      ['ed', null],
    ],
  ]);
  expect(structure(graph)).toEqual({
    ...{ core: Uint8Array.of(1, 1, 0, 0, 0), coreFraction: 0.4 },
    ...{ frozen: Uint8Array.of(0, 0, 1, 1, 0), frozenFraction: 0.4 },
  });
  expect(structure(graph, { quotas: { monday: 2, tuesday: 0, friday: 2 } })).toMatchObject({
    coreFraction: 0,
    frozen: Uint8Array.of(1, 1, 1, 0, 0),
  });
  expect(structure(graphFromEdges([]))).toMatchObject({ coreFraction: 0, frozenFraction: 0 });
});

test('a sweep averages the structure of its graphs, and changes no other column', async () => {
  const options = { users: 400, k: 2.6, samples: 2 };
  const [point] = (await sweep({ ...options, measure: ['structure', 'time'] })).points;
  const [a, b] = [0, 1].map((sample) =>
    structure(generateGraph({ users: 400, k: 2.6, sample }), { z: 2 }),
  );
  const { medianSeconds, medianSecondsError, ...plain } = (
    await sweep({ ...options, measure: 'time' })
  ).points[0];
  expect(point).toMatchObject(plain);
  for (const name of ['coreFraction', 'frozenFraction']) {
    expect(point[name]).toBeCloseTo((a[name] + b[name]) / 2, 12);
    expect(point[`${name}Error`]).toBeCloseTo(Math.abs(a[name] - b[name]) / 2, 12);
  }
});

test.each([
  { eta: 2, z: 2, k: [2.3, 2.6, 4] },
  { eta: 1, z: 1, k: 3.5 },
  { eta: 4, z: 2, k: [3, 4] },
  { ensemble: 'choice', eta: 2, z: 2, k: [1.8, 1.96, 3] },
  { ensemble: 'choice', eta: 0.8, z: 1, k: [2, 3, 4] },
  { ensemble: 'custom', eta: 2.5, z: 3, degrees: { 0: 0.1, 1: 0.1, 2: 0.5, 9: 0.3 } },
  { ensemble: 'regular', eta: 2, z: 4, k: [1, 2, 3] },
])('the core and the capacity of %o are those of the theory', async (options) => {
  const users = 40_000;
  const { points } = await sweep({ ...options, users, samples: 20, measure: 'structure' });
  for (const [index, exact] of theory(options).cases[0].points.entries()) {
    for (const name of ['coreFraction', 'capacityDensity']) {
      // Short cycles hold a few users at any size.
      const allowed = 4 * points[index][`${name}Error`] + 10 / users;
      expect(Math.abs(points[index][name] - exact[name]), `${name} at ${exact.k}`).toBeLessThan(
        allowed,
      );
    }
  }
});

test('for η = z = 4, p_MD falls at the core onset, far from k_c', async () => {
  const k = Array.from({ length: 13 }, (_, step) => 1.94 + 0.015 * step);
  const options = { eta: 4, z: 4, k, users: [6000, 12_000, 24_000], samples: 40 };
  const [{ minDegreeFall }] = (await analyze(await sweep({ ...options, measure: 'heuristic' })))
    .transitions;
  expect(Math.abs(minDegreeFall.onsetDistance)).toBeLessThan(3);
  expect(minDegreeFall.kcDistance).toBeLessThan(-5);
  expect(Math.abs(minDegreeFall.scalingFit.onsetDistance)).toBeLessThan(3);
  expect(minDegreeFall.scalingFit.kcDistance).toBeLessThan(-5);
});
