/** Graphs and quotas from files. */

import { constants, isAscii } from 'node:buffer';
import { isAnyArrayBuffer, isSharedArrayBuffer, isUint8Array } from 'node:util/types';
import * as v from 'valibot';
import { ZMatchError } from '../base/errors.js';
import {
  allocator,
  type BuiltLabels,
  type ReadOptions as NativeOptions,
  native,
} from '../base/native.js';
import { FORMAT_ALIASES, FORMATS, type Format } from '../base/option-values.js';
import { oneOf, parseOptions, parsePath, schemas, show, whole } from '../base/options.js';
import { type FileIdentity, identityOf, STANDARD_STREAM } from '../base/system/identity.js';
import { allocate, recentAvailableMemory, requireMemory } from '../base/system/memory.js';
import { adoptGraph, type Graph, type Label, type Labels } from './graph.js';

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

const textOptions = { encoding: v.optional(text), keepSpaces: v.optional(schemas.flag, false) };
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
  keepZeros: v.optional(schemas.flag, false),
  transpose: v.optional(schemas.flag, false),
};

/** A path, `'-'` for standard input, or the content of a file. */
type FileOrBytes = string | URL | Uint8Array | ArrayBufferLike;

interface Input {
  /** For the binding; `null` is standard input. */
  source: string | Uint8Array | null;
  name: string;
  identity: FileIdentity | undefined;
}

function inputOf(file: FileOrBytes): Input {
  if (!isUint8Array(file) && !isAnyArrayBuffer(file)) {
    const path = parsePath('file', file);
    const source = path === STANDARD_STREAM ? null : path;
    return { source, name: nameOfInput(path), identity: identityOf(path) };
  }
  const bytes = isUint8Array(file) ? file : new Uint8Array(file);
  let source = bytes;
  // Another thread could change shared memory while the core reads it.
  if (isSharedArrayBuffer(bytes.buffer)) {
    requireMemory('a copy of the bytes', bytes.length);
    source = allocate(Uint8Array, bytes.length);
    source.set(bytes);
  }
  return { source, name: 'the bytes', identity: undefined };
}

function nativeOptions(fileName: string, options: ReadOptions): NativeOptions {
  const { format: name, ...parsed } = parseOptions(readOptions, options);
  // Without its banner, such a file would pass for a list of edges.
  const format = name ?? (/\.mtx(\.gz)?$/i.test(fileName) ? 'matrix-market' : undefined);
  const alias = Object.entries(FORMAT_ALIASES).find(([its]) => its === format)?.[1] ?? { format };
  const given = Object.entries({ ...parsed }).filter(([, value]) => value !== undefined);
  return {
    ...alias,
    ...Object.fromEntries(given),
    memoryLimit: recentAvailableMemory(),
  } as NativeOptions;
}

export function nameOfInput(path: string): string {
  return path === STANDARD_STREAM ? 'standard input' : path;
}

function adoptLabels({ text: utf8, ends }: BuiltLabels): Labels<string> {
  const bytes = Buffer.from(utf8.buffer);
  const start = (index: number): number | undefined => (index === 0 ? 0 : ends[index - 1]);
  if (!isAscii(bytes) || bytes.length > constants.MAX_STRING_LENGTH) {
    return (index) => bytes.toString('utf8', start(index), ends[index]);
  }
  // Slicing one string is several times as fast as decoding each label.
  const text = bytes.toString('latin1');
  return (index) => text.slice(start(index), ends[index]);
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
  const { source, name, identity } = inputOf(file);
  const checked = nativeOptions(name, options);
  const { graph, userLabels, serverLabels, droppedZeros, notes } = native(
    (core) => core.readGraph(allocator, source, checked),
    `cannot read ${name}`,
  );
  const provenance = { source: identity, droppedZeros, notes };
  return adoptGraph(graph, labelsOf(userLabels), labelsOf(serverLabels), provenance);
}

/** The most entries of a `Map`. */
const MOST_QUOTAS = 2 ** 24;

/** The file that each map of `readQuotas` came from. */
export const quotaSources = new WeakMap<object, FileIdentity | undefined>();

/**
 * Reads rows of a server and its quota, or the same in JSON, for the `quotas` of a matching. The
 * map's `notes` say what was detected.
 */
export function readQuotas(
  file: FileOrBytes,
  options: Pick<ReadOptions, 'encoding' | 'keepSpaces'> = {},
): Map<string, number> & { notes: string[] } {
  const { source, name, identity } = inputOf(file);
  const checked = nativeOptions(name, parseOptions(textOptions, options));
  const context = `cannot read ${name}`;
  const { servers, quotas, notes } = native(
    (core) => core.readQuotas(allocator, source, checked),
    context,
  );
  if (quotas.length > MOST_QUOTAS) {
    throw new ZMatchError(
      'too-large',
      `${context}: it has more than the limit of ${MOST_QUOTAS} servers`,
    );
  }
  requireMemory('the list of quotas', 100 * quotas.length + 2 * servers.text.length);
  const labels = adoptLabels(servers);
  const map = new Map<string, number>();
  for (const [index, quota] of quotas.entries()) map.set(labels(index), quota);
  quotaSources.set(map, identity);
  return Object.defineProperty(map, 'notes', { value: notes }) as ReturnType<typeof readQuotas>;
}
