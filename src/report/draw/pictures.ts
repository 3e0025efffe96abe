/** The way into this folder, which alone loads the libraries that draw. Import it lazily. */

import type { PictureFormat } from '../../base/option-values.js';
import type { Figure } from '../figure.js';
import { layOut } from './layout.js';
import { toPdf } from './pdf.js';
import { toPng } from './png.js';
import { toSvg } from './svg.js';

export { hasGlyphsFor } from './fonts.js';

/** The content of the figure's file, for each ending. */
export function picturesOf(figure: Figure): Record<PictureFormat, () => Promise<string | Buffer>> {
  const picture = layOut(figure);
  const svg = toSvg(picture);
  return { svg: async () => svg, png: async () => toPng(svg), pdf: () => toPdf(picture) };
}
