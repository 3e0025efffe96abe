/** Hands a programme to a worker thread, and waits for it: blocking, or in the background. */

import {
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  Worker,
} from 'node:worker_threads';
import { messageOf } from '../../base/errors.js';
import { fromInstallation } from '../installation.js';
import { pauseSince } from '../poll.js';
import { failed } from './calling.js';
import type { Finding, Programme, Reply, Standing } from './programme.js';

/** A thread keeps its memory, so it waits only so long for the next programme. */
const IDLE_MS = 2000;

interface Thread {
  worker: Worker;
  port: MessagePort;
  /** Counts them, for a caller that blocks. */
  replies: Int32Array;
  failure?: string;
  timer?: NodeJS.Timeout;
}

const idle = new Set<Thread>();

function newThread(): Thread {
  const entry = fromInstallation(({ resolve }) => resolve('../../dist/host/programme/worker.js'));
  const [{ port1, port2 }, replies] = [
    new MessageChannel(),
    new Int32Array(new SharedArrayBuffer(4)),
  ];
  // The caller's own flags, such as --input-type, could keep the thread from starting.
  const worker = new Worker(entry, {
    workerData: { port: port2, replies },
    transferList: [port2],
    execArgv: [],
  });
  const thread: Thread = { worker, port: port1, replies };
  worker.unref();
  worker.on('error', (error) => {
    thread.failure = messageOf(error);
  });
  return thread;
}

function end(thread: Thread): void {
  idle.delete(thread);
  void thread.worker.terminate();
}

function start(programme: Programme): Thread {
  const [thread = newThread()] = idle;
  idle.delete(thread);
  clearTimeout(thread.timer);
  thread.port.postMessage(programme);
  return thread;
}

/** Reads the replies so far. With a finding, the thread is free again. */
function findingOf(thread: Thread, onProgress?: (now: Standing) => void): Finding | undefined {
  for (let its = receiveMessageOnPort(thread.port); its; its = receiveMessageOnPort(thread.port)) {
    const reply = its.message as Reply;
    if ('progress' in reply) onProgress?.(reply.progress);
    else if ('failure' in reply) thread.failure = reply.failure;
    else {
      idle.add(thread);
      thread.timer = setTimeout(end, IDLE_MS, thread).unref();
      return reply.finding;
    }
  }
  if (thread.failure === undefined) return undefined;
  throw failed(thread.failure);
}

export function runProgramme(programme: Programme): Finding {
  const thread = start(programme);
  try {
    for (;;) {
      const seen = Atomics.load(thread.replies, 0);
      const finding = findingOf(thread);
      if (finding) return finding;
      Atomics.wait(thread.replies, 0, seen);
    }
  } finally {
    if (!idle.has(thread)) end(thread);
  }
}

/** `onProgress` is called at each look, with the latest standing. */
export async function runProgrammeAsync(
  programme: Programme,
  signal: AbortSignal | undefined,
  onProgress: (now: Standing | undefined) => void,
): Promise<Finding> {
  signal?.throwIfAborted();
  const thread = start(programme);
  let latest: Standing | undefined;
  try {
    for (const since = performance.now(); ; ) {
      await pauseSince(since);
      signal?.throwIfAborted();
      const finding = findingOf(thread, (now) => {
        latest = now;
      });
      if (finding) return finding;
      onProgress(latest);
    }
  } finally {
    if (!idle.has(thread)) end(thread);
  }
}
