/** From the files and columns that hold rules to the options of `assign`. */

import { invalidOption, ZMatchError } from '../base/errors.js';
import { counted, shownLabel, someOf } from '../base/format.js';
import { READ_FROM } from '../base/keys.js';
import { type Graph, storageOf } from '../graph/graph.js';
import { columnIn, type Table } from '../graph/table.js';
import { nearMisses } from '../solve/near-misses.js';
import type { Note } from '../solve/notes.js';
import { fileOf } from '../solve/quotas.js';
import { namesIn, periodOf } from '../solve/rules/names.js';
import type { RuleOptions, Rules } from '../solve/rules/options.js';
import { NONE } from '../solve/rules/rule.js';
import type { ReadOptions } from './read-options.js';
import { type Known, type NamedPair, readPairs, roundIn, serversIn } from './read-pairs.js';
import type { ReadProblem } from './read-problem.js';
import type { QuotaFile } from './read-quotas.js';
import { ROUND, type RuleSources } from './rule-sources.js';

const YES = /^(x|y|yes|true|1|1\.0|ja|j|oui|sí|si|wahr|vrai|fixed|forbidden|[✓✔✅☑])$/iu;

function placeIn(
  option: string,
  table: Table | undefined,
  column: string | number,
  file: string,
): [Table, number] {
  const place = table ? columnIn(table, column) : NONE;
  if (table && place !== NONE) return [table, place];
  const headings = table?.columns.map(({ heading }) => heading).filter(Boolean) ?? [];
  const hint =
    nearMisses(headings, [column]) ||
    (headings.length > 0 ? `; there are ${someOf(headings)}` : '');
  throw invalidOption(
    option,
    `names ${shownLabel(column)}, and the ${file} have no such further column${hint}`,
  );
}

/** Each row's user, any one server, and its cell in a column of the wishes. */
function cellsOf(
  option: string,
  graph: Graph,
  column: string | number,
): [user: string, server: string, cell: string][] {
  const [table, place] = placeIn(option, storageOf(graph).rest, column, 'wishes');
  const { transpose, shape } = graph.reading ?? {};
  if (shape === 'roster' || (transpose && shape !== 'list')) {
    throw invalidOption(
      option,
      'names a column, but the rows of the wishes are not those of the users',
    );
  }
  const turn = Number(transpose);
  return Array.from(table.lines, (_, row) => [
    table.label(row, turn),
    table.label(row, 1 - turn),
    table.cell(row, place),
  ]);
}

/** Its cells name servers. In a list, a mark such as x or yes stands for the row's own. */
function pairsInColumn(
  option: string,
  column: string | number,
  { graph, isServer }: Known,
): [NamedPair[], string] {
  const rows = cellsOf(option, graph, column).map(([user, own, cell]) => {
    const period = periodOf(graph, user);
    const named = serversIn(cell, (name) => isServer(name + period)).map((name) => name + period);
    return { user, own, cell, named };
  });
  const filled = rows.filter(({ cell, named }) => named.length > 0 && cell !== '0');
  const areMarks =
    filled.length > 0 && filled.every(({ own, cell }) => own !== '' && YES.test(cell));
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

/** Each row's server, and its round if it has one. Its label in the quotas ends in that round. */
function rowsOfQuotas(
  table: Table,
  rounds: number | undefined,
): { label: string; server: string; round?: number }[] {
  const place = rounds === undefined ? NONE : columnIn(table, ROUND);
  return Array.from(table.lines, (_, row) => {
    const [label, cell] = [table.label(row, 0), place === NONE ? '' : table.cell(row, place)];
    if (cell === '' || !label.endsWith(` ${cell}`)) return { label, server: label };
    const [server, round = 0] = [label.slice(0, -cell.length - 1), roundIn(cell)];
    if (round >= 1 && round <= (rounds as number)) return { label, server, round };
    throw new ZMatchError(
      'bad-data',
      `the quotas give ${shownLabel(server)} the round ${shownLabel(cell)}, and there are rounds 1 to ${rounds}`,
    );
  });
}

/** A server that has rows for some rounds only is not offered in the others. */
function byRound(
  all: QuotaFile,
  rows: ReturnType<typeof rowsOfQuotas>,
  rounds: number,
): { quotas: QuotaFile; roundQuotas: object[] } {
  const counts = (): QuotaFile =>
    Object.defineProperties(new Map(), {
      minimums: { value: new Map() },
      [READ_FROM]: { value: fileOf(all) },
    }) as QuotaFile;
  const [quotas, roundQuotas] = [counts(), Array.from({ length: rounds }, counts)];
  const copy = (label: string, server: string, target: QuotaFile | undefined): void => {
    const [most, least] = [all.get(label), all.minimums?.get(label)];
    if (most === undefined) target?.delete(server);
    else target?.set(server, most);
    if (least !== undefined) target?.minimums?.set(server, least);
  };
  const always = new Set(rows.filter(({ round }) => !round).map(({ server }) => server));
  for (const { server } of rows)
    for (const its of always.has(server) ? [] : roundQuotas) its.set(server, 0);
  for (const { label, server, round } of rows) {
    copy(label, server, round ? roundQuotas[round - 1] : quotas);
    // So that the server is known; every round overrules it.
    if (!always.has(server) && all.has(label)) quotas.set(server, 0);
  }
  return { quotas, roundQuotas };
}

/** The columns of rules are not among those that play no part. */
function withoutRuleColumns(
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

export function readRules(
  read: ReadProblem,
  { files, ofWishes, ofQuotas }: RuleSources,
  options: ReadOptions & Pick<RuleOptions, 'rounds'>,
): { terms: Rules & { quotas?: QuotaFile }; notes: Note[]; shown?: { leftOut: string[] } } {
  const { graph, besideQuotas, groupQuotas } = read;
  const terms: Rules & { quotas?: QuotaFile } = { ...(groupQuotas && { groupQuotas }) };
  const rows = besideQuotas ? rowsOfQuotas(besideQuotas, options.rounds) : [];
  if (read.terms.quotas && rows.some(({ round }) => round)) {
    Object.assign(terms, byRound(read.terms.quotas, rows, options.rounds as number));
  }
  for (const name of ['groups', 'slots'] as const) {
    if (ofQuotas[name] === undefined) continue;
    const [table, place] = placeIn(name, besideQuotas, ofQuotas[name], 'quotas');
    const values = rows.map(({ server }, row) => [server, table.cell(row, place)]);
    if (!values.some(([, value]) => value))
      throw invalidOption(
        name,
        `names ${shownLabel(ofQuotas[name])}, which is blank for every server`,
      );
    terms[name] = values;
  }
  if (ofWishes.priority !== undefined) {
    terms.priority = cellsOf('priority', graph, ofWishes.priority).map(([user, , cell]) => [
      user,
      cell,
    ]);
  }

  const [names, quotas] = [namesIn(graph), terms.quotas ?? read.terms.quotas];
  const known: Known = {
    graph,
    isUser: (name) => names.user(name) !== NONE,
    isServer: (name) =>
      names.server(name) !== NONE || Boolean(quotas?.has(name) || quotas?.minimums?.has(name)),
  };
  const { notes, shown } = withoutRuleColumns(read, Object.values(ofWishes));
  for (const name of ['fixed', 'forbidden', 'keep'] as const) {
    const [file, column] = [files[name], name === 'keep' ? undefined : ofWishes[name]];
    if (name !== 'keep' && graph.reading?.columns.some(({ heading }) => heading === file)) {
      throw invalidOption(
        name,
        `${file} is both a file and a column; write ./${file}, or the column's number`,
      );
    }
    const found =
      file !== undefined
        ? readPairs(file, known, options)
        : column && pairsInColumn(name, column, known);
    if (!found) continue;
    terms[name] = found[0];
    notes.push({ kind: 'detected', text: found[1] });
  }
  return { terms, notes, shown };
}
