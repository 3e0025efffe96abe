/** Rules that stand in columns of the quotas. */

import { invalidOption, ZMatchError } from '../../base/errors.js';
import { shownLabel } from '../../base/format.js';
import { READ_FROM } from '../../base/keys.js';
import { columnIn, type Table } from '../../graph/table.js';
import { hasTopic } from '../../host/words.js';
import { fileOf } from '../../solve/quotas.js';
import type { Rules } from '../../solve/rules/options.js';
import { NONE } from '../../solve/rules/rule.js';
import type { ReadProblem } from '../read-problem.js';
import type { QuotaFile } from '../read-quotas.js';
import { couldBeRounds, type Known, roundIn, withoutBlank } from './cells.js';
import { placeIn } from './columns.js';
import { ROUND, type RuleSources } from './sources.js';

export interface QuotaFlags {
  rounds?: number | undefined;
  z?: number | undefined;
  quotaColumns?: unknown;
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

/** Its rows would otherwise hold for every round. */
function refuseOtherRounds(table: Table, taken: number[], rounds: number): void {
  const rows = [...table.lines.keys()];
  const other = table.columns.find(({ heading }, place) => {
    const cells = rows.map((row) => table.cell(row, place));
    const namesServers = rows.every((row) => table.label(row, 0) === cells[row]);
    return (
      !taken.includes(place) &&
      !namesServers &&
      hasTopic(heading, 'period') &&
      couldBeRounds(cells, rounds)
    );
  });
  if (other === undefined || columnIn(table, ROUND) !== NONE) return;
  const advice = `head it "${ROUND}" if it does, or else name the others with \`quotaColumns\``;
  throw new ZMatchError(
    'bad-data',
    `the column ${shownLabel(other.heading)} of the quotas could give the rounds; ${advice}`,
  );
}

/** Two spellings of one value would part what belongs together, and a list in a cell would be one more value. */
function refuseUnclear(option: 'groups' | 'slots', values: readonly string[]): void {
  const spellings = new Map<string, string>();
  const refusal = (problem: string): Error =>
    new ZMatchError('bad-data', `${option} has ${problem}`, { option });
  for (const value of values.filter(Boolean)) {
    const plain = value
      .normalize('NFKC')
      .toLowerCase()
      .replace(/\s|\.$/g, '');
    const first = spellings.get(plain) ?? value;
    if (first !== value)
      throw refusal(
        `${shownLabel(first)} and ${shownLabel(value)}, which look alike; spell them in one way`,
      );
    spellings.set(plain, value);
  }
  for (const [plain, value] of spellings) {
    const parts = plain.split(/[,;+&/|]/);
    if (parts.length > 1 && parts.some((part) => spellings.has(part))) {
      throw refusal(
        `${shownLabel(value)}, which seems to name several; a server can only be in one ${option.slice(0, -1)}`,
      );
    }
  }
}

/** `isServer` knows those of the wishes. */
export function rulesInQuotas(
  {
    terms,
    besideQuotas: table,
  }: Pick<ReadProblem, 'besideQuotas'> & {
    terms: Pick<ReadProblem['terms'], 'quotas'>;
  },
  columns: RuleSources['ofQuotas'],
  isServer: Known['isServer'],
  { rounds, z = 1, quotaColumns }: QuotaFlags,
): Rules & { quotas?: QuotaFile } {
  if (terms.quotas === undefined) return {};
  const rows = table ? rowsOfQuotas(table, rounds) : [];
  const found: Rules & { quotas: QuotaFile } = rows.some(({ round }) => round)
    ? byRound(terms.quotas, rows, rounds as number)
    : { quotas: terms.quotas };
  const taken = (['groups', 'slots'] as const).flatMap((name) => {
    const column = columns[name];
    if (column === undefined) return [];
    const [own, place] = placeIn(name, table, column, 'quotas');
    const values = rows.map((_, row) => withoutBlank(own.cell(row, place)));
    if (!values.some(Boolean))
      throw invalidOption(name, `names ${shownLabel(column)}, which is blank for every server`);
    refuseUnclear(name, values);
    found[name] = rows.map(({ server }, row) => [server, values[row]]);
    return place;
  });
  if (table && rounds !== undefined && quotaColumns === undefined)
    refuseOtherRounds(table, taken, rounds);
  // A server with a blank quota that nobody has listed would otherwise be unknown.
  const blank = rows.map(({ server }) => server).filter((server) => !found.quotas.has(server));
  if (!blank.every(isServer)) for (const server of blank) found.quotas.set(server, z);
  return found;
}
