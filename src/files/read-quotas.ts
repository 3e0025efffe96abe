/** Quotas and minimums from files. */

import * as v from 'valibot';
import { ZMatchError } from '../base/errors.js';
import { READ_FROM } from '../base/keys.js';
import { type Graph, storageOf } from '../graph/graph.js';
import { type Table, tableOf } from '../graph/table.js';
import { decodeLabels } from '../host/labels.js';
import { requireMemory } from '../host/memory.js';
import { allocator, type BuiltCounts, native } from '../host/native.js';
import { oneOf, parseOptions } from '../input/options.js';
import { type FileOrBytes, identityOfInput, nameOfInput, sourceOf } from './file-input.js';
import { answered } from './offers.js';
import { columnsOption, nativeOptions, type ReadOptions, textOptions } from './read-options.js';

export interface QuotaFileOptions extends Pick<ReadOptions, 'encoding' | 'keepSpaces' | 'sheet'> {
  /** The columns of the names, of any minimums, and of the quotas; by name or counted from 1. */
  columns?: readonly (string | number)[] | undefined;
  /** Where its file joins columns into a label, by `server`, `user` or `per`, the same headings do so here. */
  graph?: Graph | undefined;
  /** Whose quotas the file holds. Default `'servers'`. */
  of?: 'servers' | 'users' | 'groups' | undefined;
}

export type QuotaFile = Map<string, number> & {
  /** What was detected. */
  notes: string[];
  /** The file's minimums. `assign` heeds them when it gets this map as its `quotas`. */
  minimums?: Map<string, number>;
};

export const quotaFileOptions = {
  ...textOptions,
  columns: columnsOption([2, 3], 'two or three'),
  graph: v.optional(v.custom<Graph>((graph) => Boolean(storageOf(graph as Graph)))),
  of: v.optional(oneOf(['servers', 'users', 'groups']), 'servers'),
};
/** The most entries of a `Map`. */
const MOST_QUOTAS = 2 ** 24;

function toMap({ names, values }: BuiltCounts): Map<string, number> {
  requireMemory('the list of quotas', 100 * values.length + 2 * names.text.length);
  const labels = decodeLabels(names);
  const map = new Map<string, number>();
  for (const [index, value] of values.entries()) map.set(labels(index), value);
  return map;
}

/** The headings by which the graph's file names one side. */
export function headingsOf(
  graph: Graph | undefined,
  of: 'servers' | 'users',
): { parts: string[]; per: string | undefined } {
  const { columns = [], shape, transpose } = graph?.reading ?? {};
  const headed = (role: string): string[] =>
    columns
      .filter((column) => column.role === role && column.heading !== '')
      .sort((a, b) => (a.order ?? 0) - (b.order ?? 0))
      .map((column) => column.heading);
  const isOfUsers = (of === 'users') !== (transpose === true);
  return {
    parts: isOfUsers ? headed('user') : shape === 'list' ? headed('server') : [],
    per: headed('per')[0],
  };
}

/** What rules need of a file of quotas: columns that hold no counts, and one that parts the rounds. */
export interface ForRules {
  columns: (string | number)[];
  round?: string | undefined;
}

/** Reads rows of a server and its quota, its minimum or both, as text or in a workbook; or the same in JSON. */
export function readQuotas(file: FileOrBytes, options: QuotaFileOptions = {}): QuotaFile {
  return readQuotasKeeping(file, options)[0];
}

/** With `forRules`, it also gives the further columns. */
export function readQuotasKeeping(
  file: FileOrBytes,
  options: QuotaFileOptions,
  forRules?: ForRules,
): [QuotaFile, Table | undefined] {
  const [source, name, identity] = [sourceOf(file), nameOfInput(file), identityOfInput(file)];
  const { of, graph, columns, ...text } = parseOptions(quotaFileOptions, options);
  const { parts, per = forRules?.round } = headingsOf(
    of === 'groups' ? undefined : graph,
    of === 'users' ? of : 'servers',
  );
  const checked = {
    ...nativeOptions(name, { ...text, server: parts, per }, 'never'),
    ...(forRules && { ignore: forRules.columns, keepRest: true }),
    ...(columns && { columns }),
  };
  const context = `cannot read ${name}`;
  const outcome = native((core) => core.readQuotas(allocator, source, of, checked), context);
  const { quotas, minimums, notes, rest, heading } = answered(
    outcome,
    context,
    options as ReadOptions,
  );
  if (Math.max(quotas.values.length, minimums.values.length) > MOST_QUOTAS) {
    const message = `${context}: it has more than the limit of ${MOST_QUOTAS} ${of}`;
    throw new ZMatchError('too-large', message);
  }
  if (of === 'users' && minimums.values.some((minimum) => minimum > 0)) {
    const advice = 'remove that column, or exchange the sides with --transpose';
    throw new ZMatchError('bad-data', `${context}: only servers can have minimums; ${advice}`);
  }
  const counts = Object.defineProperties(toMap(quotas), {
    notes: { value: notes },
    minimums: { value: toMap(minimums) },
    [READ_FROM]: { value: { identity, heading } },
  }) as QuotaFile;
  return [counts, rest && tableOf(rest, 1)];
}
