// The library in workers and in bundles.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { graphFromEdges, maximumMatching, minimumDegreeMatching } from '../src/index.js';
import { ROOT, scratch } from './support.js';

/** A project that has this package installed. */
function projectWith(files) {
  const folder = scratch();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules', 'zmatch-native'), 'junction');
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

function run(file, env = {}) {
  const options = { encoding: 'utf8', env: { ...process.env, ...env } };
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, [file], options);
  expect([status, signal], stderr).toEqual([0, null]);
  return stdout.trim();
}

describe('a matching as plain data', () => {
  const wishes = { ann: ['mon'], bo: ['mon', 7], cy: [] };
  const data = {
    ...{ capacity: 2, maxCapacity: 2, energy: 1, certified: true, unknownServers: [] },
    ...{ work: expect.any(Number), solveSeconds: expect.any(Number) },
    assignment: [0, 1, -1],
    certificate: [0, 0],
    pairs: [
      ['ann', 'mon'],
      ['bo', 7],
    ],
    unserved: ['cy'],
  };

  test('is its JSON', () => {
    const graph = graphFromEdges(wishes);
    expect(JSON.parse(JSON.stringify(maximumMatching(graph)))).toStrictEqual(data);
    expect(minimumDegreeMatching(graph).toJSON().certificate).toBe(null);
  });

  test('is posted from a worker', () => {
    const folder = projectWith({
      'main.mjs': `
        import { Worker } from 'node:worker_threads';
        new Worker(new URL('worker.mjs', import.meta.url))
          .on('message', (data) => console.log(JSON.stringify(data)));`,
      'worker.mjs': `
        import { parentPort } from 'node:worker_threads';
        import { graphFromEdges, maximumMatching } from 'zmatch-native';
        parentPort.postMessage(maximumMatching(graphFromEdges(${JSON.stringify(wishes)})).toJSON());`,
    });
    expect(JSON.parse(run(join(folder, 'main.mjs')))).toStrictEqual(data);
  });

  test('does not hide what a spread copy adds', () => {
    const copy = { ...maximumMatching(graphFromEdges(wishes)), week: 3 };
    expect(JSON.parse(JSON.stringify(copy))).toMatchObject({ capacity: 2, week: 3 });
    expect([...copy.pairs()]).toEqual(data.pairs);
  });
});

// Node frees an instance only between turns of the event loop, so a synchronous loop would pile
// them up. `npm run bench -- loop` measures it.
test('the binding has classes only for work that waits', () => {
  const binding = createRequire(import.meta.url)('../binding/index.cjs');
  const classes = Object.keys(binding).filter((name) => /^[A-Z]/.test(name));
  expect(classes.sort()).toEqual(['Background', 'FileLock', 'Job']);
});

/** The binary without the ELF flag that keeps it loaded, which Windows has no match for. */
function unloadableBinary() {
  const name = readdirSync(join(ROOT, 'binding')).find((its) => its.endsWith('.node'));
  const elf = readFileSync(join(ROOT, 'binding', name));
  const [PT_DYNAMIC, DT_FLAGS_1, DF_1_NODELETE] = [2, 0x6ffffffbn, 8];
  let header = Number(elf.readBigUInt64LE(32));
  while (elf.readUInt32LE(header) !== PT_DYNAMIC) header += elf.readUInt16LE(54);
  let entry = Number(elf.readBigUInt64LE(header + 8));
  for (; elf.readBigUInt64LE(entry) !== 0n; entry += 16) {
    if (elf.readBigUInt64LE(entry) === DT_FLAGS_1) elf[entry + 8] &= ~DF_1_NODELETE;
  }
  return elf;
}

test.runIf(process.report.getReport().header.glibcVersionRuntime).each([
  ['nothing in the background', 'zmatch.graphFromEdges([])', false],
  [
    'a sweep',
    'zmatch.sweep({ users: 1e5, samples: 1e4 }, { onProgress: (its) => its.done && leave() })',
    true,
  ],
  ['a solve', 'zmatch.maximumMatchingAsync(zmatch.generateGraph({ users: 1e6, k: 4 }))', true],
])('after a worker that alone has the addon ends with %s', (_, call, staysLoaded) => {
  const folder = projectWith({
    'unloadable.node': unloadableBinary(),
    'main.mjs': `
      import { once } from 'node:events';
      import { readFileSync } from 'node:fs';
      import { setTimeout as sleep } from 'node:timers/promises';
      import { Worker } from 'node:worker_threads';
      await once(new Worker(new URL('worker.mjs', import.meta.url)), 'exit');
      // glibc puts an unloading off until the next one, which this causes: it is no addon.
      try { process.dlopen({ exports: {} }, 'libresolv.so.2'); } catch {}
      await sleep(200);
      console.log(String(readFileSync('/proc/self/maps', 'utf8').includes('unloadable.node')));`,
    'worker.mjs': `
      import * as zmatch from 'zmatch-native';
      const leave = () => process.exit();
      ${call};
      ${call.includes('leave') ? '' : 'leave();'}`,
  });
  const env = { NAPI_RS_NATIVE_LIBRARY_PATH: join(folder, 'unloadable.node') };
  expect(run(join(folder, 'main.mjs'), env)).toBe(String(staysLoaded));
});

describe('an esbuild bundle', () => {
  const PROGRAM = `
    import { graphFromEdges, maximumMatching } from 'zmatch-native';
    try {
      console.log(String(maximumMatching(graphFromEdges({ ann: ['mon'] })).capacity));
    } catch (error) {
      console.log(error.code, error.message);
    }`;

  function runBundle(format, outfile, more) {
    const own = '{ "name": "app", "version": "0.1.0" }';
    const folder = projectWith({ 'app.mjs': PROGRAM, 'package.json': own });
    const options = { bundle: true, platform: 'node', logLevel: 'silent', absWorkingDir: folder };
    buildSync({ ...options, entryPoints: ['app.mjs'], format, outfile, ...more });
    return run(join(folder, outfile));
  }

  test('works with the package external', () => {
    expect(runBundle('esm', 'dist/app.mjs', { external: ['zmatch-native'] })).toBe('1');
  });

  test.each([
    ['esm', 'dist/app.mjs'],
    ['esm', 'deep/dist/app.mjs'],
    ['cjs', 'dist/app.cjs'],
  ])('with the package inside, as %s in %s, says so', (format, outfile) => {
    expect(runBundle(format, outfile, { external: ['*.node', '@resvg/*'] })).toMatch(
      /^no-binary zmatch-native is part of a bundle.*--external:zmatch-native/,
    );
  });
});
