import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import { fontOf } from './fonts.js';
import type { Block, Shape, Text } from './scene.js';

const SHARE_BEFORE = { start: 0, middle: 0.5, end: 1 };

/** PDFKit also takes an opened font, which its types do not say. From a file, it parses it for each page. */
const sourceOf = (italic: boolean): string => fontOf(italic) as unknown as string;

function write(page: PDFKit.PDFDocument, { x, y, spans, width, anchor, upward }: Text): void {
  page.translate(x, y).rotate(upward ? -90 : 0);
  let left = -SHARE_BEFORE[anchor] * width;
  for (const span of spans) {
    page.font(sourceOf(span.italic), span.size);
    page.text(span.text, left, span.drop, { lineBreak: false, baseline: 'alphabetic' });
    left += span.width;
  }
}

function paint(page: PDFKit.PDFDocument, shape: Shape): void {
  page.save();
  if (shape.kind === 'text') write(page, shape);
  else if (shape.kind === 'path') {
    const { colour, width, dashes } = shape.pen;
    if (dashes) page.dash(dashes[0], { space: dashes[1] });
    page.lineWidth(width).strokeColor(colour).path(shape.data).stroke();
  } else {
    page.translate(shape.x, shape.y);
    for (const part of shape.shapes) paint(page, part);
  }
  page.restore();
}

/** One page of the picture's size, with the used letters of its fonts embedded. */
export function toPdf({ width, height, shapes }: Block): Promise<Buffer> {
  const page = new PDFDocument({
    ...{ size: [width, height], margin: 0, font: sourceOf(false) },
    info: { Creator: 'zmatch-native', CreationDate: new Date(0) },
  });
  // Without a date, the same figure is the same file. PDFKit needs one, and writes what it can list.
  Object.defineProperty(page.info, 'CreationDate', { enumerable: false });
  page.lineJoin('round');
  for (const shape of shapes) paint(page, shape);
  page.end();
  return buffer(page);
}
