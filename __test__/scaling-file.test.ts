import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readScalingFile } from '../src/analysis/scaling-file.js';
import { cli, cliJson, failure, scratch } from './support.js';
import { scalingRows } from './synthetic.js';

function read(content) {
  const path = join(scratch(), 'data.txt');
  writeFileSync(path, content);
  return readScalingFile(path);
}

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
    expect(read(text)).toEqual({
      rows: ROWS,
      notes: [expect.stringMatching(/lines 1, 4, 5, 6 left out/)],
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
  ['0.5 1.25 0.001\n0.6 1.5 0.001', /line 1: expected the columns size, x, y, dy/],
  ['L,p,samples,P,err\n16,0.5,100,1,0.1', /line 1: the header has another order/],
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
    expect(readScalingFile(path).rows).toEqual(all);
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
  const { notes, ...fit } = cliJson('collapse table.csv --fix b', folder);
  expect(cliJson('collapse study/input.dat --fix b', folder)).toMatchObject(fit);
  expect(cli('collapse table.csv --window 50:60', folder)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error: only 0 points/),
  });
});
