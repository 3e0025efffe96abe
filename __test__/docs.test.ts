import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { affordable, cli, ROOT, scratch } from './support.js';

const FOR_BROWSERS = existsSync(join(ROOT, 'dist/app.html')) ? ['docs/browser/library.md'] : [];

test.each([
  'README.md',
  'docs/library.md',
  'docs/library/matcher.md',
  'docs/readings.md',
  ...FOR_BROWSERS,
])('the programs in %s run', (page) => {
  const folder = scratch();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules', 'zmatch-native'), 'junction');
  const programs = [...readFileSync(join(ROOT, page), 'utf8').matchAll(/```js\n(.*?)```/gs)];
  expect(programs).not.toEqual([]);
  for (const [, input] of programs) {
    const { status, stdout, stderr } = spawnSync(process.execPath, ['--input-type=module'], {
      ...{ input, cwd: folder, encoding: 'utf8' },
    });
    expect(status, stderr).toBe(0);
    expect(stdout).not.toMatch(/undefined|null|NaN|^$/);
  }
});

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(join(ROOT, page), 'utf8');

test("the commands in the manual and in each command's help run, and print what it shows", () => {
  const folder = scratch();
  cpSync(join(ROOT, 'examples'), join(folder, 'examples'), { recursive: true });
  const commands = [...cli('--help').stdout.matchAll(/^ {2}([a-z]+) {2,}/gm)].map(
    ([, name]) => name,
  );
  expect(commands).toContain('submit');
  // A program whose first line is a file's name is one that the reader saves.
  for (const page of PAGES) {
    for (const [, text, name] of read(page).matchAll(/```js\n(\/\/ (\S+)\n.*?)```/gs))
      writeFileSync(join(folder, name), text);
  }
  const texts = [
    ...PAGES.flatMap((page) => read(page).match(/```sh\n.*?```/gs) ?? []),
    ...commands.map((name) => /Example:\n.*/s.exec(cli(`${name} --help`).stdout)[0]),
  ];
  const lines = [...texts.join('\n').matchAll(/^ *(?:npx )?zmatch-native (.*?)(?: +#.*)?$/gm)].map(
    ([, line]) => line,
  );
  expect(lines.length).toBeGreaterThan(25);
  const manual = PAGES.map(read).join('\n');
  const outputs = manual.matchAll(/```sh\nnpx zmatch-native (.*)\n```\n\n```text\n([^`]*)\n```/g);
  const shown = new Map([...outputs].map(([, line, output]) => [line, output]));
  expect(shown.size).toBeGreaterThan(8);
  const steady = (text) => text.replace(/[\d.]+ m?s\b/g, 'some time').replaceAll('\\', '/');
  // The reproduction and the page have tests of their own, and a sweep whose output is not shown may be shorter.
  for (const line of new Set(lines.filter((its) => !/^(reproduce|app)\b/.test(its)))) {
    const typed = line
      .replace('--samples 36000', '--samples 100')
      .replace(/(?<=--samples )\d+/, (count) => (shown.has(line) ? count : affordable(+count)));
    const { status, stdout, stderr } = cli(typed, folder);
    expect(status, `${line}\n${stderr}`).toBe(0);
    // An ellipsis stands for lines that are left out.
    for (const part of shown.get(line)?.split(/^…$/m) ?? []) {
      expect(steady(stdout + stderr), line).toContain(steady(part.trim()));
    }
    shown.delete(line);
  }
  expect([...shown.keys()]).toEqual([]);
  const included = [...manual.matchAll(/\\(?:input|includegraphics)\{(.*?)\}/g)];
  expect(included.map(([, file]) => existsSync(join(folder, file)))).toEqual([true, true]);
}, 600_000);

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-');
  const links = [...read(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)];
  for (const [, image] of read(page).matchAll(/<img src="(.*?)"/g))
    expect(read(join(page, '..', image))).toMatch(/^.PNG/);
  for (const [, file, anchor] of links) {
    const text = read(file ? join(page, '..', file) : page);
    const anchors = [...text.matchAll(/^#+ (.*)$/gm)].map(([, heading]) => anchorOf(heading));
    expect([undefined, ...anchors], `${file}#${anchor}`).toContain(anchor);
  }
});

test('npx in a built clone leaves the build alone', () => {
  const built = () => statSync(join(ROOT, 'dist', 'index.js')).mtimeMs;
  const before = built();
  const { stdout } = spawnSync('npx --no -- zmatch-native --version', {
    cwd: ROOT,
    shell: true,
    encoding: 'utf8',
  });
  expect([stdout.trim(), built()]).toEqual([JSON.parse(read('package.json')).version, before]);
});
