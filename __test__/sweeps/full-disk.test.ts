import { type SpawnSyncReturns, spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BIN, cli, folderWith, ROOT, startCli } from '../support.js';

const RUN = join(ROOT, '__test__', 'fixtures', 'format-1');
const WISHES = `user,server\n${Array.from({ length: 600 }, (_, user) => `ü${user},s${user % 500}\n`).join('')}`;
const GENERATE = 'generate --users 1000 -k 2 --out';
/** The unit of `ulimit -f` in a POSIX shell. */
const BLOCK = 512;

const wordsOf = (line: string): string[] =>
  line.split(' ').map((word) => (word === 'RUN' ? RUN : word));
const folderWithWishes = (): string => folderWith({ 'wishes.csv': WISHES });

/** Appends the command's standard output to `file`. `blocks` limits the size of every file. */
function runInto(
  file: string,
  line: string,
  cwd: string,
  blocks: number | 'unlimited',
): SpawnSyncReturns<string> {
  const descriptor = openSync(file, 'a');
  const shell = ['-c', `ulimit -f ${blocks}; exec "$@"`, 'sh', process.execPath, BIN];
  try {
    return spawnSync('sh', [...shell, ...wordsOf(line)], {
      ...{ cwd, encoding: 'utf8' },
      stdio: ['ignore', descriptor, 'pipe'],
    });
  } finally {
    closeSync(descriptor);
  }
}

const errorsOf = ({ stderr }: { stderr: string }): string[] => stderr.match(/^error.*/gm) ?? [];

describe.skipIf(process.platform !== 'linux')('standard output', () => {
  test.each([
    '--version',
    '--help',
    'solve --help',
    'export RUN',
    'export RUN --json',
    'status RUN',
    'solve wishes.csv',
    'solve wishes.csv --json',
    'solve wishes.csv --out -',
    'solve wishes.csv --out /dev/stdout',
    'solutions wishes.csv --out -',
  ])('of %s fails once, with the cause, where only a part fits', (line) => {
    const folder = folderWithWishes();
    const file = join(folder, 'output');
    // With two bytes of room, the first write is a short one, and no error.
    writeFileSync(file, ' '.repeat(BLOCK - 2));
    const result = runInto(file, line, folder, 1);
    expect([result.status, errorsOf(result)]).toEqual([
      1,
      ['error: cannot write to standard output: file too large'],
    ]);
  });

  test.skipIf(!existsSync('/dev/full')).each(['--help', 'export RUN', 'solve wishes.csv --out -'])(
    'of %s fails once on a full device',
    (line) => {
      const result = runInto('/dev/full', line, folderWithWishes(), 'unlimited');
      expect([result.status, errorsOf(result)]).toEqual([
        1,
        ['error: cannot write to standard output: no space left on device'],
      ]);
    },
  );

  test.each(['--help', 'export RUN', 'solve wishes.csv --out -'])(
    'of %s is the same in a file as in a pipe',
    (line) => {
      const folder = folderWithWishes();
      const file = join(folder, 'output');
      writeFileSync(file, 'before\n');
      expect(runInto(file, line, folder, 'unlimited').status).toBe(0);
      expect(readFileSync(file, 'utf8')).toBe(`before\n${cli(wordsOf(line), folder).stdout}`);
    },
  );

  test.each(['--help', 'export RUN', 'status RUN --json', 'solve wishes.csv --out -'])(
    'of %s may be closed by its reader',
    async (line) => {
      const { child, ended } = startCli(wordsOf(line), folderWithWishes());
      child.stdout.destroy();
      const result = await ended;
      expect([result.status, errorsOf(result)]).toEqual([0, []]);
    },
  );
});

describe.skipIf(process.platform !== 'linux')('a file that cannot grow', () => {
  test.each([
    'solve wishes.csv --out a.csv',
    'solve wishes.csv --out a.json',
    'solve wishes.csv --out a.xlsx',
    'solutions wishes.csv --out a.csv',
    'export RUN --out a.csv',
    'export RUN --out /dev/stdout',
    `${GENERATE} a.mtx`,
    `${GENERATE} a.mtx.gz`,
    `${GENERATE} /dev/stdout`,
  ])('fails %s, and no part of it stays', (line) => {
    const folder = folderWithWishes();
    const result = runInto(join(folder, 'output'), line, folder, 1);
    expect([result.status, errorsOf(result).map((error) => error.toLowerCase())]).toEqual([
      1,
      [`error: cannot write ${line.split(' ').at(-1)}: file too large`],
    ]);
    expect(readdirSync(folder).sort()).toEqual(['output', 'wishes.csv']);
  });

  test('fails a report, and a merge', () => {
    const folder = folderWithWishes();
    expect(cli(wordsOf('merge RUN --out run'), folder).status).toBe(0);
    for (const line of ['report run', 'merge RUN --out other']) {
      const result = runInto(join(folder, 'output'), line, folder, 1);
      expect([result.status, errorsOf(result)]).toEqual([
        1,
        [expect.stringMatching(/^error: cannot write .*: file too large/)],
      ]);
    }
  });
});
