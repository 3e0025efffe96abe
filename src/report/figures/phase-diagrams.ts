/** The critical point and ν of a run's transitions, against each parameter in which they differ. */

import * as v from 'valibot';
import { counted } from '../../base/format.js';
import { groupBy } from '../../base/group-by.js';
import { AXES, type Family, valueIn } from '../../ensembles/parameters.js';
import { criticalDegrees, criticalLoads } from '../../ensembles/predictions.js';
import { schemas } from '../../input/options.js';
import { alongOf, fixedAlong } from '../../model/lines.js';
import { byPoint, keyOf, namesIn, symbolOf, titleOf } from '../../model/point.js';
import { coreOnsetOn } from '../../transitions/exact.js';
import {
  criticalOf,
  exactOf,
  gammaOf,
  isAlongK,
  type Transition,
} from '../../transitions/transition.js';
import type { Axis, Curve, Figure, FigurePoint } from '../figure.js';
import { quotedIn } from '../fits-csv.js';
import { symbolsOn } from '../symbols.js';
import { labelOf, wordsFor } from './measurement-figures.js';

/** Beyond this the colours repeat, and the diagram is split. */
const MOST_SERIES = 9;
/** The share of the figure's height by which a piece of the theory's curve may sag, and be left whole. */
const SAG = 0.004;
const MOST_HALVINGS = 6;
/** The ratio of a parameter's ends from which its axis is logarithmic. */
const WIDE = 30;

export interface Diagram {
  /** The critical point above ν. */
  figure: Figure;
  /** Each of the two alone. */
  panels: Figure[];
}

/** The transitions of one figure, and what its name says of them. */
interface Part {
  transitions: Transition[];
  slug: string;
}

const valuesOf = (transitions: readonly Transition[], name: string): number[] =>
  [...new Set(transitions.map((its) => Number(valueIn(its, name))))].sort((a, b) => a - b);

/** Those that tell transitions along one control parameter apart. */
function parametersOf(transitions: readonly Transition[]): string[] {
  const [first] = transitions as [Transition];
  return namesIn(transitions, [
    ...fixedAlong(alongOf(first)),
    ...(gammaOf(first) ? ['gamma'] : []),
  ]);
}

const differing = (transitions: readonly Transition[], but?: string): string[] =>
  parametersOf(transitions).filter(
    (name) => name !== but && valuesOf(transitions, name).length > 1,
  );

const seriesOf = (transitions: readonly Transition[], against: string): Transition[][] =>
  groupBy(transitions.toSorted(byPoint), (its) => keyOf(its, against));

/** Fixes the parameters with the fewest values first, and deals out the values of the last. */
function split({ transitions, slug }: Part, against: string): Part[] {
  const series = seriesOf(transitions, against);
  if (series.length <= MOST_SERIES) return [{ transitions, slug }];
  const count = (name: string): number => valuesOf(transitions, name).length;
  const [fewest, another] = differing(transitions, against).sort((a, b) => count(a) - count(b));
  if (fewest === undefined || another === undefined) {
    const length = Math.ceil(series.length / MOST_SERIES);
    return Array.from({ length }, (_, part) => ({
      transitions: series.filter((_, place) => place % length === part).flat(),
      slug: `${slug}-part${part + 1}`,
    }));
  }
  return valuesOf(transitions, fewest).flatMap((value) => {
    const same = transitions.filter((its) => valueIn(its, fewest) === value);
    return split({ transitions: same, slug: `${slug}-${fewest}${value}` }, against);
  });
}

function isWhole(name: string, least: number): boolean {
  const range = name === 'z' ? schemas.z : AXES.get(name)?.range;
  return range !== undefined && Number.isInteger(least) && !v.is(range, least + 2 ** -20);
}

/** The theory's critical point where one parameter of a transition is moved to `x`. */
function exactAt(family: Family, transition: Transition, name: string, x: number): number | null {
  const moved: Transition = { ...transition, [name]: x };
  // Along any other parameter, it is known only within the measured values.
  if (moved.along !== undefined) return null;
  if (moved.of !== undefined) return coreOnsetOn(family, moved);
  if (isAlongK(moved)) return criticalDegrees(family, moved, moved.gamma).kc;
  return criticalLoads(family, moved, moved.gamma, moved.side === 'above').etaC;
}

/** Each value of the theory is a search, so a curve gets more points only where it bends. */
function refined(
  known: FigurePoint[],
  f: (x: number) => number | null,
  tolerance: number,
  log: boolean,
): FigurePoint[] {
  const between = (left: FigurePoint, right: FigurePoint, depth: number): FigurePoint[] => {
    const x = log ? Math.sqrt(left.x * right.x) : (left.x + right.x) / 2;
    const y = f(x);
    if (y === null) return [];
    const middle = { x, y };
    // The middle of an S lies on its chord, so the first look does not count.
    const isStraight = depth > 1 && Math.abs(y - (left.y + right.y) / 2) <= tolerance;
    if (isStraight || depth === MOST_HALVINGS) return [middle];
    return [...between(left, middle, depth + 1), middle, ...between(middle, right, depth + 1)];
  };
  return known.flatMap((point, place) => {
    const next = known[place + 1];
    return next ? [point, ...between(point, next, 1)] : [point];
  });
}

/** For each series, between its ends at which the theory has a value. */
function theoryOf(family: Family, series: Transition[][], name: string, axis: Axis): Curve[] {
  const exact = series.flat().flatMap((its) => exactOf(its) ?? []);
  const tolerance = SAG * (Math.max(...exact) - Math.min(...exact));
  return series.flatMap((same, place) => {
    const [first] = same as [Transition];
    const f = (x: number): number | null => exactAt(family, first, name, x);
    const points = same.flatMap((its) => pointOf(its, name, exactOf(its)));
    const curve = { label: 'theory', points, ...(series.length > 1 && { of: place }) };
    if (points.length === 0) return [];
    if (axis.whole || points.length === 1) return { ...curve, isDiscrete: true };
    // C_max, and with it k_c, has a corner at η = z.
    const after = name === 'eta' ? points.findIndex(({ x }) => x >= first.z) : 0;
    if (after > 0 && points[after]?.x !== first.z)
      points.splice(after, 0, ...pointOf({ eta: first.z }, name, f(first.z)));
    return { ...curve, points: refined(points, f, tolerance, axis.log === true) };
  });
}

function pointOf(
  place: object,
  name: string,
  y: number | null,
  error?: number | null,
): FigurePoint[] {
  return y === null ? [] : [{ x: Number(valueIn(place, name)), y, error }];
}

const criticalIn = (its: Transition): ReturnType<typeof criticalOf> =>
  criticalOf(its, quotedIn(its).fit);

function diagramOf(family: Family, { transitions, slug }: Part, against: string): Diagram {
  const [first] = transitions as [Transition];
  const [series, others] = [seriesOf(transitions, against), differing(transitions, against)];
  const values = valuesOf(transitions, against);
  const [least = 0, most = 0] = [values[0], values.at(-1)];
  const x = {
    title: symbolOf(against),
    whole: isWhole(against, least),
    log: least > 0 && most >= WIDE * least,
  };
  const shared = parametersOf(transitions).filter((name) => ![against, ...others].includes(name));
  const setting = [titleOf(first, shared), first.side === 'above' ? 'η > z' : ''].filter(Boolean);
  const { critical: symbol, glossary } = symbolsOn(first);
  const probability = first.of ? [labelOf(family, first.of)] : [];
  const frame = {
    x,
    facts: [...wordsFor(family), ...probability.map((its) => `of ${its}`), ...setting, ...glossary],
  };
  // Unlike a title, it names a parameter at its default too.
  const seriesName = (its: Transition): string =>
    others.map((name) => `${symbolOf(name)} = ${valueIn(its, name)}`).join(', ');
  const measure = (symbol: string, of: (its: Transition) => [number | null, number | null]) =>
    series.map((same) => ({
      label: seriesName(same[0] as Transition) || symbol,
      points: same.flatMap((its) => pointOf(its, against, ...of(its))),
    }));
  const where = `${probability.map((its) => ` of ${its}`)} against ${x.title}${setting.map((its) => `, for ${its}`).join('')}`;
  const source = `, from the ${quotedIn(first).name} of each case.`;
  const doubted = transitions.filter((its) => its[quotedIn(its).fit].reason !== null).length;
  const warning = doubted > 0 ? ` The tables have a warning for ${counted(doubted, 'point')}.` : '';

  const curves = theoryOf(family, series, against, x);
  const lines = curves.every(({ isDiscrete }) => isDiscrete) ? 'dashes' : 'lines';
  const theory = curves.length > 0 ? ` The ${lines} are the theory for infinitely many users.` : '';
  const critical: Figure = {
    ...frame,
    name: `critical-${slug}`,
    caption: `The critical point ${symbol}${where}${source}${theory}${warning}`,
    y: { title: symbol },
    measured: measure(symbol, (its) => [criticalIn(its).value, criticalIn(its).error]),
    joined: curves.length === 0,
    curves,
  };
  const measured = measure('ν', (its) => {
    const { nu, nuError } = its[quotedIn(its).fit];
    return [nu, nuError];
  });
  if (measured.every(({ points }) => points.length === 0)) return { figure: critical, panels: [] };
  const exponent: Figure = {
    ...frame,
    name: `nu-${slug}`,
    caption: `The exponent ν${where}${source}${warning}`,
    y: { title: 'ν' },
    measured,
  };
  const caption = `The critical point ${symbol} and the exponent ν${where}${source}${theory}${warning}`;
  return {
    figure: { ...critical, name: `phase-${slug}`, caption, below: exponent },
    panels: [critical, exponent],
  };
}

/** `choose` picks among the parts of a diagram that has too many series for one figure. */
export function phaseDiagrams(
  family: Family,
  all: readonly Transition[],
  choose: <Item>(parts: Item[]) => Item[] = (parts) => parts,
): Diagram[] {
  // Cases that differ only in an axis that leaves their graphs alone have the same fits.
  const idle = [...AXES.keys()].filter((name) => AXES.get(name)?.sharesSeed);
  const fitted = groupBy(all, (its) => `${alongOf(its)} ${keyOf(its, ...idle)}`)
    .flatMap((same) => same.slice(0, 1))
    .filter((its) => criticalIn(its).value !== null);
  // The two sides of η = z are different transitions.
  return groupBy(fitted, (its) => `${alongOf(its)} ${its.side}`).flatMap((transitions) => {
    const [first] = transitions as [Transition];
    const along = isAlongK(first) ? '' : `-along-${alongOf(first)}`;
    const side = first.side === 'above' ? '-above' : '';
    const of = first.of ? `${first.of}-` : '';
    return differing(transitions).flatMap((against) =>
      choose(split({ transitions, slug: `${of}${against}${along}${side}` }, against)).map((part) =>
        diagramOf(family, part, against),
      ),
    );
  });
}
