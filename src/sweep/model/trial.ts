/** Checks that a model's samples depend on the seed, the point and the index alone. */

import { ZMatchError } from '../../base/errors.js';
import type { StoredModel } from '../../ensembles/additions/model.js';
import { valueIn } from '../../ensembles/parameters.js';
import { headingOf } from '../../measures/own.js';
import { columnsOf, quantitiesOf } from '../../measures/point-result.js';
import { COLUMNS } from '../../methods/columns.js';
import { namesIn, PARAMETERS } from '../../model/point.js';
import { type JobTask, taskAt } from '../../plan/jobs.js';
import type { Plan } from '../../plan/plan.js';
import { type Source, sourcesOf } from '../../plan/request.js';
import type { SampleStore } from '../../plan/samples.js';
import { columnsFrom, departure, nonsense } from './contract.js';
import { type ModelPool, valuesOf } from './pool.js';
import { describeSample, type Runner } from './runner.js';
import type { Taken } from './sample.js';

/** After this time, the samples so far must do. */
const ENOUGH_MS = 2000;
const STORED_SAMPLES = 3;

/** Another version of Node may round a logarithm differently. */
const isClose = (a: number, b: number): boolean =>
  Math.abs(a - b) <= 1e-9 * Math.max(Math.abs(a), Math.abs(b));

function difference(taken: Taken, other: (name: string) => number | undefined): string | undefined {
  for (const [name, value] of valuesOf(taken)) {
    const before = other(name) ?? Number.NaN;
    if (COLUMNS.get(name)?.exact === false || Number.isNaN(before) || isClose(value, before))
      continue;
    return `two values of ${headingOf(name)}, ${before} and ${value}`;
  }
  return undefined;
}

async function takeOne(runner: Runner, task: JobTask): Promise<Taken> {
  let result: Taken | undefined;
  await runner.compute(task, task.first, task.first + 1, 'trial', (taken) => {
    result = taken;
  });
  return result as Taken;
}

/** One of the smallest size, and for each parameter the nearest that differs in it: a cache may forget any. */
function probesOf({ settings, request }: Plan): Source[] {
  const sources = sourcesOf(settings, request.grids);
  const smallest = sources.filter(({ users }) => users === sources[0]?.users);
  const base = smallest[smallest.length >> 1] as Source;
  const names = ['servers', ...namesIn([base], PARAMETERS)];
  const differs = (source: Source, name: string): boolean =>
    valueIn(source, name) !== valueIn(base, name);
  const distance = (source: Source): number => names.filter((name) => differs(source, name)).length;
  const nearest = sources
    .map((source) => ({ source, far: distance(source) }))
    .sort((a, b) => a.far - b.far || a.source.users - b.source.users);
  const others = names.flatMap(
    (name) => nearest.find(({ source }) => differs(source, name))?.source ?? [],
  );
  return [...new Set([base, ...others])].sort((a, b) => a.users - b.users);
}

const taskOf = ({ settings, request }: Plan, source: Source, first: number): JobTask =>
  taskAt(settings, source, { first, end: first + 1 }, request.measure);

/** Computes a few samples in one thread, and again in the other order in a new one. It gives their columns. */
export async function tryTwice(pool: ModelPool, plan: Plan): Promise<StoredModel['columns']> {
  const [base, ...others] = probesOf(plan).map((source) => taskOf(plan, source, 0)) as [JobTask];
  const seen = new Map<JobTask, Taken>();
  let columns: StoredModel['columns'] | undefined;
  const compare = async (runner: Runner, task: JobTask): Promise<void> => {
    const taken = await takeOne(runner, task);
    const before = seen.get(task) ?? taken;
    seen.set(task, before);
    const [values, sample] = [new Map(valuesOf(before)), describeSample(task.source, task.first)];
    columns ??= namedColumns(pool, plan, taken);
    const unlike = departure(columns, taken.measured);
    if (unlike) throw nonsense(`${pool.file.path}, at ${sample}: ${unlike}`);
    const found =
      taken.fingerprint === before.fingerprint
        ? difference(taken, (name) => values.get(name))
        : 'two different graphs';
    if (found === undefined) return;
    const cause = pool.usedMathRandom
      ? `${pool.usedMathRandom}: it uses Math.random, which no seed fixes`
      : `${pool.file.path}: it keeps state between samples, or reads a clock or other random numbers`;
    throw nonsense(
      `${cause}; computed twice, ${sample} gave ${found}. Take all randomness from the argument random, and keep nothing that a sample changes`,
    );
  };

  const runner = pool.first();
  const start = performance.now();
  await compare(runner, base);
  await compare(runner, base);
  for (const task of [{ ...base, first: 1 }, ...others]) {
    if (performance.now() - start < ENOUGH_MS) await compare(runner, task);
  }
  pool.close();
  const fresh = pool.first();
  await pool.ready(fresh);
  for (const task of [...seen.keys()].reverse()) await compare(fresh, task);
  if (plan.settings.ensemble === 'own' && [...seen.values()].every(({ edges }) => edges === 0)) {
    const given = ['users', 'servers', 'k', ...Object.keys(pool.model?.parameters ?? {}), 'random'];
    const hint = `graph gets one object, { ${given.join(', ')} }`;
    pool.onNote(`${pool.file.path}: none of the first graphs has an edge; ${hint}`);
  }
  return columns ?? {};
}

function namedColumns(
  pool: ModelPool,
  { settings, request }: Plan,
  { measured }: Taken,
): StoredModel['columns'] {
  const { parameters, corrections } = settings.model as StoredModel;
  const builtIn = [
    ...columnsOf(request.measure),
    ...quantitiesOf(request.measure).map(([name]) => name),
  ];
  try {
    const clash = builtIn.find((name) => Object.hasOwn(parameters, name));
    if (clash) throw nonsense(`the parameter ${clash} has the name of a measure; rename it`);
    const columns = columnsFrom(measured, [...Object.keys(parameters), ...builtIn]);
    const stray = Object.keys(corrections).find((name) => columns[name] !== 'boolean');
    if (stray) throw nonsense(`corrections names ${stray}, and measure gives no such boolean`);
    return columns;
  } catch (error) {
    throw nonsense(`${pool.file.path}: ${(error as Error).message}`);
  }
}

/** The hash covers neither a file of data nor a package, so a few stored samples are computed again. */
export async function checkStored(pool: ModelPool, plan: Plan, store: SampleStore): Promise<void> {
  const all = { first: 0, end: plan.request.samples };
  const tasks = sourcesOf(plan.settings, plan.request.grids)
    .sort((a, b) => a.users - b.users)
    .flatMap((source) =>
      store
        .present(source, all)
        .slice(0, 1)
        .map(({ first }) => ({ source, first })),
    );
  const smallest = tasks.filter(({ source }) => source.users === tasks[0]?.source.users);
  const step = Math.ceil(smallest.length / STORED_SAMPLES);
  for (const { source, first } of smallest.filter((_, place) => place % step === step >> 1)) {
    const runner = pool.first();
    await pool.ready(runner);
    const taken = await takeOne(runner, taskOf(plan, source, first));
    const found = difference(
      taken,
      (name) => store.values(source, [{ first, end: first + 1 }], name)[0],
    );
    if (found === undefined) continue;
    throw new ZMatchError(
      'run-conflict',
      `${pool.file.path} no longer gives the samples of the run in ${plan.out}: ${describeSample(source, first)} has ${found}. Something that it reads or imports has changed, so use another folder`,
    );
  }
}
