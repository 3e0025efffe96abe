/** What the queue says of a run's jobs, and why one of them does not start. */

export interface QueuedJob {
  id: string;
  /** Slurm's word, such as `PENDING`. An array is `RUNNING` while any task is. */
  state: string;
  /** Slurm's reason why it, or some of its tasks, wait; such as `Priority`. */
  reason: string | null;
  /** Whether it can never start as it is, so that it must be cancelled or changed. */
  stuck: boolean;
}

/** From squeue's manual: the job asks for what a limit forbids, however empty the cluster gets. */
const LASTING =
  /^(Partition(TimeLimit|Config)|DependencyNeverSatisfied|BadConstraints|MaxMemPerLimit|Invalid(Account|QOS)|(Account|QOS)NotAllowed|QOSMin|(Assoc|QOS)Max\w+Per(Job|Node))|not permitted to use this partition/;
const ROUTINE = /^(Priority|Resources|Dependency|JobArrayTaskLimit|BeginTime|Cleaning|Prolog)$/;

/** A job, or some tasks of an array. */
export interface QueueRow {
  id: string;
  state: string;
  partition: string;
  reason: string;
}

export function jobOf(id: string, rows: readonly QueueRow[]): QueuedJob {
  const waiting = rows.filter(({ state, reason }) => state === 'PENDING' && reason !== 'None');
  // With several partitions, the reason speaks of only one of them.
  const stuck = waiting.find(
    ({ reason, partition }) =>
      LASTING.test(reason) && (!partition.includes(',') || reason.startsWith('Dependency')),
  );
  const { state } = rows.find((row) => row.state === 'RUNNING') ?? (rows[0] as QueueRow);
  return { id, state, reason: (stuck ?? waiting[0])?.reason ?? null, stuck: stuck !== undefined };
}

/** Undefined if all may start. `jobs` are in the order of their submission. */
export function describeStuck(jobs: readonly QueuedJob[]): string | undefined {
  const first = jobs.findIndex(({ stuck }) => stuck);
  if (first < 0) return undefined;
  // The later ones wait for it, and hide any fault of their own behind that.
  const doomed = jobs.slice(first).filter(({ stuck, reason }) => stuck || reason === 'Dependency');
  const [{ id, reason }] = doomed as [QueuedJob];
  const cancel = `scancel ${doomed.map((job) => job.id).join(' ')}`;
  return `job ${id} can never start (${reason}); run ${cancel}, and submit with other sbatch options`;
}

/** The waits that may pass, but that a user would not expect, such as a hold. */
export function describeDelays(jobs: readonly QueuedJob[]): string[] {
  return jobs
    .filter(({ reason, stuck }) => reason !== null && !stuck && !ROUTINE.test(reason))
    .map(({ id, reason }) => `job ${id} does not start for now (${reason})`);
}
