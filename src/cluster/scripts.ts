/** The batch scripts of a run. Paths stand only in quoted words, never in a directive or a comment. */

import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { shellWord } from '../base/command.js';
import { groupBy } from '../base/group-by.js';
import { fromInstallation } from '../host/installation.js';
import type { Plan } from '../plan/plan.js';
import { commandOf } from '../run/reader.js';
import { digestOf } from '../run/stamp.js';
import type { Memory } from './sbatch-options.js';

export const SLURM_FOLDER = 'slurm';
export const REPORT_WORK = 'report';
const ANALYSIS_FILE = 'analysis.json';

/** Jobs run the run's copy of a model, which no later edit changes, unless it may load what lies beside it. */
const NEEDS_ITS_PLACE = /\b(from|import)[\s(]*['"`](?!node:|zmatch-native['"`])|\bimport\.meta\b/;

export interface BatchScript {
  /** Its file in the run's `slurm` folder. */
  name: string;
  script: string;
  /** What sbatch gets before the script's path. */
  options: string[];
  /** A word that is the same for scripts that do the same, whatever their resources. */
  work: string;
}

export interface Resources {
  /** `'node'` for a task that has a whole one. */
  cpus: number | 'node';
  /** Undefined to ask for none. */
  memory: Memory | undefined;
}

/** The tasks of a division into `count` shards. */
export interface Tasks {
  shards: number[];
  count: number;
  arraySize: number;
  throttle?: string | undefined;
}

/** Not the PATH's: a job may get another environment than the shell that submits it. */
function program(): string {
  const entry = fromInstallation(({ resolve }) => resolve('../../bin/zmatch-native.js'));
  return [process.execPath, entry].map(shellWord).join(' ');
}

/** Where a job's output goes: an option for sbatch, and what the script must do for it. */
function logOf(folder: string, isArray: boolean): { option: string; commands: string[] } {
  const start = join(folder, SLURM_FOLDER, isArray ? 'shard-' : 'report-');
  if (!start.includes('\\')) {
    return {
      option: `--output=${start.replaceAll('%', '%%')}${isArray ? '%A_%a' : '%j'}.log`,
      commands: [],
    };
  }
  // Slurm drops a backslash from a file pattern, and then replaces none of its symbols.
  const id = isArray ? '"$SLURM_ARRAY_JOB_ID"_"$SLURM_ARRAY_TASK_ID"' : '"$SLURM_JOB_ID"';
  return { option: '--output=/dev/null', commands: [`exec >> ${shellWord(start)}${id}.log 2>&1`] };
}

function script(
  folder: string,
  { cpus, memory }: Resources,
  array: string | undefined,
  commands: string[],
): Pick<BatchScript, 'script' | 'options'> {
  const directives = [
    ...(array ? ['--job-name=zmatch-sweep', `--array=${array}`] : ['--job-name=zmatch-report']),
    '--ntasks=1',
    `--cpus-per-task=${cpus === 'node' ? 1 : cpus}`,
    ...(memory === undefined ? [] : [`${memory.option}=${memory.megabytes}M`]),
    // A requeued job keeps its log.
    '--open-mode=append',
  ];
  const log = logOf(folder, array !== undefined);
  const lines = [
    '#!/bin/sh',
    ...directives.map((its) => `#SBATCH ${its}`),
    'set -eu',
    ...log.commands,
    ...commands,
  ];
  return { script: `${lines.join('\n')}\n`, options: [log.option] };
}

/** 0,1,2,5 as 0-2,5. */
function compress(rising: number[]): string {
  const runs = groupBy([...rising.entries()], ([place, index]) => index - place);
  return runs.map((run) => [...new Set([run[0]?.[1], run.at(-1)?.[1]])].join('-')).join(',');
}

/** One array for each stretch of `arraySize` shards. `folder` is absolute. */
export function taskScripts(
  plan: Plan,
  folder: string,
  { shards, count, arraySize, throttle = '' }: Tasks,
  resources: Resources,
): BatchScript[] {
  const model = plan.modelFile;
  const command = commandOf(
    { ...plan.settings, gamma: plan.gamma },
    plan.request,
    folder,
    shellWord,
    model && NEEDS_ITS_PLACE.test(model.source) ? { model: fileURLToPath(model.url) } : {},
  );
  const timeout = model?.timeout === undefined ? '' : ` --timeout ${model.timeout}`;
  const sweep = `${program()}${command.slice(command.indexOf(' '))}${timeout} --out ${shellWord(folder)}`;
  const threads =
    resources.cpus === 'node'
      ? '$SLURM_CPUS_ON_NODE'
      : `\${SLURM_CPUS_PER_TASK:-${resources.cpus}}`;
  return groupBy(shards, (shard) => Math.floor(shard / arraySize)).map((group) => {
    const offset = arraySize * Math.floor(Number(group[0]) / arraySize);
    const array = compress(group.map((shard) => shard - offset)) + throttle;
    const commands = [
      `shard=$((${offset} + SLURM_ARRAY_TASK_ID))`,
      "# With exec, Slurm's SIGTERM reaches the sweep, which then saves its samples.",
      `exec ${sweep} --no-report \\`,
      `  --shard "$shard/${count}" --threads "${threads}"`,
    ];
    const work = digestOf(`${command} ${count} ${offset}`);
    return {
      name: `shards-from-${offset}.sh`,
      work,
      ...script(folder, resources, array, commands),
    };
  });
}

export function reportScript(folder: string, resources: Resources): BatchScript {
  const [run, analysis] = [folder, join(folder, ANALYSIS_FILE)].map(shellWord);
  const commands = [
    '# Merging a run into itself brings its results.csv up to date.',
    `${program()} merge ${run} --out ${run}`,
    `${program()} analyze ${run} --json > ${analysis}.partial`,
    `mv ${analysis}.partial ${analysis}`,
    `${program()} report ${run}`,
  ];
  return {
    name: 'report.sh',
    work: REPORT_WORK,
    ...script(folder, resources, undefined, commands),
  };
}
