import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { BROWSER } from '../bench/web/browser.js';

export { BROWSER };

/** Opens a file offline. `problems` collects errors, and requests for anything else. */
export async function openPage(path) {
  const browser = await chromium.launch({ executablePath: BROWSER });
  onTestFinished(() => browser.close());
  const context = await browser.newContext({
    offline: true,
    viewport: { width: 1300, height: 900 },
  });
  const page = await context.newPage();
  const url = pathToFileURL(path).href;
  const problems = [];
  const isOwn = (its) => its === url || /^(blob|data):/.test(its);
  context.on('request', (request) => isOwn(request.url()) || problems.push(request.url()));
  page.on('console', (message) => problems.push(message.text()));
  page.on('pageerror', (error) => problems.push(error.message));
  await page.goto(url);
  return { page, problems };
}

/** The texts of the page's figures that show markup, or reach beyond their picture. */
export function badLabels(page) {
  return page.$$eval('svg text', (texts) =>
    texts.flatMap((text) => {
      const [own, frame] = [text, text.closest('svg')].map((node) => node.getBoundingClientRect());
      const inside =
        own.left >= frame.left - 1 &&
        own.right <= frame.right + 1 &&
        own.top >= frame.top - 1 &&
        own.bottom <= frame.bottom + 1;
      const readable = !/[{}]|NaN|undefined/.test(text.textContent);
      return text.textContent === '' || (inside && readable) ? [] : text.textContent;
    }),
  );
}
