/** The second step: how many each server takes. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { List } from '../desk/lists.js';
import { CountField, TextField } from '../parts/fields.js';
import { Import } from '../parts/import.js';
import { useRules } from '../rules/use-rules.js';
import type { Catalogue } from '../state/catalogue.js';
import { withServer, withTypedValues } from '../state/edits.js';
import { useSession } from '../state/session.js';
import { capital, counted, PLACE } from '../words/words.js';
import { Groups } from './groups.js';
import { Merges, Strays } from './strays.js';
import { PlacesTable } from './table.js';

function Balance({ entries, withoutPlaces }: Catalogue): JSX.Element {
  const { project, wishes, words } = useSession();
  if (withoutPlaces.length > 0)
    return (
      <p class="muted">
        {counted(withoutPlaces.length, words.server)} still without a number of places.
      </p>
    );
  const [limits, sums] = [
    new Map(project.groups.map((its) => [its.name, its.places])),
    new Map<string | undefined, number>(),
  ];
  for (const { row, places = 0 } of entries)
    sums.set(row?.group, (sums.get(row?.group) ?? 0) + places);
  const times = entries.reduce((most, its) => Math.max(most, its.times), 1);
  // The groups' limits are left out where each day has its own.
  const places =
    times > 1
      ? entries.reduce((sum, its) => sum + (its.places ?? 0) * its.times, 0)
      : [...sums].reduce(
          (sum, [group = '', own]) => sum + Math.min(own, limits.get(group) ?? own),
          0,
        );
  const [users, { perUser = 1, rounds }] = [wishes.value?.users.length ?? 0, project.rules];
  const each = perUser > 1 && !rounds ? ` who want ${perUser} each` : '';
  const isShort = places < users * (rounds ? 1 : perUser);
  return (
    <p class={isShort ? 'problem' : 'muted'}>
      {counted(places, PLACE)} for {counted(users, words.user)}
      {each}
      {isShort ? ', so some will go without.' : '.'}
    </p>
  );
}

function AddServer({ entries }: Catalogue): JSX.Element {
  const [{ project, words, change }, [name, setName]] = [useSession(), useState<string>()];
  const isNew = name !== undefined && !entries.some((its) => its.name === name);
  const add = (event: Event): void => {
    event.preventDefault();
    if (!isNew) return;
    const merges = project.merges.filter(([from]) => from !== name);
    change({ ...withServer(project, { name }), merges }, { done: `${name} is added.` });
    setName(undefined);
  };
  return (
    <form class="inline" onSubmit={add}>
      <TextField
        label={words.own('Add a server that nobody has wished for')}
        value={name}
        set={setName}
      />
      <button type="submit" disabled={!isNew}>
        Add
      </button>
    </form>
  );
}

export function PlacesStep(): JSX.Element {
  const [{ project, wishes, words, ...session }, { number, set }] = [useSession(), useRules()];
  const [catalogue, { rules }] = [session.catalogue as Catalogue, project];
  const sittings = catalogue.entries.reduce((sum, { times }) => sum + times, 0);
  const enough = Math.ceil(
    ((wishes.value?.users.length ?? 0) * (rules.perUser ?? 1)) / Math.max(1, sittings),
  );
  const suggestion = rules.z === undefined && !project.hasList && enough > 0 && (
    <button type="button" class="link" onClick={() => set({ z: enough })}>
      Use {enough}, just enough in all
    </button>
  );
  // A listed name is no slip.
  const fromFile = ({ rows, noun }: List) => ({
    ...{ servers: withTypedValues(rows, project.servers), hasList: true },
    merges: project.merges.filter(([from]) => !rows.some(({ name }) => name === from)),
    nouns: { ...project.nouns, server: project.nouns.server ?? noun },
  });
  return (
    <>
      <section class="card">
        <div class="grid">
          <CountField
            {...number('z')}
            hint={suggestion || 'For all that have no number of their own below.'}
            least={project.servers.length > 0 ? 0 : 1}
          />
          <CountField {...number('minimums')} hint="Leave it empty if there is none." />
          <div class="field">
            <span>Do you have a list?</span>
            <Import
              kind="servers"
              title="Take the places from a file"
              hint={words.own(
                'A row for each server, with its name and its places, and perhaps its minimum.',
              )}
              edit={fromFile}
            />
          </div>
        </div>
      </section>
      <Strays {...catalogue} />
      <section class="card">
        <h2>{capital(words.server.many)}</h2>
        <Balance {...catalogue} />
        <PlacesTable entries={catalogue.entries} />
        <AddServer {...catalogue} />
      </section>
      <Groups />
      <Merges />
    </>
  );
}
