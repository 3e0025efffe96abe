import { randomLcg, randomNormal } from 'd3-random';
import { expect, test } from 'vitest';
import { meanCounts } from '../../src/fits/census.js';
import { controlledMean } from '../../src/fits/control-variates.js';
import { sweep } from '../../src/index.js';
import { fitsOneSigma } from '../synthetic.js';

test.each([
  { users: 3, servers: 2, z: 2, draws: 5 },
  { users: 2, servers: 3, z: 1, draws: 4 },
  { users: 4, servers: 1, z: 4, draws: 5 },
])('the means of the census are those of all sequences: %o', ({ draws, ...size }) => {
  const { users, servers, z } = size;
  const [pairs, sums] = [users * servers, Array(7).fill(0)];
  for (let code = 0; code < pairs ** draws; code++) {
    const [ofUser, ofServer] = [Array(users).fill(0), Array(servers).fill(0)];
    for (let draw = 0; draw < draws; draw++) {
      const pair = Math.floor(code / pairs ** draw) % pairs;
      ofUser[pair % users]++;
      ofServer[Math.floor(pair / users)]++;
    }
    const having = (all, degree) => all.filter((its) => its === degree).length;
    const counts = [
      ...[0, 1, 2].map((degree) => having(ofUser, degree)),
      ofServer.reduce((seats, degree) => seats + Math.max(0, z - degree), 0),
      ofServer.filter((degree) => degree < z).length,
      ...[z, z + 1].map((degree) => having(ofServer, degree)),
    ];
    for (const [place, count] of counts.entries()) sums[place] += count / pairs ** draws;
  }
  expect(Object.values(meanCounts(size, draws))).toEqual(sums.map((sum) => expect.closeTo(sum, 9)));
});

test('a skewed control leaves the mean exactly unbiased', () => {
  // Each of 20 controls is 3 with chance 1/4, and −1 otherwise. Their squares have the mean 3.
  let [expectation, ways] = [0, 1];
  for (let high = 0; high <= 20; high++) {
    const control = new Float64Array(20).fill(-1).fill(3, 0, high);
    const squares = control.map((value) => value ** 2);
    expectation +=
      ways * 0.25 ** high * 0.75 ** (20 - high) * controlledMean(squares, [control]).value;
    ways *= (20 - high) / (high + 1);
  }
  expect(expectation).toBeCloseTo(3, 9);
});

test.each([0, 100])(
  'its error is one standard error, with %i samples that lack controls',
  (lacking) => {
    const noise = randomNormal.source(randomLcg(1))();
    const hits = Array.from({ length: 500 }, () => {
      const controls = Array.from({ length: 7 }, () =>
        new Float64Array(40 + lacking).map(() => 9 * noise()),
      );
      const values = controls[0].map((first, at) => 5 + first - controls[1][at] + 5 * noise());
      const { value, error } = controlledMean(
        values,
        controls.map((its) => its.fill(Number.NaN, 40)),
      );
      return Math.abs(value - 5) < error;
    });
    expect(fitsOneSigma(hits)).toBe(true);
  },
);

test('the controls cut the variance five-fold for η = z = 2, and leave the mean', async () => {
  const [row] = (await sweep({ method: 'threshold', users: 1000, samples: 5000 })).thresholds;
  expect((row.thresholdError / row.controlledThresholdError) ** 2).toBeGreaterThan(5);
  expect(Math.abs(row.controlledThreshold - row.threshold)).toBeLessThan(3 * row.thresholdError);
});
