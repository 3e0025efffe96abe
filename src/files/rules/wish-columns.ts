/** Rules that stand in columns of the wishes. */

import { invalidOption, ZMatchError } from '../../base/errors.js';
import { counted, shownLabel, someOf } from '../../base/format.js';
import { DATE_ORDERS } from '../../base/option-values.js';
import { type Graph, storageOf } from '../../graph/graph.js';
import { columnIn, userSideOf } from '../../graph/table.js';
import { native } from '../../host/native.js';
import { hasTopic } from '../../host/words.js';
import type { Note } from '../../solve/notes.js';
import { periodOf } from '../../solve/rules/names.js';
import type { Rules } from '../../solve/rules/options.js';
import type { ReadProblem } from '../read-problem.js';
import { type Known, type NamedPair, namesInCell, withoutBlank } from './cells.js';
import { placeIn } from './columns.js';

/** Each row's user, any one server, and its cell in a column of the wishes. */
function cellsOf(
  option: string,
  graph: Graph,
  column: string | number,
): [user: string, server: string, cell: string][] {
  const [table, place] = placeIn(option, storageOf(graph).rest, column, 'wishes');
  const side = userSideOf(graph);
  if (side === undefined) {
    throw invalidOption(
      option,
      'names a column, but the rows of the wishes are not those of the users',
    );
  }
  return Array.from(table.lines, (_, row) => [
    table.label(row, side),
    table.label(row, 1 - side),
    table.cell(row, place),
  ]);
}

/** Its cells name servers. In a list, a mark such as x or yes stands for the row's own. */
export function pairsInColumn(
  option: string,
  column: string | number,
  { graph, isServer }: Known,
): [NamedPair[], string] {
  const rows = cellsOf(option, graph, column).map(([user, own, cell]) => {
    const period = periodOf(graph, user);
    const named = namesInCell(cell, (name) => isServer(name + period)).map((name) => name + period);
    return { user, own, cell, named };
  });
  const filled = rows.filter(({ cell, named }) => named.length > 0 && cell !== '0');
  const areMarks =
    filled.length > 0 &&
    filled.every(
      ({ own, cell }) =>
        own !== '' && (['1', '1.0', option].includes(cell.toLowerCase()) || hasTopic(cell, 'yes')),
    );
  const unclear =
    areMarks && filled.find(({ own, named }) => named.some((its) => its !== own && isServer(its)));
  if (unclear) {
    const message = `${option} has ${unclear.cell} for ${shownLabel(unclear.user)}, which could mark the row or name a server; write yes, or give a file of pairs`;
    throw new ZMatchError('bad-data', message, { option });
  }
  const pairs = areMarks
    ? filled.map(({ user, own }): NamedPair => [user, own])
    : rows.flatMap(({ user, named }) => named.map((server): NamedPair => [user, server]));
  return [
    pairs,
    `the column ${shownLabel(column)} ${areMarks ? 'marks' : 'names'} ${counted(pairs.length, `${option} pair`)}`,
  ];
}

/** Dates and times get their order here, the earliest first. */
export function priorityInColumn(
  graph: Graph,
  column: string | number,
  { priorityOrder }: Pick<Rules, 'priorityOrder'>,
): Rules {
  const priority = cellsOf('priority', graph, column).map(
    ([user, , cell]) => [user, withoutBlank(cell)] as const,
  );
  const values = [...new Set(priority.map(([, value]) => value))].filter(Boolean);
  const told = DATE_ORDERS.indexOf(String(priorityOrder));
  const all =
    (priorityOrder && told < 0) || values.length === 0
      ? []
      : native((core) => core.timesOf(values));
  if (told >= 0 && all.length === 0)
    throw invalidOption(
      'priorityOrder',
      `${priorityOrder} needs dates in the column of priorities`,
    );
  const ways = told >= 0 && all.length > 1 ? all.slice(told, told + 1) : all;
  const [order, other = order] = ways.map((times) =>
    [...values.keys()].sort(
      (a, b) =>
        (times[a] as number) - (times[b] as number) ||
        ((values[a] as string) < (values[b] as string) ? -1 : 1),
    ),
  );
  if (String(order) === String(other))
    return {
      priority,
      ...(order && { priorityOrder: order.map((place) => values[place] as string) }),
    };
  const message = `priority has dates such as ${values[0]}, whose order depends on whether the day or the month comes first; give \`priorityOrder\` as day-first or month-first, or write them as 2031-12-24`;
  throw new ZMatchError('bad-data', message, { option: 'priority' });
}

/** The columns of rules are not among those that play no part. */
export function withoutRuleColumns(
  { graph, notes }: ReadProblem,
  columns: (string | number)[],
): { notes: Note[]; shown?: { leftOut: string[] } } {
  const { rest, shown } = storageOf(graph);
  if (rest === undefined || shown === undefined || columns.length === 0) return { notes };
  const own = columns.flatMap((column) => rest.columns[columnIn(rest, column)] ?? []);
  const isOwn = (name: string): boolean =>
    own.some(
      ({ number, heading }) =>
        [heading, `column ${number}`].includes(name) ||
        (name.endsWith('…') && heading.startsWith(name.slice(0, -1))),
    );
  const leftOut = shown.leftOut.filter((name) => !isOwn(name));
  const reworded = (note: Note): Note[] => {
    if (!note.text.startsWith('left out: ')) return [note];
    return leftOut.length > 0 ? [{ ...note, text: `left out: ${someOf(leftOut)}` }] : [];
  };
  return { notes: notes.flatMap(reworded), shown: { leftOut } };
}
