/** The options of the file readers. */

import * as v from 'valibot';
import {
  FORMAT_ALIASES,
  FORMATS,
  type Format,
  type Prefer,
  REPEATS,
  type Repeats,
} from '../base/option-values.js';
import type { Reading } from '../graph/reading.js';
import { toWeight } from '../graph/weights.js';
import { recentAvailableMemory } from '../host/memory.js';
import type { ReadOptions as NativeOptions } from '../host/native.js';
import {
  isPlainObject,
  numberThat,
  oneOf,
  parseOptions,
  schemas,
  show,
  whole,
} from '../input/options.js';
import { preferOption } from '../solve/preference.js';

/** A heading, or a place counted from 1. */
type Column = string | number;

/** Whatever is left out is detected. */
export interface ReadOptions {
  format?: Format | undefined;
  /** Such as `'windows-1250'`. A byte-order mark overrules it. */
  encoding?: string | undefined;
  /** One ASCII character, `'tab'`, or `'space'` for any run of spaces and tabs. */
  delimiter?: string | undefined;
  /** Whether the first row names the columns. */
  header?: boolean | undefined;
  /** Whether lines that start with `#` or `%` are comments. */
  comments?: boolean | undefined;
  /** Lines to pass over at the top. Default 0. */
  skip?: number | undefined;
  /** The columns of the users and the servers, by name or counted from 1. */
  columns?: readonly [string | number, string | number] | undefined;
  /** The column of the users, or several that together name them. With 0, the rows are numbered. */
  user?: Column | readonly Column[] | undefined;
  /** The columns whose cells name servers, from the first choice down. `'3-7'` and `'3-'` are ranges. */
  choices?: Column | readonly Column[] | undefined;
  /** The column of a list's servers, or several that together name them. */
  server?: Column | readonly Column[] | undefined;
  /** Each value of this column, such as a day, has its own users and servers. */
  per?: Column | undefined;
  /** The cells name users, and their row and column a server. */
  roster?: boolean | undefined;
  /** Whether the file lists the pairs that are ruled out. */
  cannot?: boolean | undefined;
  /** Servers that exist even if the file does not name them, as `cannot` may need. */
  servers?: readonly string[] | undefined;
  /** The weight of a pair that no row of a list names. Without it, that is no pair. */
  unlisted?: number | undefined;
  /** Columns to leave out. */
  ignore?: Column | readonly Column[] | undefined;
  /** Lines to leave out, counted from 1. `'3-7'` is a range. */
  ignoreLines?: number | string | readonly (number | string)[] | undefined;
  /** An odd row or column gives a note, and no question. */
  asIs?: boolean | undefined;
  /** Stands in place of all guessing. `graph.reading` is one. */
  reading?: Partial<Reading> | undefined;
  /** What parts several servers in one cell: any text, `'space'`, `'newline'`, `'letter'` or `'none'`. */
  split?: string | undefined;
  /** The rank that a cell's word gives, or `null` for no pair; or as text, `'Yes=1,If need be=2,No='`. */
  marks?: Readonly<Record<string, number | null>> | string | undefined;
  /** The sheet of a workbook, by name or counted from 1. */
  sheet?: string | number | undefined;
  /** For a user with several rows of wishes: the latest counts, all count, or each is another user. */
  repeats?: Repeats | undefined;
  /** Whether a row of a list may have its server first. */
  undirected?: boolean | undefined;
  /**
   * Says that the file has weights, and whether low or high is good; `assign` then needs no telling.
   * A table of numbers needs it, and with it a zero is a weight like any other.
   */
  prefer?: Prefer | undefined;
  /** The column of the weights, by name or counted from 1. */
  weights?: string | number | undefined;
  /** Keeps the columns that play no part, for the lists in the workbook of `writeAssignment`. */
  keepColumns?: boolean | undefined;
  /** Keeps the spaces around labels. */
  keepSpaces?: boolean | undefined;
  /** Takes a matrix's stored zeros as edges. */
  keepZeros?: boolean | undefined;
  /** Exchanges users and servers. */
  transpose?: boolean | undefined;
  /**
   * The pairs are a directed network, each from its user to its server. User i and server i are then
   * the same node, and weights are only read with `prefer` or `weights`.
   */
  network?: boolean | undefined;
}

/** Those that say which graph a file holds, for a caller that uses no weights. */
export type GraphFileOptions = Omit<ReadOptions, 'prefer' | 'weights'>;

const DELIMITER_NAMES = new Map([
  ['tab', '\t'],
  ['\\t', '\t'],
  ['space', ' '],
]);
const text = v.string((issue) => `must be a string, not ${show(issue.input)}`);
const isColumn = (column: unknown): boolean =>
  typeof column === 'string' ? column !== '' : Number.isSafeInteger(column) && Number(column) > 0;

const column = v.optional(
  v.custom<Column>(
    isColumn,
    (issue) => `must be a name, or a number from 1, not ${show(issue.input)}`,
  ),
);
const columnList = v.pipe(
  v.unknown(),
  v.transform((given) => [given].flat()),
  v.check(
    (columns) => columns.every(isColumn),
    (issue) => `must be names, or numbers from 1, not ${show(issue.input)}`,
  ),
);
const SEPARATOR_NAMES = new Map([
  ['none', ''],
  ['space', ' '],
  ['newline', '\n'],
  ['tab', '\t'],
  ['letter', '\u001e'],
]);

/** Only a comma after a value ends an entry, so a word may hold one. */
function entriesOf(marks: unknown): [string, unknown][] | undefined {
  if (typeof marks === 'object' && marks !== null && isPlainObject(marks))
    return Object.entries(marks);
  if (typeof marks !== 'string' || !/=[^,=]*,?$/.test(marks)) return undefined;
  const entries = marks.matchAll(/(.*?)=([^,=]*)(?:,|$)/gsy);
  return Array.from(entries, ([, word = '', value = '']) => [
    word,
    value.trim() === '' ? null : Number(value),
  ]);
}

export function marksAsRecord(marks: ReadOptions['marks']): Record<string, number | null> {
  return Object.fromEntries(entriesOf(marks) ?? []) as Record<string, number | null>;
}

const isMarkValue = (value: unknown): boolean => value === null || Number.isFinite(toWeight(value));
const marks = v.pipe(
  v.custom<unknown>(
    (given) => entriesOf(given)?.every(([, value]) => isMarkValue(value)) === true,
    (issue) =>
      `must give each word a number, or nothing for no pair, as in "Yes=1,If need be=2,No=", not ${show(issue.input)}`,
  ),
  v.transform((given) =>
    entriesOf(given)?.map(([word, value]) =>
      value === null ? { word } : { word, value: Number(value) },
    ),
  ),
);

function rangeOf(lines: unknown): number[] | undefined {
  const [, first, last = first] = /^(\d{1,15})(?:-(\d{1,15}))?$/.exec(String(lines)) ?? [];
  return Number(first) > 0 && Number(first) <= Number(last)
    ? [Number(first), Number(last)]
    : undefined;
}

const lineRanges = v.pipe(
  v.unknown(),
  v.transform((given) => [given].flat()),
  v.check(
    (lines) => lines.every(rangeOf),
    (issue) => `must be numbers from 1, or ranges such as 3-7, not ${show(issue.input)}`,
  ),
  v.transform((lines) => lines.map(rangeOf)),
);

/** The core checks its fields. */
const reading = v.custom<Partial<Reading>>(
  (given) =>
    typeof given === 'object' &&
    given !== null &&
    isPlainObject(given) &&
    v.is(preferOption, (given as Reading).prefer ?? undefined),
  (issue) => `must be as graph.reading is, not ${show(issue.input)}`,
);

export function columnsOption(
  counts: readonly number[],
  expected: string,
): v.GenericSchema<Column[] | undefined> {
  return v.optional(
    v.custom<Column[]>(
      (columns) =>
        Array.isArray(columns) && counts.includes(columns.length) && columns.every(isColumn),
      (issue) => `must be ${expected} names, or numbers from 1, not ${show(issue.input)}`,
    ),
  );
}

/** Those that a file of quotas has too. */
export const textOptions = {
  sheet: column,
  encoding: v.optional(text),
  keepSpaces: v.optional(schemas.flag, false),
};
/** They change and add values, so check with them, and give `readGraph` the options as they came. */
export const graphFileOptions = {
  ...textOptions,
  columns: columnsOption([2], 'two'),
  format: v.optional(oneOf([...FORMATS, ...Object.keys(FORMAT_ALIASES)])),
  delimiter: v.optional(
    v.pipe(
      text,
      v.transform((name) => DELIMITER_NAMES.get(name) ?? name),
      v.regex(
        /^[\t !#-~]$/,
        (issue) => `must be one character, tab or space, not ${show(issue.input)}`,
      ),
    ),
  ),
  header: v.optional(schemas.flag),
  comments: v.optional(schemas.flag),
  skip: v.optional(whole(0, Number.MAX_SAFE_INTEGER), 0),
  user: v.optional(
    v.lazy((given) =>
      given === 0
        ? v.pipe(
            v.unknown(),
            v.transform(() => []),
          )
        : columnList,
    ),
  ),
  choices: v.optional(columnList),
  server: v.optional(columnList),
  per: column,
  roster: v.optional(schemas.flag),
  cannot: v.optional(schemas.flag),
  servers: v.optional(
    v.array(text, (issue) => `must be a list of names, not ${show(issue.input)}`),
  ),
  unlisted: v.optional(numberThat('a weight', (weight) => Number.isFinite(toWeight(weight)))),
  ignore: v.optional(columnList),
  ignoreLines: v.optional(lineRanges),
  asIs: v.optional(schemas.flag),
  reading: v.optional(reading),
  split: v.optional(
    v.pipe(
      text,
      v.transform((name) => SEPARATOR_NAMES.get(name) ?? name),
    ),
  ),
  marks: v.optional(marks),
  repeats: v.optional(oneOf(REPEATS)),
  undirected: v.optional(schemas.flag),
  keepZeros: v.optional(schemas.flag, false),
  transpose: v.optional(schemas.flag, false),
  network: v.optional(schemas.flag),
};
export const readOptions = {
  ...graphFileOptions,
  prefer: preferOption,
  weights: column,
  keepColumns: v.optional(schemas.flag),
};

/** Which weights to keep if `prefer` does not say. */
export type UsualWeights = 'if-any' | 'if-named' | 'never';

export function preferIn({ prefer, reading }: ReadOptions): Prefer | undefined {
  return prefer ?? reading?.prefer ?? undefined;
}

export function nativeOptions(
  fileName: string,
  options: ReadOptions,
  usual: UsualWeights,
): NativeOptions {
  const { format: name, reading, ...all } = parseOptions(readOptions, options);
  const { prefer: _prefer, network: _network, keepColumns, ...parsed } = all;
  const prefer = preferIn(options);
  // Without its banner, such a file would pass for a list of edges.
  const format = name ?? (/\.mtx(\.gz)?$/i.test(fileName) ? 'matrix-market' : undefined);
  const alias = Object.entries(FORMAT_ALIASES).find(([its]) => its === format)?.[1] ?? { format };
  const given = Object.entries({ ...parsed }).filter(([, value]) => value !== undefined);
  return {
    ...alias,
    ...Object.fromEntries(given),
    ...(reading && {
      reading: JSON.stringify({ ...reading, prefer: undefined, network: undefined }),
    }),
    keepRest: keepColumns,
    wantedWeights: prefer === undefined ? usual : prefer === 'none' ? 'never' : 'always',
    memoryLimit: recentAvailableMemory(),
  } as NativeOptions;
}
