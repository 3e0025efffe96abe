import { resolve } from 'node:path';
import * as v from 'valibot';
import { invalidOption, messageOf, ZMatchError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { parseOptions, schemas, show, whole } from '../input/options.js';
import { type SweepOptions, sweepOptions } from '../plan/plan.js';
import { enter, entryOf, keepTables, otherModelNotes } from '../run/entry.js';
import { atGate } from '../run/locks.js';
import { planOf, type SweepControls, sweepControls } from '../sweep/sweep.js';
import { describeDelays, describeStuck } from './pending.js';
import { cutShort, enqueue, notedJobs, queued, refuseStuck, waitFor } from './queue.js';
import { resourcesOf } from './resources.js';
import { checkClusterVariables, readSbatchOptions } from './sbatch-options.js';
import { type BatchScript, reportScript, taskScripts } from './scripts.js';
import { readSite, type Site, USUAL_SITE } from './slurm.js';
import { workOf } from './work.js';

export interface SubmitOptions extends Omit<SweepOptions, 'shard' | 'out' | 'threads' | 'resume'> {
  /** The run folder, on a file system that the nodes share. */
  out: string;
  /** The number of shards, each a task of a job array. */
  jobs: number;
  /** The CPUs of each task. Default: sbatch's `--cpus-per-task`, or 1. */
  threads?: number | undefined;
  /** Options for sbatch, such as `['--time=2:00:00']`. */
  sbatch?: readonly string[] | undefined;
  /** `false` adds no request for memory to those in `sbatch`, for sites that forbid it. */
  mem?: boolean | undefined;
  /** Gives the scripts, and writes and submits nothing. */
  dryRun?: boolean | undefined;
  /** Resolves only once the jobs have ended. Rejects if one of them can never start. */
  wait?: boolean | undefined;
}

export interface BatchJob extends Omit<BatchScript, 'work'> {
  /** `null` in a dry run. */
  id: string | null;
}

export interface Submission {
  /** The shards that lacked samples. */
  shards: number[];
  /** The arrays, and last the job that reports. Empty if nothing was missing. */
  jobs: BatchJob[];
  /** Whether the sweep has all its samples and its report; `null` unless the jobs were waited for. */
  complete: boolean | null;
  notes: string[];
}

/** Linux refuses a longer argument. */
const LONGEST_COMMAND = 120_000;

const { shard: _, ...sharedOptions } = sweepOptions;
const submitOptions = {
  ...sharedOptions,
  out: schemas.path,
  jobs: whole(1, LIMITS.shards),
  sbatch: v.optional(
    v.custom<string[]>(
      (words) => Array.isArray(words) && words.every((word) => typeof word === 'string'),
      (issue) => `must be an array of strings, not ${show(issue.input)}`,
    ),
    [],
  ),
  mem: v.optional(schemas.flag, true),
  dryRun: v.optional(schemas.flag, false),
  wait: v.optional(schemas.flag, false),
};

/** The option that holds a job back until these have ended, however they end. */
function after(ids: string[], dependency?: string): string[] {
  if (ids.length > 0 && dependency?.includes('?')) {
    throw invalidOption(
      'sbatch',
      `cannot join a dependency with ? to the wait for job ${ids.join(', ')}; submit once that has ended`,
    );
  }
  const all = [dependency, ids.length > 0 && `afterany:${ids.join(':')}`].filter(Boolean);
  return all.length > 0 ? [`--dependency=${all.join(',')}`] : [];
}

/** sbatch's refusal, with what helps. `ahead` are the jobs of this submission that it took. */
function refusal(cause: unknown, { script }: BatchScript, ahead: string[]): ZMatchError {
  const said = messageOf(cause);
  const advice: string[] = [];
  const taken = `job ${ahead.join(', ')} is in the queue`;
  if (/MaxSubmitJob|GrpSubmitJob|MaxJobCount/.test(said)) {
    advice.push(
      ahead.length > 0
        ? `${taken}, and the site allows you no more; once some tasks have ended, the same submit adds the rest`
        : 'the site limits your jobs in the queue, and each shard is one; lower --jobs, or wait for your other jobs',
    );
  } else {
    if (/mem(?!b)/i.test(said) && script.includes('#SBATCH --mem')) {
      advice.push("give sbatch's --mem-per-cpu, or submit's --no-mem to ask for no memory");
    }
    if (ahead.length > 0) advice.push(`${taken}, and the next submit adds only the rest`);
  }
  return new ZMatchError('io', [said, ...advice].join('; '), { cause });
}

async function siteOf(dryRun: boolean, tell: (note: string) => void): Promise<Site> {
  try {
    return await readSite();
  } catch (error) {
    if (!dryRun) throw error;
    tell(`no cluster answers, so these scripts assume Slurm's defaults`);
    return USUAL_SITE;
  }
}

/**
 * Submits a sweep to Slurm as a job array, and a job that then writes the report. The same call
 * again submits only what is missing. An abort ends the waiting, and leaves the jobs alone.
 *
 * @example
 * await submit({ users: [1e5, 1e6], jobs: 50, out: 'big-run', sbatch: ['--time=1:00:00'] });
 */
export async function submit(
  options: SubmitOptions,
  controls: Omit<SweepControls, 'onProgress'> = {},
): Promise<Submission> {
  const { jobs: count, sbatch, mem, dryRun, wait, out } = parseOptions(submitOptions, options);
  parseOptions(sweepControls, controls);
  const own = Object.entries(options).filter(([name]) => Object.hasOwn(sharedOptions, name));
  const [folder, user] = [resolve(out), readSbatchOptions(sbatch)];
  const plan = await planOf(Object.fromEntries(own), controls);
  if (plan.request.command.length > LONGEST_COMMAND) {
    throw new ZMatchError('invalid-option', 'the lists are too long for a job script; split them');
  }
  const notes: string[] = [];
  const tell = (note: string): void => {
    if (notes.includes(note)) return;
    notes.push(note);
    controls.onNote?.(note);
  };
  plan.notes.forEach(tell);

  const site = await siteOf(dryRun, tell);
  checkClusterVariables(site.name);
  // Before the samples are read: a job that ends in between must not count as never run.
  const noted = site === USUAL_SITE ? [] : notedJobs(folder);
  const live = await queued(noted.map(({ id }) => id));
  if (!dryRun) refuseStuck(live);
  const work = await workOf(plan, folder, count, controls.signal);
  work.notes.forEach(tell);
  otherModelNotes(folder, plan.request).forEach(tell);
  if (mem && !site.knowsMemory)
    tell('the nodes of this cluster declare no memory, so the jobs ask for none');

  const { task, report } = resourcesOf(work, site, user, { threads: plan.threads, mem });
  const needed = taskScripts(plan, folder, { ...work, ...site, ...user, count }, task);
  const kept = cutShort(noted).filter(
    (job) => live.some(({ id }) => id === job.id) && needed.some((its) => its.work === job.work),
  );
  const arrays = needed.filter((array) => !kept.some((job) => job.work === array.work));
  const keptIds = kept.map(({ id }) => id);
  const earlier = live.map(({ id }) => id).filter((id) => !keptIds.includes(id));
  if (kept.length > 0) tell(`job ${keptIds.join(', ')} is in the queue, so only the rest is added`);
  if (earlier.length > 0)
    tell(`the new jobs wait for this run's job ${earlier.join(', ')}, and do what that leaves`);
  const start = after(earlier, user.dependency);
  if (!dryRun) await atGate(folder, () => keepTables(folder, plan.settings));

  const jobs: BatchJob[] = [];
  const ids = (): string[] => [...keptIds, ...jobs.map(({ id, name }) => id ?? `<${name}>`)];
  const add = async (batch: BatchScript, more: string[]): Promise<void> => {
    const [{ name, script }, options] = [batch, [...batch.options, ...user.common, ...more]];
    const answer = dryRun
      ? undefined
      : await enqueue(folder, { ...batch, options }).catch((cause: unknown) => {
          throw refusal(cause, batch, ids());
        });
    answer?.remarks.forEach(tell);
    jobs.push({ id: answer?.id ?? null, name, script, options });
  };
  for (const array of arrays) await add(array, [...user.forTasks, ...start]);
  // Only now, so that a sweep which Slurm refuses is not asked of the run for good.
  if (!dryRun) (await atGate(folder, () => enter(folder, entryOf(plan)))).notes.forEach(tell);
  if (needed.length > 0 || !work.isReported) {
    await add(reportScript(folder, report), needed.length > 0 ? after(ids()) : start);
  }
  const awaited = [...earlier, ...ids()];
  if (!wait || dryRun) {
    // The jobs are submitted, so a queue that does not answer is no failure.
    const now = dryRun ? live : await queued(awaited).catch(() => []);
    [describeStuck(now) ?? [], describeDelays(now)].flat().forEach(tell);
    return { shards: work.shards, jobs, complete: null, notes };
  }

  if (jobs.length > 0) tell(`waiting for job ${ids().join(', ')}; status shows the progress`);
  await waitFor(awaited, tell, controls.signal);
  const left = await workOf(plan, folder, count, controls.signal);
  return {
    shards: work.shards,
    jobs,
    complete: left.shards.length === 0 && left.isReported,
    notes,
  };
}
