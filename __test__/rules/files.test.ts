import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { assign, readGraph, solve } from '../../src/index.js';
import { cli, cliJson, failure, folderWith, scratch, startCli } from '../support.js';
import { caseOf } from './cases.js';

const bytes = (text) => new TextEncoder().encode(text);
const FORM = `Student,Class,First choice,Second choice,Year,Must,Never
Ada,5a,Chess,Judo,2,,
Ben,5b,Chess,Choir,1,,
"Cole, Jo",5a,Chess,Judo,3,Choir,Chess; Judo
`;
const pairsIn = async (file, options) =>
  [...(await solve(bytes(file), options)).result.pairs()].map((pair) => pair.join(':')).join(' ');
const PLAIN = { choices: [3, 4], user: 1 };

describe('fixed and forbidden pairs', () => {
  test.each([
    'Ada,Judo\n',
    'Judo,Ada\n',
    'student,workshop\nAda,Judo\n',
    'why;workshop;pupil\nher brother;Judo;Ada\n',
    'user,server,rank\nAda,Judo,2\nBen,,\n',
    'Agreed in June,\n,\nName,Workshop,Remarks\nAda,Judo,checked\n',
    'Kurs,Schüler\nJudo,Ada\n',
    'Name,Workshop,Fixed\nAda,Judo,yes\nBen,Choir,no\n',
    'Name,Workshop 1,Workshop 2\nAda,,Judo\n',
    '[["Ada","Judo"]]',
    '[{"user":"Ada","server":"Judo"}]',
    '{"Ada":["Judo"]}',
  ])('are read from %j', async (file) => {
    expect(await pairsIn(FORM, { ...PLAIN, z: 3, fixed: bytes(file) })).toBe(
      'Ada:Judo Ben:Chess Cole, Jo:Chess',
    );
  });

  test.each([
    ['Adda,Judoo\nBen,Chess\n', /names Adda, .*Adda for Ada/],
    ['Zoe,Drama\nBen,Chess\n', /names Zoe/],
    ['Ada,Judo,Choiir\n', /Choiir for Choir/],
    ['Name,Workshop,Instead of\nAda,Judoo,Chess\n', /names Judoo/],
    ['Name,First choice,Assigned\nAda,Chess,Drama\n', /names Drama/],
    ['Name,This,That\nAda,Chess,Judo\n', /could be in This, That; head the right column/],
    ['Name,Workshop,Paid\nAda,Chess,no\n', /Paid says yes or no/],
    ['{"Ada":{"Chess":true,"Judo":false}}', /expected a server, or a list/],
    ['user,server\n,Judo\n', /line 2 has no user/],
    ['Ada\n', /expected a user and a server/],
  ])('are refused in %j', async (file, message) => {
    await expect(pairsIn(FORM, { ...PLAIN, fixed: bytes(file) })).rejects.toThrow(
      failure('bad-data', message),
    );
  });

  test('stand in a column of the wishes, which is then not left out', async () => {
    const solved = await solve(bytes(FORM), {
      z: 3,
      fixed: 'must',
      forbidden: 'Never',
      priority: 'Year',
    });
    expect([...solved.result.pairs()].at(-1)).toEqual(['Cole, Jo', 'Choir']);
    expect([solved.cost, solved.leftOut]).toEqual([2, ['Class']]);
    expect(await pairsIn(FORM, { ...PLAIN, z: 3, forbidden: 7 })).toBe('Ada:Chess Ben:Chess');
    const list =
      'student,course,rank,pinned\nAda,Chess,1,no\nAda,Judo,2,x\nBen,Judo,1,\nBen,Chess,2,\n';
    expect(await pairsIn(list, { fixed: 'pinned' })).toBe('Ada:Judo Ben:Chess');
    expect(await pairsIn(list, { forbidden: 'pinned', transpose: true, z: 2 })).toBe(
      'Chess:Ada Judo:Ben',
    );
  });

  test.each([
    ['name,A,B\nann,1,conflict\nbo,2,inf\n', { prefer: 'low' }],
    ['name,A,B\nann,yes,unavailable\nbo,yes,forbidden\n', {}],
    ['paper,reviewer,conflict\nann,A,no\nbo,A,no\nann,B,yes\nbo,B,yes\n', {}],
    ['user,server,cost\nann,A,1\nbo,A,1\nann,B,inf\nbo,B,inf\n', {}],
    ['user,server,eligible\nann,A,yes\nbo,A,yes\nann,B,no\nbo,B,no\n', {}],
    [
      'name,A,B\nann,yes,Conflict of interest\nbo,yes,veto\n',
      { marks: { 'Conflict of interest': null } },
    ],
    ['user,server\nann,B\nbo,B\n', { cannot: true, servers: ['A'] }],
  ])('are never filled where the wishes forbid them, in %j', async (file, options) => {
    expect((await solve(bytes(file), { ...options, fill: true })).filled).toEqual([]);
    expect(assign(readGraph(bytes(file), options), { fill: true }).capacity).toBe(1);
    await expect(solve(bytes(file), { ...options, fixed: { ann: 'B' } })).rejects.toThrow(
      failure('contradictory-rules', /ann is fixed to B/),
    );
  });

  test('do not include a plain no', async () => {
    expect((await solve(bytes('name,A,B\nann,yes,no\nbo,yes,no\n'), { fill: true })).capacity).toBe(
      2,
    );
  });
});

test('a server that only the quotas name can be filled, and is pointed out', async () => {
  const { filled, notes } = await solve(bytes('Ada,Chess\nBen,Chess\n'), {
    quotas: bytes('course,places\nChess,1\nChesss,\n'),
    fill: true,
  });
  expect(filled).toMatchObject([{ server: 'Chesss' }]);
  expect(notes.at(-1).text).toMatch(/only the quotas name .* near misses: Chesss for Chess$/);
});

test.each([
  'Ada,Chess,2\n',
  'Name,Workshop,Session\nAda,Chess,2\n',
  'Name,Round 1,Round 2\nAda,,Chess\n',
])('a fixed pair has its round in %j', async (file) => {
  for (let seed = 0; seed < 6; seed++) {
    const { result } = await solve(bytes(FORM), {
      ...PLAIN,
      z: 3,
      rounds: 2,
      fixed: bytes(file),
      seed,
    });
    expect([...result.pairs()][1]).toEqual(['Ada', 'Chess']);
  }
});

test.each([
  [FORM, { fill: true }, /column Never plays no part, .* `forbidden`/],
  [
    'student,course,round\nAda,Art,1\nAda,Judo,2\n',
    { columns: [1, 2], rounds: 2 },
    /have a column round/,
  ],
  [
    FORM,
    { rounds: 2, quotas: bytes('course,session,places\nChess,2,1\n') },
    /column session .* could give the rounds/,
  ],
  [
    FORM,
    { slots: 'day', quotas: bytes('course,day\nChess,Mon\nJudo,mon\n') },
    /Mon and mon, which look alike/,
  ],
  [
    FORM,
    { slots: 'day', quotas: bytes('course,day\nChess,Mon\nJudo,Mon+Tue\n') },
    /seems to name several/,
  ],
  ['name,course,at\nAda,A,3/4/2031\nBen,A,4/3/2031\n', { priority: 'at' }, /day or the month/],
  ['name;course;at\nAda;A;900\nBen;A;1.000\n', { priority: 'at' }, /decimals or thousands/],
])('what can mean two things is not passed over, in %j', async (file, options, message) => {
  await expect(solve(bytes(file), { ...(file === FORM && PLAIN), ...options })).rejects.toThrow(
    failure('bad-data', message),
  );
});

test.each([
  [['9/13/2031 1:00:00 PM', '9/13/2031 9:00:00 AM'], {}],
  [['2031-10-01', '2031-09-30'], {}],
  [['9', '10'], { priorityOrder: ['highest-first'] }],
  [['-', '10'], {}],
])('of the priorities %j, the second comes first', async ([ada, ben], options) => {
  expect(
    await pairsIn(`name,course,at\nAda,A,${ada}\nBen,A,${ben}\n`, { priority: 'at', ...options }),
  ).toBe('Ben:A');
});

test('a priority follows the answer that counts', async () => {
  const form =
    'Timestamp,Name,First choice,Second choice,Level\n2026/09/01 9:00,Ada,A,B,senior\n2026/09/01 9:01,Ben,A,B,mid\n2026/09/02 9:00,Ada,A,B,junior\n';
  expect(await pairsIn(form, { priority: 'Level', priorityOrder: ['mid', 'junior'] })).toBe(
    'Ben:A Ada:B',
  );
  const list = 'student,course,rank,year\nAda,A,1,1\nAda,B,2,2\nBen,A,1,1\n';
  await expect(pairsIn(list, { priority: 'year' })).rejects.toThrow(/gives Ada two values/);
});

test('with a day each, filling and groups stay within the day', async () => {
  const list = 'student,day,course\nAda,mon,A\nBen,mon,A\nCy,tue,B\nDi,tue,C\nEd,mon,C\n';
  const quotas = bytes('course,places,teacher\nA,1,Kay\nB,5,Lu\nC,1,Kay\n');
  expect((await solve(bytes(list), { per: 'day', quotas, fill: true })).filled).toEqual([]);
  expect(
    (await solve(bytes(list), { per: 'day', quotas, groups: 'teacher', groupQuotas: { Kay: 1 } }))
      .capacity,
  ).toBe(3);
});

test.each([
  'course,places,teacher\nChess,2,Kay\nJudo,2,Kay\nChoir,2,Lu\nArt,2,Mo\n',
  'teacher,course,n\nKay,Chess,2\nKay,Judo,2\nLu,Choir,2\nMo,Art,2\n',
  'course,teacher\nChess,Kay\nJudo,Kay\nChoir,\nArt,Mo\n',
  '{"Chess":{"max":2,"teacher":"Kay"},"Judo":{"max":2,"teacher":"Kay"},"Art":{"max":1,"teacher":"Mo"}}',
])('groups and slots are read from the quotas %j', async (file) => {
  const options = { ...PLAIN, z: 2, quotas: bytes(file) };
  const grouped = await solve(bytes(FORM), {
    ...options,
    groups: 'teacher',
    groupQuotas: bytes('teacher,max\nKay,1\nMo,1\n'),
  });
  expect([grouped.capacity, grouped.cost, grouped.gap, grouped.certified]).toEqual([
    2,
    3,
    0,
    false,
  ]);
  expect((await solve(bytes(FORM), { ...options, perUser: 2, slots: 'teacher' })).capacity).toBe(4);
  await expect(solve(bytes(FORM), { ...options, slots: 'teachers' })).rejects.toThrow();
});

test('rounds take their quotas from a column, and stand in each kind of output', async () => {
  const folder = folderWith({
    'w.csv': FORM,
    'q.csv': 'course,round,min,max\nChess,Round 2,,3\nJudo,1,2,2\nJudo,2,2,2\nChoir,,0,1\n',
  });
  const line = 'solve w.csv --user 1 --choices 3-4 --quotas q.csv --rounds 2 --close';
  expect(cliJson(`${line} --out a.csv`, folder)).toMatchObject({
    capacity: 6,
    closed: [],
    closedRounds: [{ server: 'Judo', round: 2 }],
    maxCapacity: 6,
  });
  const rows =
    'Ada,Judo,2,1\nAda,Chess,1,2\nBen,Choir,2,1\nBen,Chess,1,2\n"Cole, Jo",Judo,2,1\n"Cole, Jo",Chess,1,2\n';
  expect(readFileSync(join(folder, 'a.csv'), 'utf8')).toBe(`user,server,rank,round\n${rows}`);
  for (const [earlier, out] of [
    ['a.csv', 'b.xlsx'],
    ['b.xlsx', 'c.json'],
    ['c.json', 'd.csv'],
  ]) {
    expect(cliJson(`${line} --keep ${earlier} --out ${out}`, folder).moved).toEqual([]);
  }
  expect(cli(line.replace('rounds 2', 'rounds 1'), folder).stderr).toMatch(
    /Chess the round Round 2, and there are rounds 1 to 1/,
  );
});

describe('keeping', () => {
  const labels = ['=1+1', "'=1+1", '007', '7', 'a, "b"', '#x', 'user', 'Ünï', '-3'];
  const wishes = JSON.stringify(
    labels.flatMap((user, row) =>
      labels.map((server, column) => [user, server, (row + column) % 9]),
    ),
  );

  test.each(['csv', 'xlsx', 'json'])('knows every label again in %s', async (type) => {
    const out = join(scratch(), `first.${type}`);
    const first = await solve(bytes(wishes), { prefer: 'high', header: false, out });
    const second = await solve(bytes(wishes), { prefer: 'low', header: false, keep: out });
    expect([second.moved, [...second.result.pairs()]]).toEqual([[], [...first.result.pairs()]]);
    await expect(solve(bytes(wishes), { keep: out, out })).rejects.toThrow(/is an input/);
  });

  test('lists who moved, and notes who and what is gone', () => {
    const folder = folderWith({
      'w.csv': FORM,
      'old.csv': 'user,server,rank\nAda,Art,1\nBen,Chess,1\n"Cole, Jo",Judo,2\nDee,Judo,1\n',
    });
    const line = 'solve w.csv --user 1 --choices 3-4 --keep old.csv';
    const { moved, notes } = cliJson(line, folder);
    expect(moved).toEqual([
      { user: 'Ada', from: 'Art', to: 'Chess' },
      { user: 'Ben', from: 'Chess', to: 'Choir' },
    ]);
    expect(notes.join('\n')).toMatch(/users that are gone: Dee\n.*servers that are gone: Art/);
    expect(cli(line, folder).stdout).toMatch(
      /^graph +3 students, 3 servers.*moved +2, and 0 lost a place\n +Ada: Art → Chess\n/s,
    );
  });
});

test('the workbook has a list for each server and of the unserved, with the other columns', async () => {
  const out = join(scratch(), 'lists.xlsx');
  const form = 'Student,Note,Workshop\nAda,=1+1,Art/Craft\nBen,007,unserved\nCy,late,unserved\n';
  await solve(bytes(form), { columns: [1, 3], fixed: { Ben: 'unserved' }, out });
  const sheet = (name, columns) => {
    const graph = readGraph(out, { sheet: name, columns });
    return [
      graph.reading.columns.map(({ heading }) => heading),
      graph.users,
      graph.userLabel(0),
      graph.serverLabel(0),
    ];
  };
  expect(sheet(undefined, [1, 2])).toEqual([['user', 'server'], 3, 'Ada', 'Art/Craft']);
  expect(sheet('unserved', [1, 2])).toEqual([['student', 'Note'], 1, 'Cy', 'late']);
  expect(sheet('Art_Craft', [1, 3])).toEqual([['student', 'workshop', 'Note'], 1, 'Ada', '=1+1']);
  expect(sheet('unserved (2)', [1, 3])).toEqual([['student', 'workshop', 'Note'], 1, 'Ben', '007']);
});

test('asking why or for an explanation does not change the assignment', async () => {
  const { wishes } = caseOf([], 5, [60, 8, 3]);
  for (const prefer of ['none', 'low']) {
    const pairs = (more) => pairsIn(JSON.stringify(wishes), { z: 5, prefer, ...more });
    expect(await pairs({ why: wishes[0][0], explain: true })).toBe(await pairs({}));
  }
});

test('the command names flags where the library names options', () => {
  const folder = folderWith({ 'w.csv': FORM });
  const failed = (flags) => {
    const { status, stderr } = cli(`solve w.csv --user 1 --choices 3-4 ${flags}`, folder);
    return [status, stderr.split('\n').at(-2)];
  };
  expect(failed('--priority Class')).toEqual([
    1,
    'error: --priority has words, such as 5a, 5b; list all from the first down with --priority-order',
  ]);
  expect(failed('--slots hour')).toEqual([
    2,
    'error: --slots names a column of the quotas, and so needs --quotas',
  ]);
  expect(failed('--fixed Must --fixed Never')).toEqual([
    2,
    expect.stringMatching(/only be given once/),
  ]);
  expect(failed('--fixed pairs.csv')[1]).toMatch(/cannot read pairs.csv/);
  expect(failed('--algorithm min-degree --fill')).toEqual([
    2,
    'error: --fill needs an exact solver, not min-degree',
  ]);
});

test.skipIf(process.platform === 'win32')(
  'Ctrl-C stops the integer programme, and nothing is written',
  async () => {
    const { wishes } = caseOf([], 1, [6000, 300, 5]);
    const folder = folderWith({ 'w.json': JSON.stringify(wishes) });
    const { child, ended } = startCli(
      'solve w.json --prefer low -z 28 --minimums 24 --close --rounds 3 --out a.csv',
      folder,
    );
    child.stderr.once('data', () => child.kill('SIGINT'));
    expect(await ended).toMatchObject({
      status: 130,
      stderr: expect.stringMatching(/Interrupted. Nothing is written/),
    });
    expect(existsSync(join(folder, 'a.csv'))).toBe(false);
  },
);
