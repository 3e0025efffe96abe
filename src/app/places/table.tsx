/** A row for each server, and a dialog for what is seldom needed. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ServerRow } from '../../files/project/format.js';
import { Dialog } from '../parts/dialog.js';
import { Check, CountField, TextField } from '../parts/fields.js';
import { Rows } from '../parts/rows.js';
import type { Entry } from '../state/catalogue.js';
import { withServer } from '../state/edits.js';
import { useSession } from '../state/session.js';
import { LABELS } from '../words/settings.js';
import { capital, numeral } from '../words/words.js';
import { MergeForm } from './strays.js';

function useSetter(): (
  name: string,
  field: keyof ServerRow,
  place?: string,
) => (value: unknown) => void {
  const { project, change } = useSession();
  return (name, field, place = '') =>
    (value) =>
      change(withServer(project, { name, [field]: value }), { field: `${field}${place} ${name}` });
}

function More({ entry, close }: { entry: Entry; close(): void }): JSX.Element {
  const [{ project, words, change }, set] = [useSession(), useSetter()];
  const { name, row, places, wishes } = entry;
  const rounds = Array.from(
    { length: project.rules.rounds ?? 0 },
    (_, round) => row?.rounds?.[round] ?? {},
  );
  const inRound = (
    round: number,
    field: 'places' | 'minimum',
    usual: number | undefined,
  ): JSX.Element => (
    <CountField
      label={`${capital(field)} in round ${round + 1}`}
      placeholder={String(usual ?? '')}
      value={rounds[round]?.[field]}
      set={(count) =>
        set(name, 'rounds', field + round)(rounds.with(round, { ...rounds[round], [field]: count }))
      }
    />
  );
  const remove = (): void => {
    close();
    change(
      { servers: project.servers.filter((its) => its !== row) },
      { done: `${name} is removed.` },
    );
  };
  return (
    <Dialog title={name} close={close}>
      {rounds.length > 0 && (
        <div class="grid pairs">
          {rounds.flatMap((_, round) => [
            inRound(round, 'places', places),
            inRound(round, 'minimum', row?.minimum ?? project.rules.minimums),
          ])}
        </div>
      )}
      {wishes > 0 ? (
        <>
          <p>
            {words.own(
              'If this is another spelling of a server, merge the two. If it is no server at all, ignore its wishes. If it is cancelled, just give it 0 places.',
            )}
          </p>
          <MergeForm name={name} onDone={close} />
        </>
      ) : (
        <>
          <p>Nobody has wished for it.</p>
          <button type="button" onClick={remove}>
            Remove it
          </button>
        </>
      )}
    </Dialog>
  );
}

export function PlacesTable({ entries }: { entries: Entry[] }): JSX.Element {
  const [{ project, wishes, words }, set] = [useSession(), useSetter()];
  const [[open, setOpen], [asked, setAsked]] = [useState<string>(), useState(false)];
  const [{ z, minimums }, isRanked] = [project.rules, wishes.value?.weights !== undefined];
  const isUsed = project.servers.some(({ group, slot }) => group || slot);
  const hasGroups = asked || isUsed;
  const cells = (place: number): JSX.Element => {
    const { name, row, wishes: count, firsts } = entries[place] as Entry;
    return (
      <>
        <th scope="row" title={name}>
          <span>{name}</span>
        </th>
        <td class="count wide-only">{numeral(count)}</td>
        {isRanked && <td class="count wide-only">{numeral(firsts)}</td>}
        <td class="entry">
          <CountField
            isBare
            label={`Places in ${name}`}
            placeholder={String(z ?? '')}
            value={row?.places}
            set={set(name, 'places')}
          />
        </td>
        <td class="entry">
          <CountField
            isBare
            label={`Minimum for ${name}`}
            placeholder={String(minimums ?? '')}
            value={row?.minimum}
            set={set(name, 'minimum')}
          />
        </td>
        {hasGroups && (
          <>
            <td class="entry text">
              <TextField
                isBare
                label={`Group of ${name}`}
                value={row?.group}
                set={set(name, 'group')}
              />
            </td>
            <td class="entry text">
              <TextField
                isBare
                label={`Time slot of ${name}`}
                value={row?.slot}
                set={set(name, 'slot')}
              />
            </td>
          </>
        )}
        <td class="entry last">
          <button
            type="button"
            class="link"
            aria-label={`More for ${name}`}
            onClick={() => setOpen(name)}
          >
            More
          </button>
        </td>
      </>
    );
  };
  const head = [
    [capital(words.server.one), ''],
    ['Wished', 'count wide-only'],
    ...(isRanked ? [['As 1st', 'count wide-only']] : []),
    ['Places', 'entry'],
    ['Minimum', 'entry'],
    ...(hasGroups ? [LABELS.groups, LABELS.slots].map((label) => [label, 'entry text']) : []),
  ].map(([label, own]) => (
    <th key={label} scope="col" class={own}>
      {label}
    </th>
  ));
  const entry = entries.find(({ name }) => name === open);
  return (
    <>
      <Rows
        label="Places"
        class={hasGroups ? 'places grouped' : 'places'}
        head={[...head, <td key="more" class="entry last" />]}
        count={entries.length}
        cells={cells}
      />
      <small class="explains">
        {hasGroups &&
          words.own(
            'The servers of a group share a limit, such as all projects of one supervisor. Nobody gets two servers with the same time slot.',
          )}
      </small>
      {!isUsed && <Check label="Show groups and time slots" value={asked} set={setAsked} />}
      {entry && <More entry={entry} close={() => setOpen(undefined)} />}
    </>
  );
}
