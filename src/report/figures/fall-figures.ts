/** Where the heuristic begins to fail, beside the two candidates. */

import { groupBy } from '../../base/group-by.js';
import { fallingPart } from '../../fits/transition/heuristic-fall.js';
import { lineTitle } from '../../model/lines.js';
import type { Transition, TransitionAlongK } from '../../transitions/transition.js';
import type { Figure } from '../figure.js';
import { collapsed } from './fit-figures.js';
import { type Case, fitted, nameOf, settingOf } from './measurement-figures.js';

export function fallFigure(data: Case, { minDegreeFall: fit }: Transition): Figure[] {
  if (fit?.k == null || fit.nu === null) return [];
  const { k: fall, nu, sizes } = fit;
  const measured = data.points.filter(
    ({ users, pMinDegree }) => sizes.includes(users) && pMinDegree !== undefined,
  );
  const shares = groupBy(measured, ({ users }) => users)
    .flatMap(fallingPart)
    .map(({ users, k, samples, pMinDegree, pMinDegreeError: error }) => ({
      ...{ users, samples, p: Number(pMinDegree), error },
      x: (k - fall) * users ** (1 / nu),
    }));
  const values = [fitted('k_{MD}', fall, fit.kError), fitted('ν', nu, fit.nuError)];
  return [
    {
      name: nameOf('heuristic-collapse', data),
      caption: `The collapse of p_{MD} for ${lineTitle(data)}, with ${values.join(' and ')} (S+1 errors).`,
      x: { title: '(k − k_{MD}) N^{1/ν}' },
      y: { title: 'p_{MD}', most: 1 },
      facts: [...settingOf(data, data.family), ...values],
      ...collapsed(shares),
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
      y: { title: 'k at the fall of p_{MD}' },
      facts: [`γ = ${transitions[0]?.gamma}`],
      measured: [{ label: 'fall of p_{MD}', points }],
      curves: [candidate('core onset', 'coreOnset'), candidate('k_{c}', 'kc')],
    },
  ];
}
