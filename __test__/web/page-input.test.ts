import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../support.js';
import { example, expectAsCommand, LACKS_WEB, openApp, SIGNUPS } from './support.js';

describe.skipIf(LACKS_WEB)("the page's files and rules", () => {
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
});
