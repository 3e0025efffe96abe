import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readScalingData } from '../../src/analysis/scaling-data/read.js';
import { cli, cliJson, failure, folderWith, scratch } from '../support.js';
import { scalingRows } from '../synthetic.js';

function readFiles(files, columns) {
  const folder = folderWith(files);
  return readScalingData(
    Object.keys(files).map((name) => join(folder, name)),
    columns,
  );
}
const read = (content, columns) => readFiles({ 'data.txt': content }, columns);

const ROWS = [
  { size: 16, x: -0.5, y: 1.25, dy: 0.001 },
  { size: 1000, x: 2, y: 0, dy: 0.5 },
];
const PLAIN = '16,-0.5,1.25,0.001\n1000,2,0,0.5\n';

test.each([
  PLAIN,
  `\uFEFFsize,x,y,dy\r\n${PLAIN.replaceAll('\n', '\r\n')}`,
  Buffer.from(`\uFEFF${PLAIN}`, 'utf16le'),
  Buffer.from(PLAIN, 'utf16le').swap16(),
  Buffer.from(`Größe;T;M;ΔM\n${PLAIN.replaceAll(',', ';')}`, 'latin1'),
  '16;-0,5;1,25;0,001\r1.000;2;0;0,5',
  '16\t-0,5\t1,25\t1e-3\t\n1000\t2\t0\t,5\t\n',
  '16\t\t-0.5\t1.25\t0.001\n1,000\t\t2\t0\t0.5',
  '  # a comment\n  16   −0.5  1.25  1.0D-3  # first\n\n% more\n1e3 +2. 0 .5\n',
  '16 -0,5 1,25 0,001\n1000 2 0 0,5',
  '"16","-0,5","1,25","0,001"\n"1000","2","0","0,5"',
  `Run 3 of 2026\nL, p, P, dP\n${PLAIN.replaceAll(',', ', ')},,,\nL, p, P, dP\n`,
  'x,y,dy,L\n-0.5,1.25,0.001,16\n2,0,0.5,1000',
  'x,y,error,N\n-0.5,1.25,0.001,16\n2,0,0.5,1000',
  'T,L,m,dm\n-0.5,16,1.25,0.001\n2,1000,0,0.5',
  '"L" "T" "m" "dm"\n"1" 16 -0.5 1.25 0.001\n"2" 1000 2 0 0.5',
  '2024 run with 500 samples\n16 -0.5 1.25 0.001#first\n1000 2 0 0.5 rerun',
  'L T m dm #samples\n16 -0.5 1.25 0.001 7\n1000 2 0 0.5 7',
  '# y dy x L\n1.25 0.001 -0.5 16\n0 0.5 2 1000',
  ',N,p,P,dP\n0,16,-0.5,1.25,0.001\n1,1000,2,0,0.5',
  '"size" "x" "y" "dy"\n"1" 16 -0.5 1.25 0.001\n"2" 1000 2 0 0.5',
  'L,p,P,dP,remark\n16,-0.5,1.25,0.001,fine\n1000,2,0,0.5,',
])('a table is read as people save it: %j', (content) => {
  expect(read(content).rows).toEqual(ROWS);
});

test.each([',', ';', '\t'])(
  'a row with a missing value is left out, with a note: %j',
  (separator) => {
    const text = `8,1,,0.1\n${PLAIN}8,2,NaN,0.1\n8,3,0.5\n8,#N/A,1,1`.replaceAll(',', separator);
    expect(read(text)).toMatchObject({
      rows: ROWS,
      notes: [
        expect.stringMatching(/^size is column 1/),
        expect.stringMatching(/lines 1, 4, 5, 6 left out/),
      ],
    });
  },
);

test.each([
  ['', /has no rows/],
  [`16,0.5,abc,0.1\n${PLAIN}`, /line 1: 'abc' is not a number/],
  [`${PLAIN}total\n`, /line 3: 'total' is not a number/],
  [`${PLAIN}8,1,1,-0.1\n`, /line 3: the error must not be negative/],
  [`${PLAIN}0,1,1,0.1\n`, /line 3: the size must be above 0/],
  [`${PLAIN}8,1,1e999,0.1\n`, /line 3: '1e999' is not a number/],
  ['0.5 1.25 0.001\n0.6 1.5 0.001', /no column holds sizes/],
  [
    Buffer.from(Array.from({ length: 5000 }, (_, at) => (at * at * 31 + at) % 251)),
    /not a text file/,
  ],
  ['users,z,k,pSat,pSatError\n16,2,1,0.5,0.1\n16,3,1,0.5,0.1', /line 3: z changes here/],
  ['16,0,5,1,25,0,001\n', /both separators and decimal marks/],
  ['1,000\t2\t3\t1\n', /'1,000' may have a decimal mark or a thousands mark/],
  ['none.dat 16\n', /line 1: none.dat is neither/],
])('a bad file is refused with its cause: %j', (content, message) => {
  expect(() => read(content)).toThrow(failure('bad-data', message));
});

test('any numbers come back exactly, in any style', () => {
  const number = fc.double({ min: 1e-30, max: 1e30, noNaN: true });
  const rows = fc.array(
    fc.record({ size: fc.integer({ min: 1 }), x: number, y: number, dy: number }),
  );
  const styles = fc.constantFrom(
    [',', '.'],
    [';', ','],
    [';', '.'],
    ['\t', ','],
    [' ', ','],
    ['  ', '.'],
  );
  const path = join(scratch(), 'data.txt');
  const property = fc.property(rows, styles, (random, [separator, mark]) => {
    const all = [...ROWS, ...random];
    const lines = all.map(({ size, x, y, dy }) => [size, x, y, dy].join(separator));
    writeFileSync(path, lines.join('\n').replaceAll('.', mark));
    expect(readScalingData([path], [1, 2, 3, 4]).rows).toEqual(all);
  });
  fc.assert(property, { seed: 1 });
});

test("a configuration's paths are tried from the working directory, then from its own", () => {
  const folder = scratch();
  mkdirSync(join(folder, 'study'));
  const rows = scalingRows({ xc: 0.6, a: 0.75, sizes: [8, 16, 32] });
  const write = (name, size) => {
    const own = rows.filter((row) => row.size === size);
    writeFileSync(
      join(folder, name),
      `# L\n${own.map(({ x, y, dy }) => `${x} ${y} ${dy} 7`).join('\n')}`,
    );
  };
  write('a.dat', 8);
  write('study/a.dat', 32);
  write('study/e16', 16);
  write('study/my c.dat', 32);
  writeFileSync(
    join(folder, 'study/input.dat'),
    '#x.dat 4\r\n./a.dat \t8\r\n\r\ne16 16 1000 samples\r\nmy c.dat 32',
  );
  writeFileSync(join(folder, 'table.csv'), rows.map(Object.values).join('\n'));
  const { notes, columns, ...fit } = cliJson('collapse table.csv --fix b', folder);
  expect(cliJson('collapse study/input.dat --fix b', folder)).toMatchObject(fit);
  expect(cli('collapse table.csv --window 50:60', folder)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/\nerror: only 0 points/),
  });
});

const SIZES = [16, 32, 64];
const XS = [0.36, 0.41, 0.47, 0.5, 0.52, 0.58, 0.64];
const at = (size, x) => ({
  ...{ size, x, dy: 0.005 },
  y: Number((0.5 + 0.45 * Math.tanh((x - 0.49) * size ** 0.75)).toFixed(4)),
});
const TABLE = SIZES.flatMap((size) => XS.map((x) => at(size, x)));
const WITHOUT_ERRORS = TABLE.map(({ dy, ...row }) => row);
const other = ({ y, size }) => (y * y + 1 / size).toFixed(4);
const long = (header, cells, rows = TABLE) => [header, ...rows.map(cells)].join('\n');
const wide = (header, cells) =>
  [
    header,
    ...XS.map((x) =>
      cells(
        x,
        SIZES.map((size) => at(size, x)),
      ),
    ),
  ].join('\n');
const perSize = (name, header, cells) =>
  Object.fromEntries(
    SIZES.map((size) => [
      name(size),
      long(
        header,
        cells,
        XS.map((x) => at(size, x)),
      ),
    ]),
  );

test.each([
  [
    'a spread and a standard error',
    long('L,T,mean,std,count,sem', (r) => `${r.size},${r.x},${r.y},0.02,16,${r.dy}`),
  ],
  [
    'a header of three rows',
    long(',,U,U\n,,mean,sem\nL,T,,', (r) => `${r.size},${r.x},${r.y},${r.dy}`),
  ],
  [
    'a pivot',
    wide(',U,U,U,dU,dU,dU\nL,16,32,64,16,32,64\nT,,,,,,', (x, all) =>
      [x, all.map((r) => r.y), all.map((r) => r.dy)].join(),
    ),
  ],
  [
    'merged headings',
    wide('L=16,,,L=32,,,L=64,,\nT,U,err,T,U,err,T,U,err', (x, all) =>
      all.map((r) => [x, r.y, r.dy]).join(),
    ),
  ],
  ['merged sizes', long('L,T,U,dU', (r) => `${r.x === XS[0] ? r.size : ''},${r.x},${r.y},${r.dy}`)],
  [
    'titles of blocks',
    long('', (r) => `${r.x === XS[0] ? `"L=${r.size}"\n` : ''}${r.x} ${r.y} 5.*^-3`),
  ],
  [
    'a lone size above each block',
    long('', (r) => `${r.x === XS[0] ? `${r.size}\n` : ''}${r.x} ${r.y} ${r.dy}`),
  ],
  ['a header in a comment', long('# T L U dU', (r) => `${r.x} ${r.size} ${r.y} ${r.dy}`)],
  [
    'numbered names above other comments',
    long(
      '# columns: 1:T 2:U 3:err 4:L\n# seed 5 of the run',
      (r) => `${r.x} ${r.y} ${r.dy} ${r.size}`,
    ),
  ],
  ['units', long('T [K] L U (a.u.) dU', (r) => `${r.x} ${r.size} ${r.y} ${r.dy}`)],
  [
    'a row of types',
    long('L,T,U,dU\nint,float,float,float', (r) => `${r.size},${r.x},${r.y},${r.dy}`),
  ],
  [
    'a sentence for a comment',
    long('# results for L ok', (r) => `${r.size} ${r.x} ${r.y} ${r.dy}`),
  ],
  [
    'a volume and a count',
    long('N,L,samples,p,P,err', (r) => `${r.size ** 2},${r.size},100,${r.x},${r.y},${r.dy}`),
  ],
  ['both T and 1/T', long('L,T,beta,U,U_err', (r) => `${r.size},${r.x},${1 / r.x},${r.y},${r.dy}`)],
  [
    'unknown names in any order',
    long('wert,fehler,stufe,kante', (r) => `${r.y},${r.dy},${r.x},${r.size}`),
  ],
  ['an error of x', long('L,T,dT,m,dm', (r) => `${r.size},${r.x},0.001,${r.y},${r.dy}`)],
  [
    'a second observable behind',
    long('L,T,m,dm,E,dE', (r) => `${r.size},${r.x},${r.y},${r.dy},${other(r)},1`),
  ],
  ['+-', long('L T U', (r) => `${r.size} ${r.x} ${r.y} +- ${r.dy}`)],
  ['± in a cell', long('L;T;U', (r) => `${r.size};${r.x};${r.y}±${r.dy}`.replaceAll('.', ','))],
  ['+/- as a cell', long('', (r) => `${r.size},${r.x},${r.y},+/-,${r.dy}`)],
  ['errors in brackets', long('L,T,U', (r) => `${r.size},${r.x},${r.y.toFixed(4)}(50)`)],
  ['blocks', long('', (r) => `${r.x === XS[0] ? `\n# L = ${r.size}\n` : ''}${r.x} ${r.y} ${r.dy}`)],
  [
    'columns for each size',
    wide('T,L=16,err,L=32,err,L=64,err', (x, all) => [x, all.map((r) => [r.y, r.dy])].join()),
  ],
  [
    'values, then errors',
    wide('T,U_16,U_32,U_64,dU_16,dU_32,dU_64', (x, all) =>
      [x, all.map((r) => r.y), all.map((r) => r.dy)].join(),
    ),
  ],
  [
    'headings that pandas numbered',
    wide('T,16,err,32,err.1,64,err.2', (x, all) => [x, all.map((r) => [r.y, r.dy])].join()),
  ],
  [
    'an x for each size',
    wide('T,L16,err,T,L32,err,T,L64,err', (x, all) => all.map((r) => [x, r.y, r.dy]).join()),
  ],
  [
    'sizes in a comment',
    wide('# L: 16 32 64', (x, all) => [x, ...all.flatMap((r) => [r.y, r.dy])].join(' ')),
  ],
])('a table with %s gives its rows', (_, content) => {
  expect(read(content).rows).toEqual(TABLE);
});

test.each([
  long('L,T,binder', (r) => `${r.size},${r.x},${r.y}`),
  long('', (r) => `${r.size} ${r.x} ${r.y}`),
  wide('T,16,32,64', (x, all) => [x, all.map((r) => r.y)].join()),
  wide('# T L = 16 L = 32 L = 64', (x, all) => [x, ...all.map((r) => r.y)].join(' ')),
])('a table without errors has none: %#', (content) => {
  expect(read(content)).toMatchObject({ columns: { dy: null } });
  expect(read(content).rows).toEqual(WITHOUT_ERRORS);
});

test.each([
  [(size) => `L${size}.dat`, '', (r) => `${r.x} ${r.y} +- ${r.dy}`],
  [(size) => `2d_q0.5_run${size / 16}_L${size}.csv`, 'T,U,dU', (r) => `${r.x},${r.y},${r.dy}`],
  [(size) => `Lx${size}_N${size * 1000}.dat`, '', (r) => `${r.x} ${r.y} ${r.dy}`],
  [(size) => `job${48200 + size}`, '', (r) => `# L = ${r.size}\n${r.x} ${r.y} ${r.dy}`],
  [(size) => `chi${size}.txt`, '', (r) => `${r.size} ${r.x} ${r.y} ${r.dy}`],
  [(size) => `part${size / 16}.txt`, 'L T U dU', (r) => `${r.size} ${r.x} ${r.y} ${r.dy}`],
])('a file for each size gives its rows: %#', (...layout) => {
  expect(readFiles(perSize(...layout)).rows).toEqual(TABLE);
});

test('a row for each seed gives means with their standard errors', () => {
  const seeds = (r) =>
    [-1, 1].map((sign) => `${r.size},${r.x},${sign + 1},${r.y + sign * r.dy}`).join('\n');
  expect(read(long('L,T,seed,U', seeds)).rows).toEqual(
    TABLE.map((r) => ({ ...r, y: expect.closeTo(r.y, 9), dy: expect.closeTo(r.dy, 9) })),
  );
});

test('counts give shares with binomial errors', () => {
  const hits = (r) => Math.round(r.y * 1e4);
  for (const { rows, columns } of [
    read(long('L;p;hits;trials', (r) => `${r.size};${r.x};${hits(r).toLocaleString('en')};10,000`)),
    read(long('L,p,trials,hits', (r) => `${r.size},${r.x},10000,${hits(r)}`)),
    read(
      long('d,p,ok,failures,shots', (r) => `${r.size},${r.x},${1e4 - hits(r)},${hits(r)},10000`),
    ),
    read(
      long('', (r) => `${r.size} ${r.x} ${hits(r)} 10000`),
      [1, 2, '3/4'],
    ),
  ]) {
    expect(columns.dy).toBe('binomial');
    expect(rows).toEqual(
      TABLE.map((r) => ({ ...r, dy: expect.closeTo(Math.sqrt((r.y * (1 - r.y)) / 1e4), 4) })),
    );
  }
});

test.each([
  [
    long('L,T,binder,energy', (r) => `${r.size},${r.x},${r.y},${other(r)}`),
    /several observables/,
    'L,T,binder',
    WITHOUT_ERRORS,
  ],
  [
    long('L,T,U,m,U_err,m_err', (r) => `${r.size},${r.x},${r.y},${other(r)},${r.dy},1`),
    /several observables/,
    'L,T,U,U_err',
    TABLE,
  ],
  [
    long('', (r) => `${r.size} ${r.x} ${r.y} ${other(r)}`),
    /column 4 is too large for an error/,
    '1,2,3',
    WITHOUT_ERRORS,
  ],
])('an open question is asked, with flags that answer it: %#', (content, question, offer, rows) => {
  expect(() => read(content)).toThrow(failure('bad-data', question));
  expect(() => read(content)).toThrow(failure('bad-data', new RegExp(`--columns ${offer}\n`)));
  expect(read(content, offer.split(',')).rows).toEqual(rows);
});

test.each([
  [{ a: long('', (r) => `${r.x} ${r.size} ${r.y} ${r.dy}`) }, /the size may be in column 2/],
  [
    { a: long('', (r) => `${r.size} ${r.x} ${Math.round(100 * r.y)} 100`) },
    /may be counts.*--columns 1,2,3\/4/s,
  ],
  [
    perSize(
      (size) => `run${Math.log2(size) - 3}.dat`,
      '',
      (r) => `${r.x} ${r.y}`,
    ),
    /no column holds sizes/,
  ],
  [{ L8: '1 2 0.1\n2 3 0.1', L16: '1 2\n2 3' }, /with errors, but .* without errors/],
  [
    { a: wide('T,L=16,L=32,L=64,err', (x, all) => [x, all.map((r) => r.y), 1].join()) },
    /not the same ones for each/,
  ],
  [
    perSize(
      (size) => `job${48200 + size}`,
      '',
      (r) => `${r.x} ${r.y}`,
    ),
    /no column holds sizes/,
  ],
  [
    perSize(
      (size) => `w${size}_N${size * 1000}`,
      '',
      (r) => `${r.x} ${r.y}`,
    ),
    /no column holds sizes/,
  ],
  [
    { a: long('width,T,U,dU,n', (r) => `${r.size},${r.x},${r.y},${r.dy},${r.size * 99}`) },
    /may be one of n, width/,
  ],
  [{ a: long('', (r) => `${r.x} ${r.y} ${r.dy}`) }, /no column holds sizes/],
  [{ a: long('L,T,U,dU', (r) => `${r.size},${r.x},${r.y},0.5%`) }, /'0.5%' is not a number/],
  [
    { a: long('L,T,U,rel_err', (r) => `${r.size},${r.x},${r.y},${r.dy / r.y}`) },
    /several observables/,
  ],
])('what cannot be known is not guessed: %#', (files, message) => {
  expect(() => readFiles(files)).toThrow(failure('bad-data', message));
});

test.each([
  [['L', 'T', 'V'], /names V, but .* has L, T, U, dU/],
  [['L', 'T', 'T'], /a column twice/],
  [['T', 'U'], /needs the column of the size/],
])('bad columns are refused: %j', (columns, message) => {
  const content = long('L,T,U,dU', (r) => Object.values(r).join());
  expect(() => read(content, columns)).toThrow(failure('invalid-option', message));
});
