import { exec } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect } from 'vitest';
import { scratch } from '../support.js';

/** What a user's shell would have: none of the variables of the npm script that runs the tests. */
export function userEnvironment({ rust }) {
  const variables = Object.entries(process.env).filter(
    ([name]) =>
      !/^(path|npm_(package|lifecycle|config_(local_prefix|allow_scripts)).*)$/i.test(name),
  );
  const hasRust = (folder) => ['cargo', 'cargo.exe'].some((name) => existsSync(join(folder, name)));
  const folders = process.env.PATH.split(delimiter).filter(
    (folder) => !folder.includes('node_modules') && (rust || !hasRust(folder)),
  );
  return { ...Object.fromEntries(variables), PATH: folders.join(delimiter) };
}

export function shell(command, cwd, env = userEnvironment({ rust: false })) {
  return new Promise((resolve) => {
    exec(command, { cwd, env }, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? 1) : 0, stdout, stderr }),
    );
  });
}

export async function succeed(command, cwd, env) {
  const { status, stdout, stderr } = await shell(command, cwd, env);
  expect(status, `${command}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** A new project with these packages. Only a failed download is tried again. */
export async function projectWith(packages, env) {
  const folder = scratch();
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  const quoted = packages.map((name) => `"${name}"`).join(' ');
  const command = `npm install --prefer-offline --no-audit --no-fund ${quoted}`;
  for (let retries = 3; retries > 0; retries--) {
    const { status, stderr } = await shell(command, folder, env);
    if (status === 0) return folder;
    expect(stderr).toMatch(/npm error (network|code E5\d\d)/);
  }
  await succeed(command, folder, env);
  return folder;
}

export async function runProgram(folder, name, text) {
  writeFileSync(join(folder, name), text);
  return (await succeed(`node ${name}`, folder)).trim();
}

/** Prints 2, given the library as `zmatch`. */
export const MATCH = `console.log(zmatch.maximumMatching(zmatch.graphFromEdges([['a', 1], ['b', 1], ['b', 2]])).capacity);`;

/** The third-party notices in this folder, which must name a crate and the standard library. */
export function noticesIn(folder: string): string {
  const text = readFileSync(join(folder, 'THIRD-PARTY-NOTICES'), 'utf8');
  expect(text).toMatch(/^napi \d\S+\n {2}Licence: MIT$/m);
  expect(text).toMatch(/^The Rust standard library \d/m);
  return text;
}

export async function expectToWork(folder) {
  noticesIn(join(folder, 'node_modules', 'zmatch-native', 'binding'));
  const table = await succeed(
    'npx --no zmatch-native sweep --users 100 --samples 5 --out run',
    folder,
  );
  expect(table).toMatch(/p_sat/);
  expect(existsSync(join(folder, 'run', 'figures', 'saturation-eta2-z2.png'))).toBe(true);
  expect(
    await runProgram(folder, 'main.mjs', `import * as zmatch from 'zmatch-native'; ${MATCH}`),
  ).toBe('2');
  const model = "import 'zmatch-native'; export const measure = ({ k }) => ({ twice: 2 * k });";
  writeFileSync(join(folder, 'model.mjs'), model);
  const flags = '--model model.mjs --users 10 -k 1.5 --samples 2 --no-report --json';
  expect(await succeed(`npx --no zmatch-native sweep ${flags}`, folder)).toMatch(/"twice": ?3/);
}
