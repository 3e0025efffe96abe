/** Each claim of the paper, beside what was measured. The right column holds figures, not verdicts. */

import { distanceOf } from '../analysis/transition.js';
import { limitOf } from '../ensembles/predictions.js';
import type { PointResult } from '../measures/point-result.js';
import { estimateCell, fixedCell } from '../report/cells.js';
import type { Table } from '../report/table.js';
import { about, type Finding } from './findings.js';

const nameOf = ({ data }: Finding): string => `(${data.eta}, ${data.z})`;
const each = (findings: Finding[], describe: (finding: Finding) => string): string =>
  findings.map((finding) => `${nameOf(finding)}: ${describe(finding)}`).join('; ');
const pointsOf = (findings: Finding[]): PointResult[] =>
  findings.flatMap(({ data }) => data.points);

function regular(findings: Finding[]): string {
  const points = pointsOf(findings);
  const full = points.filter(
    ({ capacityDensity, z, eta }) => capacityDensity === Math.min(1, z / eta),
  );
  return `Every sample has C = C_{max} at ${full.length} of ${points.length} values of z`;
}

function capacity(findings: Finding[]): string {
  const gaps = pointsOf(findings).map((point) => {
    const exact = limitOf({ ensemble: 'er' }, point).capacity;
    const distance = distanceOf(point.capacityDensity, point.capacityDensityError, exact);
    return { size: Math.abs(point.capacityDensity - exact), within: Math.abs(distance ?? 0) < 2 };
  });
  const largest = Math.max(...gaps.map(({ size }) => size));
  return (
    `C/N is within ${Number(largest.toPrecision(1))} of the theory at all ${gaps.length} points; ` +
    `more than two errors away: ${gaps.filter(({ within }) => !within).length}`
  );
}

function finiteSize(findings: Finding[]): string {
  const fits = findings.flatMap(({ capacityFits }) => capacityFits);
  const texts = fits.map(({ eta, z, k, alpha1, alpha1Error, goodness }) => {
    const fit =
      goodness &&
      `α_{1} = ${estimateCell(alpha1, alpha1Error)}, p-value ${goodness.pValue.toFixed(2)}`;
    return `(${eta}, ${z}) at k = ${k}: ${fit ?? 'no dependence to fit'}`;
  });
  return texts.join('; ');
}

function criticalPoints({ transition }: Finding): string {
  const { collapse, variancePeak, threshold, theory } = transition;
  const [first, second, third] = [collapse, variancePeak, threshold].map(({ kc, kcError }) =>
    estimateCell(kc, kcError),
  );
  return `${first} and ${second}, from thresholds ${third}, theory ${fixedCell(theory.kc, 5)}`;
}

function gammas(findings: Finding[]): string {
  return findings
    .map(({ transition }) => transition)
    .filter(({ eta, z }) => eta === 2 && z === 2)
    .sort((a, b) => a.gamma - b.gamma)
    .map(
      ({ gamma, collapse: { kc, kcError, nu, nuError } }) =>
        `γ = ${gamma}: k_{c} = ${estimateCell(kc, kcError)}, ν = ${estimateCell(nu, nuError)}`,
    )
    .join('; ');
}

function runningTime({ data }: Finding): string {
  const [below, above] = [2, 2.6].map((k) => data.points.find((point) => point.k === k));
  const ratio = (field: 'medianSeconds' | 'medianWork'): string =>
    (Number(above?.[field]) / Number(below?.[field])).toFixed(2);
  return (
    `from k = 2 to 2.6, which has 1.3 times the edges, push-relabel takes ${ratio('medianSeconds')} ` +
    `times the time and ${ratio('medianWork')} times the work`
  );
}

function heuristicFall({ transition: { minDegreeFall: fit, theory } }: Finding): string {
  const where =
    fit?.k == null
      ? 'has too few samples for a fit'
      : `falls at ${estimateCell(fit.k, fit.kError)}`;
  return `p_{MD} ${where}, with the core onset at ${fixedCell(theory.coreOnset, 3)} and k_{c} at ${fixedCell(theory.kc, 3)}`;
}

export function claimsTable(findings: Finding[]): Table {
  const transitions = about(findings, 'transition');
  return {
    name: 'claims',
    caption:
      'The claims of the paper, and what was measured. A pair is (η, z); errors of the collapse are S+1.',
    columns: ['The paper', 'Measured'],
    rows: [
      ['Regular graphs always reach C_{max} (Fig. 2).', regular(about(findings, 'regular'))],
      [
        'The capacity of er agrees with the cavity method (Fig. 3).',
        capacity(about(findings, 'capacity')),
      ],
      [
        'C/N nears its limit as 1/N, with no dependence to fit for (4, 2) at k = 3 (Fig. 4, Table 1).',
        finiteSize(about(findings, 'finite-size')),
      ],
      [
        'p_{sat} collapses with a quality near 1, and with ν ≈ 2 in every case (Figs. 5 and 6, Table 2).',
        each(
          transitions,
          ({ transition: { collapse } }) =>
            `ν = ${estimateCell(collapse.nu, collapse.nuError)}, quality ${fixedCell(collapse.quality, 2)}`,
        ),
      ],
      [
        'The collapse and the peak of the variance give the same k_{c} (Fig. 7, Table 3).',
        each(transitions, criticalPoints),
      ],
      [
        'The results barely depend on γ, which is 0.9.',
        gammas(about(findings, 'transition', 'gamma')),
      ],
      [
        'The time of the exact solver, a blossom algorithm, jumps near k_{c} (Fig. 8).',
        each(about(findings, 'time'), runningTime),
      ],
      [
        'The minimum-degree heuristic begins to fail at k_{c} (Fig. 9).',
        each(about(findings, 'fall'), heuristicFall),
      ],
    ],
    notes: [
      'The last three differ from the paper: the critical degree depends strongly on γ, ' +
        'push-relabel shows no jump, and the heuristic fails at the core onset.',
    ],
    prose: true,
  };
}
