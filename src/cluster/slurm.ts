/** Slurm's own commands. Their arguments pass through no shell. */

import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { codeOf, messageOf, ZMatchError } from '../base/errors.js';
import type { QueueRow } from './pending.js';

export interface Site {
  name: string | undefined;
  /** The most tasks of one array, whose indices start at 0. */
  arraySize: number;
  /** False where the nodes declare no memory. Slurm then refuses any request for some. */
  knowsMemory: boolean;
  /** The least that a node has for each of its CPUs. Infinite where that is unknown. */
  megabytesPerCpu: number;
}

/** Slurm's defaults, for a dry run away from the cluster. */
export const USUAL_SITE: Site = {
  name: undefined,
  arraySize: 1001,
  knowsMemory: true,
  megabytesPerCpu: Infinity,
};

/** These would hide jobs and nodes, or change what is submitted. */
const UNWANTED_DEFAULT = /^(SQUEUE_|SINFO_|SBATCH_(ARRAY_INX|WAIT|CLUSTERS|MEM_PER_\w+)$)/;

/** A `timeout` of 0 is none. */
async function run(
  command: string,
  args: string[],
  timeout = 0,
): Promise<{ stdout: string; stderr: string }> {
  const variables = Object.entries(process.env).filter(([name]) => !UNWANTED_DEFAULT.test(name));
  try {
    const options = { env: Object.fromEntries(variables), maxBuffer: 1e8, timeout };
    const running = promisify(execFile)(command, args, options);
    // If an option takes the script's path for its value, sbatch would wait for a script here.
    running.child.stdin?.end();
    return await running;
  } catch (cause) {
    const said = String((cause as { stderr?: string }).stderr || messageOf(cause)).trim();
    const message =
      codeOf(cause) === 'ENOENT'
        ? `${command} is not on the PATH; submit from a Slurm cluster's login node, or try --dry-run`
        : `${command} failed: ${said.replace(/\s*\n\s*/g, '; ')}`;
    throw new ZMatchError('io', message, { cause });
  }
}

async function memoryOf(config: string): Promise<Pick<Site, 'knowsMemory' | 'megabytesPerCpu'>> {
  const answer = await run('sinfo', ['--noheader', '--exact', '--format=%m %c']).catch(() => {});
  const nodes = [...(answer?.stdout ?? '').matchAll(/^(\d+)(?: (\d+))?/gm)];
  const declared = nodes.filter(([, megabytes]) => Number(megabytes) > 1);
  // `PrivateData` hides the nodes. Where memory is not scheduled, asking for none does no harm.
  const isScheduled = !/^SelectTypeParameters\s*=(?!.*MEMORY)/im.test(config);
  return {
    knowsMemory: nodes.length > 0 ? declared.length > 0 : isScheduled,
    megabytesPerCpu: Math.min(...declared.map(([, all, cpus = 1]) => Number(all) / Number(cpus))),
  };
}

export async function readSite(): Promise<Site> {
  const { stdout: config } = await run('scontrol', ['show', 'config']);
  const limit = (pattern: RegExp): number => Number(pattern.exec(config)?.[1] ?? Infinity);
  const arraySize = Math.min(
    limit(/^MaxArraySize\s*=\s*(\d+)/m),
    limit(/^SchedulerParameters\s*=.*\bmax_array_tasks=(\d+)/m),
  );
  if (arraySize === 0) {
    throw new ZMatchError(
      'io',
      'this cluster allows no job arrays; start sweep --shard from jobs of your own',
    );
  }
  return {
    name: /^ClusterName\s*=\s*(\S+)/m.exec(config)?.[1],
    arraySize: arraySize === Infinity ? USUAL_SITE.arraySize : arraySize,
    ...(await memoryOf(config)),
  };
}

/** `remarks` are the lines that sbatch, or the site's own filter, printed beside the id. */
export async function sbatch(args: string[]): Promise<{ id: string; remarks: string[] }> {
  const { stdout, stderr } = await run('sbatch', ['--parsable', ...args]);
  const [answer, id] = /^(\d+)(?:;.*)?$/m.exec(stdout) ?? [];
  if (id === undefined) {
    throw new ZMatchError('io', `sbatch gave no job id, but ${JSON.stringify(stdout.trim())}`);
  }
  const lines = `${stderr}\n${stdout}`.split('\n').map((line) => line.trim());
  return { id, remarks: lines.filter((line) => line !== '' && line !== answer) };
}

/** The user's jobs that wait, run or are being cleared away. Asking by id fails for a forgotten one. */
export async function squeue(timeout?: number): Promise<QueueRow[]> {
  const args = ['--me', '--all', '--noheader', '--format=%F %T %P %r'];
  const lines = (await run('squeue', args, timeout)).stdout.split('\n');
  return lines.map((line) => {
    const [id = '', state = '', partition = '', ...reason] = line.trim().split(/\s+/);
    return { id, state, partition, reason: reason.join(' ') };
  });
}
