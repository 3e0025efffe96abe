import { randomBytes } from 'node:crypto';
import {
  accessSync,
  appendFileSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { wrapError, ZMatchError } from '../../base/errors.js';
import { whenNotInUse } from './in-use.js';

/** These may lead to a regular file, such as a log, that the shell has open. */
const OPEN_DESCRIPTOR = /^\/(dev\/(stdout|stderr|fd\/)|proc\/)/;

/** Only root may keep another's ownership, and some file systems have neither owners nor modes. */
function copyPermissions({ uid, gid, mode }: Stats, descriptor: number): void {
  for (const change of [
    () => fchownSync(descriptor, -1, gid),
    () => fchmodSync(descriptor, mode & 0o777),
    () => fchownSync(descriptor, uid, -1),
  ]) {
    try {
      change();
    } catch {
      // The content matters more.
    }
  }
}

function replace(path: string, write: (temporary: string) => void): void {
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing !== undefined && (!existing.isFile() || OPEN_DESCRIPTOR.test(path))) {
    // A pipe or device is written to, never replaced.
    write(path);
    return;
  }
  // A rename would need only the folder's permission.
  if (existing !== undefined) accessSync(path, constants.W_OK);
  const target = existing === undefined ? path : realpathSync(path);
  // The name is visible, since a killed process leaves this file behind.
  const name = `${basename(target).slice(0, 50)}.${randomBytes(4).toString('hex')}.partial`;
  const temporary = join(dirname(target), name);
  const descriptor = openSync(temporary, 'wx', existing && existing.mode | 0o200);
  try {
    try {
      write(temporary);
      if (existing !== undefined) copyPermissions(existing, descriptor);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    whenNotInUse(() => renameSync(temporary, target));
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** Writes a file so that it holds its old content or the whole new one, whatever happens. */
export function replaceFile(
  path: string,
  content: string | Uint8Array | ((temporary: string) => void),
): void {
  try {
    replace(
      path,
      typeof content === 'function' ? content : (file) => appendFileSync(file, content),
    );
  } catch (error) {
    throw wrapError(error, `cannot write ${path}`);
  }
}

/** For a file that a user names, before the work that fills it. It holds for root too. */
export function refuseReadOnly(path: string): void {
  let stats: Stats;
  try {
    stats = statSync(path);
  } catch {
    // Writing will name the cause, if it is more than a new file.
    return;
  }
  if (!stats.isFile() || (stats.mode & 0o222) !== 0) return;
  const message = `cannot write ${path}: it is read-only; make it writable, or choose another name`;
  throw new ZMatchError('io', message);
}

/** It need not exist. */
export function removeFile(path: string): void {
  try {
    whenNotInUse(() => rmSync(path, { force: true }));
  } catch (error) {
    throw wrapError(error, `cannot remove ${path}`);
  }
}

export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw wrapError(error, `cannot make ${path}`);
  }
}
