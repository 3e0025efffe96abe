/** The result by server and by user, with a search. */

import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Placed } from '../desk/result.js';
import { Rows } from '../parts/rows.js';
import { Some } from '../parts/some.js';
import { useSession } from '../state/session.js';
import { capital, numeral } from '../words/words.js';
import { gradeText, type Roll, type Sorted, toneOf } from './grades.js';

interface Props {
  result: Sorted;
  choose(user: string): void;
}

interface Searched extends Props {
  fits(text: string): boolean;
  fitsUser(user: number): boolean;
  isPinned(pair: Placed): boolean;
}

/** A row makes room for so many places. */
const MOST_BESIDE = 8;

/** Without case and accents. */
const plain = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

function Badges({
  pair,
  result,
  isPinned,
}: Pick<Searched, 'result' | 'isPinned'> & { pair: Placed }): JSX.Element {
  const { short } = gradeText(result, pair.grade);
  return (
    <span class="badges">
      {isPinned(pair) && <span class="badge pinned">pinned</span>}
      {short && <span class={`badge ${toneOf(pair.grade)}`}>{short}</span>}
    </span>
  );
}

function Lack({ result, user }: { result: Sorted; user: number }): JSX.Element | null {
  const lack = result.lackOf(user);
  return lack ? <span class="badge grade-none">{lack}</span> : null;
}

function ByServer(props: Searched): JSX.Element {
  const { result, choose, fits, fitsUser } = props;
  const person = (user: number, pair?: Placed): JSX.Element => (
    <button type="button" class="person" onClick={() => choose(result.users[user] as string)}>
      <span>{result.users[user]}</span>
      {pair ? <Badges {...props} pair={pair} /> : <Lack {...{ result, user }} />}
    </button>
  );
  const unplaced = result.short.filter(fitsUser);
  const rolls = result.rolls.flatMap((roll) => {
    const pairs = fits(roll.title) ? roll.pairs : roll.pairs.filter(({ user }) => fitsUser(user));
    return pairs.length > 0 || fits(roll.title) ? [{ roll, pairs }] : [];
  });
  const card = (found: { roll: Roll; pairs: Placed[] } | null): JSX.Element => {
    const { title = result.shortTitle, places, isClosed, pairs: all } = found?.roll ?? {};
    const count = all
      ? `${numeral(all.length)} of ${numeral(places ?? 0)}`
      : numeral(result.short.length);
    return (
      <section key={title} class={found ? 'roll' : 'roll unplaced'}>
        <div class="heading">
          <h3>{title}</h3>
          <span class="muted">{isClosed ? 'cancelled' : count}</span>
        </div>
        {found ? (
          <Some
            class="people"
            items={found.pairs}
            first={30}
            item={(pair) => person(pair.user, pair)}
          />
        ) : (
          <Some class="people" items={unplaced} first={30} item={(user) => person(user)} />
        )}
      </section>
    );
  };
  const cards = unplaced.length > 0 ? [null, ...rolls] : rolls;
  return cards.length > 0 ? (
    <Some class="rolls" items={cards} first={24} item={card} />
  ) : (
    <p>Nothing fits the search.</p>
  );
}

function ByUser(props: Searched): JSX.Element {
  const [{ result, choose, fits, fitsUser }, { words }] = [props, useSession()];
  const { users, servers, order, placesOf } = result;
  const found = order.filter(
    (user) =>
      fitsUser(user) || placesOf(user).some(({ server }) => fits(servers[server] as string)),
  );
  const cells = (row: number): JSX.Element => {
    const [user, places] = [users[found[row] as number] as string, placesOf(found[row] as number)];
    return (
      <>
        <th scope="row">
          <button type="button" class="link" title={user} onClick={() => choose(user)}>
            {user}
          </button>
        </th>
        <td>
          <div class="held">
            {places.map((pair) => (
              <span key={pair.server} class="holding" title={servers[pair.server]}>
                <span>
                  {pair.round > 0 && `${pair.round}. `}
                  {servers[pair.server]}
                </span>
                <Badges {...props} pair={pair} />
              </span>
            ))}
            <Lack result={result} user={found[row] as number} />
          </div>
        </td>
      </>
    );
  };
  const head = [words.user, words.server].map(({ one }) => (
    <th key={one} scope="col">
      {capital(one)}
    </th>
  ));
  const most = result.wants.reduce((high, count) => Math.max(high, count), 0);
  if (found.length === 0) return <p>Nothing fits the search.</p>;
  return (
    <Rows
      label={`The result by ${words.user.one}`}
      class="by-user"
      minWidth={most > 1 ? `${16 * Math.min(most, MOST_BESIDE)}rem` : undefined}
      head={head}
      count={found.length}
      cells={cells}
    />
  );
}

export function Lists({ result, choose }: Props): JSX.Element {
  const { project, words } = useSession();
  const [[side, setSide], [search, setSearch]] = [
    useState<'server' | 'user'>('server'),
    useState(''),
  ];
  const wanted = plain(search.trim());
  const isSearching = wanted !== '';
  const texts = useMemo(
    () =>
      isSearching
        ? result.users.map((name, user) =>
            plain([name, ...result.details.map(({ cells }) => cells[user])].join('\n')),
          )
        : [],
    [result, isSearching],
  );
  const pins = useMemo(
    () => new Set(project.fixed.map(([user, server]) => `${user}\n${server}`)),
    [project.fixed],
  );
  const props: Searched = {
    ...{ result, choose },
    fits: (text) => !isSearching || plain(text).includes(wanted),
    fitsUser: (user) => !isSearching || (texts[user] as string).includes(wanted),
    isPinned: ({ user, server }) => pins.has(`${result.users[user]}\n${result.servers[server]}`),
  };
  return (
    <section class="card">
      <h2>Who gets what</h2>
      <p class="muted">
        Choose a name to see the reason for that place, or to pin or move someone.
      </p>
      <div class="filters">
        <div class="switch">
          {(['server', 'user'] as const).map((its) => (
            <button
              key={its}
              type="button"
              aria-pressed={side === its}
              onClick={() => setSide(its)}
            >
              By {words[its].one}
            </button>
          ))}
        </div>
        <input
          type="search"
          aria-label="Search"
          placeholder="Search"
          value={search}
          onInput={(event) => setSearch(event.currentTarget.value)}
        />
      </div>
      {side === 'server' ? <ByServer {...props} /> : <ByUser {...props} />}
    </section>
  );
}
