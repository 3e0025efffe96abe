/** Where the heuristic begins to fail, beside the two candidates. */

import type { Transition, TransitionAlongK } from '../analysis/transition.js';
import { withError } from '../base/format.js';
import { groupBy } from '../base/group-by.js';
import { fallingPart } from '../fits/heuristic-fall.js';
import { titleOf } from '../fits/lines.js';
import type { Figure } from './figure.js';
import { bySize, type Case, nameOf } from './measurement-figures.js';

export function fallFigure(data: Case, { minDegreeFall: fit }: Transition): Figure[] {
  if (fit?.k == null || fit.nu === null) return [];
  const { k: fall, nu, sizes } = fit;
  const measured = data.points.filter(
    ({ users, pMinDegree }) => sizes.includes(users) && pMinDegree !== undefined,
  );
  return [
    {
      name: nameOf('heuristic-collapse', data),
      caption:
        `The collapse of p_{MD} for ${titleOf(data)}, with k_{MD} = ${withError(fall, fit.kError)} and ` +
        `ν = ${withError(nu, fit.nuError)} (S+1 errors).`,
      x: { title: '(k − k_{MD}) N^{1/ν}' },
      y: { title: 'p_{MD}' },
      legend: 'N',
      measured: bySize(groupBy(measured, ({ users }) => users).flatMap(fallingPart), (point) => ({
        x: (point.k - fall) * point.users ** (1 / nu),
        y: Number(point.pMinDegree),
        error: point.pMinDegreeError,
      })),
    },
  ];
}

/** The fall of each case with η = z, between its two candidates. */
export function candidatesFigure(transitions: readonly TransitionAlongK[]): Figure[] {
  const points = transitions.flatMap(({ z, minDegreeFall: fit }) =>
    fit?.k == null ? [] : { x: z, y: fit.k, error: fit.kError },
  );
  if (points.length === 0) return [];
  const candidate = (label: string, name: 'kc' | 'coreOnset'): Figure['measured'][number] => ({
    label,
    points: transitions.map(({ z, theory }) => ({ x: z, y: Number(theory[name]) })),
  });
  return [
    {
      name: 'heuristic-fall',
      caption: `Where p_{MD} falls, with S+1 errors, beside the core onset and k_{c} for γ = ${transitions[0]?.gamma}.`,
      x: { title: 'η = z', whole: true },
      y: { title: 'k' },
      legend: 'measured',
      measured: [{ label: 'fall of p_{MD}', points }],
      curves: [candidate('core onset', 'coreOnset'), candidate('k_{c}', 'kc')],
    },
  ];
}
