/** The entry of a worker thread: the only place where a model runs. */

import { Console } from 'node:console';
import { readFileSync, writeSync } from 'node:fs';
import nodeModule from 'node:module';
import { dirname, relative } from 'node:path';
import { Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { MessageChannel, parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { describeExports } from './contract.js';
import { faultOf, placeIn, placeOfSyntaxError } from './faults.js';
import { hashOf } from './file.js';
import * as hooks from './hooks.js';
import type { Claim, Event, Start } from './messages.js';
import { takeSample } from './sample.js';
import type { Model } from './types.js';

const LONGEST_CLAIM_MS = 200;
const { url, source } = workerData as Start;
const post = (event: Event): void => parentPort?.postMessage(event);

function watchGlobals(): void {
  Error.stackTraceLimit = 50;
  const unseeded = Math.random;
  let isKnown = false;
  Math.random = (): number => {
    if (!isKnown) post({ usedMathRandom: placeIn(new Error().stack, url) });
    isKnown = true;
    return unseeded();
  };
  process.exit = (): never => {
    throw new Error('it called process.exit');
  };
  // A thread's own console waits for its event loop, and would lose what comes just before a fault.
  const write: Writable['_write'] = (bytes, _, done) => {
    try {
      writeSync(1, bytes);
    } catch {
      // A full or closed pipe is no fault of the model.
    }
    done();
  };
  globalThis.console = new Console(new Writable({ write }));
}

/** Gives a function that lists the user's other files that have been loaded. */
function registerHooks(): () => string[] {
  const { port1, port2: port } = new MessageChannel();
  const data = { url, source, port };
  // Node 20 has only the older way, and Node 26 warns of it.
  const inThread: ((its: object) => void) | undefined = Reflect.get(nodeModule, 'registerHooks');
  if (inThread) {
    hooks.initialize(data);
    inThread({ resolve: hooks.resolve, load: hooks.load });
  } else nodeModule.register('./hooks.js', import.meta.url, { data, transferList: [port] });
  const files: string[] = [];
  return () => {
    for (let its = receiveMessageOnPort(port1); its; its = receiveMessageOnPort(port1))
      files.push(its.message);
    return files.sort();
  };
}

const textAt = (file: string): string => readFileSync(new URL(file), 'utf8');

async function load(): Promise<Model | undefined> {
  const imported = registerHooks();
  try {
    const model: Model = await import(url);
    const imports = imported().map((file) => [
      relative(dirname(fileURLToPath(url)), fileURLToPath(file)).replaceAll('\\', '/'),
      hashOf(textAt(file)),
    ]);
    post({ loaded: { ...describeExports(model), imports: Object.fromEntries(imports) } });
    return model;
  } catch (thrown) {
    const fault = faultOf(thrown, url);
    if (thrown instanceof SyntaxError) {
      const others = imported().map((file): [string, string] => [file, textAt(file)]);
      fault.place ??= placeOfSyntaxError([[url, source], ...others]);
    }
    post({ fault });
    return undefined;
  }
}

watchGlobals();
// Listening keeps the thread alive while the model awaits what never comes.
parentPort?.on('message', serve);
let lastWork: Claim['work'];
const model = await load();

async function serve({ work = lastWork, first, end, purpose }: Claim): Promise<void> {
  lastWork = work;
  const deadline = performance.now() + LONGEST_CLAIM_MS;
  try {
    for (
      let index = first;
      index < end && (index === first || performance.now() < deadline);
      index++
    ) {
      post({
        taken: await takeSample(model as Model, work as NonNullable<typeof work>, index, purpose),
      });
    }
    post({ returned: true });
  } catch (thrown) {
    post({ fault: faultOf(thrown, url) });
  }
}
