/** In place of the modules that use Node's knowledge of values and texts. */

import { invalidOption } from '../../base/errors.js';
import type * as Labels from '../labels.js';
import type * as Values from '../values.js';

/** Unlike `instanceof`, it also knows a value from another frame. */
const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

export const isTypedArray = (value: unknown): boolean =>
  ArrayBuffer.isView(value) && 'BYTES_PER_ELEMENT' in value;
export const isList = (value: unknown): boolean => Array.isArray(value) || isTypedArray(value);

const isTyped =
  (tag: string) =>
  (value: unknown): boolean =>
    ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === tag;

export const isUint8Array = isTyped('Uint8Array');
export const isUint32Array = isTyped('Uint32Array');
export const isFloat64Array = isTyped('Float64Array');
export const isMap = (value: unknown): boolean => tagOf(value) === 'Map';
export const isSharedArrayBuffer = (value: unknown): boolean =>
  !(value instanceof ArrayBuffer) && tagOf(value) === 'SharedArrayBuffer';
export const isAnyArrayBuffer = (value: unknown): boolean =>
  /^(Shared)?ArrayBuffer$/.test(tagOf(value));

const [MOST_ITEMS, MOST_LETTERS] = [4, 40];

function quoted(text: string): string {
  const escaped = JSON.stringify(text.slice(0, MOST_LETTERS));
  const whole = text.includes("'") ? escaped : `'${escaped.slice(1, -1).replaceAll('\\"', '"')}'`;
  return text.length > MOST_LETTERS ? `${whole}...` : whole;
}

function shownAt(depth: number, value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return '[Function]';
  if (typeof value !== 'object' || value === null)
    return Object.is(value, -0) ? '-0' : String(value);
  if (depth > 1 || !(isList(value) || tagOf(value) === 'Object')) return `[${tagOf(value)}]`;
  const list = isList(value) ? (value as ArrayLike<unknown>) : undefined;
  const keys = list ? [] : Object.keys(value);
  const length = list?.length ?? keys.length;
  const items = Array.from({ length: Math.min(length, MOST_ITEMS) }, (_, place) => {
    const shown = shownAt(depth + 1, Reflect.get(value, keys[place] ?? place));
    return list ? shown : `${keys[place]}: ${shown}`;
  });
  if (length > MOST_ITEMS) items.push(`... ${length - MOST_ITEMS} more`);
  const inside = length > 0 ? ` ${items.join(', ')} ` : '';
  return list ? `[${inside}]` : `{${inside}}`;
}

export const show: typeof Values.show = (value) => shownAt(0, value);
export const pathOf: typeof Values.pathOf = (file) => {
  if (file instanceof Blob)
    throw invalidOption('file', 'must be bytes; give await file.arrayBuffer()');
  return file instanceof URL ? file.href : file;
};

/** A label may start with a byte-order mark. */
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
/** Below any browser's longest string. */
const LONGEST_TEXT = 2 ** 28;

export const decodeLabels: typeof Labels.decodeLabels = ({ text: utf8, ends }) => {
  const start = (index: number): number | undefined => (index === 0 ? 0 : ends[index - 1]);
  const text = utf8.length < LONGEST_TEXT ? decoder.decode(utf8) : '';
  // Only in ASCII is each letter one byte. Slicing is several times as fast as decoding.
  return text.length === utf8.length
    ? (index) => text.slice(start(index), ends[index])
    : (index) => decoder.decode(utf8.subarray(start(index), ends[index]));
};
