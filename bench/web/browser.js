// Chromium, with the project's files on a local server.
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const onPath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
  );

export const BROWSER = process.env.ZMATCH_BROWSER || onPath.find(existsSync);

export async function inBrowser(action, args = []) {
  if (!BROWSER) throw new Error('This needs Chromium on the PATH, or named by ZMATCH_BROWSER.');
  const browser = await chromium.launch({ executablePath: BROWSER, args });
  try {
    return await action(browser);
  } finally {
    await browser.close();
  }
}

/** Opens an empty page, or the folder's index.html. The server sends no header but the type. */
export async function onServer(action, { folder = ROOT, args } = {}) {
  const server = createServer(({ url }, response) => {
    const path = join(
      folder,
      new URL(url, 'http://localhost').pathname.replace(/\/$/, '/index.html'),
    );
    response.setHeader('content-type', /\.m?js$/.test(path) ? 'text/javascript' : 'text/html');
    response.end(existsSync(path) ? readFileSync(path) : '<!doctype html>');
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  try {
    return await inBrowser(async (browser) => {
      const page = await browser.newPage();
      await page.goto(`http://127.0.0.1:${server.address().port}/`);
      return action(page);
    }, args);
  } finally {
    server.close();
  }
}

/** For a page of `onServer`: it sets `zmatch`, and gathers the memory of each instance in `memories`. */
export const LOAD_LIBRARY = `(async () => {
  globalThis.memories = [];
  WebAssembly.Instance = class extends WebAssembly.Instance {
    constructor(...given) {
      super(...given);
      memories.push(this.exports.memory);
    }
  };
  globalThis.zmatch = await import('/dist/web/index.js');
})()`;
