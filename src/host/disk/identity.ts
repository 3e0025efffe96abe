import { existsSync, fstatSync, statSync } from 'node:fs';

/** The same for every name of one regular file, links included. */
export type FileIdentity = string;

export const STANDARD_STREAM = '-';

/** Also as a pipe or a device. */
export function isThere(path: string): boolean {
  return path === STANDARD_STREAM || existsSync(path);
}

/** `-` is standard input. Undefined for what is no regular file, or cannot be reached. */
export function identityOf(path: string): FileIdentity | undefined {
  try {
    const exact = { bigint: true } as const;
    const stats = path === STANDARD_STREAM ? fstatSync(0, exact) : statSync(path, exact);
    return stats.isFile() ? `${stats.dev} ${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}
