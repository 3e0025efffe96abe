import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { assign, maximumMatching, readGraph, readQuotas } from 'zmatch-native';
import { cli, cliJson, failure, folderWith } from '../support.js';

const PAIRS = 'ann,mon,2\nann,tue,1\nbo,tue,1\nbo,mon,3\ncy,tue,9\ncy,wed,4\n';
const listWith = (heading) => `user,server,${heading}\n${PAIRS}`;

test.each([
  ['rank', '', { cost: 7, ranks: { 1: 1, 2: 1, 4: 1 }, worst: 4, tolerance: 0 }, 'rank'],
  ['distance', '', { cost: 7 }, 'cost'],
  ['rating', '', { score: 8 }, 'score'],
  ['rating', ' --prefer low', { cost: 7 }, 'cost'],
  ['weight', ' --prefer high -z 2', { score: 14 }, 'score'],
  ['x', ' --weights x --prefer low', { cost: 7 }, 'cost'],
])('a column %s%s gives %j', (heading, flags, fields, column) => {
  const folder = folderWith({ 'g.csv': listWith(heading) });
  const result = cliJson(`solve g.csv --out a.csv${flags}`, folder);
  expect(result).toMatchObject({ capacity: 3, certified: true, ...fields });
  expect(Object.keys(result)).not.toContain('cost' in fields ? 'score' : 'cost');
  const [header, ...rows] = readFileSync(join(folder, 'a.csv'), 'utf8').trim().split('\n');
  expect(header).toBe(`user,server,${column}`);
  expect(rows.filter((row) => PAIRS.includes(row))).toHaveLength(3);
  expect(rows.reduce((sum, row) => sum + Number(row.split(',')[2]), 0)).toBe(
    fields.cost ?? fields.score,
  );
});

test('other numbers are not used, with a note, and the answer is the plain one', () => {
  const folder = folderWith({ 'g.csv': listWith('weight'), 'rank.csv': listWith('rank') });
  const result = cliJson('solve g.csv', folder);
  expect(result).not.toHaveProperty('cost');
  expect(result.notes).toContainEqual(
    expect.stringMatching(/"weight" are not used; give --prefer/),
  );
  const plain = cli('solve g.csv --out -', folder).stdout;
  expect(plain).toMatch(/^user,server\n/);
  expect(cli('solve rank.csv --prefer none --out -', folder).stdout).toBe(plain);
  expect(cli('solve rank.csv --algorithm min-degree', folder).stderr).toMatch(
    /no notice of the weights/,
  );
});

test('the summary counts the ranks, and the worst can come first', () => {
  const folder = folderWith({ 'g.csv': 'user,server,rank\na,x,1\na,y,3\nb,x,3\nb,y,4\n' });
  expect(cli('solve g.csv', folder).stdout).toMatch(
    /cost +5 \(certified least\)\nranks +1 got 1, 1 got 4\n/,
  );
  expect(cliJson('solve g.csv --objective worst', folder)).toMatchObject({ cost: 6, worst: 3 });
});

test('a user may take several servers, in the file and in the explanation', () => {
  const folder = folderWith({
    'g.csv': `${listWith('cost')}dee,,\n`,
    'u.csv': 'reviewer,max\nann,1\nzed,4\n',
  });
  const result = cliJson(
    'solve g.csv -z 2 --per-user 2 --user-quotas u.csv --explain --out a.json',
    folder,
  );
  expect(result).toMatchObject({ capacity: 5, cost: 19, maxCapacity: 6, unknownUsers: ['zed'] });
  expect(result.explanation).toMatchObject({
    alwaysServed: ['ann', 'bo', 'cy'],
    neverServed: ['dee'],
  });
  expect(JSON.parse(readFileSync(join(folder, 'a.json'), 'utf8')).slice(-3)).toEqual([
    { user: 'cy', server: 'tue', cost: 9 },
    { user: 'cy', server: 'wed', cost: 4 },
    { user: 'dee', server: null, cost: null },
  ]);
  expect(cli('solve g.csv -z 2 --per-user 2 --explain', folder).stdout).toContain(
    'These 3 users are short of places at this server, which has 2 places; 1 pair is missing.',
  );
});

test("a quota file's minimums are met, or the servers are named", () => {
  const folder = folderWith({
    'g.csv': listWith('cost'),
    'q.csv': 'server,min,max\nmon,2,3\ntue,0,3\n',
    'tight.csv': 'server,min\nmon,2\ntue,2\n',
  });
  expect(cliJson('solve g.csv --quotas q.csv', folder).cost).toBe(9);
  const { status, stdout, stderr } = cli('solve g.csv -z 2 --quotas tight.csv', folder);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toContain(
    'error: the minimums cannot be met: mon, tue want 4 users together, and can get only 3',
  );
  const [graph, quotas] = [readGraph(join(folder, 'g.csv')), readQuotas(join(folder, 'q.csv'))];
  expect(assign(graph, { quotas }).cost).toBe(9);
  expect(assign(graph, { quotas, minimums: { mon: 0 } }).cost).toBe(6);
});

test('a draw does not depend on the order of the rows', () => {
  const rows = Array.from({ length: 10 }, (_, user) => `u${user},hall\n`);
  const folder = folderWith({ 'a.csv': rows.join(''), 'b.csv': rows.toReversed().join('') });
  const draw = (file, seed) =>
    cli(`solve ${file} -z 3 --seed ${seed} --out -`, folder).stdout.split('\n').sort();
  expect(draw('a.csv', 1)).toEqual(draw('b.csv', 1));
  expect(draw('a.csv', 1)).not.toEqual(draw('a.csv', 2));
});

test.each([
  ['nan.csv', 1, /line 3: the weight "NaN" is not a number \(--prefer none/],
  ['huge.csv', 1, /line 3: the weight "1e300" is so large that a sum could overflow/],
  ['table.csv', 1, /--prefer low +# ranks or costs.*--prefer high +# scores/s],
  ['pairs.csv --prefer low', 2, /--prefer low needs weights/],
  ['g.csv --weights weight', 2, /--weights needs --prefer/],
  ['g.csv --weights price --prefer low', 1, /there is no column "price"/],
  ['g.csv --per-user 0', 2, /--per-user must be a whole number of 1 or more/],
  ['g.csv --seed -1', 2, /--seed must be a whole number/],
  ['g.csv --minimums 1.5', 2, /--minimums must be a whole number/],
  ['g.csv --balance --algorithm min-degree', 2, /--balance needs an exact solver/],
  ['g.csv --user-quotas u.csv', 1, /only servers can have minimums/],
  ['g.csv --user-quotas u.csv --out u.csv', 2, /is an input/],
])('solve %s is refused', (line, status, message) => {
  const folder = folderWith({
    'g.csv': listWith('weight'),
    'nan.csv': 'user,server,cost\na,x,1\nb,x,NaN\n',
    'huge.csv': 'user,server,cost\na,x,1\nb,x,1e300\n',
    'table.csv': 'name,x,y,z\na,1,2,3\nb,3,1,2\n',
    'pairs.csv': 'a,x\nb,x\n',
    'u.csv': 'user,min,max\nann,1,2\n',
  });
  expect(cli(`solve ${line}`, folder)).toMatchObject({
    status,
    stderr: expect.stringMatching(message),
  });
});

test('readGraph keeps the weights for assign, and a fault in them stops nothing else', () => {
  const read = (text, options) => readGraph(Buffer.from(text), options);
  expect(assign(read(listWith('score'))).score).toBe(8);
  expect(assign(read(PAIRS), { prefer: 'low' }).cost).toBe(7);
  expect(assign(read('name,x,y,z\na,0,2,inf\nb,0,1,\n', { prefer: 'low' })).cost).toBe(1);
  const faulty = read('user,server,cost\na,x,1\nb,y,?\n');
  expect(maximumMatching(faulty).capacity).toBe(2);
  expect(() => assign(faulty)).toThrow(failure('bad-data', /line 3/));
});
