/** The rate function of the capacity: whether it converges, and whether it changes at k_c or the core onset. */

import { criticalDegrees } from '../ensembles/predictions.js';
import { fitTerms, type Observation } from '../fits/least-squares.js';
import { fitSingularity } from '../fits/singularity.js';
import type { CapacityDistribution } from '../methods/kind.js';
import { estimateCell, fixedCell, goodnessCell } from '../report/cells.js';
import type { Figure } from '../report/figure.js';
import type { Section } from '../report/page.js';
import { NO_VALUE, type Table } from '../report/table.js';
import { rateOf, tailFigures } from '../report/tails/figures.js';
import { departureTable, tailsTable } from '../report/tails/tables.js';
import { SINGULARITY_REACH } from './sweeps.js';

const FAMILY = { ensemble: 'er' } as const;
/** Values of C/N that every size has. */
const DENSITIES = [0.6, 0.7, 0.8, 0.86, 0.94, 0.96];
const DENSITIES_ALONG_K = [0.7, 0.8, 0.96];

/** −ln P/N at this C/N, against `x`, for those that have it. */
function ratesAt(
  all: readonly CapacityDistribution[],
  density: number,
  x: 'users' | 'k',
): Observation[] {
  return all.flatMap((its) => {
    const chance = its.capacities.find(
      ({ capacity }) => capacity === Math.round(density * its.users),
    );
    if (!chance?.log10PError) return [];
    return {
      x: its[x],
      y: rateOf(chance.log10P, its.users),
      dy: -rateOf(chance.log10PError, its.users),
    };
  });
}

function convergenceTable(sizes: readonly CapacityDistribution[]): Table {
  const { mean, variance, users: largest } = sizes.at(-1) as CapacityDistribution;
  const rowOf = (density: number): string[] => {
    const rates = ratesAt(sizes, density, 'users');
    const cells = sizes.map(({ users }) => rates.find(({ x }) => x === users));
    const corrected = rates.map(({ x, y, dy }) => ({ x, y: y - Math.log(x) / (2 * x), dy }));
    const fit =
      rates.length > 2 ? fitTerms(corrected, [() => 1, (users) => largest / users]) : undefined;
    return [
      String(density),
      ...cells.map((its) => estimateCell(its?.y ?? null, its?.dy ?? null)),
      fit ? estimateCell(Number(fit.coefficients[0]), Math.sqrt(fit.covariance(0, 0))) : NO_VALUE,
      goodnessCell(fit?.goodness ?? null),
      fixedCell((density * largest - Number(mean)) ** 2 / (2 * Number(variance) * largest), 4),
    ];
  };
  return {
    name: 'rate-function',
    caption:
      "−ln P/N at each C/N, its limit by a fit of Φ + (ln N)/2N + a/N, and the parabola of the largest size's mean and variance.",
    columns: ['C/N', ...sizes.map(({ users }) => `N = ${users}`), 'limit', 'χ^{2}/dof', 'parabola'],
    rows: DENSITIES.map(rowOf),
    notes: [],
  };
}

/** A fit has up to eight parameters. */
const LEAST_POINTS = 10;

function alongK(all: readonly CapacityDistribution[]): { table: Table; figure: Figure } {
  const { users, eta, z } = all[0] as CapacityDistribution;
  const { kc, coreOnset } = criticalDegrees(FAMILY, { eta, z }, 0.9);
  const marks = [
    { x: Number(kc), label: 'k_{c}' },
    { x: Number(coreOnset), label: 'core onset', isOnset: true },
  ];
  const curves = DENSITIES_ALONG_K.map((density) => ({
    density,
    rates: ratesAt(all, density, 'k'),
  }));
  const rows = curves
    .filter(({ rates }) => rates.length >= LEAST_POINTS)
    .flatMap(({ density, rates }) =>
      marks.map(({ x, label }) => {
        const { jump, kink, goodness } = fitSingularity(rates, x, SINGULARITY_REACH);
        const changes = [jump, kink].map(({ value, error }) => estimateCell(value, error));
        return [
          String(density),
          `${label} = ${fixedCell(x, 3)}`,
          ...changes,
          goodnessCell(goodness),
        ];
      }),
    );
  return {
    table: {
      name: 'rate-along-k',
      caption: `The jump of −ln P/N and of its slope along k, for N = ${users}, on a polynomial within ${SINGULARITY_REACH} of each place.`,
      columns: ['C/N', 'place', 'jump', 'kink', 'χ^{2}/dof'],
      rows,
      notes: [],
    },
    figure: {
      name: `rate-along-k-eta${eta}-z${z}`,
      caption: `The rate function at fixed C/N against k, for η = ${eta}, z = ${z} and N = ${users}.`,
      facts: [`η = ${eta}, z = ${z}, N = ${users}`],
      ...{ x: { title: 'k' }, y: { title: '−ln P(C) / N' }, legend: 'C/N', joined: true, marks },
      measured: curves.map(({ density, rates }) => ({
        label: String(density),
        points: rates.map(({ x, y, dy }) => ({ x, y, error: dy })),
      })),
    },
  };
}

/** `sizes` are at k_c, and `degrees` are of one size. */
export function tailSection(
  sizes: CapacityDistribution[],
  degrees: CapacityDistribution[],
): Section {
  const { table, figure } = alongK(degrees);
  return {
    heading: 'Beyond the paper: the far tails of the capacity',
    tables: [...tailsTable(sizes), convergenceTable(sizes), ...departureTable(sizes), table],
    figures: [...tailFigures(FAMILY, sizes), figure],
  };
}
