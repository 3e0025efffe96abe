/** Puts a page, its figures and its tables into a folder. */

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { wrapError } from '../base/errors.js';
import { makeFolder, removeFile, replaceFile } from '../base/system/replace-file.js';
import { type Figure, figureCsv } from './figure.js';
import { type Page, pageHtml } from './page.js';
import { tableLatex } from './table.js';

export interface ReportFiles {
  /** The path of the HTML page. */
  page: string;
  /** The paths of the figures and tables. */
  files: string[];
}

export const PAGE_FILE = 'report.html';
/** Lists what the last report wrote, so that the next removes its stale files and no others. */
const INDEX_FILE = '.report-files';
const OWN_FILE = /^(figures|tables)\/\w[\w.+-]*$/;

function removeStale(folder: string, current: readonly string[]): void {
  const index = join(folder, INDEX_FILE);
  try {
    const earlier = existsSync(index) ? readFileSync(index, 'utf8').split(/\r?\n/) : [];
    for (const name of earlier) {
      if (OWN_FILE.test(name) && !current.includes(name)) removeFile(join(folder, name));
    }
  } catch (error) {
    throw wrapError(error, `cannot clear the last report from ${folder}`);
  }
  replaceFile(index, current.map((name) => `${name}\n`).join(''));
}

export async function writePage(folder: string, page: Page): Promise<ReportFiles> {
  const contents = new Map<string, string | Buffer>();
  const svgs = new Map<Figure, string>();
  for (const { figures = [], tables = [] } of page.sections) {
    for (const figure of figures) {
      const { drawSvg, toPng } = await import('./draw.js');
      const svg = await drawSvg(figure);
      svgs.set(figure, svg);
      contents.set(`figures/${figure.name}.svg`, svg);
      contents.set(`figures/${figure.name}.png`, toPng(svg));
      contents.set(`figures/${figure.name}.csv`, figureCsv(figure));
      // Only between turns does Node free the pixels of the images before.
      await nextTurn();
    }
    for (const table of tables) contents.set(`tables/${table.name}.tex`, tableLatex(table));
  }
  removeStale(folder, [...contents.keys()]);
  for (const name of ['figures', 'tables']) makeFolder(join(folder, name));
  for (const [name, content] of contents) replaceFile(join(folder, name), content);
  const path = join(folder, PAGE_FILE);
  replaceFile(
    path,
    pageHtml(page, (figure) => svgs.get(figure) ?? ''),
  );
  return { page: path, files: [...contents.keys()].map((name) => join(folder, name)) };
}
