/** The blocks of text inside a frame. Each comes in one or more shapes, the preferred one first. */

import { max, range } from 'd3-array';
import type { Plot } from '../figure.js';
import { type Block, lineThrough, moved, type Pen, path, type Shape } from './scene.js';
import { curvePen, markPen, seriesPen, symbolAt } from './styles.js';
import { SIZES, text } from './text.js';

const ROW = 11;
const BASE_LINE = 8;
const MIDDLE = 5;
const COLUMN_GAP = 7;
const [SYMBOL_ROOM, LINE_LENGTH] = [11, 15];
/** With more sizes than this, the lines' keys stand with the facts, and not with the sizes. */
const MOST_SHARING = 3;

function row(label: string, room: number, indent = 0, sample: Shape[] = []): Block {
  const words = text(label, { x: indent, y: BASE_LINE, size: SIZES.body, room: room - indent });
  return { width: indent + words.width, height: ROW, shapes: [...sample, words] };
}

function inColumns(rows: readonly Block[], columns: number): Block {
  const depth = Math.ceil(rows.length / columns);
  const block: Block = { width: -COLUMN_GAP, height: depth * ROW, shapes: [] };
  for (const first of range(0, rows.length, depth)) {
    const [column, left] = [rows.slice(first, first + depth), block.width + COLUMN_GAP];
    block.shapes.push(...column.map(({ shapes }, place) => moved(shapes, left, place * ROW)));
    block.width = left + Number(max(column, ({ width }) => width));
  }
  return block;
}

function variantsOf(rows: readonly Block[], room: number): Block[][] {
  const variants = range(1, Math.min(5, rows.length) + 1).map((columns) =>
    inColumns(rows, columns),
  );
  return rows.length > 0
    ? [variants.filter(({ width }, place) => place === 0 || width <= room)]
    : [];
}

/** Curves with one label are drawn alike. */
export function curveLabels({ curves = [] }: Plot): string[] {
  return [...new Set(curves.map(({ label }) => label))];
}

function lineRows(plot: Plot, room: number): Block[] {
  const sample = lineThrough([0, LINE_LENGTH].map((x) => [x, MIDDLE]));
  const rowOf = (label: string, pen: Pen): Block =>
    row(label, room, LINE_LENGTH + 3, path(sample, pen));
  return [
    ...curveLabels(plot).map((label, place) => rowOf(label, curvePen(place))),
    ...(plot.marks ?? []).map((mark) => rowOf(mark.key ?? mark.label, markPen(mark))),
  ];
}

function symbolRows(
  { measured, legend }: Plot,
  room: number,
  indent: number,
  isShort: boolean,
): Block[] {
  if (legend === undefined && measured.length < 2) return [];
  const rows = measured.map(({ label }, place) => {
    const symbol = path(symbolAt([(indent - 3) / 2, MIDDLE], place), seriesPen(place));
    return row(legend && isShort ? `${legend} = ${label}` : label, room, indent, symbol);
  });
  return legend && !isShort ? [row(legend, room, indent), ...rows] : rows;
}

const factRows = ({ facts = [] }: Plot, room: number): Block[] =>
  facts.map((fact) => row(fact, room));

export function factBlocks(plot: Plot, room: number): Block[][] {
  return variantsOf(factRows(plot, room), room);
}

/** The facts, and the keys to the symbols and the lines. */
export function legendBlocks(plot: Plot, room: number): Block[][] {
  const [facts, lines] = [factRows(plot, room), lineRows(plot, room)];
  const isShort = plot.measured.length <= MOST_SHARING;
  const indent = isShort && lines.length > 0 ? LINE_LENGTH + 3 : SYMBOL_ROOM;
  const symbols = symbolRows(plot, room, indent, isShort);
  const groups =
    isShort && symbols.length > 0
      ? [facts, [...symbols, ...lines]]
      : [[...facts, ...lines], symbols];
  return groups.flatMap((rows) => variantsOf(rows, room));
}
