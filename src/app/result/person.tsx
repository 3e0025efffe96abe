/** One user: the reason for the place, and pinning. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { LostWish } from '../../solve/reasons/why.js';
import { moveText } from '../../solve/rules/move-text.js';
import { sideDesk } from '../desk/client.js';
import type { Placed } from '../desk/result.js';
import { Dialog } from '../parts/dialog.js';
import { Select } from '../parts/fields.js';
import { Working } from '../parts/notice.js';
import { Some } from '../parts/some.js';
import { byName } from '../state/catalogue.js';
import { withPair } from '../state/edits.js';
import { useSession } from '../state/session.js';
import { useTask } from '../state/task.js';
import { capital, counted, type Words } from '../words/words.js';
import { gradeText, type Sorted, wishesOf } from './grades.js';

interface Props {
  result: Sorted;
  name: string;
}

function reasonOf({ reason, text, pairs, cost, score }: LostWish, words: Words): string {
  if (reason === 'draw') return 'The draw decided: giving it would be just as good overall.';
  if (reason === 'rule') return `A rule decided: ${words.plain(text)}.`;
  if (pairs !== null && pairs < 0)
    return `With it, ${-pairs === 1 ? 'someone' : counted(-pairs, words.user)} would go without a place.`;
  return (cost ?? 0) > 0 || (score ?? 0) < 0
    ? 'With it, the others would lose more than is gained.'
    : words.sentence(text);
}

function Reasons({ result, name }: Props): JSX.Element {
  const { worded, words, result: task } = useSession();
  const user = result.users.indexOf(name);
  const why = useTask(
    (watch) => sideDesk.call('why', [worded, name], watch),
    [task.value],
    task.value !== undefined && result.gap === 0,
  );
  const badges = new Map(
    wishesOf(result, user).map(({ server, badge }) => [result.servers[server], badge]),
  );
  const places = result.placesOf(user);
  const held = places.map(({ server }) => result.servers[server]);
  if (result.gap > 0)
    return <p class="muted">A result that the time limit has cut short has no reasons.</p>;
  if (why.failure) return <p class="problem">{words.failure(why.failure)}</p>;
  if (!why.value) return <Working task={why}>Looking for the reason</Working>;
  const { servers, wishes } = why.value;
  if (
    servers.length !== held.length ||
    servers.some(({ server }) => !held.includes(String(server)))
  )
    return (
      <p class="muted">The reasons need a number for the draw. Set one among the rare rules.</p>
    );
  if (wishes.length === 0)
    return (
      <p>
        {badges.size === 0
          ? `${name} has not wished for anything.`
          : `${name} has wished for nothing better.`}
      </p>
    );
  const item = (wish: LostWish): JSX.Element => (
    <>
      <h3>
        Why not {wish.server}?
        {badges.get(String(wish.server)) && (
          <span class="badge">{badges.get(String(wish.server))}</span>
        )}
      </h3>
      <p>
        {reasonOf(wish, words)} {!wish.proved && 'That is as far as the search got in time.'}
      </p>
      {wish.moves && wish.moves.length > 0 && (
        <div class="muted">
          This would have to change:
          <Some class="notes" items={wish.moves} first={5} item={moveText} />
        </div>
      )}
    </>
  );
  return <Some items={wishes} first={5} item={item} />;
}

function Place({ result, name, pair }: Props & { pair: Placed }): JSX.Element {
  const { project, change } = useSession();
  const server = result.servers[pair.server] as string;
  const pin = project.fixed.find((its) => its[0] === name && its[1] === server);
  const toggle = (): void =>
    change(
      pin
        ? { fixed: project.fixed.filter((its) => its !== pin) }
        : withPair(project, 'fixed', pair.round ? [name, server, pair.round] : [name, server]),
    );
  return (
    <li class="removable">
      <span>
        {pair.round > 0 && `Round ${pair.round}: `}
        <strong>{server}</strong>{' '}
        <span class="muted">
          ({gradeText(result, pair.grade).long.toLowerCase()}
          {pin && ', pinned'})
        </span>
      </span>
      <button
        type="button"
        aria-label={`${pin ? 'Unpin from' : 'Pin to'} ${server}`}
        onClick={toggle}
      >
        {pin ? 'Unpin' : 'Pin'}
      </button>
      <button
        type="button"
        aria-label={`Rule out ${server}`}
        onClick={() =>
          change(withPair(project, 'forbidden', [name, server]), {
            done: `${name} never gets ${server}.`,
          })
        }
      >
        Rule out
      </button>
    </li>
  );
}

export function Person({ result, name, close }: Props & { close(): void }): JSX.Element {
  const { project, words, change } = useSession();
  const [target, setTarget] = useState<string>();
  const user = result.users.indexOf(name);
  const [places, wishes] = [result.placesOf(user), wishesOf(result, user)];
  const own = wishes.map(
    ({ server, badge }) => [result.servers[server] as string, badge || 'wished'] as const,
  );
  const taken = new Set(places.map(({ server }) => result.servers[server]));
  const wished = new Set(own.map(([server]) => server));
  const choices = [
    ...own.map(([server, badge]) => [server, `${server} (${badge})`] as const),
    ...result.servers
      .filter((server) => !wished.has(server))
      .sort(byName)
      .map((server) => [server, server] as const),
  ].filter(([server]) => !taken.has(server));
  const pin = (): void => {
    setTarget(undefined);
    change(withPair(project, 'fixed', [name, target as string]), {
      done: `${name} is pinned to ${target}.`,
    });
  };
  const details = result.details.filter(({ cells }) => cells[user]);
  return (
    <Dialog title={name} close={close}>
      <ul class="lines holds">
        {places.map((pair) => (
          <Place key={pair.server} {...{ result, name, pair }} />
        ))}
        {result.lackOf(user) && (
          <li>
            <strong>{capital(result.lackOf(user))}</strong>
          </li>
        )}
      </ul>
      <Reasons {...{ result, name }} />
      <div class="inline apart">
        <Select<string | undefined>
          label={words.own('Pin to another server')}
          choices={[[undefined, 'Choose…'], ...choices]}
          value={target}
          set={setTarget}
        />
        <button type="button" disabled={target === undefined} onClick={pin}>
          Pin there
        </button>
      </div>
      <small>If it is full, someone else makes room. The result then shows who moved.</small>
      {details.length > 0 && (
        <details>
          <summary>What else the file says</summary>
          <dl class="examples">
            {details.map(({ heading, cells }) => (
              <div key={heading}>
                <dt>{heading}</dt>
                <dd>{cells[user]}</dd>
              </div>
            ))}
          </dl>
        </details>
      )}
    </Dialog>
  );
}
