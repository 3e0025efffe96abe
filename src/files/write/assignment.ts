/** A matching or an assignment as a file, in the graph's own labels. */

import { invalidOption } from '../../base/errors.js';
import { promisedFormat, promisesOtherThan } from '../../base/file-names.js';
import { safeJson } from '../../base/format.js';
import { LIMITS } from '../../base/limits.js';
import type { Label } from '../../graph/graph.js';
import { type FileIdentity, identityOf, STANDARD_STREAM } from '../../host/disk/identity.js';
import { refuseReadOnly } from '../../host/disk/replace-file.js';
import { writePieces } from '../../host/disk/write-pieces.js';
import { oneOf, parsePath, parseValue } from '../../input/options.js';
import { type Answer, answerOf } from '../../solve/answer.js';
import type { Assignment } from '../../solve/assignment.js';
import type { Matching } from '../../solve/matching.js';
import type { Problem } from '../../solve/problem.js';
import { csvCell } from './csv-cells.js';
import { workbookOf } from './workbook.js';

const ROWS_PER_PIECE = 1024;

/** Some rows, column by column: a user's index, its server's or −1, the pair's weight and its round. */
export interface Piece {
  users: number[];
  servers: number[];
  weights: (number | null)[];
  rounds: (number | null)[];
}

function* piecesOf({ problem, userAt, servers, rounds, weighed }: Answer): Generator<Piece> {
  const userCount = problem.graph.users;
  for (let user = 0, entry = 0; user < userCount; ) {
    const piece: Piece = { users: [], servers: [], weights: [], rounds: [] };
    const add = (server: number, weight = Number.NaN, round?: number): void => {
      piece.users.push(user);
      piece.servers.push(server);
      piece.weights.push(Number.isNaN(weight) ? null : weight);
      if (rounds) piece.rounds.push(round ?? null);
    };
    for (; user < userCount && piece.users.length < ROWS_PER_PIECE; user++) {
      if (userAt(entry) !== user) add(-1);
      for (; userAt(entry) === user; entry++)
        add(servers[entry] as number, weighed?.pairWeights?.[entry], rounds?.[entry]);
    }
    yield piece;
  }
}

/** One for each pair, and one for each user without any. */
function rowCountOf({ problem, userAt, servers }: Answer): number {
  let count = problem.graph.users;
  for (let entry = 1; entry < servers.length; entry++) {
    if (userAt(entry) === userAt(entry - 1)) count++;
  }
  return count;
}

/** The rows of a file. `weightName` heads their third column, if they have one. */
export interface Rows extends Pick<Problem, 'graph' | 'sources'> {
  /** Those of the first two columns. */
  headings: string[];
  weightName?: string | undefined;
  hasRounds?: boolean;
  /** For an assignment, whose workbook has lists to hand out. */
  problem?: Problem;
  /** There are at least so many. Draws that are made as they are read cannot be counted ahead. */
  fewest: number;
  pieces: Iterable<Piece>;
}

/** With the arrays that the result has now, since a program may have replaced them. */
function currentAnswer(result: Matching | Assignment): Answer {
  const answer = answerOf(result);
  if (!('pairUsers' in result)) return { ...answer, servers: result.assignment };
  const { pairUsers, pairServers: servers, pairWeights, pairRounds: rounds } = result;
  const weighed = answer.weighed && { ...answer.weighed, pairWeights };
  return { ...answer, userAt: (pair) => pairUsers[pair], servers, rounds, weighed };
}

export function rowsOfResult(result: Matching | Assignment): Rows {
  const answer = currentAnswer(result);
  const { problem, weighed, rounds } = answer;
  const { graph, sources, nouns } = problem;
  return {
    graph,
    sources,
    problem,
    headings: [nouns?.user?.one ?? 'user', nouns?.server?.one ?? 'server'],
    weightName: weighed?.name,
    hasRounds: rounds !== undefined,
    fewest: rowCountOf(answer),
    pieces: piecesOf(answer),
  };
}

/** The third column counts the matchings from 1. */
export function rowsOfDraws(matchings: Iterable<Matching>): Rows {
  const draws = matchings?.[Symbol.iterator]?.();
  const first = draws?.next();
  if (first === undefined || first.done)
    throw invalidOption('matchings', 'must hold at least one matching');
  const { graph, sources } = answerOf(first.value).problem;
  function* pieces(): Generator<Piece> {
    for (let next = first, sample = 1; next && !next.done; next = draws.next(), sample++) {
      const answer = currentAnswer(next.value);
      if (answer.problem.graph !== graph)
        throw invalidOption('matchings', 'must all be of one graph');
      for (const piece of piecesOf(answer)) yield { ...piece, weights: piece.weights.fill(sample) };
    }
  }
  const fewest = graph.users * (Array.isArray(matchings) ? matchings.length : 1);
  const headings = ['user', 'server'];
  return { graph, sources, headings, weightName: 'sample', fewest, pieces: pieces() };
}

/** The file's text, piece by piece. */
export function* rowsText(
  { graph, headings, weightName, hasRounds, pieces }: Rows,
  format: 'csv' | 'json',
  forTerminal: boolean,
): Generator<string> {
  let separator = '';
  const rowOf = (
    user: Label,
    server: Label | null,
    weight: number | null,
    round: number | null,
  ): string => {
    if (format === 'csv') {
      const end = `${weightName ? `,${weight ?? ''}` : ''}${hasRounds ? `,${round ?? ''}` : ''}\n`;
      return `${csvCell(user, forTerminal)},${csvCell(server, forTerminal)}${end}`;
    }
    const record = weightName ? { user, server, [weightName]: weight } : { user, server };
    const text = `${separator}\n${safeJson(hasRounds ? { ...record, round } : record)}`;
    separator = ',';
    return text;
  };
  const names = headings.map((heading) => csvCell(heading, forTerminal));
  const header = [...names, weightName, hasRounds && 'round'].filter(Boolean);
  yield format === 'csv' ? `${header}\n` : '[';
  for (const { users, servers, weights, rounds } of pieces) {
    // In a loop of their own, the scattered loads of the servers' labels overlap.
    const labels = servers.map((server) => (server < 0 ? null : graph.serverLabel(server)));
    yield users
      .map((user, row) =>
        rowOf(
          graph.userLabel(user),
          labels[row] ?? null,
          weights[row] ?? null,
          rounds[row] ?? null,
        ),
      )
      .join('');
  }
  if (format === 'json') yield '\n]\n';
}

/** Refuses a workbook that cannot hold `fewest` rows. Any other file, or none, has room. */
export function requireRoom(option: string, path: string | undefined, fewest: number): void {
  if (path === undefined || promisedFormat(path) !== 'xlsx' || fewest <= LIMITS.sheetRows) return;
  const problem = `${path} would need at least ${fewest} rows, and a sheet holds at most ${LIMITS.sheetRows}`;
  throw invalidOption(option, `${problem}; write CSV or JSON instead`);
}

/** Stops at the first piece that does not fit, before any label is looked up. */
function fittingPieces({ pieces }: Rows, path: string): Piece[] {
  let count = 0;
  return Array.from(pieces, (piece) => {
    count += piece.users.length;
    requireRoom('file', path, count);
    return piece;
  });
}

/** Refuses a name that promises another format, and one that leads to an input. */
export function assignmentFile(
  option: string,
  file: string | URL,
  inputs: readonly (FileIdentity | undefined)[],
): string {
  const path = parsePath(option, file);
  const identity = path === STANDARD_STREAM ? undefined : identityOf(path);
  if (identity !== undefined && inputs.includes(identity)) {
    throw invalidOption(option, `${path} is an input, and would be lost; choose another name`);
  }
  if (path === STANDARD_STREAM || promisesOtherThan(['csv', 'xlsx', 'json'], path)) {
    throw invalidOption(
      option,
      `must name a CSV, xlsx or JSON file, such as assignment.csv, not ${path}`,
    );
  }
  refuseReadOnly(path);
  return path;
}

function writeRows(rows: Rows, file: string | URL): void {
  const path = assignmentFile('file', file, rows.sources);
  requireRoom('file', path, rows.fewest);
  const sheet = promisedFormat(path) === 'xlsx' ? fittingPieces(rows, path) : undefined;
  const format = promisedFormat(path) === 'json' ? 'json' : 'csv';
  writePieces(path, (isTerminal) =>
    sheet ? [workbookOf(rows, sheet)] : rowsText(rows, format, isTerminal),
  );
}

/**
 * Writes a row for each pair, with its weight if one was used, and a row for each user without a
 * server. It does so atomically, and never over a file that the problem was read
 * from. A name that ends in `.json` gets JSON, and one in `.xlsx` a workbook, with the labels exactly
 * as they are and a further sheet for each server. One that promises another format, such as `.pdf`, is refused. Any other gets CSV, in
 * which a label that a spreadsheet would run as a formula starts with `'`.
 */
export function writeAssignment(matching: Matching | Assignment, file: string | URL): void {
  writeRows(rowsOfResult(matching), file);
}

/** The content of the file that `writeAssignment` would write, as for a download. */
export function assignmentBytes(
  matching: Matching | Assignment,
  format: 'csv' | 'json' | 'xlsx',
): Uint8Array<ArrayBuffer> {
  const rows = rowsOfResult(matching);
  parseValue('format', oneOf(['csv', 'json', 'xlsx']), format);
  if (format !== 'xlsx')
    return new TextEncoder().encode([...rowsText(rows, format, false)].join(''));
  return workbookOf(rows, fittingPieces(rows, 'assignment.xlsx')) as Uint8Array<ArrayBuffer>;
}

/** Writes matchings of one graph as `writeAssignment` does, with a column `sample` that counts them from 1. */
export function writeMatchings(matchings: Iterable<Matching>, file: string | URL): void {
  writeRows(rowsOfDraws(matchings), file);
}
