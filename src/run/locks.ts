/**
 * Who may write to a run: one whole sweep, or the shards of one division, each once. The locks are
 * the operating system's, so they end with their process, and name no host.
 */

import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { wrapError, ZMatchError } from '../base/errors.js';
import { makeFolder } from '../host/disk/replace-file.js';
import { type FileLock, native } from '../host/native.js';
import type { Shard } from '../plan/shard.js';

export const LOCK_FILE = 'run.lock';
export const LOCKS_FOLDER = 'run.locks';
const GATE_FILE = 'gate';
const SHARD_FILE = /^\d+-of-(\d+)$/;
/** Generous, since all shards of an array may start at once. */
const GATE_PATIENCE_MS = 300_000;

function tryLock(path: string): FileLock | null {
  return native((core) => core.tryLock(path), `cannot write ${path}`);
}

function busy(folder: string, who = 'another sweep'): ZMatchError {
  const message = `${who} is writing to ${folder}; wait for it, or use another folder`;
  return new ZMatchError('run-busy', message);
}

/** Runs a short step that no other process does meanwhile: taking a lock, or changing the manifest. */
export async function atGate<T>(folder: string, step: () => T, signal?: AbortSignal): Promise<T> {
  makeFolder(join(folder, LOCKS_FOLDER));
  for (const start = performance.now(); performance.now() - start < GATE_PATIENCE_MS; ) {
    signal?.throwIfAborted();
    const gate = tryLock(join(folder, LOCKS_FOLDER, GATE_FILE));
    if (gate !== null) {
      try {
        return step();
      } finally {
        gate.release();
      }
    }
    await sleep(10 + 90 * Math.random());
  }
  throw busy(folder);
}

/** The locks of the writers whose samples could be this one's too. */
function rivalsOf(folder: string, shard: Shard | undefined): string[] {
  const locks = join(folder, LOCKS_FOLDER);
  try {
    const others = readdirSync(locks).filter((name) => {
      const count = SHARD_FILE.exec(name)?.[1];
      return count !== undefined && Number(count) !== shard?.count;
    });
    const whole = shard === undefined ? [] : [join(folder, LOCK_FILE)].filter(existsSync);
    return [...whole, ...others.map((name) => join(locks, name))];
  } catch (error) {
    throw wrapError(error, `cannot read ${locks}`);
  }
}

/** Call it at the gate. */
export function claim(folder: string, shard: Shard | undefined): FileLock {
  for (const path of rivalsOf(folder, shard)) {
    const probe = tryLock(path);
    if (probe === null) throw busy(folder);
    probe.release();
  }
  const name = shard ? join(LOCKS_FOLDER, `${shard.index}-of-${shard.count}`) : LOCK_FILE;
  const lock = tryLock(join(folder, name));
  if (lock !== null) return lock;
  throw busy(folder, shard && `another sweep of shard ${shard.index}/${shard.count}`);
}
