/** The call `collapse`, which is here because it can draw its result. */

import * as v from 'valibot';
import {
  type CollapseData,
  type CollapseOptions,
  type CollapseResult,
  collapseOf,
  collapseOptions,
} from '../analysis/collapse.js';
import type { Headings } from '../analysis/scaling-data/read.js';
import { invalidOption } from '../base/errors.js';
import type { PictureFormat } from '../base/option-values.js';
import { withShortNumbers } from '../base/short-numbers.js';
import type { Curve } from '../fits/collapse/curves.js';
import { type Scaling, scaled, type Window } from '../fits/collapse/quality.js';
import { refuseReadOnly, replaceFile } from '../host/disk/replace-file.js';
import { parseOptions, schemas, show } from '../input/options.js';
import type { Figure } from './figure.js';
import { fitted } from './figures/measurement-figures.js';
import { criticalSymbol } from './symbols.js';

const ROLES = ['x', 'size', 'y', 'a', 'b'] as const;
type Role = (typeof ROLES)[number];
type Names = Record<Role, string>;

const SYMBOLS: Names = { size: 'L', x: 'x', y: 'y', a: 'a', b: 'b' };
/** In points: the least that the layout leaves for each axis's title, and for a line in the frame. */
const ROOM = { x: 180, y: 150, line: 170 };
const LONGEST_LABEL = 200;

function labelOption(form: RegExp, hint: string): v.GenericSchema<string | undefined> {
  return v.optional(
    v.custom<string>(
      (label) =>
        typeof label === 'string' &&
        label.trim() !== '' &&
        label.length <= LONGEST_LABEL &&
        form.test(label),
      (issue) =>
        `must be 1 to ${LONGEST_LABEL} signs of Unicode, such as ${hint}, not ${show(issue.input)}`,
    ),
  );
}

// A stray brace would swallow the rest of the formula.
const symbol = labelOption(/^([^{}\\]|[_^]\{[^{}\\]+\})*$/, 'β, p_{sat} or m^{2}');
const exponent = labelOption(/^[^{}\\]*$/, '1/ν, and without scripts');
const plotOptions = {
  plot: v.optional(
    v.pipe(schemas.path, v.regex(/\.(pdf|svg|png)$/i, 'must end in .pdf, .svg or .png')),
  ),
  ...{ xLabel: symbol, yLabel: symbol, sizeLabel: symbol, aLabel: exponent, bLabel: exponent },
};

const withoutScripts = (name: string): string => name.replace(/[_^]\{.*?\}/g, '');
const enclosedIf = (signs: RegExp, name: string): string =>
  signs.test(name.replace(/_\{.*?\}|(?<=\^)\{.*?\}/g, '')) ? `(${name})` : name;

/** The axes' titles, with the terms that the correction has; and the critical point's symbol. */
function formulasOf(
  names: Names,
  { b, correction }: CollapseResult,
): Record<'x' | 'y' | 'critical', string> {
  const [x, size] = [enclosedIf(/[-−+/*·×]/, names.x), enclosedIf(/[-−+/*·×^]/, names.size)];
  const critical = criticalSymbol(x);
  const [factor, stretch, shift, offset] = ([1, 2, 3, 4] as const).map(
    (index) => correction?.[`c${index}`] && `c_{${index}}${size}^{−ω}`,
  );
  let across = `(${x} − ${critical}) ${size}^{${names.a}}`;
  if (stretch) across = `(1 + ${stretch})${across}`;
  if (shift) across += ` + ${shift}`;
  let up = b !== 0 || factor ? enclosedIf(/[-−+/]/, names.y) : names.y;
  if (b !== 0) up += ` ${size}^{${names.b}}`;
  if (offset) up += ` − ${offset}`;
  if (factor) up = `${offset ? `(${up})` : up}/(1 + ${factor})`;
  return { x: across, y: up, critical };
}

/** Breaks at spaces, but not within a script. */
function wrapped(line: string, fits: (line: string) => boolean): string[] {
  const lines: string[] = [];
  for (const word of line.split(/ (?![^{]*\})/)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && fits(longer)) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/**
 * The names on the axes, and the lines that explain the symbols which stand for the others: those
 * that are too long, or that would put several words into a formula. It adds to the fit's notes.
 */
async function namesOf(
  fit: CollapseResult,
  headings: Headings,
  labels: Partial<Names>,
): Promise<{ names: Names; glossary: string[] }> {
  const { hasGlyphsFor } = await import('./draw/pictures.js');
  const { SIZES, text } = await import('./draw/text.js');
  const fitsLine = (line: string): boolean => text(line).width <= ROOM.line;
  const fitsAxes = (names: Names): boolean =>
    (['x', 'y'] as const).every(
      (axis) => text(formulasOf(names, fit)[axis], { size: SIZES.title }).width <= ROOM[axis],
    );
  const wanted: Partial<Names> = { ...headings, ...labels };
  const [names, glossary, notes] = [{ ...SYMBOLS }, [] as string[], new Set<string>()];
  // A label has the first claim to the room.
  for (const role of ROLES.toSorted((p, q) => Number(q in labels) - Number(p in labels))) {
    const [isLabel, its] = [role in labels, SYMBOLS[role]];
    const name = wanted[role]?.replace(/^(\p{L})_([\p{L}\d]+)$/u, '$1_{$2}');
    if (name === undefined || (role === 'b' && fit.b === 0)) continue;
    if (!hasGlyphsFor(name)) {
      const lacking = show([...new Set(name)].filter((sign) => !hasGlyphsFor(sign)).join(''));
      notes.add(
        isLabel
          ? `the figure's font lacks ${lacking}, so it has ${its} in place of the ${role} label`
          : "the figure's font lacks letters of the headings, so it has L, x or y in their place",
      );
      continue;
    }
    const standsAlone = role === 'y' && formulasOf(SYMBOLS, fit).y === its;
    const isSymbol = isLabel
      ? !/\s/.test(withoutScripts(name))
      : !/[\s/]/.test(name) && (role !== 'size' || withoutScripts(name).length <= 8);
    if ((standsAlone || isSymbol) && fitsAxes({ ...names, [role]: name })) {
      names[role] = name;
      continue;
    }
    const lines = wrapped(`${its}: ${name}`, fitsLine);
    glossary.push(...lines);
    if (isLabel) {
      notes.add(
        `the ${role} label ${standsAlone || isSymbol ? 'is too long for its axis' : 'has several words'}, ` +
          `so the figure has ${its}, and explains it${lines.every(fitsLine) ? '' : ' in a line that is cut short'}`,
      );
    }
  }
  fit.notes.push(...notes);
  return { names, glossary };
}

function correctionFacts({ correction }: CollapseResult): string[] {
  if (correction === null) return [];
  const coefficients = ([1, 2, 3, 4] as const).flatMap((index) => {
    const value = correction[`c${index}`];
    const digits = value.toPrecision(3).replace(/e\+?(.*)/, '×10^{$1}');
    return value === 0 ? [] : `c_{${index}} = ${digits.replaceAll('-', '−')}`;
  });
  return [fitted('ω', correction.omega, null), ...coefficients];
}

function figureOf(
  fit: CollapseResult,
  curves: readonly Curve[],
  [low, high]: Window,
  { names, glossary }: { names: Names; glossary: string[] },
): Figure {
  const at = [fit.xc, fit.a, fit.b] as Scaling;
  const { x, y, critical } = formulasOf(names, fit);
  return {
    name: 'collapse',
    caption: '',
    x: { title: x },
    y: { title: y },
    facts: [
      ...glossary,
      fitted(critical, at[0], fit.xcError),
      fitted(names.a, at[1], fit.aError),
      ...(fit.b !== 0 ? [fitted(names.b, at[2], fit.bError)] : []),
      ...correctionFacts(fit),
    ],
    legend: names.size,
    measured: curves.map((curve) => ({
      label: String(curve.size),
      points: scaled(curve, at)
        .filter((point) => point.x >= low && point.x <= high)
        .map(({ dy, ...point }) => ({ ...point, error: dy })),
    })),
  };
}

/**
 * The best data collapse x → (x − xc)·L^a, y → y·L^b of any model. `data` is an autoScale
 * configuration, a table of size, x, y and dy, a list of files with one size each, or such rows.
 *
 * @example
 * const { xc, a, b } = await collapse('inputFiles.dat', { window: [-1.5, 1] });
 */
export async function collapse(
  data: CollapseData,
  options: CollapseOptions = {},
): Promise<CollapseResult> {
  const { plot, ...parsed } = parseOptions({ ...collapseOptions, ...plotOptions }, options);
  const labels: Partial<Names> = {};
  for (const role of ROLES) {
    const label = parsed[`${role}Label`];
    if (label === undefined) continue;
    if (plot === undefined) throw invalidOption(`${role}Label`, 'applies only to a plot');
    labels[role] = label.trim();
  }
  if (plot !== undefined) refuseReadOnly(plot);
  const { result, curves, headings } = collapseOf(data, parsed);
  if (plot !== undefined && result.converged) {
    const { picturesOf } = await import('./draw/pictures.js');
    const figure = figureOf(result, curves, parsed.window, await namesOf(result, headings, labels));
    const format = plot.slice(plot.lastIndexOf('.') + 1).toLowerCase() as PictureFormat;
    replaceFile(plot, await picturesOf(withShortNumbers(figure))[format]());
  }
  return result;
}
