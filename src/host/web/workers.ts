/** Hands a job to a worker. Ending the worker cancels it, so no shared memory and no header is needed. */

import { type ErrorCode, messageOf, ZMatchError } from '../../base/errors.js';
import type { Programme } from '../programme/programme.js';
import type { PostedWork } from './jobs.js';

export type Job = { module: WebAssembly.Module } & (
  | { work: PostedWork }
  | { programme: Programme }
);
export type Reply =
  { progress: unknown } | { done: unknown } | { failure: { code: ErrorCode; message: string } };

/** A worker keeps its memory, so it waits only so long for the next job. */
const IDLE_MS = 2000;

const idle = new Map<Worker, ReturnType<typeof setTimeout>>();
let script: string | undefined;
let areWanted = true;

export function wantWorkers(wanted: boolean): void {
  areWanted = wanted;
}

export const usesWorkers = (): boolean => areWanted && typeof Worker === 'function';

function noWorker(cause: unknown): ZMatchError {
  const advice = 'allow `worker-src blob:`, or call init({ workers: false })';
  return new ZMatchError('no-binary', `a worker does not run (${messageOf(cause)}); ${advice}`);
}

function end(worker: Worker): void {
  idle.delete(worker);
  worker.terminate();
}

async function takeWorker(): Promise<Worker> {
  for (const [worker, timer] of idle) {
    clearTimeout(timer);
    idle.delete(worker);
    return worker;
  }
  try {
    const { packed } = await import('#packed/worker');
    script ??= URL.createObjectURL(new Blob([packed], { type: 'text/javascript' }));
    return new Worker(script);
  } catch (error) {
    throw noWorker(error);
  }
}

export async function inWorker<Result, Progress>(
  job: Job,
  signal: AbortSignal | undefined,
  onProgress: (progress: Progress) => void,
): Promise<Result> {
  const [worker, over] = [await takeWorker(), new AbortController()];
  try {
    signal?.throwIfAborted();
    const result = await new Promise((resolve, reject) => {
      const listen = ({ data }: MessageEvent<Reply>): void => {
        try {
          if ('failure' in data) throw new ZMatchError(data.failure.code, data.failure.message);
          if ('done' in data) resolve(data.done);
          else onProgress(data.progress as Progress);
        } catch (error) {
          reject(error);
        }
      };
      const fail = ({ message }: ErrorEvent): void => reject(noWorker(message ?? 'it is blocked'));
      const untilOver = { signal: over.signal };
      signal?.addEventListener('abort', () => reject(signal.reason), untilOver);
      worker.addEventListener('message', listen, untilOver);
      worker.addEventListener('error', fail, untilOver);
      worker.postMessage(job);
    });
    idle.set(worker, setTimeout(end, IDLE_MS, worker));
    return result as Result;
  } finally {
    over.abort();
    if (!idle.has(worker)) end(worker);
  }
}
