/** A frame's ticks, their labels, and the titles of its axes. The origin is the frame's corner. */

import { max, pairs } from 'd3-array';
import type { Panel } from './panel.js';
import type { Scale, Tick } from './scale.js';
import { lineThrough, path, type Shape, type Spot, type Text } from './scene.js';
import { FRAME } from './styles.js';
import { text } from './text.js';

/** The sizes of the letters, and the least distance between two labels of the y axis. */
export interface Lettering {
  label: number;
  title: number;
  spacing: number;
}

const [MAJOR, MINOR] = [4, 2];
const GAP = 3;
/** The height of a digit, in units of the font's size. */
const DIGIT = 0.73;

const labelled = (ticks: readonly Tick[]): Tick[] =>
  ticks.filter(({ label }) => label !== undefined);

/** As many labels as stay apart. One that would reach `overhang` past the frame is left out. */
export function ticksAcross(
  x: Scale,
  width: number,
  { label: size, spacing }: Lettering,
  overhang: number,
): Tick[] {
  const reachOf = ({ label = '' }: Tick): number => text(label, { size }).width / 2;
  const keeping = (ticks: Tick[], isKept: (tick: Tick) => boolean): Tick[] =>
    ticks.map((tick) => (isKept(tick) ? tick : { at: tick.at }));
  const ticksFor = (factor: number): Tick[] =>
    keeping(
      x.ticks(width, factor * spacing),
      (tick) => tick.at + reachOf(tick) <= width + overhang,
    );
  const areApart = ([left, right]: [Tick, Tick]): boolean =>
    right.at - left.at > reachOf(left) + reachOf(right) + 2 * GAP;
  for (const factor of [1.2, 1.5, 1.9, 2.4, 3]) {
    const ticks = ticksFor(factor);
    const neighbours = pairs(labelled(ticks));
    if (neighbours.length > 0 && neighbours.every(areApart)) return ticks;
  }
  // Very long labels stand at the two ends only.
  const ticks = ticksFor(1);
  const labels = labelled(ticks);
  return keeping(ticks, (tick) => tick === labels[0] || tick === labels.at(-1));
}

/** At least two labels, where the range has them. One at the very end would touch the panel beyond. */
export function ticksUp({ y, height }: Panel, { label: size, spacing }: Lettering): Tick[] {
  const isInside = (at: number): boolean => Math.min(at, height - at) > (DIGIT * size) / 2;
  const [wide, narrow] = [spacing, spacing / 2].map((room) =>
    y.ticks(height, room).map(({ at, label }) => ({ at, label: isInside(at) ? label : undefined })),
  ) as [Tick[], Tick[]];
  return labelled(wide).length > 1 ? wide : narrow;
}

export function frameOf(
  { width, height }: Panel,
  across: readonly Tick[],
  up: readonly Tick[],
): Shape[] {
  const strokes = (
    ticks: readonly Tick[],
    far: number,
    spot: (at: number, depth: number) => Spot,
  ): string[] =>
    ticks.flatMap(({ at, label }) => {
      const length = label === undefined ? MINOR : MAJOR;
      return [
        [0, length],
        [far, far - length],
      ].map((ends) => lineThrough(ends.map((end) => spot(at, end))));
    });
  const lines = [
    `${lineThrough([
      [0, 0],
      [width, 0],
      [width, height],
      [0, height],
    ])}Z`,
    ...strokes(across, height, (at, depth) => [at, depth]),
    ...strokes(up, width, (at, depth) => [depth, height - at]),
  ];
  return path(lines.join(''), FRAME);
}

export function roomBelow({ label, title }: Lettering): number {
  return label + 1.7 * title + GAP;
}

export function lettersBelow(
  { width, height }: Panel,
  ticks: readonly Tick[],
  title: string,
  lettering: Lettering,
): Text[] {
  const y = height + GAP + lettering.label;
  const labels = labelled(ticks).map(({ at, label = '' }) =>
    text(label, { x: at, y, size: lettering.label, anchor: 'middle' }),
  );
  return [
    ...labels,
    text(title, {
      x: width / 2,
      y: y + 1.22 * lettering.title,
      size: lettering.title,
      anchor: 'middle',
      room: width,
    }),
  ];
}

export function labelsBeside(
  { height }: Panel,
  ticks: readonly Tick[],
  { label: size }: Lettering,
): Text[] {
  const half = (DIGIT * size) / 2;
  return labelled(ticks).map(({ at, label = '' }) =>
    text(label, { x: -GAP, y: height - at + half, size, anchor: 'end' }),
  );
}

export function roomBeside(labels: readonly Text[], { title }: Lettering): number {
  return Math.ceil((max(labels, ({ width }) => width) ?? 0) + 2 * GAP + 1.4 * title);
}

/** At the outer edge of a `margin`. */
export function titleBeside(
  { height }: Panel,
  title: string,
  margin: number,
  { title: size }: Lettering,
): Text {
  return text(title, {
    x: 1.1 * size - margin,
    y: height / 2,
    size,
    anchor: 'middle',
    upward: true,
    room: height,
  });
}
