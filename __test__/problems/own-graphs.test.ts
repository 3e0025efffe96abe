import { spawnSync } from 'node:child_process';
import { linkSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  explain,
  generateGraph,
  graphFromEdges,
  maximumMatching,
  maximumMatchingAsync,
  minimumDegreeMatching,
  readGraph,
  readQuotas,
  writeAssignment,
} from '../../src/index.js';
import {
  BIN,
  cli,
  cliJson,
  failure,
  folderWith,
  ROOT,
  rowsOf,
  scratch,
  snapshot,
} from '../support.js';

const SHIFTS = 'user,server\nann,mon\nbo,mon\nbo,tue\ncy,mon\ndi,\n';

const fileWith = (content, name = 'file') => join(folderWith({ [name]: content }), name);

/** The served users of every maximum matching. */
function optimalSets(rows, free) {
  const [row, ...rest] = rows;
  if (row === undefined) return [[]];
  const seated = row
    .filter((server) => free[server] > 0)
    .flatMap((server) => optimalSets(rest, free.with(server, free[server] - 1)))
    .map((set) => [...set, rest.length]);
  const all = [...optimalSets(rest, free), ...seated];
  const most = Math.max(...all.map(({ length }) => length));
  return all.filter(({ length }) => length === most);
}

test('quotas and the explanation agree with brute force', () => {
  const server = fc.constantFrom('a', 'b', 'c', 'd');
  const problems = [
    fc.array(fc.tuple(fc.nat(5), fc.option(server)), { maxLength: 14 }),
    fc.dictionary(server, fc.nat(2)),
    fc.nat(2),
  ];
  const property = fc.property(...problems, (edges, quotas, z) => {
    const graph = graphFromEdges(edges);
    const servers = Array.from({ length: graph.servers }, (_, index) => graph.serverLabel(index));
    const free = servers.map((label) => quotas[label] ?? z);
    const places = free.reduce((sum, quota) => sum + quota, 0);
    const sets = optimalSets(rowsOf(graph), free);
    const capacity = sets[0].length;
    expect(maximumMatching(graph, { z, quotas })).toMatchObject({
      capacity,
      maxCapacity: Math.min(graph.users, places),
      energy: places + graph.users - 2 * capacity,
      unknownServers: Object.keys(quotas).filter((label) => !servers.includes(label)),
    });

    const usersIn = (test) =>
      Array.from({ length: graph.users }, (_, user) => user)
        .filter((user) => test(sets.filter((set) => set.includes(graph.users - 1 - user)).length))
        .map((user) => graph.userLabel(user));
    const gains = (_, place) =>
      optimalSets(rowsOf(graph), free.with(place, free[place] + 1))[0].length > capacity;
    const explanation = explain(graph, { z, quotas });
    expect(explanation).toMatchObject({
      alwaysServed: usersIn((count) => count === sets.length),
      sometimesServed: usersIn((count) => count > 0 && count < sets.length),
      neverServed: usersIn((count) => count === 0),
      bottlenecks: servers.filter(gains),
    });
    for (const group of explanation.overloaded) {
      const reached = edges.filter(([user, its]) => its && group.users.includes(user));
      expect(new Set(reached.map(([, its]) => its))).toEqual(new Set(group.servers));
      expect(group.places).toBe(group.servers.reduce((sum, its) => sum + (quotas[its] ?? z), 0));
    }
    const leftOut = explanation.overloaded.reduce((sum, { unserved }) => sum + unserved, 0);
    expect(leftOut).toBe(rowsOf(graph).filter(({ length }) => length > 0).length - capacity);
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

describe('quotas', () => {
  const graph = graphFromEdges(
    [1, 2, 3, 4, 5].flatMap((user) => [
      [user, 7],
      [user, '__proto__'],
    ]),
  );

  test.each([
    [new Map([[7, 3]]), 4],
    [{ 7: 3 }, 4],
    [JSON.parse('{"__proto__": 0}'), 1],
    [
      [
        ['7', 0],
        ['007', 9],
      ],
      1,
    ],
    [[2, 2], 4],
    [Uint8Array.of(0, 2), 2],
    [[], 2],
  ])('%o serve %d', (quotas, capacity) => {
    expect(maximumMatching(graph, { quotas }).capacity).toBe(capacity);
    expect(minimumDegreeMatching(graph, { quotas }).capacity).toBe(capacity);
  });

  test.each([
    [{ 7: -1 }, /but '7' has -1/],
    [{ 7: '2' }, /but '7' has '2'/],
    [[1.5, 1], /but 0 has 1.5/],
    [[1], /has 1 numbers for 2 servers/],
    [
      [
        [7, 1],
        [7, 2],
      ],
      /two different values/,
    ],
    [['ab'], /\[server, quota\] pairs/],
    [new Set(), /must be a map/],
    [3, /must be a map/],
  ])('%o are refused', (quotas, message) => {
    expect(() => maximumMatching(graph, { quotas })).toThrow(failure('invalid-option', message));
  });
});

describe('the asynchronous solve', () => {
  const graph = generateGraph({ users: 300_000, eta: 1, k: 3 });

  test('gives the same matching, and leaves the event loop free', async () => {
    let ticks = 0;
    const timer = setInterval(() => ticks++);
    const { assignment } = await maximumMatchingAsync(graph).finally(() => clearInterval(timer));
    expect(
      Buffer.from(assignment.buffer).equals(Buffer.from(maximumMatching(graph).assignment.buffer)),
    ).toBe(true);
    expect(ticks).toBeGreaterThan(0);
  });

  test('rejects on an abort, and on a bad option', async () => {
    const stop = new AbortController();
    const solving = maximumMatchingAsync(graph, {}, { signal: stop.signal });
    stop.abort('enough');
    await expect(solving).rejects.toBe('enough');
    await expect(maximumMatchingAsync(graph, {}, { signal: stop.signal })).rejects.toBe('enough');
    await expect(maximumMatchingAsync(graph, { z: 0 })).rejects.toEqual(
      failure('invalid-option', /^z/),
    );
  });
});

test('labels keep their kind: rows from 1, text, and the numbers of JSON', () => {
  const pairs = (content, options) => [
    ...maximumMatching(readGraph(fileWith(content), options)).pairs(),
  ];
  const matrix = '%%MatrixMarket matrix coordinate integer general\n1 3 1\n1 3 0\n';
  expect(pairs(matrix, { keepZeros: true, transpose: true })).toEqual([[3, 1]]);
  expect(pairs('007,7\n')).toEqual([['007', '7']]);
  expect(pairs('[[9007199254740993, 7]]')).toEqual([['9007199254740993', 7]]);
  expect(pairs('a:b:c\n', { delimiter: ':', columns: [3, 1] })).toEqual([['c', 'a']]);
  expect(pairs('a,b\tc\n', { format: 'tsv' })).toEqual([['a,b', 'c']]);
  expect(() => readGraph(fileWith('2 2 1\n1 1\n', 'a.mtx'))).toThrow(failure('bad-data', /banner/));
});

describe('the assignment', () => {
  const labels = [
    '=1+1',
    "'=1+1",
    '+x',
    '-x',
    '@x',
    '\tx',
    ' =x',
    '-5',
    'a;=1',
    'a,"b"\n',
    '\x1b[2J\x9b',
  ];
  const matching = maximumMatching(graphFromEdges([...labels.map((its) => [its, its]), [7, null]]));
  const written = (name) => {
    const path = join(scratch(), name);
    writeAssignment(matching, path);
    return readFileSync(path, 'utf8');
  };

  test('as CSV keeps formulas as text, and labels apart', () => {
    const expected = [...labels.slice(0, 7).map((its) => `'${its}`), ...labels.slice(7)];
    expect(parse(written('a.csv'))).toEqual([
      ['user', 'server'],
      ...expected.map((its) => [its, its]),
      ['7', ''],
    ]);
    expect(written('a.csv')).toContain('"a;=1"');
  });

  test('as JSON has the labels byte for byte', () => {
    const rows = [...labels.map((its) => ({ user: its, server: its })), { user: 7, server: null }];
    expect(JSON.parse(written('a.json'))).toEqual(rows);
    expect(written('a.json')).not.toMatch(/[^\P{Cc}\n]/u);
  });

  test('is never written over an input, by any name', () => {
    const folder = folderWith({ 'a.csv': SHIFTS, 'q.csv': 'mon,2\n' });
    const at = (name) => join(folder, name);
    linkSync(at('a.csv'), at('hard.csv'));
    if (process.platform !== 'win32') symlinkSync('q.csv', at('soft.csv'));
    const before = snapshot(folder);
    const solved = maximumMatching(readGraph(at('a.csv')), { quotas: readQuotas(at('q.csv')) });
    for (const name of Object.keys(before)) {
      expect(() => writeAssignment(solved, at(name))).toThrow(
        failure('invalid-option', /is an input/),
      );
    }
    expect(cli('solve a.csv --quotas q.csv --out ./q.csv', folder)).toMatchObject({ status: 2 });
    expect(snapshot(folder)).toEqual(before);
  });
});

describe('solve', () => {
  test('takes quotas, reports unknown servers, explains, and writes the assignment', () => {
    const folder = folderWith({ 'a.csv': SHIFTS, 'q.csv': 'server;quota\ntue;0\nwed;4\n' });
    const line = 'solve a.csv -z 2 --quotas q.csv --explain --out b.csv';
    const { stdout, stderr } = cli(line, folder);
    expect(stderr).toMatch(/read a.csv as a list of edges \(UTF-8, commas, a header on line 1\)/);
    expect(stderr).toMatch(/unknown servers, which play no part: wed/);
    expect(stdout).toMatch(/These 3 users can only use these 2 servers, which have 2 places; 1 is/);
    const first = snapshot(folder)['b.csv'];
    expect(first).toMatch(/^user,server\nann,(mon)?\nbo,(mon)?\ncy,(mon)?\ndi,\n$/);
    expect(cliJson(line, folder)).toMatchObject({
      ...{
        users: 4,
        servers: 2,
        edges: 4,
        capacity: 2,
        maxCapacity: 2,
        energy: 2,
        certified: true,
      },
      unknownServers: ['wed'],
      explanation: { neverServed: ['di'], bottlenecks: ['mon', 'tue'] },
    });
    expect(snapshot(folder)['b.csv']).toBe(first);
  });

  test('works in a pipe, with gzip', () => {
    const input = gzipSync(SHIFTS);
    const { stdout } = spawnSync(process.execPath, [BIN, 'solve', '-', '-z', '2', '--out', '-'], {
      input,
    });
    expect(String(stdout)).toBe('user,server\nann,mon\nbo,tue\ncy,mon\ndi,\n');
  });

  test.skipIf(process.platform === 'win32')(
    'keeps the assignment on a redirected /dev/stdout',
    () => {
      const folder = folderWith({ 'a.csv': 'ann,mon\n' });
      spawnSync(
        'sh',
        ['-c', '"$@" solve a.csv --out /dev/stdout > b', 'sh', process.execPath, BIN],
        { cwd: folder },
      );
      expect(snapshot(folder).b).toBe('user,server\nann,mon\n');
    },
  );

  test('prints no control character of a label', () => {
    const label = '\x1b[2J\x9b1m\x07';
    const folder = folderWith({
      'a.csv': `${label},m${label}\nbo,m${label}\n`,
      q: `${label},1\nm${label},1`,
    });
    for (const flags of ['', ' --json']) {
      const { stdout, stderr } = cli(`solve a.csv --quotas q --explain${flags}`, folder);
      expect(stdout).toContain('[2J');
      expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]/u);
    }
  });

  test.each([
    ['--explain --algorithm min-degree', 2, /--explain needs an exact solver/],
    ['--out - --json', 2, /--out - and --json/],
    ['--out b.ods', 2, /--out must name a CSV, xlsx or JSON file/],
    ['--quota-sheet 2', 2, /--quota-sheet needs its file/],
    ['--columns user', 2, /--columns must be two names/],
    ['--delimiter ab', 2, /--delimiter must be one character/],
    ['--quotas a.csv', 1, /cannot read a.csv: line 2: a quota must be/],
  ])('%s exits with %d', (flags, status, message) => {
    const folder = folderWith({ 'a.csv': SHIFTS });
    const stderr = expect.stringMatching(message);
    expect(cli(`solve a.csv ${flags}`, folder)).toMatchObject({ status, stdout: '', stderr });
  });
});

test.each(['own-graphs.md', 'files.md', 'preferences.md'])(
  'the command of %s prints what it shows',
  (page) => {
    const guide = readFileSync(join(ROOT, 'docs', page), 'utf8');
    const [, command, shown] = /```sh\nnpx zmatch-native (.*?)\n```\n\n```text\n(.*?)```/s.exec(
      guide,
    );
    const line = command
      .split(' ')
      .map((word) => word.replace(/^examples\//, join(ROOT, 'examples/')));
    const withoutTime = (text) => text.replace(/^time .*\n/m, '');
    expect(withoutTime(cli(line).stdout)).toBe(withoutTime(shown));
  },
);

test("the guide's example runs", () => {
  const { stdout } = spawnSync(process.execPath, [join(ROOT, 'examples', 'assign.js')]);
  expect(String(stdout)).toMatch(/^5 of 7 students.*4 students share the 3 places.*wish: Gus/s);
});

test('solve names the servers that the quotas lack, unless -z gives them no places', () => {
  const folder = folderWith({
    'wishes.csv': 'student,course\nAda,Chess\nBen,Chesss\n',
    'places.csv': 'course,places\nChess,2\n',
  });
  const notesFor = (flags) =>
    cliJson(`solve wishes.csv --quotas places.csv${flags}`, folder).notes.join();
  expect(notesFor('')).toMatch(/no quota in the file.*: Chesss/);
  expect(notesFor(' -z 0')).not.toMatch(/no quota in the file/);
});
