/** Cells of a file as they stand. */

import { decodeLabels } from '../host/labels.js';
import type { BuiltTable } from '../host/native.js';
import type { Graph } from './graph.js';

export interface Table {
  /** Each number counts from 1, as flags do. */
  columns: { number: number; heading: string }[];
  /** That of each row. */
  lines: Uint32Array;
  /** The labels that a row belongs to, such as its user and its server. */
  label(row: number, which: number): string;
  cell(row: number, column: number): string;
}

export function tableOf({ numbers, headings, cells, lines }: BuiltTable, labels: number): Table {
  const [text, width] = [decodeLabels(cells), labels + numbers.length];
  return {
    columns: numbers.map((number, place) => ({ number, heading: headings[place] as string })),
    lines,
    label: (row, which) => text(row * width + which),
    cell: (row, column) => text(row * width + labels + column),
  };
}

/** Which of a row's two labels is its user, if the rows of the graph's file are those of the users. */
export function userSideOf({ reading }: Graph): number | undefined {
  const { transpose = false, shape } = reading ?? {};
  return shape === 'roster' || (transpose && shape !== 'list') ? undefined : Number(transpose);
}

/** By its number or its heading, in any case; or −1. */
export function columnIn({ columns }: Table, name: string | number): number {
  if (typeof name === 'number') return columns.findIndex(({ number }) => number === name);
  const exact = columns.findIndex(({ heading }) => heading === name);
  return exact >= 0
    ? exact
    : columns.findIndex(({ heading }) => heading.toLowerCase() === name.toLowerCase());
}
