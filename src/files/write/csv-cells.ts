/** Labels as cells of CSV, which a spreadsheet takes for text. */

import { printable } from '../../base/format.js';
import type { Label } from '../../graph/graph.js';

/**
 * What a spreadsheet would run, also in its full-width form or after spaces. A label that already
 * looks guarded gets another mark, so that no two labels come out the same.
 */
const FORMULA = /^'*(\s*[-=+@＝＋－＠]|[\t\r\n])/;
const PLAIN = /^\w[\w.-]*$/;
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?$/;
/** What some reader would split at, trim, or take for a comment. */
const NEEDS_QUOTES = /[",;\t\r\n]|^[\s#%]|\s$/;

export function csvCell(label: Label | null, forTerminal: boolean): string {
  if (typeof label !== 'string') return String(label ?? '');
  if (PLAIN.test(label)) return label;
  const text = FORMULA.test(label) && !NEGATIVE_NUMBER.test(label) ? `'${label}` : label;
  const shown = forTerminal ? printable(text) : text;
  return NEEDS_QUOTES.test(shown) || shown === '' ? `"${shown.replaceAll('"', '""')}"` : shown;
}

/** The label that `csvCell` was given. */
export function unguarded(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}
