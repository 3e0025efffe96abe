/** Carries what was decided about one file of wishes over to a later export. What cannot be carried is told. */

import { groupsByKey } from '../../base/group-by.js';
import type { NamedFile, NamedPairs, Project } from '../../files/project/format.js';
import type { ReadOptions } from '../../files/read-options.js';
import { furtherColumns } from '../../graph/further-columns.js';
import { rowsOf } from '../wishes/cell-rows.js';
import { linesIn, numbersIn } from '../wishes/ranges.js';
import { someNames } from '../words/words.js';
import { type Cells, cellsOf } from './cells.js';
import { readWishes } from './wishes.js';

export interface Carried {
  project: Project;
  hasSameHeadings: boolean;

  remarks: [text: string, names: string][];
}

const COLUMN_OPTIONS = [
  'user',
  'choices',
  'server',
  'columns',
  'weights',
  'per',
  'ignore',
] as const;
const RULE_NAMES = {
  priority: 'priority',
  fixed: '“Must get this”',
  forbidden: '“Must not get this”',
};

/** Each column's cells in the lines of the header. Without a header, its place. */
function headingsIn(cells: Cells, header: [number, number] | null | undefined): string[] {
  const [first = 1, last = 0] = header ?? [];
  const rows = [...cells.lines.subarray(0, last).keys()]
    .filter((row) => (cells.lines[row] as number) >= first)
    .map(rowsOf(cells));
  return cells.numbers.map((number, place) =>
    rows.length > 0 ? rows.map((row) => row[place]).join(' ') : `column ${number}`,
  );
}

function withColumns(
  carried: Carried,
  [ours, theirs]: [Cells, Cells],
  header: [number, number] | null | undefined,
): void {
  const [before, after] = [headingsIn(ours, header), headingsIn(theirs, header)];
  carried.hasSameHeadings =
    JSON.stringify([ours.numbers, before]) === JSON.stringify([theirs.numbers, after]);
  if (carried.hasSameHeadings) return;
  const headingOf = (number: number): string => before[ours.numbers.indexOf(number)] ?? '';
  const isOnce = (all: string[], heading: string): boolean =>
    all.filter((its) => its === heading).length === 1;
  const moved = (number: number): number | undefined =>
    header && [before, after].every((all) => isOnce(all, headingOf(number)))
      ? theirs.numbers[after.indexOf(headingOf(number))]
      : undefined;

  const { project, remarks } = carried;
  const stated = COLUMN_OPTIONS.filter((name) => project.reading[name]).map(
    (name) => [name, numbersIn(project.reading[name], ours.numbers)] as const,
  );
  const missing = stated.flatMap(([name, numbers]) =>
    name === 'ignore' ? [] : numbers.filter((its) => !moved(its)),
  );
  if (missing.length > 0) {
    project.reading = {};
    remarks.push([
      'It is read afresh, without your choices for the columns, since it lacks',
      someNames(missing.map(headingOf)),
    ]);
  } else {
    for (const [name, numbers] of stated) {
      const now = numbers.flatMap((its) => moved(its) ?? []);
      project.reading[name] =
        name === 'weights' || name === 'per' ? now[0] : now.length > 0 ? now : undefined;
    }
  }
  for (const rule of ['priority', 'fixed', 'forbidden'] as const) {
    const column = project.columns[rule];
    if (
      column === undefined ||
      (typeof column === 'string' && after.some((its) => its.includes(column)))
    )
      continue;
    project.columns[rule] = typeof column === 'number' ? moved(column) : undefined;
    if (project.columns[rule] !== undefined) continue;
    if (rule === 'priority') project.rules.priorityOrder = undefined;
    remarks.push([
      `The ${RULE_NAMES[rule]} no longer holds, since it lacks the column`,
      typeof column === 'number' ? headingOf(column) : column,
    ]);
  }
}

/** A row stays out if the later file has one with all its cells. */
function withRowsLeftOut(
  { project, remarks }: Carried,
  [ours, theirs]: [Cells, Cells],
  lines: Set<number>,
): void {
  const [oldRow, newRow] = [rowsOf(ours), rowsOf(theirs)];
  const left = [...ours.lines.keys()]
    .filter((row) => lines.has(ours.lines[row] as number))
    .map((row) => oldRow(row).filter(Boolean));
  const found: number[] = [];
  for (let row = 0; row < theirs.lines.length && left.length > 0; row++) {
    const cells = newRow(row);
    const holds = (own: string[]): boolean =>
      own.reduce((from, cell) => (from < 0 ? from : cells.indexOf(cell, from) + 1 || -1), 0) > 0;
    const place = left.findIndex(holds);
    if (place < 0) continue;
    left.splice(place, 1);
    found.push(theirs.lines[row] as number);
  }
  project.reading.ignoreLines = found.length > 0 ? found : undefined;
  const starts = left.map((cells) => `“${cells.slice(0, 3).join(', ')}”`);
  if (left.length > 0)
    remarks.push([
      'These rows were unticked, and are gone or changed. If they are still there, they count again',
      someNames(starts),
    ]);
}

interface Identity {
  label: string;
  /** The name that namesakes share. Users who are only numbered all share one. */
  name: string;
  /** What may tell them apart: the further cells by their headings, and the wishes. */
  details: Map<string, string | null | undefined>;
  wishes: string;
}

async function identitiesIn(project: Project): Promise<Identity[]> {
  const reading = { ...project.reading, keepColumns: true };
  const [{ users, servers, offsets, neighbours, reading: found }, graph] = await readWishes({
    ...project,
    reading,
  });
  const [headings, cellsAt] = furtherColumns(graph);
  const isNumbered =
    found.columns.length > 0 &&
    !found.transpose &&
    !found.columns.some(({ role }) => role.startsWith('user'));
  return users.map((label, user) => {
    const name = isNumbered
      ? ''
      : found.repeats === 'separate'
        ? label.replace(/ \(\d+\)$/, '')
        : label;
    const cells = cellsAt({ user: label, server: null });
    const details = new Map(headings.map((heading, column) => [heading, cells[column]]));
    const wishes = Array.from(
      neighbours.subarray(offsets[user], offsets[user + 1]),
      (its) => servers[its],
    );
    return { label, name, details, wishes: wishes.join('\n') };
  });
}

/** Namesakes are labelled by their order, which a withdrawal shifts. `null` is one who cannot be found again. */
function newLabels(before: Identity[], after: Identity[] | undefined): Map<string, string | null> {
  const shared = new Set(
    [...before, ...(after ?? [])]
      .filter(({ label, name }) => label !== name)
      .map(({ name }) => name),
  );
  const [lost, free] = [before, after ?? []].map(
    (all) => new Set(all.filter(({ name }) => shared.has(name))),
  ) as [Set<Identity>, Set<Identity>];
  const labels = new Map<string, string | null>();
  const common = [...(before[0]?.details.keys() ?? [])].filter((heading) =>
    after?.[0]?.details.has(heading),
  );
  // Someone who has changed a wish is still known by the other cells.
  for (const needsWishes of [true, false]) {
    const marksOf = ({ details, wishes }: Identity) => [
      ...common.map((its) => details.get(its)),
      needsWishes && wishes,
    ];
    const keyOf = (its: Identity): string => JSON.stringify([its.name, ...marksOf(its)]);
    const waiting = groupsByKey(free, keyOf);
    for (const its of lost) {
      const found = marksOf(its).some(Boolean) ? waiting.get(keyOf(its))?.shift() : undefined;
      if (found && lost.delete(its) && free.delete(found)) labels.set(its.label, found.label);
    }
  }
  for (const { label } of lost) labels.set(label, null);
  return labels;
}

async function withNamesakes({ project, remarks }: Carried, earlier: Project): Promise<void> {
  const [before = [], after] = await Promise.all(
    [earlier, project].map((its) => identitiesIn(its).catch(() => undefined)),
  );
  const labels = newLabels(before, after);
  const dropped = new Set<string>();
  const renamed = <Row extends NamedPairs[number] | [string, number]>(rows: Row[]): Row[] =>
    rows.flatMap((row) => {
      const label = labels.has(row[0]) ? labels.get(row[0]) : row[0];
      if (!label) dropped.add(row[0]);
      return label ? [[label, ...row.slice(1)] as Row] : [];
    });
  for (const rule of ['fixed', 'forbidden', 'keep'] as const)
    project[rule] = renamed(project[rule]);
  project.userQuotas = renamed(project.userQuotas);
  if (dropped.size > 0)
    remarks.push([
      'These have no name of their own, and are not found again by their other cells. Their pins and earlier places are dropped',
      someNames([...dropped]),
    ]);
}

export async function carryOver(earlier: Project, wishes: NamedFile): Promise<Carried> {
  const { reading, columns, rules } = earlier;
  const project = {
    ...earlier,
    wishes,
    reading: { ...reading, asIs: undefined },
    columns: { ...columns },
    rules: { ...rules },
  };
  const carried: Carried = { project, hasSameHeadings: false, remarks: [] };
  const found = await readWishes(earlier).then(
    ([its]) => its.reading,
    () => undefined,
  );
  const { encoding, delimiter, skip, sheet = found?.sheet ?? undefined } = reading as ReadOptions;
  const cellsIn = (file: NamedFile): Cells | undefined => {
    for (const options of [{ encoding, delimiter, skip, sheet }, {}]) {
      try {
        return cellsOf(file, options);
      } catch {
        if (file === wishes) carried.project.reading.sheet = undefined;
      }
    }
    return undefined;
  };
  const [ours, theirs] = [cellsIn(earlier.wishes), cellsIn(wishes)];
  if (ours && theirs) {
    withColumns(carried, [ours, theirs], found?.header);
    withRowsLeftOut(carried, [ours, theirs], linesIn(reading.ignoreLines));
  } else {
    Object.assign(project, {
      reading: {},
      columns: {},
      rules: { ...rules, priorityOrder: undefined },
    });
    if (Object.keys({ ...reading, ...columns }).length > 0)
      carried.remarks.push(['Your choices for the columns and rows do not fit', wishes.name]);
  }
  await withNamesakes(carried, earlier);
  return carried;
}
