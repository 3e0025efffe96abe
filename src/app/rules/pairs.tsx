/** Pairs that must be, or must not. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { NamedPairs } from '../../files/project/format.js';
import { placeText } from '../../solve/rules/move-text.js';
import { NameField, Select } from '../parts/fields.js';
import { Import } from '../parts/import.js';
import { Some } from '../parts/some.js';
import { withPair } from '../state/edits.js';
import { useSession } from '../state/session.js';
import { LABELS } from '../words/settings.js';
import { capital } from '../words/words.js';

const TEXTS = {
  fixed: {
    verb: 'gets',
    hint: 'A pinned user gets that server, whatever else happens. You can also pin someone in the result.',
  },
  forbidden: { verb: 'never gets', hint: 'The user never gets that server, even if it is a wish.' },
};

function AddPair({ rule }: { rule: keyof typeof TEXTS }): JSX.Element {
  const { project, wishes, words, change } = useSession();
  const [{ user, server, round }, setPair] = useState<{
    user?: string;
    server?: string;
    round?: number;
  }>({});
  const set = (more: object): void => setPair((its) => ({ ...its, ...more }));
  const servers = [
    ...new Set([...(wishes.value?.servers ?? []), ...project.servers.map(({ name }) => name)]),
  ];
  const rounds = Array.from(
    { length: project.rules.rounds ?? 0 },
    (_, its) => [its + 1, String(its + 1)] as const,
  );
  const add = (event: Event): void => {
    event.preventDefault();
    if (user && server)
      change(withPair(project, rule, round ? [user, server, round] : [user, server]));
  };
  return (
    <form class="inline" onSubmit={add}>
      <NameField
        label={capital(words.user.one)}
        names={wishes.value?.users ?? []}
        set={(its) => set({ user: its })}
      />
      <NameField
        label={capital(words.server.one)}
        names={servers}
        set={(its) => set({ server: its })}
      />
      {rounds.length > 0 && (
        <Select<number | undefined>
          label="Round"
          choices={[[undefined, 'Any'], ...rounds]}
          value={round}
          set={(its) => set({ round: its })}
        />
      )}
      <button type="submit" disabled={!user || !server}>
        {rule === 'fixed' ? 'Pin' : 'Rule out'}
      </button>
    </form>
  );
}

export function Pairs({ rule }: { rule: keyof typeof TEXTS }): JSX.Element {
  const { project, words, change } = useSession();
  const [pairs, { verb, hint }] = [project[rule], TEXTS[rule]];
  const [[wasUsed], column] = [useState(pairs.length > 0), project.columns[rule]];
  const item = (pair: NamedPairs[number]): JSX.Element => {
    const text = `${pair[0]} ${verb} ${placeText(pair[1], pair[2])}`;
    return (
      <div class="removable">
        <span>{text}</span>
        <button
          type="button"
          class="link"
          aria-label={`Remove: ${text}`}
          onClick={() => change({ [rule]: pairs.filter((its) => its !== pair) })}
        >
          Remove
        </button>
      </div>
    );
  };
  return (
    <details class="card" open={wasUsed}>
      <summary>
        {LABELS[rule]}
        {pairs.length > 0 && ` (${pairs.length})`}
      </summary>
      <p class="muted">
        {words.own(hint)} {column && `Column ${column} of the wishes names more.`}
      </p>
      <Some items={pairs} first={10} item={item} />
      <AddPair key={pairs.length} rule={rule} />
      <div class="actions">
        <Import
          kind={rule}
          title={
            rule === 'fixed' ? 'Take the pins from a file' : 'Take what is ruled out from a file'
          }
          hint={words.own('A user and a server in each row.')}
          edit={(list) => ({ [rule]: list.pairs })}
        />
        {pairs.length > 1 && (
          <button
            type="button"
            onClick={() => change({ [rule]: [] }, { done: `All ${pairs.length} are removed.` })}
          >
            Remove all
          </button>
        )}
      </div>
    </details>
  );
}
