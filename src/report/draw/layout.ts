/** Lays a figure out at the width of a journal's column. */

import type { Figure, Plot } from '../figure.js';
import {
  frameOf,
  type Lettering,
  labelsBeside,
  lettersBelow,
  roomBelow,
  roomBeside,
  ticksAcross,
  ticksUp,
  titleBeside,
} from './axes.js';
import { BORDER } from './free-space.js';
import { factBlocks, legendBlocks } from './legend.js';
import { panelOf } from './panel.js';
import { scaleOf } from './scale.js';
import { type Block, moved, type Shape } from './scene.js';
import { SIZES } from './text.js';

const COLUMN_CM = 8.6;
const POINTS_PER_CM = 72 / 2.54;

interface Format {
  width: number;
  /** Of each panel's data. */
  height: number;
  lettering: Lettering;
}

const SINGLE: Format = {
  width: COLUMN_CM * POINTS_PER_CM,
  height: 150,
  lettering: { label: SIZES.body, title: SIZES.title, spacing: 28 },
};
const STACKED: Format = { ...SINGLE, height: 120 };
const INSET: Format = {
  width: 122,
  height: 52,
  lettering: { label: SIZES.least, title: SIZES.body, spacing: 22 },
};
/** Above the frame, and to its right. */
const EDGE = 4;

function placesOf({ measured, curves = [], marks = [] }: Plot): number[] {
  return [...[...measured, ...curves].flatMap(({ points }) => points), ...marks].map(({ x }) => x);
}

/**
 * Panels above each other, on the x axis of the first. `explain` gives the first one's blocks for
 * a width. The margin on the left is widened until the labels fit.
 */
function stackOf(
  plots: [Plot, ...Plot[]],
  format: Format,
  explain: (room: number) => Block[][],
  margin = 0,
): Block {
  const [{ x: axis }, { lettering }] = [plots[0], format];
  const width = format.width - margin - EDGE;
  const x = scaleOf(axis, plots.flatMap(placesOf), width);
  const across = ticksAcross(x, width, lettering, EDGE);
  const blocks = margin === 0 ? [] : explain(Math.floor(width) - 2 * BORDER);
  const shapes: Shape[] = [];
  let top = EDGE;
  for (const [place, plot] of plots.entries()) {
    const panel = panelOf(plot, x, [width, format.height], place === 0 ? blocks : []);
    const up = ticksUp(panel, lettering);
    const labels = labelsBeside(panel, up, lettering);
    const needed = roomBeside(labels, lettering);
    if (needed > margin) return stackOf(plots, format, explain, needed);
    const below =
      place === plots.length - 1 ? lettersBelow(panel, across, axis.title, lettering) : [];
    const title = titleBeside(panel, plot.y.title, margin, lettering);
    shapes.push(
      moved(
        [...panel.shapes, ...frameOf(panel, across, up), ...labels, title, ...below],
        margin,
        top,
      ),
    );
    top += panel.height;
  }
  return { width: format.width, height: top + roomBelow(lettering), shapes };
}

export function layOut(figure: Figure): Block {
  const { inset, below } = figure;
  const insetBlocks = (room: number): Block[][] => {
    const format = { ...INSET, width: Math.min(INSET.width, room) };
    return inset ? [[stackOf([inset], format, (its) => factBlocks(inset, its))]] : [];
  };
  const explain = (room: number): Block[][] => [
    ...insetBlocks(room),
    ...legendBlocks(figure, room),
  ];
  return below ? stackOf([figure, below], STACKED, explain) : stackOf([figure], SINGLE, explain);
}
