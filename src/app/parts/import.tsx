/** Takes places or a rule from a second file, after showing how that was understood. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { NamedFile, Project } from '../../files/project/format.js';
import type { Cells } from '../desk/cells.js';
import { sideDesk } from '../desk/client.js';
import type { List, ListKind, ListOptions } from '../desk/lists.js';
import { useSession } from '../state/session.js';
import { useTask } from '../state/task.js';
import { rowsOf } from '../wishes/cell-rows.js';
import { LABELS } from '../words/settings.js';
import { capital, counted, someNames } from '../words/words.js';
import { Dialog } from './dialog.js';
import { type Choices, Select } from './fields.js';
import { Notes, Working } from './notice.js';
import { Question } from './question.js';
import { Rows } from './rows.js';
import { Source } from './source.js';

interface Props {
  kind: ListKind;
  /** Of the button and the dialog. */
  title: string;
  /** What the file should hold. */
  hint: string;
  edit(list: List): Partial<Project>;
}

const ROW = { one: 'row', many: 'rows' };
const hasCounts = (kind: ListKind): boolean => ['servers', 'groups', 'users'].includes(kind);

function ColumnFields({
  kind,
  cells,
  options,
  set,
}: {
  kind: ListKind;
  cells: Cells;
  options: ListOptions;
  set(options: ListOptions): void;
}): JSX.Element {
  const top = cells.lines.length > 0 ? rowsOf(cells)(0) : [];
  const all = cells.numbers.map((number, place) => [number, `${number}: ${top[place]}`] as const);
  const choices = (blank: string): Choices<string | number | undefined> => [
    [undefined, blank],
    ...all,
  ];
  const given = options.columns ?? [];
  const [name, minimum, places] = given.length === 3 ? given : [given[0], undefined, given[1]];
  const setColumns = (...three: (string | number | undefined)[]): void => {
    const [first = cells.numbers[0], least, most = cells.numbers[1]] = three;
    const columns = [first, least, most].filter((its) => its !== undefined);
    set({ ...options, columns: three.some(Boolean) ? columns : undefined });
  };
  const reset = (): void => setColumns();
  const found = choices('As found');
  return (
    <div class="grid">
      {cells.sheets.length > 1 && (
        <Select<string | number | undefined>
          label={LABELS.sheet}
          choices={[[undefined, 'As found'], ...cells.sheets.map((its) => [its, its] as const)]}
          value={options.sheet}
          set={(sheet) => set({ sheet })}
        />
      )}
      <Select
        label="Column of the names"
        choices={found}
        value={name}
        set={(its) => (its ? setColumns(its, minimum, places) : reset())}
      />
      <Select
        label={kind === 'users' ? 'Column of the numbers' : 'Column of the places'}
        choices={found}
        value={places}
        set={(its) => (its ? setColumns(name, minimum, its) : reset())}
      />
      {kind !== 'users' && (
        <Select
          label="Column of the minimums"
          choices={choices(name ? 'None' : 'As found')}
          value={minimum}
          set={(its) => setColumns(name, its, places)}
        />
      )}
      {kind === 'servers' &&
        (['groups', 'slots'] as const).map((rule) => (
          <Select
            key={rule}
            label={`Column of the ${LABELS[rule].toLowerCase()}s`}
            choices={choices('None')}
            value={options[rule]}
            set={(its) => set({ ...options, [rule]: its })}
          />
        ))}
    </div>
  );
}

function Preview({ kind, list: { rows, pairs } }: { kind: ListKind; list: List }): JSX.Element {
  const { words } = useSession();
  const [headings, table] = hasCounts(kind)
    ? [
        [
          'Name',
          kind === 'users' ? capital(words.server.many) : 'Places',
          'Minimum',
          LABELS.groups,
          LABELS.slots,
          'Places by round',
        ],
        rows.map(({ name, places, minimum, group, slot, rounds }) => [
          name,
          places,
          minimum,
          group,
          slot,
          rounds?.map((its) => its.places ?? places).join(', '),
        ]),
      ]
    : [[capital(words.user.one), capital(words.server.one), 'Round'], pairs];
  const used = [...headings.keys()].filter(
    (column) => column === 0 || table.some((row) => row[column] !== undefined),
  );
  return (
    <Rows
      label="The file as it was understood"
      class="short"
      unboxed={5}
      head={used.map((column) => (
        <th key={column} scope="col">
          {headings[column]}
        </th>
      ))}
      count={table.length}
      cells={(row) => used.map((column) => <td key={column}>{table[row]?.[column]}</td>)}
    />
  );
}

function Understood({
  kind,
  edit,
  file,
  close,
}: Props & { file: NamedFile; close(): void }): JSX.Element {
  const { project, words, change } = useSession();
  const [options, setOptions] = useState<ListOptions>({});
  const list = useTask(
    (watch) => sideDesk.call('list', [project, kind, file, options], watch),
    [file, options],
  );
  const cells = useTask(
    (watch) => sideDesk.call('cells', [file, { sheet: options.sheet }], watch),
    [file, options.sheet],
    hasCounts(kind),
  );
  const { value } = list;
  const count = counted((value?.rows.length ?? 0) + (value?.pairs.length ?? 0), ROW);
  const use = (its: List): void => {
    close();
    change(edit(its), { done: `${count} taken from ${file.name}.` });
  };
  const known = cells.value ?? cells.earlier;
  return (
    <>
      <Working task={list}>Reading the file</Working>
      {list.failure && <Question failure={list.failure} answer={setOptions} />}
      {value && <Preview kind={kind} list={value} />}
      <Notes texts={value?.notes.map(words.sentence) ?? []} />
      {value?.unknown?.[0] && (
        <p class="problem">The wishes and places do not have {someNames(value.unknown)}.</p>
      )}
      {known && (
        <details open={kind === 'servers' && known.numbers.length > 2}>
          <summary>Choose the columns</summary>
          <ColumnFields kind={kind} cells={known} options={options} set={setOptions} />
        </details>
      )}
      {value && (
        <div class="actions">
          <button type="button" class="primary" onClick={() => use(value)}>
            Use {count}
          </button>
          <small>They take the place of the present ones.</small>
        </div>
      )}
    </>
  );
}

export function Import(props: Props): JSX.Element {
  const { project, cells } = useSession();
  const [[isOpen, setOpen], [file, setFile]] = [useState(false), useState<NamedFile>()];
  const close = (): void => {
    setOpen(false);
    setFile(undefined);
  };
  return (
    <>
      <button type="button" onClick={() => setOpen(true)}>
        {props.title}…
      </button>
      {isOpen && (
        <Dialog title={props.title} close={close}>
          {file ? (
            <>
              <p>
                From {file.name}.{' '}
                <button type="button" class="link" onClick={() => setFile(undefined)}>
                  Take another file
                </button>
              </p>
              <Understood {...props} {...{ file, close }} />
            </>
          ) : (
            <>
              <Source take={setFile} hint={props.hint} />
              {(cells.value?.sheets.length ?? 0) > 1 && (
                <button type="button" onClick={() => setFile(project.wishes)}>
                  Use another sheet of {project.wishes.name}
                </button>
              )}
            </>
          )}
        </Dialog>
      )}
    </>
  );
}
