/** The limits that several servers share. */

import type { JSX } from 'preact';
import type { List } from '../desk/lists.js';
import { CountField } from '../parts/fields.js';
import { Import } from '../parts/import.js';
import { Notes } from '../parts/notice.js';
import { Rows } from '../parts/rows.js';
import { byName } from '../state/catalogue.js';
import { withRow } from '../state/edits.js';
import { useSession } from '../state/session.js';
import { LABELS } from '../words/settings.js';
import { someNames } from '../words/words.js';

export function Groups(): JSX.Element | null {
  const { project, change } = useSession();
  const used = new Set(project.servers.flatMap(({ group }) => group ?? []));
  if (used.size === 0) return null;
  const [names, rows] = [
    [...used].sort(byName),
    new Map(project.groups.map((row) => [row.name, row])),
  ];
  const unknown = [...rows.keys()].filter((name) => !used.has(name));
  const entry = (name: string, field: 'places' | 'minimum'): JSX.Element => (
    <td class="entry">
      <CountField
        isBare
        label={`${field === 'places' ? 'Places of' : 'Minimum for'} the group ${name}`}
        value={rows.get(name)?.[field]}
        set={(count) =>
          change(
            { groups: withRow(project.groups, { name, [field]: count }) },
            { field: `group ${field} ${name}` },
          )
        }
      />
    </td>
  );
  const cells = (place: number): JSX.Element => (
    <>
      <th scope="row">{names[place]}</th>
      {entry(names[place] as string, 'places')}
      {entry(names[place] as string, 'minimum')}
    </>
  );
  const head = [LABELS.groups, 'Places', 'Minimum'].map((label, place) => (
    <th key={label} scope="col" class={place > 0 ? 'entry' : undefined}>
      {label}
    </th>
  ));
  const fromFile = (list: List) => ({
    groups: list.rows.map(({ name, places, minimum }) => ({ name, places, minimum })),
  });
  return (
    <section class="card">
      <h2>{LABELS.groupQuotas}</h2>
      <p class="muted">A group without a number has no limit of its own.</p>
      <Rows
        label={LABELS.groupQuotas}
        class="places"
        head={head}
        count={names.length}
        cells={cells}
      />
      <Notes
        texts={
          unknown.length > 0
            ? [`These groups have a limit, but nothing is in them: ${someNames(unknown)}.`]
            : []
        }
      />
      <Import
        kind="groups"
        title="Take the groups’ places from a file"
        hint="A row for each group, with its name and its places."
        edit={fromFile}
      />
    </section>
  );
}
