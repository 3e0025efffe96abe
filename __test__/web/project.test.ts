import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newProject, parseProject, projectText } from '../../src/files/project/format.js';
import { assignmentBytes, solve, writeAssignment } from '../../src/index.js';
import { cli, cliJson, failure, folderWith, ROOT } from '../support.js';

const FIXTURE = join(ROOT, '__test__/fixtures/project-1.zmatch.json');
const bytes = (text) => new TextEncoder().encode(text);
const projectOf = (wishes, fields = {}) =>
  bytes(projectText({ ...newProject({ name: 'w.csv', bytes: bytes(wishes) }, '', 1), ...fields }));
const wishesIn = ({ graph }) => {
  const { edgeUsers, edgeServers, edgeWeights } = graph.toArrays();
  const text = (user, edge) =>
    [graph.userLabel(user), graph.serverLabel(edgeServers[edge]), edgeWeights?.[edge] ?? []]
      .flat()
      .join(' ');
  return Array.from(edgeUsers, text).sort();
};

test('a project of format 1 opens whole, and means what its flags would', async () => {
  const text = readFileSync(FIXTURE, 'utf8');
  expect(projectText(parseProject(text, ''))).toBe(text);
  const wishes = readFileSync(join(ROOT, 'examples/signups.csv'));
  const quotas =
    'workshop,min,max,by,day\nRobotics,2,3,Okafor,Mon\nSailing,0,2,Lind,Mon\nChess,0,4,Okafor,Tue\nPottery,0,3,Lind,Tue\n';
  const expected = await solve(wishes, {
    ...{ quotas: bytes(quotas), groups: 'by', groupQuotas: { Okafor: 6 }, slots: 'day' },
    ...{ userQuotas: bytes('name,quota\nGus,2\n'), priority: 'Timestamp', ignoreLines: 11 },
    ...{ fixed: [['Ada', 'Chess']], forbidden: [['Ben', 'Robotics']], keep: [['Hana', 'Chess']] },
    ...{ seed: 7, fill: true, rankCosts: [0, 1, 5], balance: true },
  });
  const { result, cost } = await solve(FIXTURE);
  expect([[...result.pairs()], cost]).toEqual([[...expected.result.pairs()], expected.cost]);
  expect(cli(['solve', FIXTURE]).stdout).toMatch(/9 campers, 4 courses/);
});

test.each([
  [
    'choices',
    'Name,1st,2nd,3rd\nAda,Chss,Judo,Chess\nBen,None,Chss,\n',
    {},
    ['Ada Chess 1', 'Ada Judo 2', 'Ben Chess 2'],
  ],
  [
    'scores',
    'Name,Course,Score\nAda,Chss,9\nAda,Chess,2\nBen,None,1\nBen,Chess,3\n',
    {},
    ['Ada Chess 9', 'Ben Chess 3'],
  ],
  [
    'days off',
    'Name,Cannot\nAda,Chss\nBen,Judo\nCy,Chess\n',
    { cannot: true },
    ['Ada Judo', 'Ben Chess', 'Cy Judo'],
  ],
  [
    'days',
    'Name,Day,1st,2nd\nAda,mon,Chss,None\nAda,tue,Judo,Chess\n',
    { per: 'Day' },
    ['Ada mon Chess mon 1', 'Ada tue Chess tue 2', 'Ada tue Judo tue 1'],
  ],
  [
    'costs with a default',
    'name,course,cost\nAda,Chess,9\nAda,Judo,7\nBen,Chss,9\n',
    { unlisted: 5 },
    ['Ada Chess 9', 'Ada Judo 7', 'Ben Chess 9', 'Ben Judo 5'],
  ],
])('merges hold in a file of %s', async (_, wishes, reading, expected) => {
  const merges = Object.entries({ Chss: 'Chess', None: null });
  expect(wishesIn(await solve(projectOf(wishes, { reading, merges })))).toEqual(expected);
});

test('a project opens with any of its fields first, and other JSON stays wishes', async () => {
  const [data, { cost }] = [JSON.parse(readFileSync(FIXTURE, 'utf8')), await solve(FIXTURE)];
  for (const first of Object.keys(data)) {
    const folder = folderWith({
      'p.json': JSON.stringify({ [first]: data[first], ...data }, null, 4),
    });
    expect((await solve(join(folder, 'p.json'))).cost, first).toBe(cost);
  }
  expect((await solve(bytes('{"title": ["a"], "keep": ["zmatchProject"]}'))).capacity).toBe(2);
});

test('an ignored wish leaves the ranks of a list as they were', async () => {
  const project = projectOf('{"Ada": ["None", "Chess"], "Ben": ["Judo"]}', {
    reading: { prefer: 'low' },
    merges: [['None', null]],
  });
  expect((await solve(project)).cost).toBe(3);
});

test('pins join those of a column, and a flag overrules the project', () => {
  const wishes = 'Name,1st,2nd,Must\nAda,Chess,Judo,Judo\nBen,Chess,Judo,\nCy,Chess,Judo,\n';
  const fields = { columns: { fixed: 4 }, fixed: [['Ben', 'Judo']], rules: { z: 2 } };
  const folder = folderWith({ 'p.json': projectOf(wishes, fields) });
  expect(cliJson('solve p.json', folder)).toMatchObject({ capacity: 3, cost: 5 });
  expect(cli('solve p.json -z 1', folder).stderr).toMatch(/contradict.*Judo has 1 place/);
});

test("a flag overrules what follows from the project's own option too", async () => {
  const wishes = 'name,course\nAda,Chess\nAda,Judo\nBen,Chess\nCy,Chess\n';
  const servers = ['Chess', 'Judo'].map((name) => ({ name, slot: '9', rounds: [{ places: 0 }] }));
  const project = projectOf(wishes, { servers, rules: { z: 1 } });
  const capacityWith = async (options) => (await solve(project, options)).capacity;
  expect(await capacityWith({})).toBe(2);
  expect(await capacityWith({ z: 3 })).toBe(3);
  expect(await capacityWith({ z: 3, perUser: 2 })).toBe(3);
  expect(await capacityWith({ z: 3, userQuotas: bytes('name,quota\nAda,2\n') })).toBe(3);
  expect(await capacityWith({ rounds: 1 })).toBe(0);
  expect(await capacityWith({ rounds: 1, quotas: bytes('course,places\nChess,3\nJudo,0\n') })).toBe(
    3,
  );
  const daysOff = projectOf('name,cannot\nAda,Judo\nBen,Judo\n', { reading: { cannot: true } });
  expect((await solve(daysOff, { quotas: bytes('day,places\nJudo,1\nChess,2\n') })).capacity).toBe(
    2,
  );
});

test('an iterator of pairs counts, for a file of wishes and for a project', async () => {
  const wishes = 'Name,1st,2nd\nAda,Chess,Judo\n';
  for (const file of [bytes(wishes), projectOf(wishes)]) {
    for (const [rule, server] of Object.entries({
      fixed: 'Judo',
      forbidden: 'Chess',
      keep: 'Judo',
    })) {
      const { result } = await solve(file, { [rule]: [['Ada', server]].values() });
      expect([...result.pairs()], rule).toEqual([['Ada', 'Judo']]);
    }
  }
});

test('a merge holds in a column of rules too', async () => {
  const wishes =
    'Name,1st,2nd,Must,Never\nAda,Chess,Jduo,Jduo,\nBen,Jduo,Chess,,Jduo\nCy,Judo,,,\n';
  const fields = {
    columns: { fixed: 4, forbidden: 5 },
    merges: [['Jduo', 'Judo']],
    rules: { z: 3 },
  };
  const { result } = await solve(projectOf(wishes, fields));
  expect([...result.pairs()].join(' ')).toBe('Ada,Judo Ben,Chess Cy,Judo');
});

test('a project is never overwritten, and names no other file', async () => {
  const text = new TextDecoder().decode(projectOf('Name,1st\nAda,Chess\n'));
  const folder = folderWith({ 'p.json': text });
  const path = join(folder, 'p.json');
  await expect(solve(path, { out: path })).rejects.toThrow(/is an input/);
  const { result } = await solve(path);
  expect(() => writeAssignment(result, path)).toThrow(/is an input/);
  for (const [before, after] of [
    ['"reading": {}', `"reading": {"out": "x.csv"}`],
    ['"reading": {}', `"reading": {"quotas": "p.json"}`],
    ['"columns": {}', `"columns": {"fixed": "p.csv"}`],
    ['"seed":1', `"keep":"p.json"`],
  ]) {
    await expect(solve(bytes(text.replace(before, after)))).rejects.toThrow(
      /is not an option|unknown or wrong/,
    );
  }
});

test.each([
  [(text) => text.slice(0, -20), /is damaged/],
  [(text) => text.replace('"base64":"', '$&!'), /is damaged/],
  [
    (text) => text.replace('"zmatchProject": 1', '"zmatchProject": 2'),
    /format 2, which needs a later/,
  ],
  [(text) => text.replace('"places":3', '"places":"3"'), /its field servers.0.places is/],
  [(text) => text.replace('"name":"Sailing"', '"name":"Chess"'), /servers has a name twice/],
])('a project that cannot be opened says why: %#', async (spoil, message) => {
  const project = bytes(spoil(readFileSync(FIXTURE, 'utf8')));
  await expect(solve(project)).rejects.toEqual(failure('bad-data', message));
});

test.each(['csv', 'json', 'xlsx'])(
  'assignmentBytes gives the content of the %s file',
  async (format) => {
    const out = join(folderWith({}), `out.${format}`);
    const { result } = await solve(join(ROOT, 'examples/signups.csv'), { z: 2, out });
    expect(Buffer.from(assignmentBytes(result, format))).toEqual(readFileSync(out));
  },
);
