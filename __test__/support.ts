import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const BIN = join(ROOT, 'bin', 'zmatch-native.js');

/** A quarter of a long sweep's samples on the quick build of `.ci/run`, and else all. */
export function affordable(samples) {
  return process.env.ZMATCH_QUICK_BUILD && samples >= 20 ? Math.ceil(samples / 4) : samples;
}

/** A new folder that goes when the test ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'zmatch-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function folderWith(files) {
  const folder = scratch();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

const words = (line) => (Array.isArray(line) ? line : line.split(' '));

export function cli(line, cwd = scratch()) {
  return spawnSync(process.execPath, [BIN, ...words(line)], { cwd, encoding: 'utf8' });
}

export function cliJson(line, cwd = scratch()) {
  const { status, stdout, stderr } = cli([...words(line), '--json'], cwd);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

export function startCli(line, cwd) {
  const child = spawn(process.execPath, [BIN, ...words(line)], { cwd });
  onTestFinished(() => void child.kill('SIGKILL'));
  let stderr = '';
  child.stderr.on('data', (text) => {
    stderr += text;
  });
  const ended = once(child, 'close').then(([status, signal]) => ({ status, signal, stderr }));
  return { child, ended };
}

export async function until(condition) {
  while (!(await condition())) await sleep(10);
}

/** Every file's content, by its path inside the folder. */
export function snapshot(folder) {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => statSync(join(folder, name)).isFile())
    .sort();
  return Object.fromEntries(files.map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}

export function resultsIn(folder) {
  return readFileSync(join(folder, 'results.csv'), 'utf8');
}

/** Each user's servers. */
export function rowsOf(graph) {
  const { users, edgeUsers, edgeServers } = graph.toArrays();
  const rows = Array.from({ length: users }, () => []);
  for (const [edge, user] of edgeUsers.entries()) rows[user].push(edgeServers[edge]);
  return rows;
}

export function failure(code, message) {
  return expect.objectContaining({
    name: 'ZMatchError',
    code,
    message: expect.stringMatching(message),
  });
}
