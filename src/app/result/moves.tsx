/** Who moved: since the earlier result that is kept, or else by the last change made here. */

import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { groupsByKey } from '../../base/group-by.js';
import type { NamedPairs } from '../../files/project/format.js';
import { placeText } from '../../solve/rules/move-text.js';
import type { Result } from '../desk/result.js';
import { Some } from '../parts/some.js';
import { useSession } from '../state/session.js';
import { numeral } from '../words/words.js';
import { namedPairs, type Sorted } from './grades.js';

interface Change {
  user: string;
  from: string[];
  to: string[];
}

/** An earlier pair without a round stands for any round. */
function changesSince(earlier: NamedPairs, result: Sorted): Change[] {
  const had = groupsByKey(earlier, ([user]) => user);
  return result.order.flatMap((index) => {
    const user = result.users[index] as string;
    const [before, now] = [had.get(user) ?? [], result.placesOf(index)];
    const isSame = ([, server, round]: NamedPairs[number], its: (typeof now)[number]): boolean =>
      server === result.servers[its.server] && (!round || !its.round || round === its.round);
    const from = before
      .filter((pair) => !now.some((its) => isSame(pair, its)))
      .map(([, server, round]) => placeText(server, round));
    const to = now
      .filter((its) => !before.some((pair) => isSame(pair, its)))
      .map((its) => placeText(result.servers[its.server], its.round));
    return from.length + to.length > 0 ? [{ user, from, to }] : [];
  });
}

interface Props {
  result: Sorted;
  before: Result | undefined;
  choose(user: string): void;
}

export function Moves({ result, before, choose }: Props): JSX.Element | null {
  const { project, change } = useSession();
  const { keep, merges } = project;
  const isKept = keep.length > 0;
  const changes = useMemo(() => {
    const renamed = new Map(merges);
    const kept: NamedPairs = keep.map(([user, server, ...round]) => [
      user,
      renamed.get(server) ?? server,
      ...round,
    ]);
    return kept.length > 0
      ? changesSince(kept, result)
      : before
        ? changesSince(namedPairs(before), result)
        : [];
  }, [keep, merges, before, result]);
  if (!isKept && changes.length === 0) return null;

  const lost = changes.filter(({ to }) => to.length === 0);
  const moved = changes.filter(({ from, to }) => from.length > 0 && to.length > 0);
  const added = changes.filter(({ from }) => from.length === 0);
  const counts = [
    moved.length > 0 ? `${numeral(moved.length)} moved` : 'Nobody moved',
    lost.length > 0 && `${numeral(lost.length)} lost a place`,
    added.length > 0 && `${numeral(added.length)} got a new place`,
  ];
  const item = ({ user, from, to }: Change): JSX.Element => (
    <>
      <button type="button" class="link" onClick={() => choose(user)}>
        {user}
      </button>
      : {from.join(', ') || 'new'} → {to.join(', ') || 'no place'}
    </>
  );
  return (
    <section class="card">
      <h2>{isKept ? 'Since the earlier result' : 'By your last change'}</h2>
      <p>{counts.filter(Boolean).join(', ')}.</p>
      <Some items={[...lost, ...moved, ...added]} first={8} item={item} />
      {isKept && (
        <p class="muted">
          As few as possible move, even where a fresh start would meet more wishes.{' '}
          <button
            type="button"
            class="link"
            onClick={() => change({ keep: [] }, { done: 'The earlier result no longer counts.' })}
          >
            Start afresh
          </button>
        </p>
      )}
    </section>
  );
}
