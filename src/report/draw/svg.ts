import { escapeXml } from '../markup.js';
import { FONT_FAMILY } from './fonts.js';
import { type Block, type Path, rounded, type Shape, type Text } from './scene.js';

/** Those after the first are no wider, so the text keeps its place where that is not installed. */
const FAMILIES = `'${FONT_FAMILY}', 'Times New Roman', 'Liberation Serif', Times, serif`;

function pathSvg({ data, pen: { colour, width, dashes } }: Path): string {
  const dashed = dashes ? ` stroke-dasharray="${dashes.join(' ')}"` : '';
  return `<path d="${data}" fill="none" stroke="${colour}" stroke-width="${width}"${dashed}/>`;
}

/** Scripts shift by `dy`, since Firefox has no `baseline-shift`. */
function textSvg({ x, y, spans, anchor, upward }: Text): string {
  const content = spans.map(({ text, italic, size, drop }, place) => {
    const shift = rounded(drop - (spans[place - 1]?.drop ?? 0));
    const style = `${italic ? ' font-style="italic"' : ''}${shift ? ` dy="${shift}"` : ''}`;
    return `<tspan font-size="${size}"${style}>${escapeXml(text)}</tspan>`;
  });
  const place = `translate(${rounded(x)} ${rounded(y)})${upward ? ' rotate(-90)' : ''}`;
  return `<text transform="${place}" text-anchor="${anchor}">${content.join('')}</text>`;
}

function shapeSvg(shape: Shape): string {
  if (shape.kind === 'path') return pathSvg(shape);
  if (shape.kind === 'text') return textSvg(shape);
  const place = `translate(${rounded(shape.x)} ${rounded(shape.y)})`;
  return `<g transform="${place}">${shape.shapes.map(shapeSvg).join('\n')}</g>`;
}

export function toSvg(picture: Block): string {
  const [width, height] = [picture.width, picture.height].map(rounded);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}pt" height="${height}pt" viewBox="0 0 ${width} ${height}" font-family="${FAMILIES}" stroke-linejoin="round">`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...picture.shapes.map(shapeSvg),
    '</svg>\n',
  ].join('\n');
}
