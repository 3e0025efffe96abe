/** Pairs of a rule from a file of their own: fixed ones, forbidden ones, or an earlier assignment. */

import { ZMatchError } from '../base/errors.js';
import { counted } from '../base/format.js';
import { READ_FROM } from '../base/keys.js';
import { type Graph, type Label, storageOf } from '../graph/graph.js';
import { type Table, tableOf } from '../graph/table.js';
import { requireHeap } from '../host/memory.js';
import { allocator, native } from '../host/native.js';
import { labelsOf, nearMisses } from '../solve/near-misses.js';
import { type FileOrBytes, identityOfInput, nameOfInput, sourceOf } from './file-input.js';
import { nativeOptions, type ReadOptions } from './read-options.js';
import { headingsOf } from './read-quotas.js';
import { unguarded } from './write/csv-cells.js';

export type NamedPair = [user: string, server: string | null, round?: number];

/** The names that there are, by which the columns are known. */
export interface Known {
  graph: Graph;
  isUser(name: string): boolean;
  isServer(name: string): boolean;
}

const HEAP_BYTES_PER_ROW = 250;
/** Columns are told apart by so many rows. */
const SAMPLE_ROWS = 1000;
const NOTHING = /^([-–—0]|no?|none|false|n\/?a|null|nan|nein|non|falsch|faux)?$/i;
/** What parts the names in a cell, the clearest first. The first is that of a list in JSON. */
const SEPARATORS = ['\u001f', '\n', ';', '|', ','];

/** A cell may name several, or say that it has none. */
export function serversIn(cell: string, isServer: Known['isServer']): string[] {
  if (isServer(cell)) return [cell];
  const separator = SEPARATORS.find((its) => cell.includes(its));
  const parts = separator ? cell.split(separator).map((part) => part.trim()) : [cell];
  return parts.filter((part) => isServer(part) || !NOTHING.test(part));
}

/** As in "2" or "Round 2". */
export function roundIn(cell: string): number | undefined {
  const digits = /^\D*(\d{1,9})(\.0+)?\D*$/.exec(cell)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** A mistyped pair must not pass for a header. */
function startsWithHeader(rows: string[][], { graph, isUser, isServer }: Known): boolean {
  const first = (rows[0] ?? []).filter(Boolean);
  if (first.includes('user') && first.includes('server')) return true;
  if (first.some((cell) => isUser(cell) || isServer(cell))) return false;
  const headings = new Set(graph.reading?.columns.map(({ heading }) => heading.toLowerCase()));
  const isNear = (side: 'user' | 'server', cell: string): boolean =>
    // "student" is no slip for "student 1".
    nearMisses(
      labelsOf(graph, side).filter(
        (its: Label) =>
          !String(its).toLowerCase().includes(cell.toLowerCase()) ||
          String(its).length === cell.length,
      ),
      [cell],
    ) !== '';
  const looksLikeData = first.some(
    (cell) =>
      !headings.has(cell.toLowerCase()) &&
      (/^\d+$/.test(cell) || isNear('user', cell) || isNear('server', cell)),
  );
  return (
    !looksLikeData && (rows.length > 1 || first.some((cell) => headings.has(cell.toLowerCase())))
  );
}

interface Columns {
  user: number[];
  server: number[];
  round: number;
}

/** By their headings, or else by the names that they hold. */
function columnsOf(
  header: string[],
  body: string[][],
  width: number,
  known: Known,
  refuse: (reason: string) => Error,
): Columns {
  const placeOf = (heading: string): number =>
    header.findIndex((its) => its.toLowerCase() === heading.toLowerCase());
  const headed = (of: 'users' | 'servers'): number[] | undefined => {
    const own = placeOf(of.slice(0, -1));
    const { parts, per } = headingsOf(known.graph, of);
    const places = own >= 0 ? [own] : parts.map(placeOf);
    const period = own < 0 && per !== undefined && placeOf(per) >= 0 ? [placeOf(per)] : [];
    return places.length > 0 && !places.includes(-1) ? [...places, ...period] : undefined;
  };
  const round = placeOf('round');
  const share = (place: number, test: (cell: string) => boolean): number =>
    body.slice(0, SAMPLE_ROWS).filter((row) => test(row[place] as string)).length;
  const namesServer = (cell: string): boolean =>
    serversIn(cell, known.isServer).some(known.isServer);
  const others = (...taken: (number[] | undefined)[]): number[] =>
    Array.from({ length: width }, (_, place) => place).filter(
      (place) => place !== round && !taken.flat().includes(place),
    );
  const byFit = (places: number[], test: (cell: string) => boolean): number[] =>
    places.toSorted((a, b) => share(b, test) - share(a, test));
  const user = headed('users') ?? byFit(others(headed('servers')), known.isUser).slice(0, 1);
  const [best, next] = byFit(others(user), namesServer);
  const server = headed('servers') ?? (best === undefined ? undefined : [best]);
  if (user.length === 0 || server === undefined)
    throw refuse('expected a user and a server in each row');
  if (!headed('servers') && next !== undefined && share(next, namesServer) > 0) {
    const both = `the columns ${[best as number, next]
      .sort()
      .map((place) => place + 1)
      .join(' and ')} could both name servers`;
    throw refuse(`${both}; write one pair in each row, or head the right column "server"`);
  }
  return { user, server, round };
}

function rowsOf(table: Table, isText: boolean, { isUser, isServer }: Known): string[][] {
  requireHeap('the pairs', HEAP_BYTES_PER_ROW * table.lines.length);
  const cellOf = (row: number, column: number): string => {
    const cell = table.cell(row, column);
    const bare = isText ? unguarded(cell) : cell;
    return bare === cell || isUser(bare) || isServer(bare) ? bare : cell;
  };
  return Array.from(table.lines, (_, row) => table.columns.map((_, column) => cellOf(row, column)));
}

/** Returns the pairs, and what was detected. */
export function readPairs(
  file: FileOrBytes,
  known: Known,
  { encoding, keepSpaces }: ReadOptions,
): [NamedPair[], string] {
  const [name, options] = [nameOfInput(file), { encoding, keepSpaces }];
  const context = `cannot read ${name}`;
  const refuse = (reason: string): Error => new ZMatchError('bad-data', `${context}: ${reason}`);
  const read = native(
    (core) => core.readTable(allocator, sourceOf(file), nativeOptions(name, options, 'never')),
    context,
  );
  const table = tableOf(read.table, 0);
  const rows = rowsOf(table, read.isText, known);
  const skipped = Number(rows.length > 0 && startsWithHeader(rows, known));
  const [header = [], body] = [skipped ? rows[0] : [], rows.slice(skipped)];
  const columns =
    body.length === 0 ? undefined : columnsOf(header, body, table.columns.length, known, refuse);
  const hasPeriods = Boolean(storageOf(known.graph).periods?.length);
  const pairs = body.flatMap((row, place): NamedPair[] => {
    if (columns === undefined || !row.some(Boolean)) return [];
    const line = `line ${table.lines[place + skipped]}`;
    const [user = '', cell = ''] = [columns.user, columns.server].map((places) =>
      hasPeriods && row[places[0] as number] === ''
        ? ''
        : places
            .map((its) => row[its])
            .filter(Boolean)
            .join(' '),
    );
    if (user === '') throw refuse(`${line} has no user`);
    const [given = '', servers] = [row[columns.round], serversIn(cell, known.isServer)];
    const round = roundIn(given);
    if (given !== '' && round === undefined)
      throw refuse(`${line} has the round ${given}; count the rounds from 1`);
    return servers.length === 0 ? [[user, null]] : servers.map((server) => [user, server, round]);
  });
  const count = pairs.filter(([, server]) => server !== null).length;
  const found = columns
    ? `; users from column ${columns.user.map((its) => its + 1)}, servers from column ${columns.server.map((its) => its + 1)}`
    : '';
  Object.defineProperty(pairs, READ_FROM, { value: { identity: identityOfInput(file) } });
  return [
    pairs,
    `read ${name} as ${counted(count, 'pair')} (${skipped ? `a header on line ${table.lines[0]}` : 'no header'})${found}`,
  ];
}
