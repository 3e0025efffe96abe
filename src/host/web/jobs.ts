/** Long work, done on the thread at hand. A worker runs the same. */

import loadHighs from 'highs';
import { allocator, native, type Reached } from '../native.js';
import { solveProgramme } from '../programme/aims.js';
import { failed, type Highs, SILENT, throttled } from '../programme/calling.js';
import type { Finding, Programme, Standing } from '../programme/programme.js';
import { finish, start, type Work } from '../work.js';
import { instance } from './binding.js';

/** The allocator cannot be posted, and stands as `null`. */
export type PostedWork = Omit<Work, 'filled'> & { filled: (ArrayBufferView | null)[] };

export interface Done {
  outcome: unknown;
  filled: PostedWork['filled'];
}

export function doWork(work: PostedWork, report: (now: Reached) => void): Done {
  const own = { ...work, filled: work.filled.map((array) => array ?? allocator) } as Work;
  const running = instance();
  running.onProgress = throttled(report);
  try {
    return { outcome: native((core) => finish(core, own, start(core, own))), filled: work.filled };
  } finally {
    running.onProgress = undefined;
  }
}

/** The first is in use. One that fails is dropped, and loading another takes a turn of the event loop. */
const loaded: Highs[] = [];

export const highsCount = (): number => loaded.length;

export async function useHighs(module: WebAssembly.Module): Promise<void> {
  const instantiateWasm = (
    imports: WebAssembly.Imports,
    accept: (instance: WebAssembly.Instance) => void,
  ): void => accept(new WebAssembly.Instance(module, imports));
  const load = loadHighs as unknown as (options: object) => Promise<Highs>;
  loaded.push(await load({ ...SILENT, instantiateWasm }));
}

export function doProgramme(programme: Programme, report: (now: Standing) => void): Finding {
  let isReporting = false;
  const watched = (now: Standing): void => {
    isReporting = true;
    report(now);
    isReporting = false;
  };
  try {
    return solveProgramme(loaded[0] as Highs, programme, throttled(watched));
  } catch (error) {
    loaded.shift();
    throw isReporting ? error : failed(error);
  }
}
