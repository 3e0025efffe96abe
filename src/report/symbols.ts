/** The names in a user's table or model, as symbols that fit into formulas. */

import type { Headings } from '../analysis/scaling-data/read.js';
import { printable } from '../base/format.js';
import { controlSymbol, type Line } from '../model/lines.js';
import type { CountsTransition } from '../transitions/transition.js';

/** Labels with markup. */
export interface Symbols extends Required<Headings> {
  /** The critical value of x. */
  critical: string;
  /** What those stand for that replace a name, such as "x: error rate". */
  glossary: string[];
}

const FALLBACKS = { size: 'L', x: 'x', y: 'P' };
/** The letters that each may have in the title of an axis. */
const ROOM = { size: 6, x: 7, y: 24 };
const WITH_SUBSCRIPT = /^(\p{L})_(?:([\p{L}\d]+)|\{([\p{L}\d]+)\})$/u;

/** A user's text, in which nothing passes for markup. */
export function asText(text: string): string {
  return printable(text).replace(/([_^])\{/g, '$1 {');
}

export function criticalSymbol(x: string): string {
  return /_\{[^}]*\}$/.test(x) ? `${x.slice(0, -1)},c}` : `${x}_{c}`;
}

/** A name that is too long for its place, or would put several words into a formula, gets a letter. */
export function symbolsFor(headings: Headings): Symbols {
  const symbols = { ...FALLBACKS, glossary: [] as string[] };
  for (const role of ['x', 'size', 'y'] as const) {
    const heading = headings[role];
    if (heading === undefined) continue;
    const name = WITH_SUBSCRIPT.test(heading)
      ? heading.replace(WITH_SUBSCRIPT, '$1_{$2$3}')
      : asText(heading);
    const isFit = heading.length <= ROOM[role] && (role === 'y' || !/[\s/^+−-]/.test(name));
    if (isFit) symbols[role] = name;
    else symbols.glossary.push(`${FALLBACKS[role]}: ${asText(heading)}`);
  }
  return { ...symbols, critical: criticalSymbol(symbols.x) };
}

export function headingsOf({ size, along, of }: CountsTransition): Required<Headings> {
  return { size, x: along, y: of };
}

/** `probability` is a label. */
export function symbolsOn(line: Line, probability = 'p_{sat}'): Symbols {
  return { ...symbolsFor({ size: 'N', x: controlSymbol(line) }), y: probability };
}
