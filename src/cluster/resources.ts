/** The CPUs and the memory that each job asks for. */

import { invalidOption } from '../base/errors.js';
import type { Memory, SbatchOptions } from './sbatch-options.js';
import type { Resources } from './scripts.js';
import type { Site } from './slurm.js';
import type { Work } from './work.js';

/** A site may keep the rest of a node's memory for its system. */
const USABLE_SHARE = 0.9;

function estimateFor(cpus: Resources['cpus'], work: Work, site: Site): Memory {
  if (cpus !== 'node') return { option: '--mem', megabytes: work.taskMegabytes(cpus) };
  // `--mem=0`, and on some sites no request at all, means all of it, which can exceed their limit.
  // With less than its estimate, a sweep uses fewer threads.
  const most = Math.floor(USABLE_SHARE * site.megabytesPerCpu);
  return { option: '--mem-per-cpu', megabytes: Math.min(work.taskMegabytes(1), most) };
}

export function resourcesOf(
  work: Work,
  site: Site,
  user: SbatchOptions,
  { threads, mem }: { threads: number | undefined; mem: boolean },
): { task: Resources; report: Resources } {
  if (threads && user.cpus && threads !== user.cpus) {
    throw invalidOption(
      'threads',
      `${threads} contradicts sbatch's ${user.cpus} CPUs a task; give one of them`,
    );
  }
  const asks = mem && site.knowsMemory;
  const cpus = threads ?? user.cpus ?? (user.exclusive ? 'node' : 1);
  const task = asks && user.memory === undefined ? estimateFor(cpus, work, site) : undefined;
  // In the user's own terms, since some sites forbid the others. The report has one CPU.
  const { option, megabytes } = user.memory ?? { option: '--mem', megabytes: 0 };
  const report = { option, megabytes: Math.max(work.reportMegabytes, megabytes) };
  return { task: { cpus, memory: task }, report: { cpus: 1, memory: asks ? report : undefined } };
}
