/** Sets labels. */

import { stretchesOf } from '../markup.js';
import { widthOf } from './fonts.js';
import type { Span, Text } from './scene.js';

/** Journals take no text below 8 pt, and that goes for subscripts too. */
export const SIZES = { title: 10.5, body: 9, least: 8 };
const DROPS = { _: 0.25, '^': -0.42 };

type Setting = Partial<Pick<Text, 'x' | 'y' | 'anchor' | 'upward'>> & {
  size?: number;
  /** A longer label is cut short. */
  room?: number;
};

function spansOf(label: string, size: number): Span[] {
  return stretchesOf(label).flatMap(({ script, runs }) =>
    runs.map(({ text, isVariable: italic }) => {
      const [own, drop] = script ? [SIZES.least, DROPS[script] * size] : [size, 0];
      return { text, italic, size: own, drop, width: own * widthOf(text, italic) };
    }),
  );
}

export function text(label: string, { size = SIZES.body, room, ...place }: Setting = {}): Text {
  const spans = spansOf(label, size);
  const width = spans.reduce((sum, span) => sum + span.width, 0);
  const signs = [...label];
  if (room !== undefined && width > room && signs.length > 2) {
    const kept = Math.min(signs.length - 2, Math.ceil((signs.length * room) / width));
    return text(`${signs.slice(0, kept).join('')}…`, { size, room, ...place });
  }
  return { kind: 'text', x: 0, y: 0, anchor: 'start', ...place, spans, width };
}
