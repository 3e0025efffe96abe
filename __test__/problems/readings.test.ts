import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  AmbiguousFileError,
  assign,
  graphFromEdges,
  maximumMatching,
  readGraph,
  readQuotas,
  solutionSpace,
} from '../../src/index.js';
import { BIN, cli, cliJson, failure, folderWith, ROOT } from '../support.js';

const bytes = (text) => new TextEncoder().encode(text);
const FORM = bytes('Name,Note,1st choice,2nd choice\nAda,x1,Chess,Judo\nBen,x2,Judo,Film\n');
const AWAY = 'Name,Which days are you NOT available?\nAda,"Mon, Tue"\nBen,Mon\nCy,"Tue, Wed"\n';

function edgesOf(graph) {
  const { edgeUsers, edgeServers, edgeWeights } = graph.toArrays();
  return Array.from(edgeUsers, (user, edge) =>
    [graph.userLabel(user), graph.serverLabel(edgeServers[edge]), edgeWeights?.[edge] ?? []]
      .flat()
      .join(':'),
  );
}

function offersOf(read) {
  try {
    read();
  } catch (error) {
    expect(error).toBeInstanceOf(AmbiguousFileError);
    expect(error).toMatchObject({ name: 'ZMatchError', code: 'bad-data' });
    return error.offers;
  }
  throw new Error('nothing was asked');
}

describe('a reading', () => {
  test('says what each column is, and which rules decided', () => {
    expect(readGraph(FORM).reading).toMatchObject({
      shape: 'choices',
      header: [1, 1],
      columns: [
        { number: 1, heading: 'Name', role: 'user' },
        { number: 2, heading: 'Note', role: 'none', why: 'aside' },
        { number: 3, role: 'choice', order: 1 },
        { number: 4, role: 'choice', order: 2 },
      ],
      rules: [
        expect.stringMatching(/^find: /),
        'propose: choices that their headings announce',
        expect.stringMatching(/^judge: /),
      ],
    });
    expect(graphFromEdges([[1, 2]]).reading).toBeNull();
  });

  test('can be changed', () => {
    const reading = structuredClone(readGraph(FORM).reading);
    Object.assign(reading.columns[1], { role: 'user' });
    Object.assign(reading.columns[2], { order: 3 });
    expect(edgesOf(readGraph(FORM, { reading }))).toEqual([
      'Ada x1:Judo:2',
      'Ada x1:Chess:3',
      'Ben x2:Film:2',
      'Ben x2:Judo:3',
    ]);
  });

  test('fits a later export, but no file with other headings or rows in place of its totals', () => {
    const poll = 'Name,Mon,Tue\nAda,x,\nBen,x,x\n';
    const { reading } = readGraph(bytes(poll));
    expect(readGraph(bytes(`${poll}Cy,,x\n`), { reading }).users).toBe(3);
    expect(() => readGraph(bytes(poll.replace('Mon,Tue', 'Tue,Mon')), { reading })).toThrow(
      failure('bad-data', /expects "Mon" above column 2/),
    );
    const summed = readGraph(bytes(`${poll}Total,2,1\n`)).reading;
    expect(() => readGraph(bytes(`${poll}Cy,,x\nTotal,2,2\n`), { reading: summed })).toThrow(
      failure('bad-data', /expects to leave out "Total"/),
    );
  });

  const { reading } = readGraph(FORM);
  test.each([
    [{ reading: 'choices' }, /^reading must be as graph.reading is/],
    [{ reading: { ...reading, shape: 'ring' } }, /not valid: unknown variant `ring`/],
    [{ reading: { ...reading, colums: [] } }, /unknown field `colums`/],
    [{ reading: { ...reading, shape: 'list' } }, /needs a column with the role server/],
    [{ reading: { ...reading, columns: reading.columns.toReversed() } }, /in their order/],
    [{ reading: readGraph(bytes('{"a":["b"]}')).reading }, /another type of file/],
    [{ reading, user: 2 }, /change it there/],
  ])('is refused if it makes no sense (%#)', (options, message) => {
    expect(() => readGraph(FORM, options)).toThrow(failure('invalid-option', message));
  });

  const files = ['solve', 'readings'].flatMap((name) => {
    const folder = join(ROOT, '__test__', 'fixtures', name);
    const names = readdirSync(folder, { recursive: true }).filter((name) => name.includes('.'));
    return names.map((file) => join(folder, file));
  });
  test('of every case, and of every offer, gives its graph again after JSON', () => {
    let count = 0;
    const check = (file, options) => {
      const graph = readGraph(file, options);
      const again = readGraph(file, { reading: JSON.parse(JSON.stringify(graph.reading)) });
      expect([edgesOf(again), again.reading], file).toEqual([edgesOf(graph), graph.reading]);
      count++;
      return graph;
    };
    for (const file of files) {
      let offers = [{ options: {} }];
      try {
        readGraph(file);
      } catch (error) {
        offers = (error.offers ?? []).filter((offer) => offer.wordsToRank.length === 0);
      }
      for (const { options, users, servers } of offers) {
        const graph = check(file, options);
        if (users !== undefined) expect(graph, file).toMatchObject({ users, servers });
      }
    }
    expect(count).toBeGreaterThan(files.length);
  });
});

describe('offers', () => {
  test('are plain data, with the options of the call', () => {
    const offers = offersOf(() => readGraph(bytes(AWAY), { encoding: 'utf-8' }));
    expect(structuredClone(offers)).toEqual([
      {
        options: { encoding: 'utf-8', cannot: true },
        flags: '--cannot',
        meaning: 'all other pairs are allowed',
        firstUser: 'Ada: Wed',
        users: 3,
        servers: 3,
        partial: false,
        wordsToRank: [],
      },
      expect.objectContaining({
        options: { encoding: 'utf-8', cannot: false },
        firstUser: 'Ada: Mon, Tue',
      }),
    ]);
  });

  test('add to the lists and the marks that were given', () => {
    const file = bytes('Name,Junk,A,B,C,D\nann,7,1,0,2,0\nbo,8,0,1,-,2\n');
    const [{ options }] = offersOf(() =>
      readGraph(file, { prefer: 'low', ignore: 'Junk', marks: '-=' }),
    );
    expect(options).toEqual({ prefer: 'low', ignore: 'Junk', marks: { '-': null, 0: null } });
  });

  test('of a file of quotas name its columns', () => {
    const file = bytes('Ders,En az,En çok\nA,1,3\nB,0,2\n');
    const [{ options, flags }] = offersOf(() => readQuotas(file));
    expect(flags).toBe('--quota-columns 1,2,3');
    const quotas = readQuotas(file, options);
    expect([[...quotas], [...quotas.minimums]].join('|')).toBe('A,3,B,2|A,1,B,0');
  });
});

describe('the flags for other shapes', () => {
  test('--cannot knows the servers that only the quotas name', () => {
    const cwd = folderWith({ 'a.csv': AWAY, 'q.csv': 'Mon,0\nTue,0\nWed,0\nThu,3\n' });
    expect(cliJson('solve a.csv --cannot --quotas q.csv', cwd)).toMatchObject({
      servers: 4,
      edges: 7,
      capacity: 3,
    });
  });

  test.each([
    ['Workshop,Places\nJudo,2\nFilm,0\n', 4],
    ['Workshop,day,Places\nJudo,mon,2\nJudo,tue,1\nFilm,mon,0\nFilm,tue,0\n', 3],
    ['day,Workshop,Places\nmon,Judo,2\ntue,Judo,0\nmon,Film,0\ntue,Film,1\n', 3],
  ])('--per takes quotas for all days, or for each (%#)', (quotas, capacity) => {
    const wishes =
      'pupil,day,1st choice,2nd choice\nAda,mon,Judo,Film\nAda,tue,Judo,Film\nBen,mon,Film,Judo\nBen,tue,Film,Judo\n';
    const cwd = folderWith({ 'a.csv': wishes, 'q.csv': quotas });
    expect(cliJson('solve a.csv --per day --quotas q.csv', cwd)).toMatchObject({
      users: 4,
      servers: 4,
      capacity,
      unknownServers: [],
      serversWithoutQuota: [],
    });
  });

  test('--server joins the same columns of the quotas', () => {
    const cwd = folderWith({
      'a.csv': 'student,site,ward\nAda,N,1\nBen,N,1\nBen,S,1\n',
      'q.csv': 'ward,site,places\n1,N,2\n1,S,0\n',
    });
    expect(cli('solve a.csv --server site,ward --quotas q.csv --out -', cwd).stdout).toBe(
      'user,server\nAda,N 1\nBen,N 1\n',
    );
  });
});

test.each([
  ['high', -Infinity, 'score'],
  ['low', Infinity, 'cost'],
])('a ban beats any weight of its pair, with %s as good', (prefer, ban, total) => {
  const best = prefer === 'high' ? 9 : 0;
  for (const weights of [
    [best, ban],
    [ban, best],
  ]) {
    const graph = graphFromEdges([
      ...weights.map((weight) => ['p', 'Ada', weight]),
      ['p', 'Ben', 5],
    ]);
    expect(assign(graph, { prefer })).toMatchObject({ [total]: 5, capacity: 1 });
  }
});

describe('a server that the quotas lack', () => {
  const files = { 'a.csv': 'user,server\nAda,Chess\nBen,Judo\n', 'q.csv': 'Chess,4\n' };

  test.each(['solve', 'solutions'])('stands in the summary of %s', (command) => {
    const stdout = (flags) =>
      cli(`${command} a.csv --quotas q.csv${flags}`, folderWith(files)).stdout;
    expect(stdout('')).toMatch(/^no quota +Judo: 1 place each; -z 0 gives them none$/m);
    expect(stdout(' -z 3')).toMatch(/^no quota +Judo: 3 places each/m);
    expect(stdout(' -z 0')).not.toMatch(/no quota/);
  });

  test.each([assign, maximumMatching, solutionSpace])('stands in the notes of $name', (call) => {
    const [graph, quotas] = [readGraph(bytes(files['a.csv'])), readQuotas(bytes(files['q.csv']))];
    expect(call(graph, { quotas }).notes).toEqual([
      expect.stringMatching(/1 place each \(-z 0 .*: Judo$/),
    ]);
    expect(call(graph, { quotas, z: 0 }).notes).toEqual([]);
  });
});

const hasScript = process.platform === 'linux' && spawnSync('script', ['--version']).status === 0;

describe.skipIf(!hasScript)('in a terminal', () => {
  /** Each answer is typed once its prompt has come. */
  async function session(content, answers, flags = '') {
    const cwd = folderWith({ 'a.csv': content });
    const line = `"${process.execPath}" "${BIN}" solve a.csv --out b.csv ${flags}`;
    const child = spawn('script', ['-qec', line, '/dev/null'], {
      cwd,
      env: { ...process.env, CI: '' },
    });
    let [screen, seen] = ['', 0];
    child.stdout.on('data', (text) => {
      screen += text;
      if (!/\): (\S\[\d*G)?$/.test(screen.slice(seen))) return;
      seen = screen.length;
      child.stdin.write(answers.shift());
    });
    const [status] = await once(child, 'close');
    return { status, screen, rows: status === 0 && readFileSync(join(cwd, 'b.csv'), 'utf8') };
  }

  test('the question is asked until it is answered, and the flags are printed', async () => {
    const { screen, rows } = await session(AWAY, ['7\r', '\r', '1\r']);
    expect(screen).toMatch(/1\) all other pairs are allowed \(3 users, 3 servers\) → Ada: Wed/);
    expect(screen).toMatch(/next time, add: --cannot\s/);
    expect(rows).toBe('user,server\nAda,Wed\nBen,Tue\nCy,Mon\n');
  });

  test('unknown words get their ranks', async () => {
    const { screen, rows } = await session(
      'Name,Mon,Tue\nann,Great,Meh\nbo,Meh,Meh\ncy,Ugh,Ugh\n',
      ['1\r', '2\r', '-\r', '1\r'],
    );
    expect(screen).toMatch(/add: --marks Meh=2,Ugh=,Great=1\s/);
    expect(rows).toBe('user,server,rank\nann,Mon,1\nbo,Tue,2\ncy,,\n');
  });

  test.each([
    ['q\r', 1],
    ['\x04', 1],
    ['\x03', 130],
  ])('%j ends it with %i', async (key, status) => {
    expect(await session(AWAY, [key])).toMatchObject({ status });
  });

  test('output into a file is a script, and gets the refusal', async () => {
    expect(await session(AWAY, [], '> log')).toMatchObject({
      status: 1,
      screen: expect.stringMatching(/ {2}--cannot /),
    });
  });
});
