/** A probability against x, by size, from a run or from a table. The figures of its fits need no more. */

import { lineTitle } from '../../model/lines.js';
import { fittedShares } from '../../transitions/of-shares.js';
import { type MeasuredShare, SATURATED, sharesOn } from '../../transitions/quantities.js';
import { gammaOf, type Transition } from '../../transitions/transition.js';
import type { Figure } from '../figure.js';
import { type Symbols, symbolsOn } from '../symbols.js';
import { bySize, type Case, labelOf, nameOf, settingOf } from './measurement-figures.js';

export interface Curves {
  symbols: Symbols;
  /** The name of a figure's files, by its kind. */
  nameOf(kind: string): string;
  /** For captions, such as "for η = 2, z = 2 and γ = 0.9". */
  subject: string;
  facts: string[];
  /** Those that the fits had, ordered by size and x. */
  shares: MeasuredShare[];
}

export function curvesOf(data: Case, transition: Transition): Curves {
  const { of, side, falls = false } = transition;
  const gamma = gammaOf(transition);
  const all = sharesOn(data, data.points, of ?? SATURATED);
  const isOnSide = ({ x }: MeasuredShare): boolean =>
    side === undefined || (side === 'above' ? x >= data.z : x <= data.z);
  const label = of && labelOf(data.family, of);
  const symbols = symbolsOn(data, label);
  return {
    symbols,
    nameOf: (kind) => nameOf(of ? `${kind}-${of}` : kind, data),
    subject: `${label ? `of ${label} ` : ''}for ${lineTitle(data)}${gamma ? ` and γ = ${gamma}` : ''}`,
    facts: [...settingOf(data, data.family, gamma), ...symbols.glossary],
    shares: of ? fittedShares(all, falls) : all.filter(isOnSide),
  };
}

/** As they were measured. */
export function curvesFigure({ symbols, subject, facts, shares, nameOf }: Curves): Figure {
  return {
    name: nameOf('probability'),
    caption: `The measured values ${subject}.`,
    x: { title: symbols.x },
    y: { title: symbols.y, most: 1 },
    facts,
    legend: symbols.size,
    measured: bySize(shares, ({ x, p, error }) => ({ x, y: p, error })),
    joined: true,
  };
}
