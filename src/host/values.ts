/** What only the host knows of a caller's values. */

import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';

/** Any value, briefly, for a message. */
export function show(value: unknown): string {
  const brief = { depth: 1, maxArrayLength: 4, maxStringLength: 40, breakLength: Infinity };
  return inspect(value, brief);
}

/** The path of a file's URL. Anything else stays as it is. */
export function pathOf(file: string | URL): string | URL {
  return file instanceof URL && file.protocol === 'file:' ? fileURLToPath(file) : file;
}
