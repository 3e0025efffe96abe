import { closeSync, openSync, writeFileSync } from 'node:fs';
import { isatty } from 'node:tty';
import { replaceFile } from './replace-file.js';

/** Like `replaceFile`, for content that need not be in memory all at once. */
export function writePieces(
  path: string,
  piecesFor: (isTerminal: boolean) => Iterable<string | Uint8Array>,
): void {
  replaceFile(path, (temporary) => {
    const descriptor = openSync(temporary, 'a');
    try {
      for (const piece of piecesFor(isatty(descriptor))) writeFileSync(descriptor, piece);
    } finally {
      closeSync(descriptor);
    }
  });
}
