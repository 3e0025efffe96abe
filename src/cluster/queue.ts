/** A run's jobs in Slurm's queue. Each has a line in the run: its id, and what it does. */

import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, wrapError, ZMatchError } from '../base/errors.js';
import { makeFolder, replaceFile } from '../host/disk/replace-file.js';
import { describeDelays, describeStuck, jobOf, type QueuedJob } from './pending.js';
import { type BatchScript, REPORT_WORK, SLURM_FOLDER } from './scripts.js';
import { sbatch, squeue } from './slurm.js';

const IDS_FILE = 'job-ids.txt';
/** Sites ask their users not to poll the controller much more often than the longest. */
const PAUSE_MS = { shortest: 1000, longest: 60_000 };
const MOST_FAILED_POLLS = 10;

export interface NotedJob {
  id: string;
  /** Its script's `work`. A line may lack it. */
  work: string | undefined;
}

/** Every job that was submitted for the run, in that order. */
export function notedJobs(folder: string): NotedJob[] {
  const path = join(folder, SLURM_FOLDER, IDS_FILE);
  try {
    const lines = readFileSync(path, 'utf8').matchAll(/^(\d+)(?: (\S+))?/gm);
    return [...lines].map(([, id, work]) => ({ id: id as string, work }));
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(String(codeOf(error)))) return [];
    throw wrapError(error, `cannot read ${path}`);
  }
}

/** Those of the jobs that are still in the queue. */
export async function queued(ids: readonly string[], timeout?: number): Promise<QueuedJob[]> {
  const rows = ids.length === 0 ? [] : await squeue(timeout);
  return [...new Set(ids)].flatMap((id) => {
    const own = rows.filter((row) => row.id === id);
    return own.length > 0 ? [jobOf(id, own)] : [];
  });
}

/** The jobs of a submission that sbatch cut short: no report job follows them. */
export function cutShort(noted: readonly NotedJob[]): NotedJob[] {
  return noted.slice(noted.findLastIndex(({ work }) => work === REPORT_WORK) + 1);
}

/** Writes the script, and submits it. */
export async function enqueue(
  folder: string,
  { name, script, options, work }: BatchScript,
): ReturnType<typeof sbatch> {
  const files = join(folder, SLURM_FOLDER);
  makeFolder(files);
  replaceFile(join(files, name), script);
  const answer = await sbatch([...options, join(files, name)]);
  try {
    appendFileSync(join(files, IDS_FILE), `${answer.id} ${work}\n`);
  } catch (error) {
    throw wrapError(error, `job ${answer.id} is submitted, but cannot be noted in ${files}`);
  }
  return answer;
}

export function refuseStuck(jobs: readonly QueuedJob[]): void {
  const problem = describeStuck(jobs);
  if (problem !== undefined) throw new ZMatchError('io', problem);
}

/** Until the jobs have ended, or one of them turns out never to start. */
export async function waitFor(
  ids: string[],
  tell: (note: string) => void,
  signal: AbortSignal | undefined,
): Promise<void> {
  let failures = 0;
  for (const start = performance.now(); ; ) {
    signal?.throwIfAborted();
    const jobs = await queued(ids).catch((error: unknown) => {
      // A busy controller times out now and then.
      if (++failures === MOST_FAILED_POLLS) throw error;
    });
    if (jobs !== undefined) {
      if (jobs.length === 0) return;
      failures = 0;
      refuseStuck(jobs);
      describeDelays(jobs).forEach(tell);
    }
    const pause = Math.max(PAUSE_MS.shortest, (performance.now() - start) / 20);
    await sleep(Math.min(pause, PAUSE_MS.longest), undefined, { signal }).catch(() => {});
  }
}
