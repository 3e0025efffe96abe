/** The rules that few need. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { LIMITS } from '../../base/limits.js';
import type { List } from '../desk/lists.js';
import {
  Check,
  CountField,
  NameField,
  NumberField,
  parseNumber,
  TypedField,
} from '../parts/fields.js';
import { Import } from '../parts/import.js';
import { Some } from '../parts/some.js';
import { newSeed } from '../state/edits.js';
import { useSession } from '../state/session.js';
import { LABELS } from '../words/settings.js';
import { capital, counted, PLACE } from '../words/words.js';
import { useRules } from './use-rules.js';

function OwnNumbers(): JSX.Element {
  const { project, wishes, words, change } = useSession();
  const [[user, setUser], [count, setCount]] = [useState<string>(), useState<number>()];
  const { userQuotas } = project;
  const without = (name: string) => userQuotas.filter(([its]) => its !== name);
  const add = (event: Event): void => {
    event.preventDefault();
    if (user && count !== undefined) change({ userQuotas: [...without(user), [user, count]] });
  };
  const item = ([name, own]: [string, number]): JSX.Element => (
    <div class="removable">
      <span>
        {name}: {counted(own, words.server)}
      </span>
      <button
        type="button"
        class="link"
        aria-label={`Remove the number of ${name}`}
        onClick={() => change({ userQuotas: without(name) })}
      >
        Remove
      </button>
    </div>
  );
  const fromFile = ({ rows }: List) => ({
    userQuotas: rows.flatMap(({ name, places }): [string, number][] =>
      places === undefined ? [] : [[name, places]],
    ),
  });
  return (
    <>
      <h3>{words.own(LABELS.userQuotas)}</h3>
      <Some items={userQuotas} first={10} item={item} />
      <form class="inline" onSubmit={add}>
        <NameField
          label={capital(words.user.one)}
          names={wishes.value?.users ?? []}
          set={setUser}
        />
        <CountField label="How many" value={count} set={setCount} />
        <button type="submit" disabled={!user || count === undefined}>
          Set
        </button>
      </form>
      <Import
        kind="users"
        title="Take the numbers from a file"
        hint="A name and a number in each row."
        edit={fromFile}
      />
    </>
  );
}

function Earlier(): JSX.Element {
  const { project, change } = useSession();
  const count = project.keep.length;
  return (
    <>
      <h3>{LABELS.keep}</h3>
      <p class="muted">
        {count > 0
          ? `An earlier result with ${counted(count, PLACE)} is kept`
          : 'An earlier result can be kept'}{' '}
        as far as possible: as few as possible lose their place, and as few as possible move.
      </p>
      <div class="actions">
        <Import
          kind="keep"
          title="Keep a result from a file"
          hint="A workbook that this page has made, or any list of who got what."
          edit={({ pairs }) => ({ keep: pairs })}
        />
        {count > 0 && (
          <button
            type="button"
            onClick={() => change({ keep: [] }, { done: 'The earlier result no longer counts.' })}
          >
            Stop keeping it
          </button>
        )}
      </div>
    </>
  );
}

function parseCosts(text: string): number[] | null {
  const costs = text
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(parseNumber);
  return costs.length === 0 || costs.includes(null) ? null : (costs as number[]);
}

export function Rare(): JSX.Element {
  const [{ project, words }, { number, flag, set }] = [useSession(), useRules()];
  const { rules, userQuotas, keep } = project;
  const { rounds, balanceUsers, rankCosts, unservedCost, timeLimit } = rules;
  const inUse = [
    rounds,
    balanceUsers,
    rankCosts,
    unservedCost,
    timeLimit,
    userQuotas[0],
    keep[0],
  ].filter((its) => its !== undefined);
  const draw = (
    <>
      The same number gives the same result.{' '}
      <button type="button" class="link" onClick={() => set({ seed: newSeed() })}>
        Draw anew
      </button>
    </>
  );
  return (
    <details class="card">
      <summary>
        Rounds, penalties and other rare rules{inUse.length > 0 && ` (${inUse.length} in use)`}
      </summary>
      <div class="grid">
        <CountField
          {...number('rounds')}
          least={1}
          most={LIMITS.rounds}
          hint={words.own(
            'Everyone gets a server in each round, and none twice. The places hold for each round.',
          )}
        />
        <TypedField
          label={LABELS.rankCosts}
          value={rankCosts}
          set={(its) => set({ rankCosts: its }, 'rankCosts')}
          parse={parseCosts}
          expected="numbers, such as 0, 1, 5"
          placeholder="1, 2, 3"
          hint="From the first choice down. With 0, 1, 5, a third choice is as bad as five second ones."
        />
        <NumberField
          {...number('unservedCost')}
          hint="Someone then goes without, if placing them would cost more than this. With three choices, 4 takes away most of the gain of listing fewer."
        />
        <CountField {...number('seed')} hint={draw} />
        <CountField
          {...number('timeLimit')}
          least={1}
          hint="Cancelling, groups, time slots and rounds can take long. After this time, you get the best result so far."
        />
      </div>
      <Check
        {...flag('balanceUsers')}
        hint={words.own(
          'If users take several servers, nobody gets three while another gets none.',
        )}
      />
      <OwnNumbers />
      <Earlier />
    </details>
  );
}
