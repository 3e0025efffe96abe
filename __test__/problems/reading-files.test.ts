import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import {
  assign,
  graphFromEdges,
  maximumMatching,
  readGraph,
  readQuotas,
  writeAssignment,
} from '../../src/index.js';
import { BIN, cli, cliJson, failure, folderWith, ROOT, scratch, snapshot } from '../support.js';

const CASES = join(ROOT, '__test__', 'fixtures', 'solve');
const bytes = (text) => new TextEncoder().encode(text);
const offersIn = (message) => Array.from(message.matchAll(/^ {2}(--.*)$/gm), ([, line]) => line);

describe('the cases whose values are from OR-tools', () => {
  const rows = parse(readFileSync(join(CASES, 'EXPECTED.tsv')), {
    columns: true,
    delimiter: '\t',
    quote: false,
  });
  // The table lets these be read too.
  const refusals = {
    'tables/grid-numbers.csv': /--prefer low .*--prefer high /s,
    'lists/edges-rank.csv --quotas lists/quotas-other-case.csv':
      /no quota fits.*RED for red, Green for green/,
    'graph.gml': /GML/,
    'graph.graphml': /GraphML/,
    'graph.net': /Pajek/,
    'graph.yml': /YAML/,
    'graph.asn': /DIMACS/,
  };

  test.each(rows)('$file $flags', ({ file, flags, outcome, users, capacity, total }) => {
    const line = `${file} ${flags}`.trim();
    if (line in refusals) {
      expect(outcome).toMatch(/ask/);
      const stderr = expect.stringMatching(refusals[line]);
      expect(cli(`solve ${line}`, CASES)).toMatchObject({ status: 1, stdout: '', stderr });
      return;
    }
    const { stderr } = outcome === 'read' ? { stderr: '' } : cli(`solve ${line}`, CASES);
    const [firstOffer = ''] = offersIn(stderr).map((offer) => offer.split('#')[0]);
    const [name, value] = total.split(' ');
    expect(cliJson(`solve ${line} ${firstOffer}`.trim().split(/ +/), CASES)).toMatchObject({
      users: Number(users),
      capacity: Number(capacity),
      certified: true,
      ...(name && { [name]: Number(value) }),
    });
  });
});

test('the summary and the JSON show what was understood', () => {
  const { stdout } = cli('solve form.csv', CASES);
  expect(stdout).toMatch(/^read as +p1: red \(1st\), green \(2nd\)$/m);
  expect(stdout).toMatch(/^left out +Timestamp, Email Address, Comments$/m);
  expect(cliJson('solve form-answered-twice.csv', CASES)).toMatchObject({
    firstUser: 'p2: red (1st), green (2nd)',
    leftOut: ['Timestamp'],
    notes: expect.arrayContaining([expect.stringMatching(/p1.*lat/)]),
  });
});

describe.skipIf(process.platform === 'win32')('offered flags, pasted into a shell', () => {
  test.each([
    [
      'Name,Mon,Tue\nann,1,5\nbo,4,2\n',
      ['ann: Mon (1), Tue (5)', 'ann: Mon (1), Tue (5)', 'ann: Mon, Tue'],
    ],
    ['Name,Shifts\nann,a;b\nbo,c;d\n', ['ann: a, b', 'ann: a;b']],
    [
      "Name,Mon,Tue\nann,1 it's $(ok),2 `meh`\nbo,2 `meh`,2 `meh`\ncy,1 it's $(ok),1 it's $(ok)\n",
      ['ann: Mon (1), Tue (2)', 'ann: Mon (1), Tue (2)', "ann: Mon 1 it's $(ok), Tue 2 `meh`"],
    ],
  ])('read %j as they say', (content, readings) => {
    const cwd = folderWith({ 'a.csv': content });
    const offers = offersIn(cli('solve a.csv', cwd).stderr);
    const firstUsers = offers.map((offer) => {
      const script = `"$@" solve a.csv --json ${offer}`;
      const { stdout } = spawnSync('sh', ['-c', script, 'sh', process.execPath, BIN], { cwd });
      const { firstUser } = JSON.parse(String(stdout));
      expect(offer).toContain(`→ ${firstUser}`);
      return firstUser;
    });
    expect(firstUsers).toEqual(readings);
  });
});

describe('the options that state a reading', () => {
  const SHEET = bytes('a,b,c,d\nann,x1,mon,tue\nbo,x2,mon,wed\n');
  const POLL = bytes('Name,Mon,Tue\nann,"Sure, yes",meh\nbo,meh,nope\n');
  const best = (file, options) => [...assign(readGraph(file, options)).pairs()].join(' ');

  test.each([
    [{ user: 'b', choices: ['d', 'c'] }, 'x1,tue x2,wed'],
    [{ user: [1, 2], choices: 4, header: true }, 'ann x1,tue bo x2,wed'],
    [{ user: 0, choices: '3-', ignore: 'c' }, '1,tue 2,wed'],
  ])('%j', (options, pairs) => expect(best(SHEET, options)).toBe(pairs));

  test.each([[{ 'Sure, yes': 1, meh: 2, nope: null }], ['Sure, yes=1,meh=2,nope=']])(
    'marks may be %j',
    (marks) => expect(assign(readGraph(POLL, { marks }))).toMatchObject({ capacity: 2, cost: 4 }),
  );

  test.each([
    [{ marks: 'yes' }, /^marks must give each word a number/],
    [{ marks: 'yes=?' }, /^marks must give each word a number/],
    [{ choices: [0] }, /^choices must be names, or numbers from 1/],
    [{ repeats: 'first' }, /^repeats must be/],
    [{ user: 1, columns: [1, 2] }, /both name the users/],
  ])('%j is refused', (options, message) => {
    expect(() => readGraph(SHEET, options)).toThrow(failure('invalid-option', message));
  });

  test('first choices cannot be made the worst', () => {
    const stderr = expect.stringMatching(/upside down/);
    expect(cli('solve lists/choices.csv --prefer high', CASES)).toMatchObject({
      status: 2,
      stderr,
    });
  });
});

describe('quotas that name no server', () => {
  const graph = graphFromEdges([
    ['ann', 'Robotics'],
    ['bo', 'room 1'],
  ]);
  const solve = (text) => maximumMatching(graph, { quotas: readQuotas(bytes(text)) });

  test.each([
    ['robotcs,2\nRoom 01,3\n', /near misses: robotcs for Robotics, Room 01 for room 1$/],
    ['room 2,2\nArt,1\n', /name room 2, Art, and the servers start with Robotics, room 1/],
  ])('%j are an error', (text, message) => {
    expect(() => solve(text)).toThrow(failure('bad-data', message));
  });

  test('are a note, beside one that does', () => {
    const folder = folderWith({
      'a.csv': 'ann,Robotics\nbo,Art\n',
      'q.csv': 'Art,1\nrobotics,2\n',
    });
    expect(cli('solve a.csv --quotas q.csv', folder)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/near misses: robotics for Robotics/),
    });
  });
});

test('a workbook has the labels as they are, and the same bytes each time', () => {
  const pairs = ['=1+1', '007', '1e3', '2026-01-02', '_x000D_', '<a&b>'].map((its) => [its, its]);
  const [first, second] = ['a.xlsx', 'b.xlsx'].map((name) => {
    const path = join(scratch(), name);
    writeAssignment(maximumMatching(graphFromEdges([...pairs, ['di', null]])), path);
    return readFileSync(path);
  });
  const graph = readGraph(first);
  expect([...maximumMatching(graph).pairs()]).toEqual(pairs);
  expect(graph.users).toBe(pairs.length + 1);
  expect(first.equals(second)).toBe(true);
});

test('a huge label is cut short in messages, and kept in the assignment', () => {
  const label = 'x'.repeat(2e6);
  const folder = folderWith({ 'a.csv': `user,server\n${label},${label}\nbo,${label}\n` });
  writeFileSync(join(folder, 'q.csv'), `${label},1\ny${label},1\n`);
  const { status, stdout, stderr } = cli(
    'solve a.csv --quotas q.csv --explain --out b.csv',
    folder,
  );
  expect(status).toBe(0);
  expect((stdout + stderr).length).toBeLessThan(3000);
  expect(snapshot(folder)['b.csv']).toContain(label);
  expect(cli('solve a.csv --out b.xlsx', folder).stderr).toMatch(/^.{0,600}32767 letters/s);
});
