/** Each claim of the paper, beside what was measured, and the test that decides whether they agree. */

import { limitOf } from '../ensembles/predictions.js';
import { DOUBTFUL } from '../fits/verdict.js';
import type { PointResult } from '../measures/point-result.js';
import { estimateCell, fixedCell } from '../report/cells.js';
import type { Table } from '../report/table.js';
import { distanceOf } from '../transitions/transition.js';
import { about, type Finding } from './findings.js';

interface Outcome {
  measured: string;
  /** One for each case; `null` where its fit has no result. */
  passes: (boolean | null)[];
}

const each = (findings: Finding[], judge: (finding: Finding) => Outcome): Outcome => {
  const outcomes = findings.map((finding) => ({ ...judge(finding), ...finding.data }));
  return {
    measured: outcomes.map(({ eta, z, measured }) => `(${eta}, ${z}): ${measured}`).join('; '),
    passes: outcomes.flatMap(({ passes }) => passes),
  };
};
const pointsOf = (findings: Finding[]): PointResult[] =>
  findings.flatMap(({ data }) => data.points);

type Value = readonly [value: number | null, error: number | null];

/** Whether two values lie within so many of their combined errors. */
function areWithin(
  errors: number,
  [one, oneError]: Value,
  [other, otherError]: Value,
): boolean | null {
  if (one === null || other === null) return null;
  return Math.abs(one - other) <= errors * Math.hypot(oneError ?? 0, otherError ?? 0);
}

function regular(findings: Finding[]): Outcome {
  const passes = pointsOf(findings).map(
    ({ capacityDensity, z, eta }) => capacityDensity === Math.min(1, z / eta),
  );
  const full = passes.filter(Boolean).length;
  return {
    measured: `Every sample has C = C_{max} at ${full} of ${passes.length} values of z`,
    passes,
  };
}

function capacity(findings: Finding[]): Outcome {
  const gaps = pointsOf(findings).map((point) => {
    const exact = limitOf({ ensemble: 'er' }, point).capacity;
    const distance = distanceOf(point.capacityDensity, point.capacityDensityError, exact);
    const size = Math.abs(point.capacityDensity - exact);
    const passes = size <= 4 * Number(point.capacityDensityError) + 1 / point.users;
    return { size, passes, isFar: Math.abs(distance ?? 0) >= 2 };
  });
  const largest = Number(Math.max(...gaps.map(({ size }) => size)).toPrecision(1));
  return {
    measured:
      `C/N is within ${largest} of the theory at all ${gaps.length} points; ` +
      `more than two errors away: ${gaps.filter(({ isFar }) => isFar).length}`,
    passes: gaps.map(({ passes }) => passes),
  };
}

function finiteSize(findings: Finding[]): Outcome {
  const fits = findings.flatMap(({ capacityFits }) => capacityFits);
  const texts = fits.map(({ eta, z, k, alpha1, alpha1Error, goodness }) => {
    const fit =
      goodness &&
      `α_{1} = ${estimateCell(alpha1, alpha1Error)}, p-value ${goodness.pValue.toFixed(2)}`;
    return `(${eta}, ${z}) at k = ${k}: ${fit ?? 'no dependence to fit'}`;
  });
  const passes = fits.flatMap(({ goodness }) => (goodness ? goodness.pValue > DOUBTFUL : []));
  return { measured: texts.join('; '), passes };
}

function exponent({ transition: { collapse, scalingFit } }: Finding): Outcome {
  const { nu, nuError, quality } = collapse;
  return {
    measured:
      `ν = ${estimateCell(nu, nuError)}, quality ${fixedCell(quality, 2)}, ` +
      `scaling fit ν = ${estimateCell(scalingFit.nu, scalingFit.nuError)}`,
    passes: [areWithin(1, [nu, nuError], [2, 0]) && Number(quality) < 2],
  };
}

function criticalPoints({ transition }: Finding): Outcome {
  const { collapse, variancePeak: peak, scalingFit, theory } = transition;
  const [first, second, third] = [collapse, peak, scalingFit].map(({ kc, kcError }) =>
    estimateCell(kc, kcError),
  );
  return {
    measured: `${first} and ${second}, scaling fit ${third}, theory ${fixedCell(theory.kc, 5)}`,
    passes: [areWithin(2, [collapse.kc, collapse.kcError], [peak.kc, peak.kcError])],
  };
}

function gammas(findings: Finding[]): Outcome {
  const fits = findings
    .map(({ transition }) => transition)
    .filter(({ eta, z }) => eta === 2 && z === 2)
    .sort((a, b) => a.gamma - b.gamma)
    .map(({ gamma, collapse }) => ({ gamma, ...collapse }));
  const texts = fits.map(
    ({ gamma, kc, kcError, nu, nuError }) =>
      `γ = ${gamma}: k_{c} = ${estimateCell(kc, kcError)}, ν = ${estimateCell(nu, nuError)}`,
  );
  const values = fits.map(({ kc, kcError }): Value => [kc, kcError]);
  return {
    measured: texts.join('; '),
    passes: values.slice(1).map((value, place) => areWithin(3, value, values[place] as Value)),
  };
}

const [BELOW, ABOVE] = [2, 2.6];

function runningTime({ data }: Finding): Outcome {
  const [below, above] = [BELOW, ABOVE].map((k) => data.points.find((point) => point.k === k));
  const [time = 0, work = 0] = (['medianSeconds', 'medianWork'] as const).map(
    (field) => Number(above?.[field]) / Number(below?.[field]),
  );
  return {
    measured:
      `from k = ${BELOW} to ${ABOVE}, which has ${ABOVE / BELOW} times the edges, our solver takes ` +
      `${time.toFixed(2)} times the time and ${work.toFixed(2)} times the work`,
    passes: [time > (1.5 * ABOVE) / BELOW],
  };
}

function heuristicFall({ transition: { minDegreeFall: fit, theory } }: Finding): Outcome {
  const fall: Value = [fit?.k ?? null, fit?.kError ?? null];
  const where =
    fall[0] === null ? 'has too few samples for a fit' : `falls at ${estimateCell(...fall)}`;
  return {
    measured: `p_{MD} ${where}, with the core onset at ${fixedCell(theory.coreOnset, 3)} and k_{c} at ${fixedCell(theory.kc, 3)}`,
    passes: [areWithin(3, fall, [theory.kc, 0])],
  };
}

function verdictOn({ passes }: Outcome): string {
  if (passes.includes(false)) return 'differs';
  return passes.length === 0 || passes.includes(null) ? 'undecided' : 'agrees';
}

export function claimsTable(findings: Finding[]): Table {
  const transitions = about(findings, 'transition');
  const claims: [claim: string, test: string, outcome: Outcome][] = [
    [
      'Regular graphs always reach C_{max} (Fig. 2).',
      'every sample does',
      regular(about(findings, 'regular')),
    ],
    [
      'The capacity of random graphs is that of the cavity method (Fig. 3).',
      'each point is within 4 errors and 1/N of it',
      capacity(about(findings, 'capacity')),
    ],
    [
      'C/N nears its limit as 1/N, with no dependence to fit for (4, 2) at k = 3 (Fig. 4, Table 1).',
      `each fit has a p-value above ${DOUBTFUL}`,
      finiteSize(about(findings, 'finite-size')),
    ],
    [
      'p_{sat} collapses with a quality near 1, and with ν ≈ 2 in every case (Figs. 5 and 6, Table 2).',
      'each quality is below 2, and ν is within its error of 2',
      each(transitions, exponent),
    ],
    [
      'The collapse and the peak of the variance give the same k_{c} (Fig. 7, Table 3).',
      'they are within 2 errors of each other',
      each(transitions, criticalPoints),
    ],
    [
      'The results barely depend on γ, which is 0.9.',
      'k_{c} moves by under 3 errors',
      gammas(about(findings, 'transition', 'gamma')),
    ],
    [
      'The time of the exact solver, a blossom algorithm, jumps near k_{c} (Fig. 8).',
      'the time for an edge grows by half',
      each(about(findings, 'time'), runningTime),
    ],
    [
      'The minimum-degree heuristic begins to fail at k_{c} (Fig. 9).',
      'each fall is within 3 errors of k_{c}',
      each(about(findings, 'fall'), heuristicFall),
    ],
  ];
  return {
    name: 'claims',
    caption:
      'The claims of the paper, and what was measured. A pair is (η, z); errors of the collapse are S+1.',
    columns: ['The paper', 'Measured', 'Verdict', 'It agrees if'],
    shares: [0.27, 0.48, 0.08, 0.17],
    rows: claims.map(([claim, test, outcome]) => [
      claim,
      outcome.measured,
      verdictOn(outcome),
      test,
    ]),
    notes: [],
  };
}
