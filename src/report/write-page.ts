/** Puts a page, its figures and its tables into a folder. */

import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { wrapError, ZMatchError } from '../base/errors.js';
import { PICTURE_FORMATS } from '../base/option-values.js';
import { withShortNumbers } from '../base/short-numbers.js';
import { makeFolder, removeFile, replaceFile } from '../host/disk/replace-file.js';
import { type Figure, figureCsv } from './figure.js';
import { tableLatex } from './latex.js';
import { type Page, pageHtml } from './page.js';

export interface ReportFiles {
  /** The path of the HTML page. */
  page: string;
  /** The paths of the figures, the tables and the other files. */
  files: string[];
}

export const PAGE_FILE = 'report.html';
/** Lists what the last report wrote, so that the next removes its stale files and no others. */
const INDEX_FILE = '.report-files';
const OWN_FILE = /^(figures|tables)\/[\p{L}\w][\p{L}\w.+-]*$/u;

/** The files of the last report in this folder, if there was one. */
function earlierIn(folder: string): string[] {
  const index = join(folder, INDEX_FILE);
  return existsSync(index) ? [PAGE_FILE, ...readFileSync(index, 'utf8').split(/\r?\n/)] : [];
}

function refuseOthersFiles(folder: string, names: readonly string[]): void {
  let taken: string | undefined;
  try {
    const earlier = earlierIn(folder);
    const isThere = (name: string): unknown =>
      lstatSync(join(folder, name), { throwIfNoEntry: false });
    taken = names.find((name) => !earlier.includes(name) && isThere(name));
  } catch (error) {
    throw wrapError(error, `cannot write a report into ${folder}`);
  }
  if (taken === undefined) return;
  const problem =
    'is from no earlier report, and would be overwritten; move it, or choose another folder with --out';
  throw new ZMatchError('io', `${join(folder, taken)} ${problem}`);
}

function removeStale(folder: string, current: readonly string[]): void {
  try {
    for (const name of earlierIn(folder)) {
      if (OWN_FILE.test(name) && !current.includes(name)) removeFile(join(folder, name));
    }
  } catch (error) {
    throw wrapError(error, `cannot clear the last report from ${folder}`);
  }
  replaceFile(join(folder, INDEX_FILE), current.map((name) => `${name}\n`).join(''));
}

const figuresOf = ({ sections }: Page): Figure[] =>
  sections.flatMap(({ figures = [], panels = [] }) => [...figures, ...panels]);

/**
 * `others` are further files, by their names. The CSV files keep every digit. A folder that
 * `isShared` need not exist, and may hold a user's files, which are never replaced.
 */
export async function writePage(
  folder: string,
  exact: Page,
  others: Record<string, string> = {},
  { isShared = false } = {},
): Promise<ReportFiles> {
  const page = withShortNumbers(exact);
  const contents = new Map<string, string | Buffer>(Object.entries(others));
  for (const figure of figuresOf(page)) {
    const pictures = (await import('./draw/pictures.js')).picturesOf(figure);
    for (const format of PICTURE_FORMATS) {
      contents.set(`figures/${figure.name}.${format}`, await pictures[format]());
    }
    // Only between turns does Node free the pixels of the images before.
    await nextTurn();
  }
  for (const figure of figuresOf(exact))
    contents.set(`figures/${figure.name}.csv`, figureCsv(figure));
  for (const table of page.sections.flatMap(({ tables = [] }) => tables))
    contents.set(`tables/${table.name}.tex`, tableLatex(table));
  if (isShared) refuseOthersFiles(folder, [PAGE_FILE, ...contents.keys()]);
  for (const name of ['figures', 'tables']) makeFolder(join(folder, name));
  removeStale(folder, [...contents.keys()]);
  for (const [name, content] of contents) replaceFile(join(folder, name), content);
  const path = join(folder, PAGE_FILE);
  replaceFile(
    path,
    pageHtml(page, ({ name }) => String(contents.get(`figures/${name}.svg`))),
  );
  return { page: path, files: [...contents.keys()].map((name) => join(folder, name)) };
}
