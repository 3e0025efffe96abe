import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, onTestFinished } from 'vitest';
import { BROWSER, openPage } from '../browser.js';
import { cli, folderWith, ROOT } from '../support.js';

export const PAGE = join(ROOT, 'dist', 'app.html');
/** Without the WebAssembly target or a browser, these tests are reported as skipped. */
export const LACKS_WEB = !process.env.ZMATCH_NEEDS_WEB && !(existsSync(PAGE) && BROWSER);

const AXE = createRequire(import.meta.url).resolve('axe-core/axe.min.js');
const JARGON = /\b(servers?|users?|energy|edges?|graphs?|quotas?|undefined|NaN|null)\b|--[a-z]|`/i;

/** The built page, from its file and offline. The test fails on any request, error or console line. */
export async function openApp() {
  const { page, problems } = await openPage(PAGE);
  onTestFinished(() => expect(problems).toEqual([]));
  page.setDefaultTimeout(60_000);
  // The rest of the page is inert while a dialog is open.
  const front = () => page.locator('dialog[open], body:not(:has(dialog[open]))');
  const button = (name) => front().getByRole('button', { name, exact: typeof name === 'string' });
  const settled = async () => {
    await page.evaluate(() => new Promise(requestAnimationFrame));
    await page.waitForFunction(
      () => document.querySelector('h1') && !document.querySelector('.busy'),
    );
  };
  const app = {
    page,
    button,
    settled,
    field: (label) => front().getByLabel(label, { exact: typeof label === 'string' }),
    text: (selector = 'main') => page.locator(selector).innerText(),
    async click(...names) {
      for (const name of names) {
        await button(name).click();
        await settled();
      }
    },
    async type(fields) {
      for (const [label, value] of Object.entries(fields))
        await app.field(label).fill(String(value));
    },
    async choose(label, option) {
      await app.field(label).selectOption({ label: option });
      await settled();
    },
    async give(content, name = 'wishes.csv') {
      const input = await page.locator('input[type=file]').elementHandle();
      await input.setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
      await page.waitForFunction(
        (its) => !its.isConnected || document.querySelector('[role=alert]'),
        input,
      );
      await settled();
    },
    async unfold() {
      for (const its of await page.locator('main details:not([open]) > summary').elementHandles())
        await its.click();
      await settled();
    },
    async download(name) {
      const [file] = await Promise.all([page.waitForEvent('download'), button(name).click()]);
      return readFileSync(await file.path());
    },
    /** Each name with the titles of the cards that show it. */
    shown: () =>
      page.$$eval('.roll:not(.unplaced)', (rolls) =>
        rolls
          .flatMap((roll) =>
            [...roll.querySelectorAll('.person > :first-child')].map(
              (name) => `${name.textContent}: ${roll.querySelector('h3').textContent}`,
            ),
          )
          .sort(),
      ),
    /** No jargon, nothing wider than a phone, and no serious fault for axe, in both schemes of colour. */
    async expectSound() {
      expect(await page.locator('#app').innerText()).not.toMatch(JARGON);
      // A collapsed box would show its text letter by letter.
      expect(
        await page.$$eval(
          '.check > span',
          (all) => all.filter((its) => its.offsetWidth > 0 && its.offsetWidth < 40).length,
        ),
      ).toBe(0);
      if (await page.evaluate(() => !globalThis.axe))
        await page.evaluate(readFileSync(AXE, 'utf8'));
      for (const [width, colorScheme] of [
        [360, 'dark'],
        [1300, 'light'],
      ]) {
        await page.setViewportSize({ width, height: 900 });
        await page.emulateMedia({ colorScheme });
        expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(
          width,
        );
        const { violations } = await page.evaluate(() =>
          axe.run({ resultTypes: ['violations'], preload: false }),
        );
        const grave = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
        expect(grave.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
      }
    },
  };
  await settled();
  return app;
}

/** The rows of an assignment's CSV file, as `shown` gives them. */
export function pairsIn(csv) {
  const [header, ...rows] = parse(csv, { bom: true });
  const round = header.indexOf('round');
  return rows
    .filter(([, server]) => server !== '')
    .map((row) => `${row[0]}: ${row[1]}${round < 0 ? '' : ` (round ${row[round]})`}`)
    .sort();
}

export const example = (name) => readFileSync(join(ROOT, 'examples', name));
export const SIGNUPS = example('signups.csv');

/** The page, its download, its saved project and these flags must all give one assignment. */
export async function expectAsCommand(app, files, flags) {
  const shown = await app.shown();
  expect(shown.length).toBeGreaterThan(0);
  expect(pairsIn(await app.download('CSV'))).toEqual(shown);
  const project = await app.download('Save project');
  const folder = folderWith({ ...files, 'project.json': project });
  const { seed } = JSON.parse(project).rules;
  for (const line of ['project.json', ...(flags ? [`${flags} --seed ${seed}`] : [])]) {
    const { stdout, stderr } = cli(`solve ${line} --out -`, folder);
    expect(pairsIn(stdout || 'x'), stderr).toEqual(shown);
  }
}
