/** A sweep's hold on one thread of a model. It turns every way in which that can fail into a message. */

import { type ChildProcess, fork } from 'node:child_process';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { getHeapStatistics } from 'node:v8';
import { ZMatchError } from '../../base/errors.js';
import { formatDuration } from '../../base/format.js';
import { LIMITS } from '../../base/limits.js';
import { fromInstallation } from '../../host/installation.js';
import { formatBytes } from '../../host/memory.js';
import type { JobTask } from '../../plan/jobs.js';
import type { ModelFile } from '../../plan/plan.js';
import { describeSource } from '../../plan/request.js';
import type { Description } from './contract.js';
import {
  type Event,
  type Fault,
  type Order,
  type Place,
  type Report,
  TICK_SECONDS,
} from './messages.js';
import type { Purpose, Taken } from './sample.js';

/** Without a timeout, a sample may take the longest of these, in seconds. */
const PATIENCE = { least: 30, perUserAndEdge: 1e-3, perSecondOfSlowest: 100 };
/** After this share of its time, a sample gets a note. */
const SLOW = 1 / 6;
/** From here on, each doubling of the memory is located: afterwards there is no thread to ask. */
const LARGE_BYTES = 400e6;

/** What the threads of one sweep share. */
export interface Crew {
  file: ModelFile;
  /** The seconds of the slowest sample so far. */
  slowest: number;
  usedMathRandom?: string;
  /** Each `topic` is told once. */
  tell(topic: string, note: string): void;
}

export function describeSample(source: JobTask['source'], index: number): string {
  const sample = index < LIMITS.samples ? `sample ${index}` : 'a sample of the pilot';
  return `${sample} of ${describeSource(source)}`;
}

export class Runner {
  readonly loaded: Promise<Description>;
  readonly #child: ChildProcess;
  #waiting: { resolve(value: unknown): void; reject(error: Error): void } | undefined;
  #failure: Error | undefined;
  #claim: { task: JobTask; index: number; take(taken: Taken): void } | undefined;
  #lastTask: JobTask | undefined;
  /** Of the present sample. Ticks, unlike a clock, stop while the machine sleeps. */
  #ticks = 0;
  #place: Place | undefined;
  #afterLocating: (() => void) | undefined;
  #largeBytes = LARGE_BYTES;

  constructor(
    readonly crew: Crew,
    public mostBytes: number,
  ) {
    const entry = fromInstallation(({ resolve }) => resolve('../../dist/sweep/model/keeper.js'));
    // What the model prints goes to standard error, so that the results stay clean.
    this.#child = fork(entry, {
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 2, 'pipe', 'ipc'],
    });
    let lastWords = '';
    this.#child.stderr?.on('data', (text) => {
      lastWords = `${lastWords}${text}`.slice(-1e4);
    });
    this.#child
      .on('message', (report: Report) => this.#hear(report))
      .on('error', ({ message }) => this.fail({ problem: `its process failed (${message})` }))
      .on('close', (status, signal) => {
        const isMemory = /out of memory|invalid size|invalid array length/i.test(lastWords);
        const cause =
          signal === 'SIGKILL'
            ? 'was killed, perhaps for lack of memory'
            : `ended with ${signal ?? `status ${status}`}`;
        this.fail({
          problem: isMemory ? 'it ran out of memory' : `its process ${cause}`,
          isMemory,
        });
      });
    const heapBytes = Math.min(getHeapStatistics().heap_size_limit, 0.75 * mostBytes);
    const { url, source } = crew.file;
    this.loaded = this.#ask({
      start: { url, source, heapMegabytes: Math.ceil(heapBytes / 2 ** 20) },
    });
  }

  /** Computes some of these samples, at least the first, and gives each to `take`. */
  compute(
    task: JobTask,
    first: number,
    end: number,
    purpose: Purpose,
    take: (taken: Taken) => void,
  ): Promise<void> {
    const work = task === this.#lastTask ? undefined : { spec: task.spec, source: task.source };
    [this.#claim, this.#lastTask] = [{ task, index: first, take }, task];
    return this.#ask({ claim: { work, first, end, purpose } });
  }

  close(reason: Error = new Error('the thread was closed')): void {
    this.#failure ??= reason;
    this.#child.kill('SIGKILL');
    this.#waiting?.reject(this.#failure);
    this.#waiting = undefined;
  }

  /** Ends the thread, and blames its present sample. */
  fail({ problem, isMemory, place = this.#place }: Fault): void {
    const text = `${this.#nameOf(place)}${this.#when()}: ${problem}`;
    this.close(new ZMatchError(isMemory ? 'too-large' : 'bad-data', text));
  }

  #ask<Answer>(order: Order): Promise<Answer> {
    return new Promise((resolve, reject) => {
      if (this.#failure) return reject(this.#failure);
      this.#waiting = { resolve: resolve as (value: unknown) => void, reject };
      this.#ticks = 0;
      this.#send(order);
    });
  }

  /** If that fails, the process's end says why. */
  #send(order: Order): void {
    this.#child.send?.(order, () => {});
  }

  #nameOf(place: Place | undefined): string {
    const { path, url } = this.crew.file;
    if (place === undefined) return path;
    const other = relative(dirname(fileURLToPath(url)), fileURLToPath(place.url));
    return `${place.url === url ? path : join(dirname(path), other)}, line ${place.line}`;
  }

  #when(): string {
    return this.#claim ? `, at ${describeSample(this.#claim.task.source, this.#claim.index)}` : '';
  }

  #hear({ events, bytes }: Report): void {
    try {
      for (const event of events) if (!this.#failure) this.#handle(event);
      if (bytes !== undefined && this.#waiting) this.#tick(bytes);
    } catch (error) {
      // A caller's `onNote` may throw.
      this.close(error as Error);
    }
  }

  #handle(event: Event): void {
    const [{ crew }, claim] = [this, this.#claim];
    if ('taken' in event && claim) {
      claim.take(event.taken);
      claim.index++;
      crew.slowest = Math.max(crew.slowest, this.#ticks * TICK_SECONDS);
      [this.#ticks, this.#place] = [0, undefined];
      this.#afterLocating &&= () => {};
    } else if ('fault' in event) this.fail(event.fault);
    else if ('usedMathRandom' in event) crew.usedMathRandom ??= this.#nameOf(event.usedMathRandom);
    else if ('located' in event) {
      const next = this.#afterLocating;
      [this.#place, this.#afterLocating] = [event.located ?? this.#place, undefined];
      next?.();
    } else {
      this.#waiting?.resolve('loaded' in event ? event.loaded : undefined);
      this.#waiting = undefined;
    }
  }

  /** `next` is dropped if the sample ends first. */
  #locate(next = (): void => {}): void {
    if (this.#afterLocating === undefined) this.#send({ locate: true });
    this.#afterLocating = next;
  }

  #tick(bytes: number): void {
    const { file, slowest } = this.crew;
    const { users = 0, k = 0 } = this.#claim?.task.source ?? {};
    const usual = Math.max(
      PATIENCE.least,
      PATIENCE.perUserAndEdge * users * (1 + k),
      PATIENCE.perSecondOfSlowest * slowest,
    );
    // Loading is slow on a busy machine, so a short timeout is for samples alone.
    const limit = this.#claim ? (file.timeout ?? usual) : Math.max(file.timeout ?? 0, usual);
    const seconds = ++this.#ticks * TICK_SECONDS;
    const passes = (mark: number): boolean => this.#ticks === Math.ceil(mark / TICK_SECONDS);
    if (bytes > this.mostBytes) {
      const problem = `it ran out of memory, of which each thread has ${formatBytes(this.mostBytes)}`;
      this.fail({ problem, isMemory: true });
    } else if (seconds > limit + TICK_SECONDS) {
      const memory = bytes > LARGE_BYTES ? `, holds ${formatBytes(bytes)} of memory` : '';
      const problem = `it has not returned after ${formatDuration(limit)}${memory}, and may loop for ever; if it is only slow, give a longer --timeout`;
      this.#locate(() => this.fail({ problem }));
    } else if (passes(SLOW * Math.max(limit, PATIENCE.least))) {
      const course = `has run for ${formatDuration(seconds)}, and may loop for ever; it gets ${formatDuration(limit)}, which --timeout changes`;
      this.#locate(() =>
        this.crew.tell('slow', `${this.#nameOf(this.#place)}${this.#when()}: it ${course}`),
      );
    } else if (bytes > this.#largeBytes && !this.#afterLocating) {
      this.#largeBytes = 2 * bytes;
      this.#locate();
    }
  }
}
