/**
 * How much memory a job may take. Linux grants any allocation and kills the process later, so a
 * job has to be refused beforehand. Node's `process.availableMemory` does not serve: it counts a
 * container's file cache as used, and misses limits on parent groups, where Slurm sets them.
 */

import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { posix } from 'node:path';
import { getHeapStatistics } from 'node:v8';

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

export const HEAP = "Node's heap";

export function freeHeap(): number {
  const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics();
  return limit - used;
}
