/** An assignment as a workbook: all rows, those of the unserved, and a list for each server. */

import { LIMITS } from '../../base/limits.js';
import { furtherColumns } from '../../graph/further-columns.js';
import { allocator, native, type SheetList } from '../../host/native.js';
import { nounsOf } from '../../solve/nouns.js';
import type { Problem } from '../../solve/problem.js';
import type { Piece, Rows } from './assignment.js';

type Cell = string | number | null;

interface Row {
  user: string;
  server: string | null;
  index: number;
  /** The weight and the round, if the file has such columns. */
  numbers: Cell[];
}

function listsToHandOut(
  problem: Problem,
  rows: Row[],
  numbers: string[],
  hasRounds: boolean,
): SheetList[] {
  const [{ user, server }, [further, cellsOf]] = [nounsOf(problem), furtherColumns(problem.given)];
  const { servers, serverLabel } = problem.graph;
  const lists = Array.from({ length: servers > LIMITS.sheets ? 0 : servers }, (): Row[] => []);
  for (const row of rows) lists[row.index]?.push(row);
  // A project's lists are in the order of the page's.
  if (problem.nouns?.user) {
    const { compare } = new Intl.Collator('en', { numeric: true });
    for (const list of lists) list.sort((a, b) => compare(a.user, b.user));
  }
  const byRound = (a: Row, b: Row): number =>
    hasRounds ? Number(a.numbers.at(-1)) - Number(b.numbers.at(-1)) : 0;
  return [
    {
      name: problem.nouns?.user ? 'no place' : 'unserved',
      header: [user.one, ...further],
      cells: rows.filter(({ index }) => index < 0).flatMap((row) => [row.user, ...cellsOf(row)]),
    },
    ...lists.map((list, index) => ({
      name: String(serverLabel(index)),
      header: [user.one, server.one, ...numbers, ...further],
      cells: list
        .sort(byRound)
        .flatMap((row) => [row.user, row.server, ...row.numbers, ...cellsOf(row)]),
    })),
  ];
}

export function workbookOf(
  { graph, problem, headings, weightName, hasRounds = false }: Rows,
  pieces: readonly Piece[],
): Uint8Array {
  const rows = pieces.flatMap(({ users, servers, weights, rounds }) =>
    servers.map(
      (index, row): Row => ({
        index,
        user: String(graph.userLabel(users[row] as number)),
        server: index < 0 ? null : String(graph.serverLabel(index)),
        numbers: [
          ...(weightName ? [weights[row] ?? null] : []),
          ...(hasRounds ? [rounds[row] ?? null] : []),
        ],
      }),
    ),
  );
  const numbers = [...(weightName ? [weightName] : []), ...(hasRounds ? ['round'] : [])];
  const all = {
    name: 'assignment',
    header: [...headings, ...numbers],
    cells: rows.flatMap((row) => [row.user, row.server, ...row.numbers]),
  };
  const lists = [all, ...(problem ? listsToHandOut(problem, rows, numbers, hasRounds) : [])];
  return native((core) => core.listsAsXlsx(allocator, lists), 'cannot write the workbook');
}
