import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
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

test('the lint refuses an import unless it runs down the diagram', () => {
  const project = scratch();
  for (const file of ['biome.json', 'biome.folders.json'])
    cpSync(join(ROOT, file), join(project, file));
  const upward = [];
  for (const from of FOLDERS) {
    for (const to of [...FOLDERS.filter((other) => other !== from), 'index']) {
      const target = to === 'index' ? 'index.js' : `${to}/file.js`;
      for (const [form, write] of Object.entries(FORMS)) {
        for (const [inside, up] of Object.entries({ '': '../', 'deep/': '../../' })) {
          const file = `src/${from}/${inside}${to}-${form}.ts`;
          mkdirSync(dirname(join(project, file)), { recursive: true });
          writeFileSync(join(project, file), write(up + target));
          if (depthOf(to) <= depthOf(from)) upward.push(file);
        }
      }
    }
  }
  const biome = join(ROOT, 'node_modules/@biomejs/biome/bin/biome');
  const flags = ['--vcs-enabled=false', '--reporter=github', '--max-diagnostics=none'];
  const { status, stdout } = spawnSync(process.execPath, [biome, 'lint', ...flags], {
    ...{ cwd: project, encoding: 'utf8' },
  });
  const refused = [...stdout.matchAll(/^::error .*noRestrictedImports,file=.*?(src[^,]*),/gm)];
  expect(refused.map(([, file]) => file.replaceAll('\\', '/')).sort()).toEqual(upward.sort());
  expect(status).toBe(1);
});
