/** A figure as plain data, which `draw/` turns into pictures. Titles are labels with markup. */

import { toPlain } from './markup.js';

export interface FigurePoint {
  x: number;
  y: number;
  error?: number | null | undefined;
}

export interface Series {
  label: string;
  points: FigurePoint[];
}

export interface Curve extends Series {
  /** The place of the measured series that it belongs to, and whose colour it has. */
  of?: number;
  /** Whether it exists at its points only, each of which gets a dash. */
  isDiscrete?: boolean;
}

export interface Axis {
  title: string;
  log?: boolean;
  /** Whether it takes whole numbers only. */
  whole?: boolean;
  /** The largest value that makes sense, above which it has no ticks. */
  most?: number | undefined;
}

export interface Mark {
  x: number;
  label: string;
  /** Its entry in the legend, if that is not its label. */
  key?: string;
  /** The core onset has a line of its own kind. */
  isOnset?: boolean;
}

/** What one frame shows. */
export interface Plot {
  x: Axis;
  y: Axis;
  /** Lines of text inside the frame: the parameters, and the fitted values. */
  facts?: string[];
  /** What the measured series differ in. */
  legend?: string;
  /** Symbols with error bars. */
  measured: Series[];
  /** Whether lines guide the eye from symbol to symbol. */
  joined?: boolean;
  /** Lines: a theory or a fit. */
  curves?: Curve[];
  /** Vertical lines. */
  marks?: Mark[];
}

export interface Figure extends Plot {
  /** Its files' name, without the ending. */
  name: string;
  caption: string;
  /** A small plot inside the frame. It has no legend. */
  inset?: Plot;
  /** A second panel, which shares the x axis and the legend. */
  below?: Plot;
  /** What its CSV file holds, where that has another x. */
  tabulated?: Plot;
}

/** `f` at even steps over the x range of the series, and on both sides of a `jump`. */
export function curveOver(
  measured: readonly Series[],
  label: string,
  f: (x: number) => number,
  { log = false, from, jump }: { log?: boolean; from?: number; jump?: number | null } = {},
): Series {
  const STEPS = 120;
  const [low, high] = rangeOf(measured);
  const start = from ?? low;
  const place = (share: number): number =>
    log ? start * (high / start) ** share : start + share * (high - start);
  const xs = Array.from({ length: STEPS + 1 }, (_, step) => place(step / STEPS));
  if (jump && jump > start && jump < high) xs.push(jump * (1 - 1e-9), jump * (1 + 1e-9));
  return { label, points: xs.sort((a, b) => a - b).map((x) => ({ x, y: f(x) })) };
}

export function rangeOf(measured: readonly Series[]): [low: number, high: number] {
  return measured
    .flatMap(({ points }) => points)
    .reduce(([low, high], { x }) => [Math.min(low, x), Math.max(high, x)], [Infinity, -Infinity]);
}

/** A cell of CSV, which no spreadsheet takes for a formula. */
export function textCell(text: string): string {
  return `"${text.replace(/^[=+@-]/, "'$&").replaceAll('"', '""')}"`;
}

function csvRows({ legend, measured, curves = [], marks = [] }: Plot, panel = ''): unknown[][] {
  const quoted = (name: string): string => textCell(toPlain(panel + name));
  const rowsOf = (kind: string, name: string, points: FigurePoint[]): unknown[][] =>
    points.map(({ x, y, error }) => [kind, quoted(name), x, y, error ?? '']);
  const names = measured.map(({ label }) => (legend ? `${legend} = ${label}` : label));
  return [
    ...measured.flatMap(({ points }, place) => rowsOf('measured', String(names[place]), points)),
    ...curves.flatMap(({ label, points, of }) =>
      rowsOf('curve', of === undefined ? label : `${label}, ${names[of]}`, points),
    ),
    ...marks.map(({ label, x }) => ['mark', quoted(label), x, '', '']),
  ];
}

/** The numbers of the figure's panels. */
export function figureCsv(figure: Figure): string {
  const { tabulated = figure, below } = figure;
  const rows = below
    ? [...csvRows(figure, 'top: '), ...csvRows(below, 'bottom: ')]
    : csvRows(tabulated);
  return [['kind', 'series', 'x', 'y', 'error'], ...rows]
    .map((row) => `${row.join(',')}\n`)
    .join('');
}
