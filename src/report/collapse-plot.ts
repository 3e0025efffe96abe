import { replaceFile } from '../base/system/replace-file.js';
import type { Curve } from '../fits/collapse/curves.js';
import { type Scaling, scaled, type Window } from '../fits/collapse/quality.js';
import { drawSvg, toPng } from './draw.js';

/** Draws the points in the window, as SVG or PNG by the file's ending. */
export async function plotCollapse(
  file: string,
  curves: readonly Curve[],
  at: Scaling,
  [low, high]: Window,
): Promise<void> {
  const svg = await drawSvg({
    name: 'collapse',
    caption: '',
    x: { title: '(x − x_{c}) L^{a}' },
    y: { title: at[2] === 0 ? 'y' : 'y L^{b}' },
    legend: 'L',
    measured: curves.map((curve) => ({
      label: String(curve.size),
      points: scaled(curve, at)
        .filter(({ x }) => x >= low && x <= high)
        .map(({ x, y, dy }) => ({ x, y, error: dy })),
    })),
  });
  replaceFile(file, /\.png$/i.test(file) ? toPng(svg) : svg);
}
