/** The threads of a model, which compute jobs as those of the core do. */

import { isDeepStrictEqual } from 'node:util';
import type { StoredModel } from '../../ensembles/additions/model.js';
import { availableMemory } from '../../host/memory.js';
import type { Batch } from '../../host/native.js';
import { OWN_PREFIX } from '../../measures/own.js';
import type { Engine, Job, JobTask } from '../../plan/jobs.js';
import type { ModelFile } from '../../plan/plan.js';
import type { Range } from '../../plan/samples.js';
import { departure } from './contract.js';
import { type Crew, Runner } from './runner.js';
import type { Purpose, Taken } from './sample.js';

/** A claim of about this length makes the messages cheap, and lets all threads end together. */
const CLAIM_MS = 100;
/** The rest is for the sweep itself. */
const USABLE_SHARE = 0.8;

export function valuesOf({ columns, measured }: Taken): [string, number][] {
  const own = Object.entries(measured).map(([name, value]): [string, number] => [
    OWN_PREFIX + name,
    Number(value),
  ]);
  return [...Object.entries(columns), ...own];
}

/** The samples of one job that are still to come, and those that have not been collected. */
class Ledger {
  readonly waiting: (Range & { task: number })[];
  /** By the task and the index of the sample that would continue each. */
  readonly #batches = new Map<string, Batch>();

  constructor(tasks: readonly JobTask[]) {
    this.waiting = tasks.map(({ first, end }, task) => ({ task, first, end })).reverse();
  }

  add(task: number, index: number, taken: Taken): void {
    const values = valuesOf(taken);
    const batch = this.#batches.get(`${task} ${index}`) ?? {
      task,
      first: index,
      count: 0,
      tables: [[]],
    };
    const [table = []] = batch.tables;
    for (const [name, value] of values) {
      const column = table.find(([its]) => its === name)?.[1];
      if (column) column.push(value);
      else table.push([name, [value]]);
    }
    batch.count++;
    this.#batches.delete(`${task} ${index}`);
    this.#batches.set(`${task} ${index + 1}`, batch);
  }

  collect(): Batch[] {
    const batches = [...this.#batches.values()];
    this.#batches.clear();
    return batches;
  }
}

export class ModelPool implements Engine, Crew {
  slowest = 0;
  usedMathRandom?: string;
  /** What ended its last job. */
  failure: unknown = null;
  /** What its threads must agree with, once that is known. */
  model: StoredModel | undefined;
  #runners: Runner[] = [];
  readonly #memory = USABLE_SHARE * availableMemory();
  readonly #told = new Set<string>();

  constructor(
    readonly file: ModelFile,
    readonly onNote: (note: string) => void,
    readonly signal: AbortSignal | undefined,
  ) {}

  tell(topic: string, note: string): void {
    if (!this.#told.has(topic)) this.onNote(note);
    this.#told.add(topic);
  }

  /** So many threads, of which the earlier ones keep their state. */
  runners(count: number): Runner[] {
    this.signal?.throwIfAborted();
    const mostBytes = this.#memory / count;
    while (this.#runners.length < count) this.#runners.push(new Runner(this, mostBytes));
    for (const runner of this.#runners) runner.mostBytes = mostBytes;
    return this.#runners.slice(0, count);
  }

  first(): Runner {
    return this.runners(1)[0] as Runner;
  }

  close(): void {
    for (const runner of this.#runners.splice(0)) runner.close();
  }

  async ready(runner: Runner): Promise<void> {
    const { imports, parameters } = await runner.loaded;
    const known = this.model ?? { imports, parameters };
    const changed = Object.keys({ ...imports, ...known.imports }).find(
      (name) => imports[name] !== known.imports[name],
    );
    if (changed)
      runner.fail({ problem: `${changed}, which it imports, has changed since the run began` });
    if (!isDeepStrictEqual(parameters, known.parameters))
      runner.fail({ problem: 'its parameters are not the same each time that it is loaded' });
  }

  async #work(runner: Runner, tasks: readonly JobTask[], ledger: Ledger): Promise<void> {
    await this.ready(runner);
    for (let [pace, last] = [0, 0]; ; ) {
      const { task: place, first, end } = ledger.waiting.pop() ?? { task: -1, first: 0, end: 0 };
      const task = tasks[place];
      if (task === undefined) return;
      const purpose: Purpose = task.isPilot ? 'pilot' : 'run';
      const size = task.spec.graph.users;
      const stop = Math.min(
        end,
        first + Math.max(1, Math.min(4 * last, Math.floor((CLAIM_MS * pace) / size))),
      );
      if (stop < end) ledger.waiting.push({ task: place, first: stop, end });
      let index = first;
      const start = performance.now();
      await runner.compute(task, first, stop, purpose, (taken) => {
        const problem = purpose === 'run' && departure(this.model?.columns ?? {}, taken.measured);
        if (problem) runner.fail({ problem });
        else ledger.add(place, index++, taken);
      });
      if (index < stop) ledger.waiting.push({ task: place, first: index, end: stop });
      [pace, last] = [
        ((index - first) * size) / (performance.now() - start),
        Math.max(last, index - first),
      ];
    }
  }

  startJob(tasks: JobTask[], threads: number): Job {
    const ledger = new Ledger(tasks);
    const samples = tasks.reduce((sum, { first, end }) => sum + end - first, 0);
    let [outcome, collected]: ({ failure?: unknown } | undefined)[] = [];
    const working = this.runners(Math.min(threads, samples)).map((runner) =>
      this.#work(runner, tasks, ledger),
    );
    Promise.all(working).then(
      () => {
        outcome = {};
      },
      (failure: unknown) => {
        outcome = { failure };
        this.failure = failure;
        this.close();
      },
    );
    return {
      collect() {
        collected = outcome;
        return ledger.collect();
      },
      finished() {
        if (collected?.failure) throw collected.failure;
        return collected !== undefined;
      },
      cancel: () => {
        if (outcome === undefined) this.close();
      },
    };
  }
}
