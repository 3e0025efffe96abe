/** This package's own files, and what is loaded from beside them. A bundle has none of them. */

import { createRequire } from 'node:module';
import { ZMatchError } from '../base/errors.js';

function findOwnVersion(): string | undefined {
  try {
    const { name, version } = createRequire(import.meta.url)('../../package.json');
    return name === 'zmatch-native' ? version : undefined;
  } catch {
    return undefined;
  }
}

const ownVersion = findOwnVersion();

export const VERSION: string = ownVersion ?? 'unknown';

export function isOwnModule(url: string): boolean {
  return url.startsWith(new URL('../', import.meta.url).href);
}

/** Calls `use` with a `require` that starts from this module. Paths are relative to it. */
export function fromInstallation<T>(use: (require: NodeJS.Require) => T): T {
  try {
    return use(createRequire(import.meta.url));
  } catch (cause) {
    if (ownVersion !== undefined) throw cause;
    throw new ZMatchError(
      'no-binary',
      'zmatch-native is part of a bundle, which cannot hold its compiled core; mark it as external ' +
        '(for esbuild, --external:zmatch-native), and install it where the bundle runs',
      { cause },
    );
  }
}
