/** What the cells of a rule say. */

import type { Graph } from '../../graph/graph.js';

export type NamedPair = [user: string, server: string | null, round?: number];

/** The names that there are, by which cells and columns are known. */
export interface Known {
  graph: Graph;
  isUser(name: string): boolean;
  isServer(name: string): boolean;
}

const BLANK = /^([-–—]|n\/a|#n\/a|null|nan)?$/i;
const NOBODY = /^(0|no?|na|none|false|nein|non|falsch|faux)$/i;
/** What parts the names in a cell, the clearest first. The first is that of a list in JSON. */
const SEPARATORS = ['\u001f', '\n', ';', '|', ','];

/** A sign for no value gives ''. */
export const withoutBlank = (cell: string): string => (BLANK.test(cell) ? '' : cell);

/** A cell may name several, or say that it has none. */
export function namesInCell(cell: string, isName: (name: string) => boolean): string[] {
  if (isName(cell)) return [cell];
  const separator = SEPARATORS.find((its) => cell.includes(its));
  const parts = separator ? cell.split(separator).map((part) => part.trim()) : [cell];
  return parts.filter((part) => isName(part) || !(BLANK.test(part) || NOBODY.test(part)));
}

/** As in "2" or "Round 2". */
export function roundIn(cell: string): number | undefined {
  const digits = /^\D*(\d{1,9})(\.0+)?\D*$/.exec(cell)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Whether there are any, and each could be one of so many rounds. */
export function couldBeRounds(cells: readonly string[], rounds: number): boolean {
  const numbers = cells.filter(Boolean).map((cell) => roundIn(cell) ?? 0);
  return numbers.length > 0 && numbers.every((round) => round >= 1 && round <= rounds);
}
