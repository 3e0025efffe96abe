import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { formText } from '../../bench/web/tasks.js';
import { readGraph } from '../../src/index.js';
import { cli, folderWith, ROOT } from '../support.js';
import { expectAsCommand, LACKS_WEB, openApp, PAGE } from './support.js';

describe.skipIf(LACKS_WEB)('the page', () => {
  test('is one small file, whose policy lets it reach nothing', async () => {
    expect(statSync(PAGE).size).toBeLessThan(6e6);
    const { page } = await openApp();
    const policy = await page.locator('meta[http-equiv]').getAttribute('content');
    expect(policy).toMatch(/^default-src 'none'; connect-src 'none'; form-action 'none'/);
    expect(policy).not.toMatch(/https?:|\*|'self'|'unsafe-(inline|eval)'/);
    expect(readFileSync(PAGE, 'utf8')).not.toContain(ROOT);
  });

  test('app writes a copy, but over no other kind of file', () => {
    const folder = folderWith({ 'wishes.csv': 'a,b' });
    expect(cli('app --out copy.html', folder).status).toBe(0);
    expect(readFileSync(join(folder, 'copy.html')).equals(readFileSync(PAGE))).toBe(true);
    expect(cli('app --out wishes.csv', folder)).toMatchObject({ status: 2 });
    expect(readFileSync(join(folder, 'wishes.csv'), 'utf8')).toBe('a,b');
  });

  test('takes the example through every screen', async () => {
    const app = await openApp();
    await app.expectSound();
    for (const name of ['Try the example', 'Next: places', 'Next: rules', 'Show the result']) {
      await app.click(name);
      await app.unfold();
      await app.expectSound();
    }
    expect(await app.text()).toMatch(
      /All 48 pupils have a place.*1st choice\s+32.*one more place in…\s+\w+: the choices/s,
    );
    await expectAsCommand(app);
    const workbook = readGraph(await app.download('Download the workbook'));
    expect([workbook.users, workbook.edges]).toEqual([48, 48]);

    await app.click('By pupil');
    await app.type({ Search: 'ARL' });
    expect(await app.text('.by-user tbody')).toMatch(/^Arlo\s+Chess\s+3rd$/);
    await app.expectSound();
    await app.click('Arlo');
    expect(await app.text('dialog')).toMatch(/Why not Robotics\?.*Why not Cooking\?/s);
    await app.expectSound();
    for (const name of ['Print the lists…', 'Use a later file…', 'Menu']) {
      await app.click('Close', name);
      await app.expectSound();
    }
  });

  test('prints a list for each workshop, without the ranks', async () => {
    const app = await openApp();
    await app.click('Try the example', 'Result', 'Print the lists…');
    await app.field('Also print “Class”').check();
    const pdf = (await app.page.pdf()).toString('latin1');
    expect(pdf.match(/\/Type \/Page\b/g)).toHaveLength(6);
    await app.page.evaluate(() => dispatchEvent(new Event('beforeprint')));
    await app.page.emulateMedia({ media: 'print' });
    const text = await app.text('body');
    expect(text).toMatch(/^Chess\s+Project day · 9 pupils\s+Pupil\s+Class\s+1\s+Arlo\s+7c/);
    expect(text).not.toMatch(/1st|choice|Menu/);
  });

  test('works by the keyboard alone, from pasted cells', async () => {
    const app = await openApp();
    const { keyboard } = app.page;
    const reach = async (locator) => {
      for (let tabs = 0; tabs < 100; tabs++) {
        await keyboard.press('Tab');
        if (await locator.evaluate((its) => its === document.activeElement)) return;
      }
      throw new Error(`the Tab key never reaches ${locator}`);
    };
    const press = async (name) => {
      await reach(app.button(name));
      await keyboard.press('Enter');
      await app.settled();
    };
    await reach(app.field(/paste the cells/));
    await app.page.evaluate((text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData('text/plain', text);
      document.activeElement.dispatchEvent(new ClipboardEvent('paste', { clipboardData }));
    }, 'Volunteer\tFirst choice\tSecond choice\r\nAda\tBar\tDoor\r\nBen\tBar\t\r\n');
    await press('Next: places');
    await reach(app.field('Places in each option'));
    await keyboard.type('1');
    await press('Next: rules');
    await press('Show the result');
    expect(await app.shown()).toEqual(['Ada: Door', 'Ben: Bar']);
    await press(/^Ada/);
    expect(await app.text('dialog')).toMatch(
      /someone would go without a place.*Ben: Bar → no place/s,
    );
    await keyboard.press('Escape');
    await expect
      .poll(() => app.page.evaluate(() => document.activeElement.textContent))
      .toMatch(/^Ada/);
  });

  test("keeps labels with HTML as text, and a file's own jargon as it is", async () => {
    const [user, server] = ['<img src=x onerror=alert(1)>', '</script><b>Server room</b>'];
    const app = await openApp();
    await app.give(
      `Name,First choice,Second choice,<i>Note</i>\n${user},${server},Edge,<u>a</u>\n=1+1,${server},Edge,b\n`,
      '<s>.csv',
    );
    const expectText = async (...texts) => {
      for (const text of texts) expect(await app.page.locator('body').innerText()).toContain(text);
      expect(
        await app.page.locator('#app :is(img, i, u, s, script), #paper :is(img, b)').count(),
      ).toBe(0);
    };
    await expectText(user, server, '<u>a</u>', '<s>.csv');
    await app.click('Next: places');
    await app.type({ 'Places in each option': 1 });
    await app.click('Result');
    await app.page.evaluate(() => dispatchEvent(new Event('beforeprint')));
    await expectText(user, server);
    expect(String(await app.download('CSV'))).toContain("'=1+1");
    await app.click('Places');
    await app.type({ [`Minimum for ${server}`]: 2 });
    await app.click('Result');
    expect(await app.text('[role=alert]')).toContain(server);
  });

  test('cancels long work, and holds few rows of a long table', async () => {
    const app = await openApp();
    await app.give(formText(20_000));
    await app.click('Next: places');
    await app.type({ 'Places in each option': 26, 'Minimum for each option': 25 });
    await app.click('Next: rules');
    await app.field(/^Cancel an option/).check();
    await app.button('Show the result').click();
    await app.page.getByText(/Step 1 of/).waitFor();
    await app.click('Cancel');
    expect(await app.text()).toMatch(/Cancelled. Nothing is lost./);
    await app.click('Undo', 'Undo', 'By person');
    await app.page.locator('.rows').evaluate((box) => box.scrollTo(0, box.scrollHeight));
    await app.button('Pupil 20000').waitFor();
    expect(await app.page.locator('.by-user tr').count()).toBeLessThan(50);
  });
});
