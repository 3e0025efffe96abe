/** The file's cells, with a menu for each column and a box for each row. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Reading } from '../../graph/reading.js';
import type { Cells } from '../desk/cells.js';
import { type Choices, Select } from '../parts/fields.js';
import { Rows } from '../parts/rows.js';
import { withReading } from '../state/edits.js';
import { type Session, useSession } from '../state/session.js';
import { capital, ordinal } from '../words/words.js';
import { rowsOf } from './cell-rows.js';
import { linesIn } from './ranges.js';
import { type Column, columnsOf, type Role, withRole } from './roles.js';

/** More at once would make scrolling slow. */
const MOST_COLUMNS = 40;
const LONGEST_CELL = 300;
const ONLY_FOUND: Partial<Record<Role, string>> = {
  time: 'Time of answer',
  answer: 'Says yes or no',
  conflict: 'Marks a conflict',
  users: 'Names the users',
};

function choicesFor(
  column: Column,
  all: Column[],
  { project, words, wishes }: Session,
): Choices<Role> {
  const isRanked = wishes.value === undefined || wishes.value.weights !== undefined;
  const labelOf = (rank: number): string => (isRanked ? `${ordinal(rank)} choice` : `Wish ${rank}`);
  const count = all.filter(({ role }) => typeof role === 'number').length;
  const isOwn = typeof column.role === 'number';
  const ranks = Array.from({ length: count + (isOwn ? 0 : 1) }, (_, place) => place + 1);
  const found = ONLY_FOUND[column.role];
  const choices: Choices<Role> = [
    ['none', wishes.failure && !project.reading.ignore ? 'Not known yet' : 'Not used'],
    ['user', 'Name'],
    ...ranks.map((rank) => [rank, ranks.length === 1 ? 'Wishes' : labelOf(rank)] as const),
    ['column', 'Is a server'],
    ['server', 'Names the server'],
    ['weight', 'Rank or score'],
    ...(found ? [[column.role, found] as const] : []),
    ['priority', 'Priority'],
    ['fixed', 'Must get this'],
    ['forbidden', 'Must not get this'],
    ['per', 'Day: assign each apart'],
  ];
  return choices.map(([role, label]) => [role, words.own(label)]);
}

/** While the file is read again, the last reading stands. */
const readingIn = (wishes: Session['wishes']): Reading | undefined =>
  (wishes.value ?? (wishes.isBusy ? wishes.earlier : undefined))?.reading;

/** The file's columns, with their roles. */
export function columnsIn({ project, wishes }: Session, cells: Cells): Column[] {
  const reading = readingIn(wishes);
  return columnsOf(project, cells.numbers, cells.lines.length > 0 ? rowsOf(cells)(0) : [], reading);
}

export function CellTable({ cells }: { cells: Cells }): JSX.Element {
  const session = useSession();
  const [{ project, wishes, change }, [start, setStart]] = [session, useState(0)];
  const reading = readingIn(wishes);
  const [all, rowAt] = [columnsIn(session, cells), rowsOf(cells)];
  const first = start < all.length ? start : 0;
  const shown = all.slice(first, first + MOST_COLUMNS);
  const top = Math.max(
    0,
    cells.lines.findIndex((line) => line > (reading?.header?.[1] ?? 0)),
  );
  const ignored = linesIn(project.reading.ignoreLines);
  const isPassedOver = (line: number): boolean =>
    line < (reading?.firstLine ?? 0) ||
    reading?.leftOutRows.some((its) => its.line === line) === true;
  const toggle = (line: number): void => {
    if (!ignored.delete(line)) ignored.add(line);
    change(withReading(project, { ignoreLines: ignored.size > 0 ? [...ignored] : undefined }));
  };
  const classOf = ({ role, rule }: Column): string | undefined =>
    rule
      ? undefined
      : role === 'user'
        ? 'names'
        : role === 'none' || role === 'time'
          ? 'unused'
          : undefined;

  const head = (column: Column): JSX.Element => {
    const title = (reading && column.heading) || `Column ${column.number}`;
    return (
      <th key={column.number} scope="col" class={classOf(column)}>
        <span title={title}>{title}</span>
        <Select
          isBare
          label={`Role of ${title}`}
          choices={choicesFor(column, all, session)}
          value={column.rule ?? column.role}
          set={(role) => change(withRole(project, all, column, role))}
        />
      </th>
    );
  };
  const row = (place: number): JSX.Element => {
    const [line, texts] = [cells.lines[top + place] as number, rowAt(top + place).slice(first)];
    const isOut = isPassedOver(line) && !ignored.has(line);
    return (
      <>
        <th scope="row" class="line">
          <label>
            <input
              type="checkbox"
              aria-label={`Use row ${line}`}
              checked={!isOut && !ignored.has(line)}
              disabled={isOut}
              onChange={() => toggle(line)}
            />
            {line}
          </label>
        </th>
        {shown.map((column, its) => (
          <td
            key={column.number}
            class={classOf(column)}
            title={texts[its]?.slice(0, LONGEST_CELL)}
          >
            {texts[its]?.slice(0, LONGEST_CELL)}
          </td>
        ))}
      </>
    );
  };
  const pages = Array.from(
    { length: Math.ceil(all.length / MOST_COLUMNS) },
    (_, page) => page * MOST_COLUMNS,
  );
  const isOut = (line: number): boolean => ignored.has(line) || isPassedOver(line);
  return (
    <>
      {pages.length > 1 && (
        <Select
          label="Show the columns"
          choices={pages.map((its) => [
            its,
            `${its + 1} to ${Math.min(all.length, its + MOST_COLUMNS)}`,
          ])}
          value={first}
          set={setStart}
        />
      )}
      <Rows
        label={capital(project.wishes.name)}
        class="cells"
        unboxed={9}
        count={cells.lines.length - top}
        head={[
          <th key="row" scope="col" class="line">
            Row
          </th>,
          ...shown.map(head),
        ]}
        cells={row}
        rowClass={(place) => (isOut(cells.lines[top + place] as number) ? 'left-out' : undefined)}
      />
    </>
  );
}
