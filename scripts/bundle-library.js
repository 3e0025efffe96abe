// Node is slow to load hundreds of ES modules. So this joins tsc's output into three bundles, and
// replaces dist/index.js by functions that each start only their own modules, at the first call.
// The bundles are CommonJS, which loads synchronously: a synchronous call stays so, and any other
// still reads its options and the working directory before it returns.
import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const DIST = resolve('dist');
const INDEX = join(DIST, 'index.js');

/** Node parses all of a bundle, so the calls for one problem have a small one. */
const bundleOf = (path) => (/^\.\/(graph|solve|files)\//.test(path) ? 'problems' : 'experiments');

/** A plain problem needs none of these. In the other bundles, their functions only stand in for them. */
const OF_RULES = [
  './solve/with-rules.js',
  './files/rules/read.js',
  './files/project/pose.js',
  './files/write/workbook.js',
];
const RULES = '#rules';

/**
 * The bundles and the other files of dist can meet in one process, so no module is copied that
 * makes a symbol or a class of errors, or that asks where it lies. Every import of the library loads
 * these, so they should import little.
 */
const isShared = (path) =>
  /\bSymbol\(|\bextends \w*Error\b|\bimport\.meta\b/.test(readFileSync(join(DIST, path), 'utf8'));

/** What dist/index.js imports for the bundles. d3-random has no CommonJS build. */
const imported = new Set(['d3-random']);

async function readExports() {
  const library = await import(pathToFileURL(INDEX));
  const lists = readFileSync(INDEX, 'utf8').matchAll(/^export \{(.*)\} from '(.*)';$/gm);
  const all = [...lists].flatMap(([, names, path]) =>
    (names.match(/\w+/g) ?? []).map((name) => ({ name, path, value: library[name] })),
  );
  if (String(all.map(({ name }) => name).sort()) === String(Object.keys(library))) return all;
  throw new Error("run tsc first; src/index.ts may only have lines of `export { … } from '…'`");
}

const namesIn = async (path) => Object.keys(await import(pathToFileURL(join(DIST, path))));

const leaveOut = (bundle) => ({
  name: 'leave-out',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: new RegExp(`^${RULES}$`) }, ({ path }) => ({ path, external: true }));
    onLoad({ filter: /./, namespace: 'rules' }, async ({ path }) => {
      const standIn = (name) =>
        `export const ${name} = (...all) => require('${RULES}').${name}()(...all);`;
      return { contents: (await namesIn(path)).map(standIn).join('\n') };
    });
    onResolve({ filter: /^\./ }, ({ path, resolveDir, kind }) => {
      const inDist = `./${relative(DIST, join(resolveDir, path)).replaceAll('\\', '/')}`;
      if (bundle !== 'rules' && OF_RULES.includes(inDist))
        return { path: inDist, namespace: 'rules' };
      const isLater = kind === 'dynamic-import';
      const isDrawing = isLater && inDist.startsWith('./report/draw/');
      if (!isDrawing && !isShared(inDist)) return undefined;
      if (!isLater) imported.add(inDist);
      return { path: inDist, external: true };
    });
  },
});

/** It exports a function from a `require` to a getter of each call. */
async function writeBundle(bundle, calls) {
  // esbuild runs a module that is reached by `require` only when that is called.
  const getters = calls.map(({ name, path }) => `${name}: () => require('${path}').${name}`);
  await build({
    stdin: { contents: `module.exports = { ${getters} };`, resolveDir: DIST },
    outfile: join(DIST, `${bundle}.cjs`),
    bundle: true,
    platform: 'node',
    packages: 'external',
    plugins: [leaveOut(bundle)],
    // The parentheses make V8 compile it at once, and not parse it twice.
    banner: { js: "'use strict';\nmodule.exports = (function (require, module = {}) {" },
    footer: { js: 'return module.exports;\n});' },
  });
}

/** A function with the name and the length of the call. */
function standIn({ name, path, value }) {
  if (typeof value !== 'function' || /^class\b/.test(String(value))) {
    throw new Error(
      `${name} of ${path} is no plain function, so it cannot wait for its first call`,
    );
  }
  const keyword = value.constructor.name === 'AsyncFunction' ? 'async function' : 'function';
  const parameters = Array.from({ length: value.length }, (_, place) => `_${place}`);
  return `export ${keyword} ${name}(${parameters.join(', ')}) {
  return (calls.${name} ??= open('${bundleOf(path)}').${name}())(...arguments);
}`;
}

const all = await readExports();
const calls = all.filter(({ path }) => !isShared(path));
for (const bundle of new Set(calls.map(({ path }) => bundleOf(path)))) {
  const own = calls.filter(({ path }) => bundleOf(path) === bundle);
  await writeBundle(bundle, own);
}

const ofRules = OF_RULES.map(async (path) => (await namesIn(path)).map((name) => ({ name, path })));
await writeBundle('rules', (await Promise.all(ofRules)).flat());

const paths = [...imported].sort();
const lines = [
  '// Written by scripts/bundle-library.js, from src/index.ts.',
  "import { fromInstallation } from './host/installation.js';",
  ...paths.map((path, place) => `import * as shared${place} from '${path}';`),
  ...all
    .filter(({ path }) => isShared(path))
    .map(({ name, path }) => `export { ${name} } from '${path}';`),
  `const shared = { ${paths.map((path, place) => `'${path}': shared${place}`).join(', ')} };`,
  `const load = (path) => path === '${RULES}' ? open('rules') : shared[path] ?? fromInstallation((require) => require(path));`,
  'const [bundles, calls] = [{}, {}];',
  "const open = (name) => (bundles[name] ??= load('../../dist/' + name + '.cjs')(load));",
  ...calls.map(standIn),
];
writeFileSync(INDEX, `${lines.join('\n')}\n`);
