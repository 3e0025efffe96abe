import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../support.js';
import { expectAsCommand, LACKS_WEB, openApp } from './support.js';

describe.skipIf(LACKS_WEB)('what the page keeps', () => {
  test('pins, and keeps the result for a later file', async () => {
    const app = await openApp();
    await app.give('Name,1st,2nd\nAda,Chess,Judo\nBen,Chess,Judo\nCy,Judo,Art\nDi,Art,Chess\n');
    await app.click('Next: places');
    await app.type({ 'Places in each option': 2, 'Places in Judo': 1 });
    await app.click('Result', /^Ada/);
    await app.choose('Pin to another option', 'Judo (2nd)');
    await app.click('Pin there', 'Close', /^Di/, 'Pin to Art', 'Close');
    expect(await app.shown()).toEqual(['Ada: Judo', 'Ben: Chess', 'Cy: Art', 'Di: Art']);

    await app.click('Use a later file…');
    await app.give(
      'Name,1st,2nd\nAda,Chess,Judo\nBen,Chess,Art\nCy,Judo,Art\nEd,Chess,\nFay,Chess,\n',
      'later.csv',
    );
    expect(await app.text('.notice')).toMatch(/do not have Di\./);
    await app.click('Remove those rules');
    expect(await app.text()).toMatch(/1 moved, 2 got a new place.\s+Ben: Chess → Art/);
    expect(await app.shown()).toEqual([
      'Ada: Judo',
      'Ben: Art',
      'Cy: Art',
      'Ed: Chess',
      'Fay: Chess',
    ]);
    await expectAsCommand(app);
    await app.expectSound();
  });

  test('carries namesakes, unticked rows and the priority over to a later file', async () => {
    const app = await openApp();
    const rows = [
      'Ann Lee,7a,1,Chess,Art',
      'Bob,7a,2,Chess,Art',
      'Ann Lee,9b,2,Art,Drama',
      'Cy,8a,1,Drama,Art',
    ];
    await app.give(`Name,Class,Year,First choice,Second choice\n${rows.join('\n')}\n`);
    await app.field(/^They are two people/).check();
    await app.click('Read it this way');
    await app.field('Use row 3').uncheck();
    await app.choose('Role of Year', 'Priority');
    await app.click('Next: places');
    await app.type({ 'Places in each option': 2 });
    await app.click('Result', 'Ann Lee 1st', 'Pin to Chess', 'Close', 'Use a later file…');
    const later = [...rows.slice(1), 'Di,8a,1,Chess,Art'].map((row) => `x,${row}`);
    await app.page.locator('input[type=file]').setInputFiles({
      name: 'later.csv',
      mimeType: 'text/csv',
      buffer: Buffer.from(
        `Comment,Name,Class,Year,First choice,Second choice\n${later.join('\n')}\n`,
      ),
    });
    expect(await app.text('dialog .notice')).toMatch(
      /pins and earlier places are dropped: Ann Lee\./,
    );
    await app.click('Use it anyway', 'Result');
    expect(await app.shown()).toEqual(['Ann Lee: Art', 'Cy: Drama', 'Di: Chess']);
    expect(await app.text()).toMatch(/Nobody moved, 1 got a new place/);
    expect(JSON.parse(await app.download('Save project'))).toMatchObject({
      columns: { priority: 'Year' },
      fixed: [],
    });
  });

  test('keeps two tabs in step', async () => {
    const app = await openApp();
    const other = await app.page.context().newPage();
    await other.goto(app.page.url());
    await app.click('Try the example', 'Places');
    await app.type({ 'Places in Chess': 21 });
    await expect
      .poll(() => other.getByLabel('Places in Chess').inputValue(), { timeout: 60_000 })
      .toBe('21');
  });

  test('loses nothing by a reload or a wrong click, and forgets when told', async () => {
    const app = await openApp();
    app.page.on('dialog', (dialog) => dialog.dismiss());
    const isStored = () =>
      app.page.waitForFunction(() =>
        dispatchEvent(new Event('beforeunload', { cancelable: true })),
      );
    const reload = async () => {
      await isStored();
      await app.page.reload();
      await app.settled();
    };
    await app.click('Try the example', 'Places');
    await app.type({ 'Places in Sailing': 13 });
    await app.click('Result');
    const [shown, saved] = [await app.shown(), await app.download('Save project')];
    await reload();
    expect(await app.shown()).toEqual(shown);
    await app.click('Menu', 'Start or open another');
    await reload();
    await app.click('Undo', 'Result');
    expect(await app.shown()).toEqual(shown);

    await app.click('Menu', 'Clear what this browser remembers…', 'Clear everything');
    await reload();
    expect(await app.button('Undo').count()).toBe(0);
    await app.give(String(saved).replace('"zmatchProject": 1', '"zmatchProject": 2'));
    expect(await app.text('[role=alert]')).toMatch(
      /has format 2, which needs a later zmatch-native/,
    );
    await reload();
    await app.give(saved);
    expect(await app.shown()).toEqual(shown);
  });

  test('opens a project of format 1', async () => {
    const app = await openApp();
    await app.give(readFileSync(join(ROOT, '__test__/fixtures/project-1.zmatch.json')));
    await expectAsCommand(app);
  });
});
