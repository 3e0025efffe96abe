/** Where the places fall short, and what one more would bring. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { OverloadedGroup } from '../../solve/explain.js';
import type { SeatGain } from '../../solve/reasons/among-best.js';
import { sideDesk } from '../desk/client.js';
import { Notes, Working } from '../parts/notice.js';
import { Some } from '../parts/some.js';
import { useSession } from '../state/session.js';
import { useTask } from '../state/task.js';
import { counted, numeral, PLACE, someNames, type Words } from '../words/words.js';
import type { Sorted } from './grades.js';

/** By the order of the aims: higher is better. */
const meritOf = ({ pairs, filled, cost, score }: SeatGain): number[] => [
  pairs ?? 0,
  -(filled ?? 0),
  score ?? -(cost ?? 0),
];

function gainText(gain: SeatGain, areRanks: boolean, words: Words): string | undefined {
  const [pairs = 0, unfilled = 0, total = 0] = meritOf(gain);
  if (pairs > 0) return `one more ${words.user.one} would get a place`;
  if (unfilled > 0) return `one more ${words.user.one} would get a wish`;
  if (total <= 0) return undefined;
  return areRanks
    ? `the choices would be ${counted(total, { one: 'rank', many: 'ranks' })} better in all`
    : `the total would be better by ${total}`;
}

export function Gains({ result }: { result: Sorted }): JSX.Element | null {
  const { worded, words, result: task } = useSession();
  const [isOpen, setOpen] = useState(false);
  const gains = useTask(
    (watch) => sideDesk.call('gains', [worded], watch),
    [task.value],
    isOpen && task.value !== undefined,
  );
  if (result.gap > 0) return null;
  const { explanation, seatGains, notes = [] } = gains.value ?? {};
  const areRanks = result.weights?.name === 'rank' && !worded.rules.rankCosts;
  const best = (seatGains ?? [])
    .toSorted(
      (a, b) =>
        meritOf(b)
          .map((its, aim) => its - (meritOf(a)[aim] as number))
          .find(Boolean) ?? 0,
    )
    .flatMap((gain) => {
      const text = gainText(gain, areRanks, words);
      return text ? [`${gain.server}: ${text}.`] : [];
    });
  const crowd = ({ users, servers, places, unserved }: OverloadedGroup): string =>
    `${counted(users.length, words.user)} can only go to ${someNames(servers.map(String))}, with ${counted(places, PLACE)}: ${numeral(unserved)} too few.`;
  const crowds = explanation?.overloaded.filter(({ servers }) => servers.length > 0) ?? [];
  const drawn = explanation?.sometimesServed.map(String) ?? [];
  return (
    <details class="card" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>Where would more places help?</summary>
      <Working task={gains}>Trying each place</Working>
      {gains.failure && <p class="problem">{words.failure(gains.failure)}</p>}
      <Notes texts={notes.map(words.sentence)} />
      {crowds.length > 0 && <Some class="notes" items={crowds} first={5} item={crowd} />}
      {drawn.length > 0 && (
        <p>Among these, the draw decides who goes without: {someNames(drawn)}.</p>
      )}
      {seatGains && (
        <h3>
          {best.length > 0
            ? 'With one more place in…'
            : 'One more place would change nothing, wherever it is.'}
        </h3>
      )}
      <Some class="notes" items={best} first={10} item={(text) => text} />
    </details>
  );
}
