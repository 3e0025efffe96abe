/** How series and lines differ. Each differs in form too, so that a print in grey tells them apart. */

import { range } from 'd3-array';
import type { Mark } from '../figure.js';
import { lineThrough, type Pen, rounded, type Spot } from './scene.js';

export const FRAME: Pen = { colour: '#000', width: 0.6 };
export const SYMBOL_RADIUS = 2.7;

/** Most are from Okabe and Ito's palette for the colour-blind. Neighbours differ most. */
const COLOURS = [
  '#0072b2',
  '#d55e00',
  '#009e73',
  '#882255',
  '#e69f00',
  '#332288',
  '#cc79a7',
  '#555555',
  '#56b4e9',
];

/** The corners of a regular polygon, or with `inner`, of a star. Angles are turns from the top. */
function corners(count: number, radius: number, turn: number, inner?: number): Spot[] {
  const radii = inner === undefined ? [radius] : [radius, inner];
  return range(count * radii.length).map((place) => {
    const angle = 2 * Math.PI * (turn + place / count / radii.length);
    const length = SYMBOL_RADIUS * (radii[place % radii.length] as number);
    return [length * Math.sin(angle), -length * Math.cos(angle)];
  });
}

/** After the circle. All are open, and the square fits into it, so that none hides another. */
const OUTLINES = [
  corners(4, 0.78, 1 / 8),
  corners(3, 1.1, 0),
  corners(4, 1.05, 0),
  corners(3, 1.1, 1 / 2),
  corners(4, 1.05, 1 / 8, 0),
  corners(5, 1.15, 0, 0.55),
  corners(4, 1.05, 0, 0),
  corners(3, 1.1, 1 / 4),
  corners(3, 1.1, 3 / 4),
];

export function seriesPen(place: number): Pen {
  return { colour: COLOURS[place % COLOURS.length] as string, width: 0.7 };
}

export function symbolAt([x, y]: Spot, place: number): string {
  const outline = OUTLINES[(place % (OUTLINES.length + 1)) - 1];
  if (outline) return `${lineThrough(outline.map(([dx, dy]) => [x + dx, y + dy]))}Z`;
  const halfTo = (end: number): string =>
    `A${SYMBOL_RADIUS} ${SYMBOL_RADIUS} 0 0 0 ${rounded(end)} ${rounded(y)}`;
  const [left, right] = [x - SYMBOL_RADIUS, x + SYMBOL_RADIUS];
  return `${lineThrough([[left, y]])}${halfTo(right)}${halfTo(left)}Z`;
}

const CURVE_DASHES: Pen['dashes'][] = [undefined, [5, 2.5], [1, 1.5]];

export function curvePen(place: number): Pen {
  return { colour: '#000', width: 0.8, dashes: CURVE_DASHES[place % CURVE_DASHES.length] };
}

export function markPen({ isOnset }: Mark): Pen {
  return isOnset
    ? { colour: '#b2182b', width: 1, dashes: [1, 1.6] }
    : { colour: '#555', width: 0.7, dashes: [4, 2.5] };
}
