/** A picture as paths and text. Lengths are points, and y runs downward. */

export interface Pen {
  colour: string;
  width: number;
  dashes?: readonly [dash: number, gap: number] | undefined;
}

export interface Path {
  kind: 'path';
  /** As in SVG. */
  data: string;
  pen: Pen;
}

/** Letters in one font and size, `drop` below the base line. */
export interface Span {
  text: string;
  italic: boolean;
  size: number;
  drop: number;
  width: number;
}

export interface Text {
  kind: 'text';
  x: number;
  y: number;
  spans: Span[];
  width: number;
  anchor: 'start' | 'middle' | 'end';
  /** Whether it reads from the bottom up. */
  upward?: boolean | undefined;
}

export interface Group {
  kind: 'group';
  x: number;
  y: number;
  shapes: Shape[];
}

export type Shape = Path | Text | Group;

/** Shapes within a box, whose upper left corner is their origin. */
export interface Block {
  width: number;
  height: number;
  shapes: Shape[];
}

export type Spot = readonly [x: number, y: number];

export const rounded = (length: number): number => Math.round(100 * length) / 100;

export function lineThrough(spots: readonly Spot[]): string {
  return spots.map(([x, y], place) => `${place ? 'L' : 'M'}${rounded(x)} ${rounded(y)}`).join('');
}

export function path(data: string, pen: Pen): Path[] {
  return data === '' ? [] : [{ kind: 'path', data, pen }];
}

export function moved(shapes: Shape[], x: number, y: number): Group {
  return { kind: 'group', x, y, shapes };
}
