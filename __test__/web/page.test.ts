import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { formText } from '../../bench/web/tasks.js';
import { readGraph } from '../../src/index.js';
import { cli, folderWith, ROOT } from '../support.js';
import { LACKS_WEB, openApp, PAGE, pairsIn } from './support.js';

const example = (name) => readFileSync(join(ROOT, 'examples', name));
const SIGNUPS = example('signups.csv');
const RARE = ['Next: places', 'Next: rules'];

/** The page, its download, its saved project and these flags must all give one assignment. */
async function expectAsCommand(app, files, flags) {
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
    for (const name of ['Try the example', ...RARE, 'Show the result']) {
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

  test('asks with previews, and takes ranks for words', async () => {
    const app = await openApp();
    await app.give('Name,Not available\nAda,"Mon, Tue"\nBen,Mon\nCy,Wed\n');
    expect(await app.text('.notice')).toMatch(
      /ruled out.*Gives 3 people and 3 options. For example, Ada: Wed/s,
    );
    expect(await app.button('Read it this way').isDisabled()).toBe(true);
    await app.expectSound();
    await app.field(/^Everything else is fine/).check();
    await app.click('Read it this way');
    expect(await app.text('.examples')).toMatch(/^Ada\s+Wed\s+Ben\s+Tue\s+Wed/);

    await app.click('Menu', 'Start or open another');
    await app.give('Name,Mon,Tue\nAda,gladly,meh\nBen,meh,nah\nCy,nah,gladly\nDi,gladly,nah\n');
    await app.field(/^I will say what each word means/).check();
    for (const [word, rank] of Object.entries({
      gladly: '1st (the best)',
      meh: '2nd',
      nah: 'not wished for',
    }))
      await app.choose(`“${word}”`, rank);
    await app.expectSound();
    await app.click('Read it this way');
    expect(await app.text('.examples')).toMatch(/^Ada\s+1st Mon\s+2nd Tue\s+Ben\s+2nd Mon\s+Cy/);
  });

  test('shows every case file without a crash, and in its own words', async () => {
    const app = await openApp();
    const folders = ['solve', 'readings'].map((its) => join(ROOT, '__test__/fixtures', its));
    const files = folders.flatMap((folder) =>
      readdirSync(folder, { recursive: true, withFileTypes: true }),
    );
    for (const { parentPath, name } of files.filter(
      (its) => its.isFile() && !/\.(tsv|md)$/.test(its.name),
    )) {
      const content = readFileSync(join(parentPath, name));
      await app.give(content, name);
      const told = (await app.page.locator('.notice, .notes').allInnerTexts()).join('\n');
      expect(await app.text('h1'), name).toBe('Check the wishes');
      const own = (word) => content.toString('latin1').toLowerCase().includes(word.toLowerCase());
      const jargon = told.match(/\b(server|user|edge|graph|quota)(?=s?\b)|--[a-z]+|`/gi) ?? [];
      expect(
        jargon.filter((word) => !own(word)),
        `${name}: ${told}`,
      ).toEqual([]);
      await app.click('Undo');
    }
  });

  test('lets each role and row be changed', async () => {
    const app = await openApp();
    await app.give(SIGNUPS);
    await app.choose('Role of Third choice', '1st choice');
    expect(await app.text('.examples')).toMatch(/^Ada\s+1st Pottery\s+2nd Chess\s+3rd Robotics/);
    await app.choose('Role of Second choice', 'Not used');
    await app.field('Use row 3').uncheck();
    await app.settled();
    expect(await app.text()).toMatch(/9 people and 4 options/);
    await app.choose('Role of Timestamp', 'Priority');
    await app.click('Next: places');
    await app.type({ 'Places in each option': 2 });
    await app.click('Result');
    await expectAsCommand(
      app,
      { 'w.csv': SIGNUPS },
      'w.csv --user 2 --choices 5,3 --ignore-lines 3 --priority Timestamp -z 2',
    );
  });

  test('points out a wish that is not on the list, and merges it', async () => {
    const app = await openApp();
    await app.give(String(SIGNUPS).replace('Dara,Sailing', 'Dara,sailling'));
    await app.click('Next: places');
    expect(await app.text('.notice')).toMatch(/One name looks misspelt\s+sailling has 1 wish/);
    await app.click('Take the places from a file…');
    await app.give('workshop,places,room\nChess,4,a\nChess,4,b\n', 'twice.csv');
    expect(await app.text('dialog')).toMatch(/A question about your file/);
    await app.expectSound();
    await app.click('Take another file');
    await app.give(example('workshops.csv'), 'workshops.csv');
    await app.expectSound();
    await app.click('Use 4 rows', 'Result');
    expect(await app.text('.notice')).toMatch(/How many fit into sailling/);
    await app.click('Go to the places');
    await app.expectSound();
    await app.click('Merge', 'Result');
    const files = { 'w.csv': SIGNUPS, 'q.csv': example('workshops.csv') };
    await expectAsCommand(app, files, 'w.csv --quotas q.csv');
  });

  test('has groups, closing, slots and rounds, as the command has them', async () => {
    const files = {
      'w.csv': SIGNUPS,
      'q.csv': example('workshops-details.csv'),
      'g.csv': example('supervisors.csv'),
    };
    const app = await openApp();
    await app.give(SIGNUPS);
    await app.click('Next: places', 'Take the places from a file…');
    await app.give(files['q.csv']);
    await app.choose('Column of the groups', '4: supervisor');
    await app.choose('Column of the time slots', '5: day');
    await app.click('Use 4 rows', 'Take the groups’ places from a file…');
    await app.give(files['g.csv']);
    await app.click('Use 2 rows');
    await app.expectSound();
    await app.click('Result');
    await app.expectSound();
    expect(await app.text('[role=alert]')).toMatch(/There is no result/);
    await app.click('Go to the rules');
    await app.field(/^Cancel a workshop/).check();
    await app.click('Result');
    expect(await app.text()).toMatch(/Cancelled, so that .*: Chess\./);
    const flags = 'w.csv --quotas q.csv --close --groups supervisor --group-quotas g.csv';
    await expectAsCommand(app, files, flags);

    await app.click('Rules');
    await app.unfold();
    await app.type({ Rounds: 2, 'Penalty for each choice': '0, 1, 5' });
    await app.field(/^Place as many as possible/).check();
    await app.click('Result');
    await expectAsCommand(app, files, `${flags} --slots day --rounds 2 --rank-costs 0,1,5 --fill`);
    await app.expectSound();
  });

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

  test('asks for the order of unclear dates, and names who lacks a round', async () => {
    const app = await openApp();
    await app.give(
      'Timestamp,Name,First choice\n03/02/2025 10:00,Ada,Chess\n02/03/2025 10:00,Ben,Chess\n',
    );
    await app.choose('Role of Timestamp', 'Priority');
    await app.click('Places');
    await app.type({ 'Places in each option': 1 });
    await app.field('Places in each option').pressSequentially('0-12');
    expect(await app.text()).toMatch(/needs a whole number/);
    await app.type({ 'Places in each option': 1 });
    for (const [day, first] of [
      ['3 February', 'Ada'],
      ['2 March', 'Ben'],
    ]) {
      await app.click('Rules');
      await app.choose('Who comes first', `The earliest; 3/2 is ${day}`);
      await app.click('Result');
      expect(await app.shown()).toEqual([`${first}: Chess`]);
    }
    await app.click('Rules');
    await app.unfold();
    await app.type({ Rounds: 2 });
    await app.click('Result');
    expect(await app.text()).toMatch(
      /2 people have 2 of the 4 places.*Short of a place\s+2\s+Ada\s+none in round \d/s,
    );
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
