/** A file as a spreadsheet shows it. */

import type { NamedFile } from '../../files/project/format.js';
import { nativeOptions, type ReadOptions } from '../../files/read-options.js';
import { tableOf } from '../../graph/table.js';
import { allocator, native } from '../../host/native.js';
import { JARGON } from '../words/jargon.js';

export interface Cells {
  /** Those of the columns, from 1. */
  numbers: number[];
  /** That of each row. */
  lines: Uint32Array;
  /** Row after row: their UTF-8, and where each ends. */
  text: Uint8Array;
  ends: Uint32Array;
  sheets: string[];
  sheet: string | undefined;
  /** Cells that a message must quote as they are, though they look like its own terms. */
  ownWords: string[];
}

const MOST_OWN_WORDS = 2000;

export function cellsOf({ name, bytes }: NamedFile, options: ReadOptions): Cells {
  const checked = nativeOptions(name, options, 'never');
  const { table, sheets, sheet } = native((core) => core.readCells(allocator, bytes, checked));
  const [{ numbers, lines, cells }, { cell }] = [table, tableOf(table, 0)];
  const ownWords = new Set<string>();
  for (let row = 0; row < lines.length && ownWords.size < MOST_OWN_WORDS; row++) {
    for (const column of numbers.keys()) {
      const text = cell(row, column);
      if (!JARGON.test(text)) continue;
      for (const part of [text, ...text.split(/[,;|\n]/)]) ownWords.add(part.trim());
    }
  }
  const own = [...ownWords].filter((word) => JARGON.test(word));
  return { numbers, lines, text: cells.text, ends: cells.ends, sheets, sheet, ownWords: own };
}
