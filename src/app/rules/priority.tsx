/** Who is served first, by a column of the wishes. */

import type { JSX } from 'preact';
import { DATE_ORDERS, HIGHEST_FIRST } from '../../base/option-values.js';
import { type Choices, Select } from '../parts/fields.js';
import { useSession } from '../state/session.js';
import { type Column, withRole } from '../wishes/roles.js';
import { columnsIn } from '../wishes/table.js';
import { LABELS } from '../words/settings.js';
import { useRules } from './use-rules.js';

const KEYWORDS = [HIGHEST_FIRST, ...DATE_ORDERS];
const WAYS = {
  numbers: [
    [undefined, 'The lowest number'],
    ['highest-first', 'The highest number'],
  ],
  dates: [[undefined, 'The earliest']],
  'unclear dates': [
    [undefined, 'Choose…'],
    ['day-first', 'The earliest; 3/2 is 3 February'],
    ['month-first', 'The earliest; 3/2 is 2 March'],
  ],
  words: [[undefined, 'Choose…']],
} as const;
const NEEDS: Partial<Record<string, string>> = {
  'unclear dates': 'The dates could have the day or the month first.',
  words: 'The column has words, so it needs an order.',
  'many words': 'The column has too many different words.',
};

function OwnOrder({ order }: { order: string[] }): JSX.Element {
  const { set } = useRules();
  const move = (place: number, by: number): void => {
    const [own, other] = [order[place] as string, order[place + by]];
    if (other !== undefined) set({ priorityOrder: order.with(place, other).with(place + by, own) });
  };
  return (
    <ol class="lines order">
      {order.map((value, place) => (
        <li key={value} class="removable">
          <span>
            {place + 1}. {value}
          </span>
          <button
            type="button"
            aria-label={`Move ${value} up`}
            aria-disabled={place === 0}
            onClick={() => move(place, -1)}
          >
            ↑
          </button>
          <button
            type="button"
            aria-label={`Move ${value} down`}
            aria-disabled={place === order.length - 1}
            onClick={() => move(place, 1)}
          >
            ↓
          </button>
        </li>
      ))}
    </ol>
  );
}

function Order(): JSX.Element {
  const [{ project, wishes }, { set }] = [useSession(), useRules()];
  const { values = [], kind = 'numbers' } = wishes.value?.priorities ?? {};
  const given = project.rules.priorityOrder;
  const way = given === undefined || KEYWORDS.includes(String(given)) ? given?.[0] : 'own';
  // A later file may have other values.
  const order = [...new Set([...(given ?? []).filter((its) => values.includes(its)), ...values])];
  const isCurrent = way !== 'own' || String(order) === String(given);
  const choices: Choices<string | undefined> = [
    ...WAYS[kind],
    ...(values.length > 0 ? [['own', 'In an order that I give'] as const] : []),
  ];
  const need = NEEDS[kind === 'words' && values.length === 0 ? 'many words' : kind];
  return (
    <>
      <Select
        label={LABELS.priorityOrder}
        choices={choices}
        hint={way === undefined && need && <span class="problem">{need}</span>}
        value={way}
        set={(its) => set({ priorityOrder: its === 'own' ? order : its ? [its] : undefined })}
      />
      {way === 'own' && <OwnOrder order={order} />}
      {!isCurrent && (
        <button type="button" class="primary" onClick={() => set({ priorityOrder: order })}>
          The values have changed: use this order
        </button>
      )}
    </>
  );
}

export function Priority(): JSX.Element | null {
  const session = useSession();
  const { project, cells, change } = session;
  const all = cells.value ? columnsIn(session, cells.value) : [];
  const current = all.find(({ rule }) => rule === 'priority');
  const free = all.filter(({ role, rule }) =>
    rule ? rule === 'priority' : role === 'none' || role === 'time',
  );
  const choose = (number: number | undefined): void => {
    const column = all.find((its) => its.number === number);
    const own = (column ?? current) as Column;
    change(withRole(project, all, own, column ? 'priority' : own.role));
  };
  const choices = free.map(
    ({ number, heading }) => [number, heading || `Column ${number}`] as const,
  );
  const hint =
    free.length > 0
      ? 'Those with a higher priority get their places and wishes first. For “first come, first served”, choose the time of the answer.'
      : 'This needs a further column in the wishes, such as the year or the time of the answer.';
  return (
    <details class="card" open={current !== undefined}>
      <summary>{LABELS.priority}</summary>
      <Select<number | undefined>
        label="Give priority by"
        hint={hint}
        choices={[[undefined, 'Nothing: all are equal'], ...choices]}
        value={current?.number}
        set={choose}
      />
      {current && <Order />}
    </details>
  );
}
