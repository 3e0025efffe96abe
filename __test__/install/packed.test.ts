import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { publint } from 'publint';
import { expect, test } from 'vitest';
import { folderWith, ROOT, scratch } from '../support.js';
import {
  expectToWork,
  MATCH,
  noticesIn,
  projectWith,
  runProgram,
  shell,
  succeed,
  userEnvironment,
} from './consumer.js';

const REPOSITORY = 'https://example.org/owner/project';
const tarballsIn = (folder) => readdirSync(folder).map((name) => join(folder, name));
const packRelease = (out, flags) =>
  shell(`node scripts/pack-release.js binding "${out}" ${flags}`, ROOT);

async function expectCleanPackage(file) {
  const tarball = Uint8Array.from(readFileSync(file)).buffer;
  expect((await publint({ pack: { tarball }, level: 'warning' })).messages).toEqual([]);
}

const TYPED_PROGRAM = `
import { analyze, graphFromEdges, maximumMatching, sweep, ZMatchError } from 'zmatch-native';
import { assign } from 'zmatch-native';
import type { ModelGraph, ModelMeasure } from 'zmatch-native';
const [pair] = maximumMatching(graphFromEdges([['ann', 1]])).pairs();
export const server: number | undefined = pair?.[1];
const { transitions } = await analyze(await sweep({ ensemble: 'choice', eta: 'auto', k: 3 }));
export const load: number | null | undefined = transitions[0]?.collapse.etaC;
export const code: string = new ZMatchError('io', '').code;
export const graph: ModelGraph<{ reach: number }> = ({ reach, random }) => [[0, random.integer(reach)]];
export const measure: ModelMeasure = ({ matching, users }) => ({ all: matching.capacity === users });
// @ts-expect-error: a measure gives numbers and booleans
export const wrong: ModelMeasure = () => ({ name: 'ann' });
await sweep({ model: new URL('model.mjs', import.meta.url), set: { reach: [1, 2] } });
export const critical: number | null | undefined = (await analyze('a.csv')).transitions[0]?.scalingFit.critical;
const ranks = graphFromEdges([['ann', 1, 2]]);
export const cost: number = assign(ranks, { prefer: 'low', fixed: [['ann', 1]] }).cost;
export const totals: [null, number] = [assign(ranks, { prefer: 'high' }).cost, assign(ranks, { prefer: 'high' }).score];
export const unserved: readonly string[] = assign(ranks, { keep: assign(ranks) }).unserved;
// @ts-expect-error: without prefer, the weights may go unused
export const unsure: number = assign(ranks).cost;
// @ts-expect-error: the types are not any
await sweep({ ensemble: 'other' });
`;

test('the packed clone works without Rust, from every kind of program', async () => {
  const out = scratch();
  // The build is done, and another would replace the binary under the other tests.
  await succeed(
    `npm pack --ignore-scripts --pack-destination "${out}"`,
    ROOT,
    userEnvironment({ rust: true }),
  );
  await expectCleanPackage(tarballsIn(out)[0]);
  const folder = await projectWith(tarballsIn(out));
  expect((await shell('cargo --version', folder)).status).not.toBe(0);
  await expectToWork(folder);

  if (process.features.require_module) {
    expect(
      await runProgram(folder, 'main.cjs', `const zmatch = require('zmatch-native'); ${MATCH}`),
    ).toBe('2');
  }
  const rounds = `import { assign, graphFromEdges } from 'zmatch-native';
    console.log(assign(graphFromEdges({ ann: ['a', 'b'], bo: ['a'] }), { rounds: 2 }).capacity);`;
  expect(await runProgram(folder, 'rounds.mjs', rounds)).toBe('3');
  const threads = `
    import { once } from 'node:events';
    import { isMainThread, parentPort, Worker } from 'node:worker_threads';
    import { sweep } from 'zmatch-native';
    const mean = async () => (await sweep({ users: 500, k: 2, samples: 9 })).points[0].capacityDensity;
    if (isMainThread) {
      const workers = [1, 2].map(() => new Worker(new URL(import.meta.url)));
      const means = await Promise.all([mean(), ...workers.map((worker) => once(worker, 'message'))]);
      await Promise.all(workers.map((worker) => worker.terminate()));
      console.log(new Set(means.flat()).size);
    } else {
      // This one is still running when its thread is ended.
      sweep({ users: 1e5, k: 2, samples: 1e6, threads: 1 });
      parentPort.postMessage(await mean());
    }`;
  expect(await runProgram(folder, 'threads.mjs', threads)).toBe('1');

  writeFileSync(join(folder, 'typed.mts'), TYPED_PROGRAM);
  const tsc = join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
  await succeed(
    `node "${tsc}" --strict --noEmit --module nodenext --target es2022 typed.mts`,
    folder,
  );
});

test('a release installs with its platform package, and explains a bad binary', async () => {
  const out = scratch();
  expect(await packRelease(out, `--allow-missing --repository ${REPOSITORY}`)).toMatchObject({
    status: 0,
  });
  expect(tarballsIn(out)).toHaveLength(2);
  for (const file of tarballsIn(out)) await expectCleanPackage(file);
  const folder = await projectWith(tarballsIn(out));
  await expectToWork(folder);

  const modules = join(folder, 'node_modules');
  const scope = join(modules, '@zmatch-native');
  const platform = join(scope, readdirSync(scope)[0]);
  expect(noticesIn(platform)).toBe(noticesIn(join(ROOT, 'binding')));
  const description = join(modules, 'zmatch-native', 'package.json');
  for (const file of [description, join(platform, 'package.json')]) {
    expect(JSON.parse(readFileSync(file, 'utf8')).repository.url).toBe(`git+${REPOSITORY}.git`);
  }
  const binary = readdirSync(platform).find((name) => name.endsWith('.node'));
  for (const [damage, message] of [
    [
      () =>
        writeFileSync(
          description,
          readFileSync(description, 'utf8').replace(/"version": "/, '$&9'),
        ),
      /the binary is of version/,
    ],
    [
      () => writeFileSync(join(platform, binary), 'text'),
      /the binary for \S+ does not load here \(.+\)/,
    ],
    [() => rmSync(platform, { recursive: true }), /there is no binary for/],
  ]) {
    damage();
    const { status, stderr } = await shell(
      'node node_modules/zmatch-native/bin/zmatch-native.js sweep',
      folder,
    );
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(stderr).toMatch(/^error: .*; install zmatch-native again.*\n$/);
  }
});

test.each([
  ['', /lacks zmatch-native\..*\.node/],
  ['--allow-missing --tag v0.0.0', /the tag is v0.0.0/],
])('a release with %j is refused', async (flags, message) => {
  const out = scratch();
  expect(await packRelease(out, flags)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
  expect(tarballsIn(out)).toEqual([]);
});

const PLATFORMS = readdirSync(join(ROOT, 'npm'));
const BINARIES = Object.fromEntries(PLATFORMS.map((name) => [`zmatch-native.${name}.node`, name]));

test('a release of a quick build is refused', async () => {
  const [out, binaries] = [scratch(), folderWith({ ...BINARIES, 'QUICK-BUILD': '' })];
  const env = { ...userEnvironment({ rust: false }), ZMATCH_QUICK_BUILD: '' };
  const command = `node scripts/pack-release.js "${binaries}" "${out}"`;
  expect((await shell(command, ROOT, env)).stderr).toMatch(/has a quick build/);
  expect(tarballsIn(out)).toEqual([]);
});

test.each(PLATFORMS)('the package for %s lets the notices into its tarball', (name) => {
  const { files } = JSON.parse(readFileSync(join(ROOT, 'npm', name, 'package.json'), 'utf8'));
  expect(files).toContain('THIRD-PARTY-NOTICES');
});

test.each([
  [{}, /lacks THIRD-PARTY-NOTICES/],
  [
    { 'THIRD-PARTY-NOTICES': 'Targets:\n  x86_64-unknown-linux-gnu\n' },
    /leaves out x86_64-unknown-linux-musl, .*windows-msvc;/,
  ],
])('a release with the notices %j is refused', async (files, message) => {
  const [out, binaries] = [scratch(), folderWith({ ...BINARIES, ...files })];
  expect(await shell(`node scripts/pack-release.js "${binaries}" "${out}"`, ROOT)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
  expect(tarballsIn(out)).toEqual([]);
});
