/** Windows refuses to replace or remove a file that another program has open. */

import { codeOf, ZMatchError } from '../../base/errors.js';

const CODES = ['EPERM', 'EACCES', 'EBUSY'];
/** A virus scanner or an indexer lets go within these pauses. Excel does not. */
const PAUSES_MS = [10, 20, 50, 100, 200, 400, 800, 1400];

/** Tries `change` until the file is free, for three seconds. */
export function whenNotInUse(change: () => void): void {
  for (let attempt = 0; ; attempt++) {
    try {
      change();
      return;
    } catch (cause) {
      if (process.platform !== 'win32' || !CODES.includes(String(codeOf(cause)))) throw cause;
      const pause = PAUSES_MS[attempt];
      if (pause === undefined) {
        const message =
          'another program, such as Excel, seems to have it open; close it, and try again';
        throw new ZMatchError('io', message, { cause });
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}
