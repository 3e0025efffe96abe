/**
 * How much memory a job may take. Linux grants any allocation and kills the process later, so a
 * job has to be refused beforehand. Node's `process.availableMemory` does not serve: it counts a
 * container's file cache as used, and misses limits on parent groups, where Slurm sets them.
 */

import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { posix } from 'node:path';
import { getHeapStatistics } from 'node:v8';
import { ZMatchError } from '../base/errors.js';

/** Below this, asking the system would cost more than the job. */
const SMALL_JOB_BYTES = 16e6;

/** The text of a file, or '' if there is none. */
type Reader = (path: string) => string;

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

function field(text: string, name: string): number | undefined {
  const digits = new RegExp(`^${name}:? +(\\d+)`, 'm').exec(text)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Past `memory.high` nothing is killed, but the process is throttled nearly to a halt. */
const CONTROL_GROUPS = [
  {
    entry: /^0::(.*)$/m,
    mount: '/sys/fs/cgroup',
    limits: ['memory.max', 'memory.high'],
    used: ['anon', 'shmem'],
  },
  {
    entry: /^\d+:(?:[^:]*,)?memory(?:,[^:]*)?:(.*)$/m,
    mount: '/sys/fs/cgroup/memory',
    limits: ['memory.limit_in_bytes'],
    used: ['total_rss', 'total_shmem'],
  },
];

/** What is left under each limit, from the process's own control group up to the root. */
function* controlGroupRoom(read: Reader): Generator<number> {
  const membership = read('/proc/self/cgroup');
  for (const { entry, mount, limits, used } of CONTROL_GROUPS) {
    const names = entry.exec(membership)?.[1]?.split('/') ?? [];
    for (let depth = names.length; depth > 0; depth--) {
      const folder = posix.join(mount, ...names.slice(0, depth));
      const figures = limits.map((limit) => Number.parseInt(read(`${folder}/${limit}`), 10));
      const bytes = Math.min(...figures.filter(Number.isFinite));
      if (bytes === Infinity) continue;
      const usage = read(`${folder}/memory.stat`);
      yield used.reduce((room, name) => room - (field(usage, name) ?? 0), bytes);
    }
  }
}

export function availableMemory(read: Reader = readOrEmpty): number {
  const kibibytes = field(read('/proc/meminfo'), 'MemAvailable');
  const machine = kibibytes === undefined ? totalmem() : 1024 * kibibytes;
  return Math.max(0, Math.min(machine, ...controlGroupRoom(read)));
}

/** Too short to fill much memory in. */
const FRESH_MS = 10;
let recent = { at: -Infinity, bytes: 0 };

/** For a call that may stand in a tight loop: asking takes longer than reading a small file. */
export function recentAvailableMemory(): number {
  const now = performance.now();
  if (now - recent.at > FRESH_MS) recent = { at: now, bytes: availableMemory() };
  return recent.bytes;
}

export function formatBytes(bytes: number): string {
  return bytes < 1e9 ? `${Math.round(bytes / 1e6)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
}

export function tooLarge(job: string, bytes: number, available: number): ZMatchError {
  return new ZMatchError(
    'too-large',
    `${job} needs about ${formatBytes(bytes)} of memory, and ${formatBytes(available)} are ` +
      'available; make the job smaller, or give it more memory',
  );
}

export function requireMemory(job: string, bytes: number): void {
  if (bytes < SMALL_JOB_BYTES) return;
  const available = availableMemory();
  if (bytes > available) throw tooLarge(job, bytes, available);
}

/** Running out of JavaScript's own heap would end the process. */
export function requireHeap(job: string, bytes: number): void {
  const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics();
  if (bytes > limit - used) throw tooLarge(`${job}, in Node's heap,`, bytes, limit - used);
}

/** A typed array, or a clear error where the system refuses one. */
export function allocate<T>(type: new (length: number) => T, length: number): T {
  try {
    return new type(length);
  } catch (cause) {
    const message = `out of memory: the system refused an array of ${length} numbers`;
    throw new ZMatchError('too-large', message, { cause });
  }
}
