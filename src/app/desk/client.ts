/** The page's side of a worker. It runs one call at a time, and is replaced to cancel one. */

import { messageOf } from '../../base/errors.js';
import type { Offer } from '../../files/offers.js';
import type { SolveProgress } from '../../solve/engine/steps.js';
import type { Calls } from './main.js';

export interface Failure {
  code: string;
  message: string;
  option?: string | undefined;
  /** If it is a question. */
  offers: Offer[];
}

export type Request = { name: keyof Calls; given: unknown[] };
export type Reply = { progress: SolveProgress } | { value: unknown } | { failure: Failure };

export interface Watch {
  signal?: AbortSignal;
  onProgress?: (progress: SolveProgress) => void;
}

export function asFailure(error: unknown): Failure {
  const isFailure = typeof error === 'object' && error !== null && 'offers' in error;
  return isFailure
    ? (error as Failure)
    : { code: 'internal', message: messageOf(error), offers: [] };
}

/** Most calls end sooner than a new worker would start. */
const GRACE_MS = 250;

let script: string | undefined;

function newWorker(): Worker {
  const text = document.getElementById('desk')?.textContent ?? '';
  script ??= URL.createObjectURL(new Blob([text], { type: 'text/javascript' }));
  return new Worker(script);
}

class Desk {
  #worker: Worker | undefined;
  #last: Promise<unknown> = Promise.resolve();

  call<Name extends keyof Calls>(
    name: Name,
    given: Parameters<Calls[Name]>,
    watch: Watch = {},
  ): Promise<Awaited<ReturnType<Calls[Name]>>> {
    const answer = this.#last.then(() => this.#run({ name, given }, watch));
    this.#last = answer.catch(() => undefined);
    return answer as Promise<Awaited<ReturnType<Calls[Name]>>>;
  }

  async #run(request: Request, { signal, onProgress }: Watch): Promise<unknown> {
    signal?.throwIfAborted();
    this.#worker ??= newWorker();
    const [worker, over] = [this.#worker, new AbortController()];
    const untilOver = { signal: over.signal };
    try {
      return await new Promise((resolve, reject) => {
        const end = (reason: unknown): void => {
          if (over.signal.aborted) return;
          worker.terminate();
          this.#worker = undefined;
          reject(reason);
        };
        const listen = ({ data }: MessageEvent<Reply>): void => {
          if ('progress' in data) onProgress?.(data.progress);
          else if ('value' in data) resolve(data.value);
          else reject(data.failure);
        };
        const fail = ({ message }: ErrorEvent): void =>
          end(new Error(`this browser could not do the work (${message ?? 'no reason given'})`));
        signal?.addEventListener(
          'abort',
          () => setTimeout(end, GRACE_MS, signal.reason),
          untilOver,
        );
        worker.addEventListener('message', listen, untilOver);
        worker.addEventListener('error', fail, untilOver);
        worker.postMessage(request);
      });
    } finally {
      over.abort();
    }
  }
}

/** It holds the result. */
export const mainDesk = new Desk();
/** For questions beside the result, so that cancelling one loses nothing. */
export const sideDesk = new Desk();
