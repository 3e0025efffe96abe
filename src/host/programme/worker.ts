/** The thread in which HiGHS runs, so that it can be stopped at any moment. */

import { type MessagePort, workerData } from 'node:worker_threads';
import { messageOf } from '../../base/errors.js';
import { solveProgramme } from './aims.js';
import { type Highs, SILENT, throttled } from './calling.js';
import type { Programme, Reply, Standing } from './programme.js';

const { port, replies } = workerData as { port: MessagePort; replies: Int32Array };

function reply(message: Reply): void {
  port.postMessage(message);
  Atomics.add(replies, 0, 1);
  Atomics.notify(replies, 0);
}

let loading: Promise<Highs> | undefined;
const report = throttled((progress: Standing) => reply({ progress }));

port.on('message', async (programme: Programme) => {
  try {
    loading ??= import('highs').then((module) =>
      (module as unknown as typeof module.default).default(SILENT),
    );
    reply({ finding: solveProgramme(await loading, programme, report) });
  } catch (error) {
    reply({ failure: messageOf(error) });
  }
});
