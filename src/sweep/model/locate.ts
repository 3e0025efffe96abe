/** Finds the line at which a busy thread is, by pausing it for a moment. No port is opened. */

import type { Debugger, Session } from 'node:inspector';
import { isUsersFile, type Place } from './messages.js';

/** A thread that waits, or that is inside the core, does not pause. */
const PATIENCE_MS = 1000;

let attached: Promise<{ session: Session; sessionId: string }> | undefined;

/** The session stays open, since closing it would not let a paused thread go on. */
async function attach(): NonNullable<typeof attached> {
  const session = new (await import('node:inspector')).Session();
  session.connect();
  return new Promise((resolve) => {
    session.on('NodeWorker.attachedToWorker', ({ params: { sessionId, workerInfo } }) => {
      if (workerInfo.url.endsWith('/thread.js')) resolve({ session, sessionId });
    });
    session.post('NodeWorker.enable', { waitForDebuggerOnStart: false });
  });
}

async function stack(): Promise<Place[]> {
  attached ??= attach();
  const { session, sessionId } = await attached;
  const ask = (method: string): void =>
    session.post('NodeWorker.sendMessageToWorker', {
      sessionId,
      message: JSON.stringify({ id: 0, method }),
    });
  const urls = new Map<string, string>();
  const frames = await new Promise<Debugger.CallFrame[]>((resolve) => {
    setTimeout(resolve, PATIENCE_MS, []);
    session.on('NodeWorker.receivedMessageFromWorker', ({ params: { message } }) => {
      const { method, params } = JSON.parse(message);
      if (method === 'Debugger.scriptParsed') urls.set(params.scriptId, params.url);
      if (method === 'Debugger.paused') resolve(params.callFrames);
    });
    ask('Debugger.enable');
    ask('Debugger.pause');
  });
  // That resumes it, or else undoes the pause once it comes.
  ask('Debugger.disable');
  session.removeAllListeners('NodeWorker.receivedMessageFromWorker');
  return frames.map(({ location }) => ({
    url: urls.get(location.scriptId) ?? '',
    line: location.lineNumber + 1,
  }));
}

export async function locate(modelUrl: string): Promise<Place | undefined> {
  const givenUp = new Promise<Place[]>((resolve) => setTimeout(resolve, 2 * PATIENCE_MS, []));
  // Node may be built without its inspector.
  const places = await Promise.race([stack().catch(() => []), givenUp]);
  return places.find(({ url }) => url === modelUrl || isUsersFile(url));
}
