/** Pairs of a rule from a file of their own: fixed ones, forbidden ones, or an earlier assignment. */

import { ZMatchError } from '../../base/errors.js';
import { counted } from '../../base/format.js';
import { READ_FROM } from '../../base/keys.js';
import { type Table, tableOf } from '../../graph/table.js';
import { requireHeap } from '../../host/memory.js';
import { allocator, native } from '../../host/native.js';
import { hasTopic } from '../../host/words.js';
import { type FileOrBytes, identityOfInput, nameOfInput, sourceOf } from '../file-input.js';
import { nativeOptions, type ReadOptions } from '../read-options.js';
import { unguarded } from '../write/csv-cells.js';
import { type Known, type NamedPair, namesInCell, roundIn } from './cells.js';
import { isHeader, type PairColumns, pairColumns } from './pair-columns.js';

const HEAP_BYTES_PER_ROW = 250;
/** Columns are told apart by so many rows. */
const SAMPLE_ROWS = 1000;

function rowsOf(table: Table, isText: boolean, { isUser, isServer }: Known): string[][] {
  requireHeap('the pairs', HEAP_BYTES_PER_ROW * table.lines.length);
  const cellOf = (row: number, column: number): string => {
    const cell = table.cell(row, column);
    const bare = isText ? unguarded(cell) : cell;
    return bare === cell || isUser(bare) || isServer(bare) ? bare : cell;
  };
  return Array.from(table.lines, (_, row) => table.columns.map((_, column) => cellOf(row, column)));
}

function pairsInRow(
  row: string[],
  columns: PairColumns,
  { isUser, isServer }: Known,
  refuse: (reason: string) => Error,
): NamedPair[] {
  const cellAt = (place: number | undefined): string =>
    place === undefined ? '' : (row[place] as string);
  const joined = (parts: number[]): string =>
    parts.slice(0, Math.max(1, parts.length - 1)).some(cellAt)
      ? parts.map(cellAt).filter(Boolean).join(' ')
      : '';
  const answer = cellAt(columns.answer);
  if (
    !row.some(Boolean) ||
    (columns.answer !== undefined && answer !== '1' && !hasTopic(answer, 'yes'))
  )
    return [];
  const [name, given] = [joined(columns.user), cellAt(columns.round)];
  if (name === '') throw refuse('has no user');
  if (given !== '' && roundIn(given) === undefined)
    throw refuse(`has the round ${given}; count the rounds from 1`);
  // A user who is gone may have a comma in the name.
  const several = namesInCell(name, isUser);
  return (several.some(isUser) ? several : [name]).flatMap((user) => {
    const pairs = columns.servers.flatMap(({ parts, round = roundIn(given) }) => {
      const [cell, servers] = [joined(parts), namesInCell(joined(parts), isServer)];
      const isOne = servers.length > 1 && !servers.some(isServer);
      return (isOne ? [cell] : servers).map((server): NamedPair => [user, server, round]);
    });
    return pairs.length > 0 ? pairs : [[user, null] satisfies NamedPair];
  });
}

function describe({ user, servers, round, answer }: PairColumns, filled: number[]): string {
  const roles = {
    users: user,
    servers: servers.flatMap(({ parts }) => parts),
    rounds: [round ?? []].flat(),
    'yes or no': [answer ?? []].flat(),
  };
  const numbers = (places: number[]): string =>
    `column${places.length > 1 ? 's' : ''} ${[...new Set(places)].map((its) => its + 1).join(' and ')}`;
  const used = Object.entries(roles).filter(([, places]) => places.length > 0);
  const leftOut = filled.filter((place) => !used.some(([, places]) => places.includes(place)));
  return `; ${used.map(([role, places]) => `${role} from ${numbers(places)}`).join(', ')}${leftOut.length > 0 ? `; left out: ${numbers(leftOut)}` : ''}`;
}

/** Returns the pairs, and what was detected. Of several sheets, it takes the one that is named as the option is. */
export function readPairs(
  option: string,
  file: FileOrBytes,
  known: Known,
  { encoding, keepSpaces, rounds }: ReadOptions & { rounds?: number | undefined },
): [NamedPair[], string] {
  const name = nameOfInput(file);
  const [context, options] = [
    `cannot read ${name}`,
    nativeOptions(name, { encoding, keepSpaces, sheet: option }, 'never'),
  ];
  const refuse = (reason: string): Error => new ZMatchError('bad-data', `${context}: ${reason}`);
  const read = native((core) => core.readTable(allocator, sourceOf(file), options), context);
  const table = tableOf(read.table, 0);
  const rows = rowsOf(table, read.isText, known);
  // Above a header, a row of one cell is a title.
  const top = Math.max(
    0,
    rows.findIndex((row) => row.filter(Boolean).length > 1 || row.some(known.isUser)),
  );
  const header =
    rows[top] && isHeader(rows[top], known) ? rows.splice(0, top + 1).at(-1) : undefined;
  const filled = [...table.columns.keys()].filter((place) => rows.some((row) => row[place]));
  const sheet = { header, sample: rows.slice(0, SAMPLE_ROWS), known, option, rounds, refuse };
  const columns = rows.length > 0 ? pairColumns(sheet, filled) : undefined;
  const pairs = rows.flatMap((row, place) => {
    const line = table.lines[place + (header ? top + 1 : 0)];
    return columns
      ? pairsInRow(row, columns, known, (reason) => refuse(`line ${line} ${reason}`))
      : [];
  });
  Object.defineProperty(pairs, READ_FROM, { value: { identity: identityOfInput(file) } });
  const count = counted(pairs.filter(([, server]) => server !== null).length, 'pair');
  const layout = header ? `a header on line ${table.lines[top]}` : 'no header';
  return [pairs, `read ${name} as ${count} (${layout})${columns ? describe(columns, filled) : ''}`];
}
