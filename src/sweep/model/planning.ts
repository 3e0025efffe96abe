/** The two times that a model runs: while its sweep is planned, and while that is computed. */

import { ZMatchError } from '../../base/errors.js';
import { someOf } from '../../base/format.js';
import { parseOptions } from '../../input/options.js';
import type { Engine } from '../../plan/jobs.js';
import {
  type ModelFile,
  type Plan,
  type Planning,
  planSweep,
  type SweepOptions,
  sweepOptions,
} from '../../plan/plan.js';
import type { SampleStore } from '../../plan/samples.js';
import { hashOf, readModelFile } from './file.js';
import { ModelPool } from './pool.js';
import { checkStored, tryTwice } from './trial.js';

interface Controls {
  signal?: AbortSignal | undefined;
  onNote?: ((note: string) => void) | undefined;
}

/** An abort ends the threads, also in the middle of a sample. */
async function withPool<Result>(
  file: ModelFile,
  { signal, onNote }: Controls,
  use: (pool: ModelPool) => Promise<Result>,
): Promise<Result> {
  signal?.throwIfAborted();
  const pool = new ModelPool(file, (note) => onNote?.(note), signal);
  const close = (): void => pool.close();
  signal?.addEventListener('abort', close);
  try {
    return await use(pool);
  } catch (error) {
    signal?.throwIfAborted();
    throw error;
  } finally {
    signal?.removeEventListener('abort', close);
    close();
  }
}

export async function planModel(
  options: SweepOptions,
  planning: Planning & Controls,
): Promise<Plan> {
  const { resume, ...others } = options;
  // A slip in another option should not wait for the model to load.
  const { timeout } = parseOptions(sweepOptions, others);
  const file = readModelFile(options.model as string | URL, timeout);
  return withPool(file, planning, async (pool) => {
    const { draws, ...described } = await pool.first().loaded;
    const model = { hash: hashOf(file.source), ...described, columns: {}, source: file.source };
    pool.model = model;
    const plan = await planSweep(
      options,
      { ...planning, ...(draws && { engine: pool }) },
      { model, draws },
    );
    const columns = await tryTwice(pool, plan);
    const imported = Object.keys(model.imports);
    const notes =
      imported.length > 0
        ? [`the run keeps only a hash of ${someOf(imported)}, which the model imports`]
        : [];
    return {
      ...plan,
      settings: { ...plan.settings, model: { ...model, columns } },
      modelFile: file,
      notes: [...plan.notes, ...notes],
    };
  });
}

/** `store` has the samples that the run holds already. */
export function runModel<Result>(
  plan: Plan & { modelFile: ModelFile },
  store: SampleStore,
  controls: Controls,
  use: (engine: Engine) => Promise<Result>,
): Promise<Result> {
  return withPool(plan.modelFile, controls, async (pool) => {
    pool.model = plan.settings.model;
    await checkStored(pool, plan, store);
    const result = await use(pool).catch((error: unknown) => {
      if (plan.out === undefined || error !== pool.failure || !(error instanceof ZMatchError))
        throw error;
      const { code, message } = error;
      throw new ZMatchError(code, `${message}. The finished samples are kept in ${plan.out}`);
    });
    const risk = 'if a result depends on it, the seed does not reproduce this run';
    if (pool.usedMathRandom)
      controls.onNote?.(`${pool.usedMathRandom}: it uses Math.random; ${risk}`);
    return result;
  });
}
