/**
 * What passes between a sweep, the keeper of each of its threads, and that thread. The keeper is a
 * process of its own, since a thread that runs out of memory can end its whole process.
 */

import { isOwnModule } from '../../host/installation.js';
import type { JobTask } from '../../plan/jobs.js';
import type { Description } from './contract.js';
import type { Purpose, Taken } from './sample.js';

/** A line of the model, or of a file of the user's that it imports. */
export interface Place {
  url: string;
  line: number;
}

export interface Start {
  url: string;
  /** The text that was hashed, whatever the file holds by now. */
  source: string;
  heapMegabytes: number;
}

/** A thread may return a claim early, so that no other waits for its end. */
export interface Claim {
  /** Left out if it is that of the last claim, since it may hold a whole graph. */
  work: Pick<JobTask, 'spec' | 'source'> | undefined;
  first: number;
  end: number;
  purpose: Purpose;
}

export type Order = { start: Start } | { claim: Claim } | { locate: true };

export interface Fault {
  problem: string;
  isMemory?: boolean;
  place?: Place | undefined;
}

export type Event =
  | { loaded: Description }
  | { taken: Taken }
  | { returned: true }
  | { fault: Fault }
  | { usedMathRandom: Place | undefined }
  | { located: Place | undefined };

/** The keeper sends one at each tick, and at once for an event that the sweep waits for. */
export interface Report {
  events: Event[];
  /** At a tick: the memory of its process. */
  bytes?: number;
}

export const TICK_SECONDS = 0.1;

/** Whether it is neither Node's, nor a package's, nor this library's. */
export function isUsersFile(url: string): boolean {
  return url.startsWith('file:') && !isOwnModule(url) && !url.includes('/node_modules/');
}
