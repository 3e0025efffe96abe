/** The fonts come with the package, since a cluster's nodes may have none. */

import { type Font, openSync } from 'fontkit';
import { fromInstallation } from '../../host/installation.js';

export const FONT_FAMILY = 'DejaVu Serif Condensed';

export function fontFile(italic: boolean): string {
  const name = `DejaVuSerifCondensed${italic ? '-Italic' : ''}.ttf`;
  return fromInstallation(({ resolve }) => resolve(`../../dist/fonts/${name}`));
}

const [UPRIGHT, ITALIC] = [false, true].map((italic) => openSync(fontFile(italic))) as [Font, Font];

export const fontOf = (italic: boolean): Font => (italic ? ITALIC : UPRIGHT);

/** In units of the font's size. */
export function widthOf(text: string, italic: boolean): number {
  const font = fontOf(italic);
  return font.layout(text).advanceWidth / font.unitsPerEm;
}

export function hasGlyphsFor(text: string): boolean {
  return [...text].every(
    (sign) => !/\p{C}/u.test(sign) && UPRIGHT.hasGlyphForCodePoint(sign.codePointAt(0) as number),
  );
}
