import { type FolderStatus, folderStatus } from '../run/folder-status.js';
import type { QueuedJob } from './pending.js';
import { notedJobs, queued } from './queue.js';

/** A controller that is down must not hold the rest of the answer up for long. */
const PATIENCE_MS = 10_000;

export interface RunStatus extends FolderStatus {
  /** Only for a run of `submit`: its jobs in the queue, or `null` where Slurm does not answer. */
  jobs?: QueuedJob[] | null;
}

/** How far a run is. It changes nothing, and works while a sweep is writing. */
export async function status(folder: string): Promise<RunStatus> {
  const run = await folderStatus(folder);
  const ids = notedJobs(folder).map(({ id }) => id);
  if (ids.length === 0) return run;
  return { ...run, jobs: await queued(ids, PATIENCE_MS).catch(() => null) };
}
