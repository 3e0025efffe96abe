/** Figures of several cases or panels, as the paper has them. */

import { curveOver, type Figure } from '../report/figure.js';
import { nameOf } from '../report/figures/measurement-figures.js';
import type { Section } from '../report/page.js';
import type { Finding } from './findings.js';

export type Pictures = Required<Pick<Section, 'figures' | 'panels'>>;

/** More would merge where their curves are steep. */
const MOST_SIZES = 6;

function thinned(figure: Figure): Figure {
  return { ...figure, measured: figure.measured.filter((_, place) => place % 2 === 0) };
}

/** For each finding, its two figures above each other. */
export function stacked(
  findings: Finding[],
  name: string,
  panelsOf: (finding: Finding) => Figure[],
): Pictures {
  const pairs = findings.map(panelsOf);
  const figures = pairs.flatMap(([top, below], place) => {
    if (top === undefined || below === undefined) return top ?? [];
    const caption = `Top: ${top.caption} Bottom: ${below.caption.split(' for ')[0]}.`;
    const names = { name: nameOf(name, (findings[place] as Finding).data), caption };
    if (top.measured.length <= MOST_SIZES) return { ...top, below, ...names };
    return {
      ...thinned(top),
      below: thinned(below),
      ...names,
      caption: `${caption} Every other size is shown.`,
    };
  });
  return { figures, panels: pairs.filter((pair) => pair.length > 1).flat() };
}

/** Fig. 3. `panels` are the capacities of the findings, which share z and their one size. */
export function capacities(findings: Finding[], panels: Figure[]): Pictures {
  const [{ data }, { x, y }] = [findings[0] as Finding, panels[0] as Figure];
  const measured = panels.map(({ measured: [series] }, place) => ({
    label: String(findings[place]?.data.eta),
    points: series?.points ?? [],
  }));
  const ceilings = findings.map(({ data: { eta, z } }) =>
    curveOver(measured, 'C_{max}/N', () => Math.min(1, z / Number(eta))),
  );
  const setting = `z = ${data.z}, N = ${data.points[0]?.users}`;
  const figure = {
    ...{ name: `capacity-z${data.z}`, x, y, facts: [setting], legend: 'η', measured },
    caption:
      `The mean capacity density for ${setting}. The solid curves are the theory for infinitely ` +
      'many users, and the dashed lines the largest possible values, min(1, z/η).',
    curves: [...panels.flatMap(({ curves = [] }) => curves), ...ceilings],
  };
  return { figures: [figure], panels };
}
