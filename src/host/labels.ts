import { constants, isAscii } from 'node:buffer';
import type { BuiltLabels } from './native.js';

/** Gives the text of each label by its index. */
export function decodeLabels({ text: utf8, ends }: BuiltLabels): (index: number) => string {
  const bytes = Buffer.from(utf8.buffer);
  const start = (index: number): number | undefined => (index === 0 ? 0 : ends[index - 1]);
  if (!isAscii(bytes) || bytes.length > constants.MAX_STRING_LENGTH) {
    return (index) => bytes.toString('utf8', start(index), ends[index]);
  }
  // Slicing one string is several times as fast as decoding each label.
  const text = bytes.toString('latin1');
  return (index) => text.slice(start(index), ends[index]);
}
