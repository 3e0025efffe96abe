import * as fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { removeFile, replaceFile } from '../src/host/disk/replace-file.js';
import { graphFromEdges, maximumMatching, status, sweep, writeAssignment } from '../src/index.js';
import { cli, failure, ROOT, scratch, snapshot } from './support.js';

vi.mock('node:fs', async (original) => {
  const real = await original();
  const spies = ['accessSync', 'renameSync', 'rmSync'].map((name) => [name, vi.fn(real[name])]);
  return { ...real, ...Object.fromEntries(spies) };
});

const PLATFORM = process.platform;
const pretend = (value) => Object.defineProperty(process, 'platform', { value });
afterEach(() => {
  pretend(PLATFORM);
  vi.resetAllMocks();
});

function oldFile(name, mode = 0o644) {
  const path = join(scratch(), name);
  fs.writeFileSync(path, 'old');
  fs.chmodSync(path, mode);
  return path;
}

test.skipIf(PLATFORM === 'win32').each([0o664, 0o600, 0o666, 0o755])('mode %d stays', (mode) => {
  const path = oldFile('out.csv', mode);
  writeAssignment(maximumMatching(graphFromEdges([['ann', 'mon']])), path);
  expect(fs.readFileSync(path, 'utf8')).toBe('user,server\nann,mon\n');
  expect(fs.statSync(path).mode & 0o777).toBe(mode);
});

test.runIf(process.getuid?.() === 0)("root leaves a file its owner's", () => {
  const path = oldFile('out.csv');
  fs.chownSync(path, 1234, 5678);
  replaceFile(path, 'new');
  expect(fs.statSync(path)).toMatchObject({ uid: 1234, gid: 5678, size: 3 });
});

test.each([
  ['out.csv', ['solve', join(ROOT, 'examples', 'wishes.csv'), '--out']],
  ['out.mtx', 'generate --users 10 -k 2 --out'.split(' ')],
])('a read-only %s is left alone', (name, line) => {
  const path = oldFile(name, 0o444);
  const { status, stderr } = cli([...line, path]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/cannot write .*it is read-only/)]);
  expect(snapshot(join(path, '..'))).toEqual({ [name]: 'old' });
});

const refusal = (code) => () => {
  throw Object.assign(new Error(`${code}: refused, call`), { code, syscall: 'call' });
};

test('any file that the system would not let us write is left alone', () => {
  const path = oldFile('results.csv');
  vi.mocked(fs.accessSync).mockImplementation(refusal('EACCES'));
  expect(() => replaceFile(path, 'new')).toThrow(failure('io', /cannot write .*: refused/));
  expect(snapshot(join(path, '..'))).toEqual({ 'results.csv': 'old' });
});

describe('as on Windows', () => {
  test('a file that a scanner holds for a moment is replaced, and removed', () => {
    const path = oldFile('out.csv');
    pretend('win32');
    for (const code of ['EPERM', 'EBUSY', 'EACCES']) {
      vi.mocked(fs.renameSync).mockImplementationOnce(refusal(code));
    }
    replaceFile(path, 'new');
    expect(snapshot(join(path, '..'))).toEqual({ 'out.csv': 'new' });
    vi.mocked(fs.rmSync).mockImplementationOnce(refusal('EBUSY'));
    removeFile(path);
    expect(fs.existsSync(path)).toBe(false);
  });

  test('a file that stays open keeps its content, and the error says why', () => {
    const path = oldFile('out.csv');
    pretend('win32');
    vi.mocked(fs.renameSync).mockImplementation(refusal('EPERM'));
    expect(() => replaceFile(path, 'new')).toThrow(failure('io', /out.csv: another program.*open/));
    expect(snapshot(join(path, '..'))).toEqual({ 'out.csv': 'old' });
  });

  test('the command that resumes a run has double quotes', async () => {
    const out = join(scratch(), "Jo's run");
    await sweep({ users: 100, k: 2, samples: 4, shard: '0/2', out });
    pretend('win32');
    expect((await status(out)).resume).toEqual([expect.stringContaining(` --out "${out}"`)]);
  });

  test.each([
    ['zmatch-runs\\er-eta2', 'zmatch-runs\\er-eta2'],
    ['C:\\My runs\\a&b', '"C:\\My runs\\a&b"'],
    ['C:\\My runs\\', '"C:\\My runs\\\\"'],
    ['90% run', '"90% run"'],
    ['a%PATH%b', '"a"^%"PATH"^%"b"'],
  ])('%s is printed as %s', async (path, word) => {
    const { pathWord } = await import('../src/host/disk/path-word.js');
    pretend('win32');
    expect(pathWord(path)).toBe(word);
  });
});
