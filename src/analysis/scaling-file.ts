/** The input of `collapse`: an autoScale configuration, or one table of all sizes. */

import { existsSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { isNumber } from '../base/input/numbers.js';
import { readTable } from '../base/input/read-table.js';
import { badLine, type Line, readLines } from '../base/input/text.js';
import { LIMITS } from '../base/limits.js';
import { show } from '../base/options.js';
import type { ScalingRow } from '../fits/collapse/curves.js';

interface ScalingData {
  rows: ScalingRow[];
  notes: string[];
}

// A sweep's `results.csv` has users, k, pSat and pSatError.
const SIZE_COLUMN = { size: ['systemsize', 'l', 'users', 'n'] };
const POINT_COLUMNS = {
  x: ['k'],
  y: ['psat'],
  dy: ['yerr', 'yerror', 'err', 'error', 'psaterror'],
};

/** With `size`, the table has no column for it. */
function readRows(path: string, lines: Line[], size?: number): ScalingData {
  const columns = size === undefined ? { ...SIZE_COLUMN, ...POINT_COLUMNS } : POINT_COLUMNS;
  const table = readTable(path, lines, columns, ['eta', 'z', 'gamma']);
  const rows = table.rows.map(({ line, values }) => {
    const [x, y, dy] = values.slice(-3) as [number, number, number];
    const row = { size: size ?? (values[0] as number), x, y, dy };
    if (row.size <= 0) throw badLine(path, line, `the size must be above 0, not ${row.size}`);
    if (dy < 0) throw badLine(path, line, `the error must not be negative, as ${dy} is`);
    return row;
  });
  return { rows, notes: table.notes };
}

interface Entry {
  written: string;
  /** Where the file is, if it exists. */
  found: string | undefined;
  size: number;
}

function findFile(written: string, configuration: string): string | undefined {
  const spellings = [written, written.replaceAll('\\', '/')];
  const beside = isAbsolute(written)
    ? []
    : spellings.map((file) => join(dirname(configuration), file));
  return [...spellings, ...beside].find(
    (file) => existsSync(file) && !statSync(file).isDirectory(),
  );
}

/** A path and a size. autoScale ignores what follows; a path with spaces ends at the last word. */
function parseEntry({ text }: Line, configuration: string): Entry | undefined {
  const words = text.trim().split(/\s+/);
  const place = isNumber(words[1] ?? '') ? 1 : words.length - 1;
  const size = Number(words[place]);
  // A row of a table has four numbers, and may begin with one that is also a file's name.
  if (place === 0 || !Number.isFinite(size) || words.filter(isNumber).length >= 4) return undefined;
  const name = place === 1 ? (words[0] as string) : text.trim().replace(/\s+\S+$/, '');
  const written = name.replace(/^"(.*)"$/, '$1');
  const found = findFile(written, configuration);
  const looksLikePath = /[^\s\d.,;|eE+"-]/.test(words[0] ?? '');
  return found !== undefined || looksLikePath ? { written, found, size } : undefined;
}

function readConfiguration(path: string, lines: Line[]): ScalingData {
  const parts = lines.map((line, index) => {
    const entry = parseEntry(line, path);
    if (entry === undefined || entry.size <= 0) {
      throw badLine(path, line, `expected a file and its size, found ${show(line.text)}`);
    }
    if (index === 10 * LIMITS.collapseSizes)
      throw badLine(path, line, `the limit is ${index} files`);
    if (entry.found === undefined) {
      throw badLine(
        path,
        line,
        `${entry.written} is neither in the working directory nor beside this file`,
      );
    }
    return readRows(entry.found, readLines(entry.found), entry.size);
  });
  return { rows: parts.flatMap((part) => part.rows), notes: parts.flatMap((part) => part.notes) };
}

export function readScalingFile(path: string): ScalingData {
  const lines = readLines(path);
  const sample = lines.slice(0, 100);
  const entries = sample.filter((line) => parseEntry(line, path) !== undefined);
  return entries.length > sample.length / 2
    ? readConfiguration(path, lines)
    : readRows(path, lines);
}
