/** An autoScale configuration: lines of a data file's path and its size. */

import { existsSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { LIMITS } from '../../base/limits.js';
import { isNumber } from '../../input/numbers.js';
import { show } from '../../input/options.js';
import { badLine, type Line } from '../../input/text.js';

export const MOST_FILES = 10 * LIMITS.collapseSizes;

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
  // A row of a table has only numbers, and may begin with one that is also a file's name.
  if (place === 0 || !Number.isFinite(size) || words.filter(isNumber).length >= 4) return undefined;
  if (words.length > 2 && words.every(isNumber)) return undefined;
  const name = place === 1 ? (words[0] as string) : text.trim().replace(/\s+\S+$/, '');
  const written = name.replace(/^"(.*)"$/, '$1');
  const found = findFile(written, configuration);
  const looksLikePath = /[^\s\d.,;|eEdD+"±()−-]/.test(words[0] ?? '');
  return found !== undefined || looksLikePath ? { written, found, size } : undefined;
}

/** The files that it lists, or undefined if these lines are a table. */
export function listedFiles(
  path: string,
  lines: readonly Line[],
): { file: string; size: number }[] | undefined {
  const sample = lines.slice(0, 100);
  const entries = sample.filter((line) => parseEntry(line, path) !== undefined);
  if (entries.length <= sample.length / 2) return undefined;
  return lines.map((line, index) => {
    const entry = parseEntry(line, path);
    if (entry === undefined || entry.size <= 0) {
      throw badLine(path, line, `expected a file and its size, found ${show(line.text)}`);
    }
    if (index === MOST_FILES) throw badLine(path, line, `the limit is ${index} files`);
    if (entry.found === undefined) {
      const problem = `${entry.written} is neither in the working directory nor beside this file`;
      throw badLine(path, line, problem);
    }
    return { file: entry.found, size: entry.size };
  });
}
