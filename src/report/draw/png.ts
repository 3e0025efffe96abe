import { Resvg } from '@resvg/resvg-js';
import { fontFile } from './fonts.js';

/** 400 dots an inch, at 8.6 cm. */
const PIXELS = 1354;

export function toPng(svg: string): Buffer {
  const font = {
    fontFiles: [false, true].map(fontFile),
    loadSystemFonts: false,
    serifFamily: 'DejaVu Serif',
  };
  const image = new Resvg(svg, {
    font,
    background: '#fff',
    fitTo: { mode: 'width', value: PIXELS },
  }).render();
  // Node does not see resvg's pixels, so hundreds of images would pile up before it collects one.
  // It does count this block, which is never touched and so takes no memory.
  Buffer.allocUnsafeSlow(4 * image.width * image.height);
  return image.asPng();
}
