/** Graphs from files. */

import * as v from 'valibot';
import { invalidOption } from '../base/errors.js';
import {
  allocator,
  type BuiltLabels,
  type ReadOptions as NativeOptions,
  native,
} from '../base/native.js';
import { FORMAT_ALIASES, FORMATS, type Format, type Prefer } from '../base/option-values.js';
import { oneOf, parseOptions, schemas, show, whole } from '../base/options.js';
import { recentAvailableMemory } from '../base/system/memory.js';
import { adoptLabels, type FileOrBytes, inputOf } from './file-input.js';
import { adoptGraph, type Graph, type Label, type Labels } from './graph.js';
import { preferOption } from './preference.js';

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
  /**
   * Says that the file has weights, and whether low or high is good; `assign` then needs no telling.
   * A table of numbers needs it, and with it a zero is a weight like any other.
   */
  prefer?: Prefer | undefined;
  /** The column of the weights, by name or counted from 1. */
  weights?: string | number | undefined;
  /** Keeps the spaces around labels. */
  keepSpaces?: boolean | undefined;
  /** Takes a matrix's stored zeros as edges. */
  keepZeros?: boolean | undefined;
  /** Exchanges users and servers. */
  transpose?: boolean | undefined;
}

const DELIMITER_NAMES = new Map([
  ['tab', '\t'],
  ['\\t', '\t'],
  ['space', ' '],
]);
const text = v.string((issue) => `must be a string, not ${show(issue.input)}`);
const isColumn = (column: unknown): boolean =>
  typeof column === 'string' ? column !== '' : Number.isSafeInteger(column) && Number(column) > 0;

export const textOptions = {
  encoding: v.optional(text),
  keepSpaces: v.optional(schemas.flag, false),
};
const readOptions = {
  ...textOptions,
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
  columns: v.optional(
    v.custom<(string | number)[]>(
      (columns) => Array.isArray(columns) && columns.length === 2 && columns.every(isColumn),
      (issue) => `must be two names, or numbers from 1, not ${show(issue.input)}`,
    ),
  ),
  prefer: preferOption,
  weights: v.optional(
    v.custom<string | number>(
      isColumn,
      (issue) => `must be a name, or a number from 1, not ${show(issue.input)}`,
    ),
  ),
  keepZeros: v.optional(schemas.flag, false),
  transpose: v.optional(schemas.flag, false),
};

/** Which weights to keep if `prefer` does not say. */
type UsualWeights = 'if-any' | 'if-named' | 'never';

export function nativeOptions(
  fileName: string,
  options: ReadOptions,
  usual: UsualWeights,
): NativeOptions {
  const { format: name, prefer, ...parsed } = parseOptions(readOptions, options);
  // Without its banner, such a file would pass for a list of edges.
  const format = name ?? (/\.mtx(\.gz)?$/i.test(fileName) ? 'matrix-market' : undefined);
  const alias = Object.entries(FORMAT_ALIASES).find(([its]) => its === format)?.[1] ?? { format };
  const given = Object.entries({ ...parsed }).filter(([, value]) => value !== undefined);
  return {
    ...alias,
    ...Object.fromEntries(given),
    wantedWeights: prefer === undefined ? usual : prefer === 'none' ? 'never' : 'always',
    memoryLimit: recentAvailableMemory(),
  } as NativeOptions;
}

/** JSON's numbers stay numbers, if JavaScript keeps every digit of them all. */
function labelsOf(built: BuiltLabels | undefined): Labels<Label> {
  if (built === undefined) return (index) => index + 1;
  const labels = adoptLabels(built);
  for (let index = 0; built.areNumbers && index < built.ends.length; index++) {
    if (String(Number(labels(index))) !== labels(index)) return labels;
  }
  return built.areNumbers ? (index) => Number(labels(index)) : labels;
}

/**
 * Reads Matrix Market, a list of edges, a table of users by servers, or JSON; gzipped or not;
 * from a path, from `'-'` for standard input, or from bytes. The graph's `notes` say what was detected.
 *
 * @example
 * readGraph('wishes.csv', { columns: ['student', 'course'] }).users;
 */
export function readGraph(file: FileOrBytes, options: ReadOptions = {}): Graph {
  return readGraphKeeping('if-any', file, options);
}

/** For a caller that knows already which weights it will use, and so saves reading the others. */
export function readGraphKeeping(
  usual: UsualWeights,
  file: FileOrBytes,
  options: ReadOptions,
): Graph {
  const { source, name, identity } = inputOf(file);
  const checked = nativeOptions(name, options, usual);
  const { graph, weights, userLabels, serverLabels, droppedZeros, notes } = native(
    (core) => core.readGraph(allocator, source, checked),
    `cannot read ${name}`,
  );
  const { prefer } = options;
  if (options.weights !== undefined && weights === undefined && prefer !== 'none') {
    throw invalidOption('weights', `names a column, but ${name} has no list of edges with columns`);
  }
  const provenance = {
    source: identity,
    weights: weights && { ...weights, prefer },
    droppedZeros,
    notes,
  };
  return adoptGraph(graph, labelsOf(userLabels), labelsOf(serverLabels), provenance);
}
