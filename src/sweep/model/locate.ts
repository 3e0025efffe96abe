/** Finds the line at which a busy thread is, by pausing it for a moment. No port is opened. */

import type { Debugger } from 'node:inspector';
import { isUsersFile, type Place } from './messages.js';

/** A thread that waits, or that is inside the core, does not pause. */
const PATIENCE_MS = 1000;

export async function locate(modelUrl: string): Promise<Place | undefined> {
  // Node may be built without its inspector.
  const inspector = await import('node:inspector').catch(() => undefined);
  if (inspector === undefined) return undefined;
  const [session, urls] = [new inspector.Session(), new Map<string, string>()];
  session.connect();
  const frames = await new Promise<Debugger.CallFrame[]>((resolve) => {
    setTimeout(resolve, PATIENCE_MS, []);
    session.on('NodeWorker.attachedToWorker', ({ params: { sessionId, workerInfo } }) => {
      if (!workerInfo.url.endsWith('/thread.js')) return;
      for (const [id, method] of ['Debugger.enable', 'Debugger.pause'].entries()) {
        const message = JSON.stringify({ id, method });
        session.post('NodeWorker.sendMessageToWorker', { sessionId, message });
      }
    });
    session.on('NodeWorker.receivedMessageFromWorker', ({ params: { message } }) => {
      const { method, params } = JSON.parse(message);
      if (method === 'Debugger.scriptParsed') urls.set(params.scriptId, params.url);
      if (method === 'Debugger.paused') resolve(params.callFrames);
    });
    session.post('NodeWorker.enable', { waitForDebuggerOnStart: false });
  });
  // That lets the thread go on.
  session.disconnect();
  return frames
    .map(({ location }) => ({
      url: urls.get(location.scriptId) ?? '',
      line: location.lineNumber + 1,
    }))
    .find(({ url }) => url === modelUrl || isUsersFile(url));
}
