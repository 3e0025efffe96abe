/** The page: from a list of wishes to an assignment, in a browser. */

import { render } from 'preact';
import { App } from './app.js';
import { mainDesk } from './desk/client.js';
import { EMPTY } from './state/history.js';
import { recall } from './state/memory.js';

/** Some browsers never answer where they may not store. */
const PATIENCE_MS = 3000;

const isReady = mainDesk.call('start', []);
const remembered = Promise.race([
  recall().catch(() => undefined),
  new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS)),
]);
// A failure shows at the first file, which tries again.
isReady.then(
  () => performance.mark('ready'),
  () => undefined,
);
void remembered.then((history = EMPTY) =>
  render(<App first={history} />, document.getElementById('app') as HTMLElement),
);
