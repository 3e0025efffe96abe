/** The entry of a process that holds one thread of a model, and stays awake whatever that does. */

import { Worker } from 'node:worker_threads';
import { codeOf } from '../../base/errors.js';
import { faultOf } from './faults.js';
import { locate } from './locate.js';
import { type Event, type Order, type Report, type Start, TICK_SECONDS } from './messages.js';

let events: Event[] = [];
let thread: Worker | undefined;
let modelUrl = '';

function report(bytes?: number): void {
  // The callback takes the error of a sweep that has gone.
  process.send?.({ events, bytes } satisfies Report, undefined, undefined, () => {});
  events = [];
}

function relay(event: Event): void {
  events.push(event);
  if (!('taken' in event)) report();
}

function start(workerData: Start): void {
  modelUrl = workerData.url;
  const resourceLimits = { maxOldGenerationSizeMb: workerData.heapMegabytes };
  thread = new Worker(new URL('thread.js', import.meta.url), {
    workerData,
    resourceLimits,
    stderr: true,
  });
  // This process's own standard error is kept for Node's last words.
  thread.stderr.pipe(process.stdout);
  thread.on('message', relay).on('error', (error) => {
    const isMemory = codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY';
    relay({
      fault: isMemory ? { problem: 'it ran out of memory', isMemory } : faultOf(error, modelUrl),
    });
  });
}

process.on('message', (order: Order) => {
  if ('start' in order) start(order.start);
  else if ('claim' in order) thread?.postMessage(order.claim);
  else void locate(modelUrl).then((located) => relay({ located }));
});
// An exit would wait for a thread that is inside the core.
const die = (): void => void process.kill(process.pid, 'SIGKILL');
process.on('disconnect', die);
if (!process.connected) die();
// A terminal signals every process, and the sweep decides when this one ends.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
process.stdout.on('error', () => {});
setInterval(() => report(process.memoryUsage.rss()), 1000 * TICK_SECONDS);
