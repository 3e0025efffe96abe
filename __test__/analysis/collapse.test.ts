import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { toCurves } from '../../src/fits/collapse/curves.js';
import { qualityIn } from '../../src/fits/collapse/quality.js';
import { collapse, sweep } from '../../src/index.js';
import { cli, cliJson, failure, scratch } from '../support.js';
import { scalingRows } from '../synthetic.js';

/** The definition, point by point. */
function plainQuality(rows, [low, high], [xc, a, b]) {
  const points = rows.map(({ size, x, y, dy }) => ({
    size,
    x: (x - xc) * size ** a,
    y: y * size ** b,
    dy: dy * size ** b,
  }));
  const sizes = [...new Set(rows.map(({ size }) => size))];
  const terms = points.flatMap(({ size, x, y, dy }) => {
    const brackets = sizes.flatMap((other) => {
      const curve = points.filter((point) => point.size === other);
      const pair = [curve.findLast((point) => point.x <= x), curve.find((point) => point.x > x)];
      return other !== size && pair.every(Boolean) ? pair : [];
    });
    if (x < low || x > high || brackets.length === 0) return [];
    const sum = (f) => brackets.reduce((total, point) => total + f(point) / point.dy ** 2, 0);
    const [K, Kx, Ky] = [sum(() => 1), sum((p) => p.x), sum((p) => p.y)];
    const [Kxx, Kxy] = [sum((p) => p.x ** 2), sum((p) => p.x * p.y)];
    const determinant = K * Kxx - Kx ** 2;
    const Y = (Kxx * Ky - Kx * Kxy + x * (K * Kxy - Kx * Ky)) / determinant;
    return (y - Y) ** 2 / (dy ** 2 + (Kxx - 2 * x * Kx + x * x * K) / determinant);
  });
  return terms.reduce((total, term) => total + term, 0) / terms.length;
}

const ROWS = scalingRows({ xc: 0.6, a: 0.75, b: 0.2 });

test('the quality follows its definition', () => {
  const within = (min, max) => fc.double({ min, max, noNaN: true });
  const scaling = fc.tuple(within(0.58, 0.62), within(0.4, 1.1), within(-0.5, 0.5));
  const property = fc.property(scaling, within(0.8, 3), (at, end) => {
    const { quality } = qualityIn(toCurves(ROWS), [-end, end], at);
    expect(quality / plainQuality(ROWS, [-end, end], at)).toBeCloseTo(1, 8);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test('an S+1 error raises the quality by 1, on the slower side', async () => {
  const fit = await collapse(ROWS);
  const best = [fit.xc, fit.a, fit.b];
  const qualityAt = (at) => plainQuality(ROWS, [-Infinity, Infinity], at);
  expect(qualityAt(best)).toBeCloseTo(fit.quality, 8);
  expect(fit.quality).toBeLessThanOrEqual(qualityAt([0.6, 0.75, 0.2]));
  for (const [axis, error] of [fit.xcError, fit.aError, fit.bError].entries()) {
    const rise = (by) =>
      Math.min(...[-by, by].map((step) => qualityAt(best.with(axis, best[axis] + step * error)))) -
      fit.quality;
    expect([rise(0.999) < 1, rise(1.001) > 1]).toEqual([true, true]);
  }
});

test.each([
  { xc: 2.269, a: 1, b: 0.125 },
  { xc: 0.5927, a: 3 / 4, b: -1.8 },
  { xc: -40, a: 1 / 3, b: 0, sizes: [1e3, 1e4, 1e5] },
  { xc: 1e-3, a: 2.5, b: 1, sizes: [4, 6, 9] },
])('it recovers %o', async (truth) => {
  const fit = await collapse(scalingRows(truth));
  expect(fit).toMatchObject({ converged: true, reason: null });
  for (const name of ['xc', 'a', 'b']) {
    expect(Math.abs(fit[name] - truth[name]), name).toBeLessThan(3 * fit[`${name}BootstrapError`]);
    expect(fit[`${name}BootstrapError`], name).toBeLessThan(fit[`${name}Error`]);
  }
  expect(fit.aBootstrapError).toBeLessThan(0.05 * truth.a);
});

test('the order of rows, a repeated row and start values change nothing', async () => {
  const { notes, ...fit } = await collapse(ROWS);
  expect(await collapse([ROWS[3], ...ROWS.toReversed()], { xc: 5, a: 0.01, b: -3 })).toEqual({
    ...fit,
    notes: [expect.stringMatching(/no start values/)],
  });
});

test.each([['xc'], ['a'], ['b'], ['xc', 'b'], ['xc', 'a', 'b']].map((fix) => [fix]))(
  '%j can be fixed',
  async (fix) => {
    const truth = { xc: 0.6, a: 0.75, b: 0.2 };
    const fit = await collapse(ROWS, { ...truth, fix });
    for (const [name, value] of Object.entries(truth)) {
      expect(fit[`${name}Error`] === 0, name).toBe(fix.includes(name));
      expect(Math.abs(fit[name] - value), name).toBeLessThanOrEqual(fit[`${name}Error`]);
    }
  },
);

test('shares of 0 and 1, whose errors are 0, do no harm', async () => {
  const rows = [10, 20, 40, 80].flatMap((size) =>
    Array.from({ length: 121 }, (_, step) => {
      const x = step / 40;
      const y = Math.round(200 / (1 + Math.exp(-(x - 1.2) * size ** 0.5 * 2))) / 200;
      return { size, x, y, dy: Math.sqrt((y * (1 - y)) / 200) };
    }),
  );
  expect(await collapse(rows, { fix: 'b' })).toMatchObject({
    xc: expect.closeTo(1.2, 2),
    a: expect.closeTo(0.5, 1),
  });
});

const oneSided = [8, 16, 32].flatMap((size) =>
  Array.from({ length: 20 }, (_, step) => {
    const x = 0.1 + step / 100;
    return { size, x, y: Math.tanh(x * size ** 0.5), dy: 0.001 };
  }),
);

test.each([
  [ROWS.filter(({ size }) => size === 8), {}, /needs 2 sizes/],
  [ROWS, { window: [50, 60] }, /only 0 points lie in the window/],
  [ROWS.map((row) => ({ ...row, dy: 0 })), {}, /needs 2 sizes with .* errors/],
  [ROWS.map((row) => ({ ...row, y: 1 })), { fix: 'b' }, /do not determine|only \d+ points/],
  [scalingRows({ xc: 0, a: 0 }), { fix: 'b' }, /do not determine/],
  [oneSided, { fix: 'b' }, /lies below the measured range/],
])('data that allow no fit give the reason, and no number: %#', async (rows, options, reason) => {
  expect(await collapse(rows, options)).toMatchObject({
    ...{ xc: null, xcError: null, a: null, b: null, quality: null },
    converged: false,
    reason: expect.stringMatching(reason),
  });
});

test('pure noise gives no transition', async () => {
  for (let seed = 0; seed < 10; seed++) {
    const rows = scalingRows({ xc: 0, a: 0, error: 1000, seed });
    expect(await collapse(rows, { fix: 'b' }), `seed ${seed}`).toMatchObject({ converged: false });
  }
});

test('a poor collapse says so', async () => {
  const { quality, reason } = await collapse(ROWS, { fix: 'b', b: 0.23 });
  expect([quality > 3, reason]).toEqual([true, expect.stringMatching(/errors are too small/)]);
});

test.each([
  [ROWS, { fix: 'a' }, /^a needs a value/],
  [ROWS, { fix: 'nu' }, /^fix must be/],
  [ROWS, { window: [1, -1] }, /^window must be/],
  [ROWS, { correction: 0 }, /^correction must be/],
  [ROWS, { sizes: [8, 9] }, /^sizes names 9, but the data have 8, 16/],
  [ROWS, { columns: [1, 2, 3] }, /^columns applies to files/],
  [ROWS, { plot: 'data.csv' }, /^plot must end in/],
  [[ROWS[0], { ...ROWS[1], dy: -1 }], {}, /in row 1/],
])('bad options are refused: %#', async (rows, options, message) => {
  await expect(collapse(rows, options)).rejects.toEqual(failure('invalid-option', message));
});

test('a held parameter has no error, and brings no warning', async () => {
  // Three times this, less twice this, is another number.
  const fit = await collapse(ROWS, { fix: ['a', 'b'], a: 0.76, b: 0.2 });
  expect(fit).toMatchObject({ a: 0.76, aBootstrapError: 0, bBootstrapError: 0, reason: null });
});

test('a held b that the data contradict is named', async () => {
  const { reason } = await collapse(scalingRows({ xc: 0.6, a: 0.75, b: 1, sizes: [8, 16, 32] }), {
    fix: 'b',
  });
  expect(reason).toMatch(/^the data fit far better with b = (0\.99|1\.00)/);
});

test('a transition just outside the data is found, with a warning', async () => {
  const rows = oneSided.map((row) => ({ ...row, y: Math.tanh((row.x - 0.09) * row.size ** 0.5) }));
  expect(await collapse(rows, { fix: 'b' })).toMatchObject({
    xc: expect.closeTo(0.09, 2),
    reason: expect.stringMatching(/xc is extrapolated/),
  });
});

test('data without errors get about the errors that they have', async () => {
  const rows = scalingRows({ xc: 0.6, a: 0.75, b: 0.2, sizes: [8, 16, 32] });
  const [known, guessed] = [
    await collapse(rows),
    await collapse(rows.map(({ dy, ...row }) => row)),
  ];
  expect(Math.abs(guessed.xc - known.xc)).toBeLessThan(known.xcBootstrapError);
  expect(Math.abs(Math.log2(guessed.xcBootstrapError / known.xcBootstrapError))).toBeLessThan(1);
  expect(guessed.notes).toEqual([expect.stringMatching(/estimated from the scatter/)]);
});

test('errors that are far too large are doubted', async () => {
  const rows = ROWS.filter(({ size }) => size > 8).map((row) => ({ ...row, dy: 5 * row.dy }));
  expect((await collapse(rows)).reason).toMatch(/agree far better than their errors/);
});

describe('with a correction to scaling', () => {
  const rowsWith = (correct) =>
    scalingRows({ xc: 0.6, a: 0.75, error: 0.003 }).map((row) => ({ ...row, ...correct(row) }));
  const shifted = rowsWith(({ size, x }) => ({ x: x + size ** -1.75 }));

  test.each([
    ['a shift of x', shifted],
    ['an offset of y', rowsWith(({ size, y }) => ({ y: y + 0.5 / size }))],
    ['a factor of y', rowsWith(({ size, y }) => ({ y: y * (1 + 0.5 / size) }))],
  ])('%s is fitted', async (term, rows) => {
    const fit = await collapse(rows, { fix: 'b', correction: 1 });
    expect(Math.abs(fit.xc - 0.6)).toBeLessThan(3 * fit.xcBootstrapError);
    expect(Math.abs(fit.a - 0.75)).toBeLessThan(3 * fit.aBootstrapError);
    expect([fit.xcBootstrapError < 0.002, fit.quality < 3]).toEqual([true, true]);
    expect(fit.notes).toEqual([expect.stringContaining(term)]);
  });

  test('that is not fitted, the smallest size is blamed, and can be left out', async () => {
    const { reason } = await collapse(shifted, { fix: 'b' });
    const [, moved] = /without size 8, xc moves to ([\d.]+)/.exec(reason);
    expect(await collapse(shifted, { fix: 'b', sizes: [16, 32, 64] })).toMatchObject({
      xc: expect.closeTo(Number(moved), 3),
      sizes: [16, 32, 64],
    });
  });
});

describe("a sweep's results.csv", () => {
  const fitOf = async (options) => {
    const out = scratch();
    await sweep({ users: [500, 1000, 2000], samples: 200, out, ...options });
    return collapse(join(out, 'results.csv'), { fix: 'b' });
  };

  test('of thresholds gets no standard errors', async () => {
    expect(await fitOf({ method: 'threshold' })).toMatchObject({
      xcBootstrapError: null,
      reason: expect.stringMatching(/share their graphs.*analyze/),
    });
  });

  test('along η is collapsed along η', async () => {
    const fit = await fitOf({ ensemble: 'choice', k: 3, z: 1, gamma: 1, eta: 'auto' });
    expect(fit.columns).toEqual({ size: 'users', x: 'eta', y: 'pSat', dy: 'pSatError' });
    // The published threshold of cuckoo hashing with three choices.
    expect(Math.abs(fit.xc - 0.917935)).toBeLessThan(fit.xcError);
  });
});

const data = process.env.ZMATCH_REFERENCE_DATA;

describe.skipIf(!data)("autoScale's percolation example", () => {
  const line = (flags) => [
    'collapse',
    resolve(data, 'percolation', 'inputFiles.dat'),
    ...flags.split(' '),
  ];

  // The fit that Oliver Melchert publishes with the data.
  test('gives the published fit within its errors, whatever the start', () => {
    const { notes, ...fit } = cliJson(line('--window -1.5:1'));
    expect(Math.abs(fit.xc - 0.592708)).toBeLessThan(0.000075);
    expect(Math.abs(fit.a - 0.7476)).toBeLessThan(0.0054);
    expect(Math.abs(fit.b - 0.1045)).toBeLessThan(0.001);
    expect(fit.quality).toBeLessThan(1.077);
    expect(cliJson(line('--window -1.5:1 --xc 0.4 --a 2 --b 0.9'))).toMatchObject(fit);
  });

  test('has the published quality at a published optimum, and is drawn', () => {
    const folder = scratch();
    const flags = '--window -0.75:0.75 --fix xc,a,b --xc 0.592709 --a 0.746708 --b 0.104098';
    expect(cli(line(`${flags} --plot a.svg`), folder).stdout).toMatch(/Quality 0.770/);
    expect(readFileSync(join(folder, 'a.svg'), 'utf8')).toMatch(/ = 512</);
  });
});
