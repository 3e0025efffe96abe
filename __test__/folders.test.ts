import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratch } from './support.js';

/** The rows of the manual's diagram, from the top. */
const LAYERS = /## Folders.*?```text\n(.*?)\n```/s
  .exec(readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8'))[1]
  .split('\n')
  .map((row) => row.split(/ {3,}/)[0].match(/[a-z]+(?=\/)/g));
const FOLDERS = LAYERS.flat();
const depthOf = (folder) => LAYERS.findIndex((layer) => layer.includes(folder));

const FORMS = {
  value: (path) => `import { a } from '${path}';\nexport const b = a;`,
  type: (path) => `import type { A } from '${path}';\nexport type B = A;`,
  again: (path) => `export { a } from '${path}';`,
  lazy: (path) => `export const a = await import('${path}');`,
};

test('the diagram has every folder', () => {
  const entries = readdirSync(join(ROOT, 'src')).filter((name) => name !== 'index.ts');
  expect(FOLDERS.toSorted()).toEqual(entries.sort());
});

test('no folder has more than 18 files side by side', () => {
  const crowded = ['src', 'crates', '__test__', 'bench', 'docs', 'scripts']
    .flatMap((top) => readdirSync(join(ROOT, top), { recursive: true, withFileTypes: true }))
    .filter(
      (entry) =>
        entry.isFile() && !/target|corpus|artifacts/.test(relative(ROOT, entry.parentPath)),
    )
    .map((entry) => entry.parentPath)
    .filter((folder, _, all) => all.filter((other) => other === folder).length > 18);
  expect([...new Set(crowded)]).toEqual([]);
});

/** Those of these files that break one of these rules. */
function refusedOf(files, rules) {
  const project = scratch();
  for (const file of ['biome.json', 'biome.folders.json'])
    cpSync(join(ROOT, file), join(project, file));
  for (const [file, text] of Object.entries(files)) {
    mkdirSync(dirname(join(project, file)), { recursive: true });
    writeFileSync(join(project, file), text);
  }
  const biome = join(ROOT, 'node_modules/@biomejs/biome/bin/biome');
  const flags = ['--vcs-enabled=false', '--reporter=github', '--max-diagnostics=none'];
  const { status, stdout } = spawnSync(process.execPath, [biome, 'lint', ...flags], {
    ...{ cwd: project, encoding: 'utf8', maxBuffer: 1e8 },
  });
  expect(status).toBe(1);
  const refused = stdout.matchAll(new RegExp(`^::error .*(?:${rules}),file=.*?(src[^,]*),`, 'gm'));
  return Array.from(refused, ([, file]) => file.replaceAll('\\', '/')).sort();
}

test('the lint refuses Node in the folders below run/, but for host/', () => {
  const uses = {
    ...Object.fromEntries(Object.entries(FORMS).map(([form, write]) => [form, write('node:fs')])),
    process: 'export const a = process.platform;',
    buffer: 'export const a = Buffer.alloc(1);',
  };
  // An import of types alone loads nothing.
  const { type, ...loading } = uses;
  const filesIn = (folders) =>
    folders.flatMap((folder) =>
      Object.entries(loading).map(([name, text]) => [`src/${folder}/${name}.ts`, text]),
    );
  const portable = FOLDERS.filter(
    (folder) => folder === 'app' || (depthOf(folder) > depthOf('run') && folder !== 'host'),
  );
  expect(portable).toEqual(expect.arrayContaining(['files', 'solve', 'graph', 'base']));
  expect(
    refusedOf(Object.fromEntries(filesIn(FOLDERS)), 'noNodejsModules|noRestrictedGlobals'),
  ).toEqual(
    filesIn(portable)
      .map(([file]) => file)
      .sort(),
  );
});

test('the lint refuses an import unless it runs down the diagram', () => {
  const [files, upward] = [{}, []];
  for (const from of FOLDERS) {
    for (const to of [...FOLDERS.filter((other) => other !== from), 'index']) {
      const target = to === 'index' ? 'index.js' : `${to}/file.js`;
      for (const [form, write] of Object.entries(FORMS)) {
        for (const [inside, up] of Object.entries({ '': '../', 'deep/': '../../' })) {
          const file = `src/${from}/${inside}${to}-${form}.ts`;
          files[file] = write(up + target);
          if (depthOf(to) <= depthOf(from)) upward.push(file);
        }
      }
    }
  }
  expect(refusedOf(files, 'noRestrictedImports')).toEqual(upward.sort());
});
