/** The call `collapse`, which is here because it can draw its result. */

import {
  type CollapseData,
  type CollapseOptions,
  type CollapseResult,
  collapseOf,
  collapseOptions,
} from '../analysis/collapse.js';
import { parseOptions } from '../base/options.js';
import { refuseReadOnly, replaceFile } from '../base/system/replace-file.js';
import type { Curve } from '../fits/collapse/curves.js';
import { type Scaling, scaled, type Window } from '../fits/collapse/quality.js';

/** Draws the points in the window, as SVG or PNG by the file's ending. */
async function plotCollapse(
  file: string,
  curves: readonly Curve[],
  at: Scaling,
  [low, high]: Window,
): Promise<void> {
  const { drawSvg, toPng } = await import('./draw.js');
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

/**
 * The best data collapse x → (x − xc)·L^a, y → y·L^b of any model. `data` is an autoScale
 * configuration, a table of size, x, y and dy, a list of files with one size each, or such rows.
 *
 * @example
 * const { xc, a, b } = await collapse('inputFiles.dat', { window: [-1.5, 1] });
 */
export async function collapse(
  data: CollapseData,
  options: CollapseOptions = {},
): Promise<CollapseResult> {
  const { plot, ...parsed } = parseOptions(collapseOptions, options);
  if (plot !== undefined) refuseReadOnly(plot);
  const { result, curves } = collapseOf(data, parsed);
  if (plot !== undefined && result.converged) {
    await plotCollapse(plot, curves, [result.xc, result.a, result.b] as Scaling, parsed.window);
  }
  return result;
}
