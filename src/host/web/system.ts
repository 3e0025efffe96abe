/** In place of the modules that ask the operating system. A browser has no paths, and tells nothing of its memory. */

import { gammaln } from 'simple-statistics';
import { ZMatchError } from '../../base/errors.js';
import type * as Identity from '../disk/identity.js';
import type * as Text from '../disk/read-text.js';
import type * as Memory from '../free-memory.js';
import type * as Installation from '../installation.js';

/** All that the core can address; see the binding's `build.rs`. */
const MOST_BYTES = 2 ** 31;

export const availableMemory: typeof Memory.availableMemory = () => MOST_BYTES;
export const freeHeap: typeof Memory.freeHeap = () => MOST_BYTES;
export const HEAP = "the browser's heap";

function noPaths(path: string): never {
  throw new ZMatchError('io', `a browser cannot open ${path}; it only takes and gives bytes`);
}

export const STANDARD_STREAM: typeof Identity.STANDARD_STREAM = '-';
export const isThere: typeof Identity.isThere = () => false;
export const identityOf: typeof Identity.identityOf = () => undefined;
export const readIfItStarts: typeof Text.readIfItStarts = () => undefined;
export { noPaths as readText, noPaths as refuseReadOnly, noPaths as writePieces };

export const VERSION: typeof Installation.VERSION = PACKAGE_VERSION;

/** What Node loads late is in the bundle. */
export const fromInstallation: typeof Installation.fromInstallation = (use) => {
  const packages: Record<string, object> = { 'simple-statistics': { gammaln } };
  return use(((name: string) => packages[name]) as NodeJS.Require);
};
