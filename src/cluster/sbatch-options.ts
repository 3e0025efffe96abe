/** The few of a user's sbatch options that `submit` must know of. The rest pass on unread. */

import { invalidOption, ZMatchError } from '../base/errors.js';
import { show } from '../input/options.js';

export interface Memory {
  /** `--mem`, `--mem-per-cpu` or `--mem-per-gpu`. */
  option: string;
  megabytes: number;
}

export interface SbatchOptions {
  /** For every job. */
  common: string[];
  /** Memory and `--exclusive`, which are for the tasks that compute. */
  forTasks: string[];
  memory?: Memory;
  exclusive?: boolean;
  cpus?: number;
  dependency?: string;
  /** `%N`: the most tasks of an array that run at once. */
  throttle?: string;
}

/** These would change what is submitted, or hide the job's id. */
const REFUSED = /^(--(wrap|wait|test-only|quiet)(=|$)|-[WQ])/;
const OTHER_CLUSTER = /^(--clusters(=|$)|-M)/;
const READ =
  /^(?:(--(?:array|cpus-per-task|dependency|mem(?:-per-[cg]pu)?))(?:=(.*))?|(-[acd])(.+)?)$/s;
const MEGABYTES = { K: 2 ** -10, M: 1, G: 2 ** 10, T: 2 ** 20 };
/** sbatch takes any start of a name that no other option shares. Each has its shortest. */
const ABBREVIATIONS = {
  '--arr': '--array',
  '--cluster': '--clusters',
  '--cpus-per-t': '--cpus-per-task',
  '--dep': '--dependency',
  '--exclus': '--exclusive',
  '--mem-per-c': '--mem-per-cpu',
  '--mem-per-g': '--mem-per-gpu',
  '--qu': '--quiet',
  '--te': '--test-only',
  '--wr': '--wrap',
};
/** sbatch would let these overrule the scripts, so they become options of the tasks alone. */
const MEMORY_VARIABLES = {
  SBATCH_MEM_PER_NODE: '--mem',
  SBATCH_MEM_PER_CPU: '--mem-per-cpu',
  SBATCH_MEM_PER_GPU: '--mem-per-gpu',
};
const CLUSTER_ADVICE =
  'only sbatch would go to that cluster; set SLURM_CLUSTERS to its name, which squeue and scontrol heed too';

function inFull(word: string): string {
  return word.replace(/^--[^=]+/, (name) => {
    const fits = ([least, full]: [string, string]): boolean =>
      name.startsWith(least) && full.startsWith(name);
    return Object.entries(ABBREVIATIONS).find(fits)?.[1] ?? name;
  });
}

/** Refuses an environment in which the jobs would not all go to the cluster that was asked about. */
export function checkClusterVariables(cluster: string | undefined): void {
  const { SBATCH_CLUSTERS: forSbatch, SLURM_CLUSTERS: forAll = '' } = process.env;
  if (/,|^all$/i.test(forAll)) {
    const message = `SLURM_CLUSTERS is ${forAll}, but jobs that wait for each other need one cluster`;
    throw new ZMatchError('invalid-option', message);
  }
  if (forSbatch && forSbatch !== cluster && forSbatch !== forAll) {
    throw new ZMatchError(
      'invalid-option',
      `SBATCH_CLUSTERS is ${forSbatch}, but ${CLUSTER_ADVICE}`,
    );
  }
}

function refuse(problem: string): never {
  throw invalidOption('sbatch', problem);
}

function read(name: string, value: string): Partial<SbatchOptions> {
  if (name === '-d' || name === '--dependency') return { dependency: value };
  if (name === '-a' || name === '--array') {
    if (/^%[1-9]\d*$/.test(value)) return { throttle: value };
    refuse(
      `option ${name} takes only a limit on running tasks here, such as %10; --jobs sets the tasks`,
    );
  }
  if (name.startsWith('--mem')) {
    const [, digits, unit] = /^(\d+)([KMGT]?)B?$/.exec(value.toUpperCase()) ?? [];
    if (digits === undefined) refuse(`option ${name} needs a size such as 4G, not ${show(value)}`);
    const megabytes = Math.ceil(Number(digits) * MEGABYTES[(unit || 'M') as 'M']);
    return { memory: { option: name, megabytes } };
  }
  if (/^[1-9]\d*$/.test(value)) return { cpus: Number(value) };
  refuse(`option ${name} needs a number of CPUs, not ${show(value)}`);
}

export function readSbatchOptions(given: readonly string[]): SbatchOptions {
  const options: SbatchOptions = { common: [], forTasks: [] };
  const rest = given.map(inFull);
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (OTHER_CLUSTER.test(word)) refuse(`options cannot include ${word}: ${CLUSTER_ADVICE}`);
    if (REFUSED.test(word))
      refuse(`options cannot include ${word}: submit builds the jobs and follows them itself`);
    if (!word.startsWith('-') && !/^(-\w|--[^=]+)$/.test(options.common.at(-1) ?? '')) {
      refuse(`options have ${show(word)} in place of an option`);
    }
    const [, long, longValue, short, shortValue] = READ.exec(word) ?? [];
    const name = long ?? short;
    if (name !== undefined) {
      const value = longValue ?? shortValue ?? rest.shift() ?? '';
      Object.assign(options, read(name, value));
      if (name.startsWith('--mem')) options.forTasks.push(`${name}=${value}`);
    } else if (word.startsWith('--exclusive')) {
      options.forTasks.push(word);
      options.exclusive ||= word === '--exclusive';
    } else {
      options.common.push(word);
    }
  }
  for (const [variable, name] of Object.entries(MEMORY_VARIABLES)) {
    const value = process.env[variable];
    if (!value || options.memory !== undefined) continue;
    Object.assign(options, read(name, value));
    options.forTasks.push(`${name}=${value}`);
  }
  return options;
}
