import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { alignColumns } from '../dist/base/format.js';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const BIN = join(ROOT, 'bin', 'zmatch-native.js');

/** The result of `action`, and its seconds. */
export async function timed(action) {
  const start = performance.now();
  const result = await action();
  return [result, (performance.now() - start) / 1000];
}

export async function inScratchFolder(action) {
  const folder = mkdtempSync(join(tmpdir(), 'zmatch-bench-'));
  try {
    return await action(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The numbers that a program prints, in a process of its own that has imported `zmatch`. */
export function numbersFrom(program) {
  const source = `import * as zmatch from 'zmatch-native'; ${program}`;
  const output = execFileSync(process.execPath, ['--input-type=module', '--eval', source], {
    cwd: new URL('.', import.meta.url),
    env: { ...process.env, FORCE_COLOR: '0' },
  });
  return String(output).trim().split(/\s+/).map(Number);
}

export const megabytes = (kibibytes) => ((1024 * kibibytes) / 1e6).toFixed(0);

/** Of an even number of values, the lower of the two in the middle. */
export function median(values) {
  return values.toSorted((a, b) => a - b)[(values.length - 1) >> 1];
}

export function geometricMean(values) {
  return values.reduce((product, value) => product * value) ** (1 / values.length);
}

export function printTable(title, rows) {
  console.log([title, ...alignColumns(rows.map((row) => row.map(String))), ''].join('\n'));
}
