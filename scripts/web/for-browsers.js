// How esbuild makes the source fit for a browser: other modules of host/, and the cores as text.
import { readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { CORE } from './toolchain.js';

const HOST = resolve('src/host');
/** Each module of host/web/, with those of host/ that it stands in for. */
const STAND_INS = {
  background: ['poll', 'programme/thread'],
  binding: ['binding'],
  system: [
    'free-memory',
    'disk/identity',
    'installation',
    'disk/read-text',
    'disk/replace-file',
    'disk/write-pieces',
  ],
  values: ['labels', 'value-types', 'values'],
};

const standInFor = new Map(
  Object.entries(STAND_INS).flatMap(([own, replaced]) =>
    replaced.map((name) => [join(HOST, `${name}.js`), join(HOST, 'web', `${own}.ts`)]),
  ),
);

const packedFiles = new Map();

function pack(file) {
  if (!packedFiles.has(file))
    packedFiles.set(file, gzipSync(readFileSync(file), { level: 9 }).toString('base64'));
  return packedFiles.get(file);
}

function replaced(path, before, after) {
  const text = readFileSync(path, 'utf8');
  if (!text.includes(before)) throw new Error(`${relative('.', path)} no longer has ${before}`);
  return { contents: text.replace(before, after), resolveDir: dirname(path) };
}

const forBrowsers = (workerText) => ({
  name: 'for-browsers',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
      const standIn = standInFor.get(join(resolveDir, path));
      return standIn && { path: standIn };
    });
    onResolve({ filter: /^#packed\// }, ({ path }) => ({
      path: path.slice(8),
      namespace: 'packed',
    }));
    onLoad({ filter: /./, namespace: 'packed' }, ({ path }) => {
      const file = { core: CORE, highs: 'node_modules/highs/build/highs.wasm' }[path];
      return {
        contents: `export const packed = ${JSON.stringify(file ? pack(file) : workerText)};`,
      };
    });
    // Its branch for Node is never taken, but a user's bundler would stumble over the import.
    onLoad({ filter: /highs\.mjs$/ }, ({ path }) =>
      replaced(path, 'await import("node:module")', '{}'),
    );
    // It tries whether it may evaluate text, which a content security policy reports as a breach.
    onLoad({ filter: /emnapi\.esm-bundler\.js$/ }, ({ path }) =>
      replaced(path, 'f = new Function();', ''),
    );
  },
});

/** The files of packages that went into any bundle so far. */
export const bundledFiles = new Set();

/** `workerText` is what the calls that end in `Async` run in a worker. */
export async function bundle(options, workerText = '') {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  const { metafile, outputFiles } = await build({
    ...{ bundle: true, minify: true, metafile: true, legalComments: 'none', logLevel: 'warning' },
    target: ['chrome115', 'firefox115', 'safari16.4'],
    conditions: ['module'],
    alias: { 'csv-parse/sync': 'csv-parse/browser/esm/sync' },
    define: {
      PACKAGE_VERSION: JSON.stringify(version),
      process: 'undefined',
      'globalThis.process': 'undefined',
      'import.meta.url': '"about:blank"',
    },
    plugins: [forBrowsers(workerText)],
    ...options,
  });
  for (const { inputs } of Object.values(metafile.outputs)) {
    for (const file of Object.keys(inputs)) bundledFiles.add(file);
  }
  return outputFiles?.[0].text;
}

/** One script, as text. */
export const scriptOf = (entry) => bundle({ entryPoints: [entry], format: 'iife', write: false });
