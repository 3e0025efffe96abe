/** How good a wish or a place is, in words; and the result, sorted for showing. */

import type { NamedPairs } from '../../files/project/format.js';
import type { Placed, Result, Sitting } from '../desk/result.js';
import type { WishLists } from '../desk/wishes.js';
import { byName } from '../state/catalogue.js';
import { ordinal } from '../words/words.js';

const isRank = (grade: number): boolean => Number.isInteger(grade) && grade > 0;

/** A user's wishes, the best first. */
export function wishesOf(
  { offsets, neighbours, weights }: WishLists,
  user: number,
): { server: number; badge: string }[] {
  const [first, sign] = [offsets[user] as number, weights?.name === 'score' ? -1 : 1];
  const all = Array.from(neighbours.subarray(first, offsets[user + 1]), (server, place) => ({
    server,
    weight: weights?.values[first + place] ?? 0,
  }));
  const badgeOf = (weight: number): string =>
    !weights ? '' : weights.name === 'rank' && isRank(weight) ? ordinal(weight) : String(weight);
  return all
    .sort((a, b) => sign * (a.weight - b.weight))
    .map(({ server, weight }) => ({ server, badge: badgeOf(weight) }));
}

/** `short` stands beside a name. It is empty where there is nothing to tell. */
export function gradeText({ weights }: WishLists, grade: number): { long: string; short: string } {
  if (!Number.isFinite(grade)) return { long: 'Not wished for', short: 'not wished' };
  if (!weights) return { long: 'Wished for', short: '' };
  if (!isRank(grade)) return { long: `Rank ${grade}`, short: String(grade) };
  const long =
    weights.name === 'rank'
      ? `${ordinal(grade)} choice`
      : grade === 1
        ? 'Their best'
        : `Their ${ordinal(grade)} best`;
  return { long, short: ordinal(grade) };
}

export const toneOf = (grade: number): string =>
  Number.isFinite(grade) ? `grade-${Math.min(4, Math.max(1, Math.ceil(grade)))}` : 'grade-other';

export function namedPairs({ pairs, users, servers }: Result): NamedPairs {
  return pairs.map(({ user, server, round }) => {
    const names = [users[user] as string, servers[server] as string] as const;
    return round ? [...names, round] : [...names];
  });
}

export interface Roll extends Sitting {
  title: string;
  pairs: Placed[];
}

export interface Sorted extends Result {
  /** The users, by name. */
  order: number[];
  placesOf(user: number): Placed[];
  /** The sittings by name, each with its users by name. */
  rolls: Roll[];
  /** Those who have fewer places than they want, and what one lacks in words. */
  short: number[];
  shortTitle: string;
  lackOf(user: number): string;
}

export function sorted(result: Result): Sorted {
  const { users, servers, pairs, sittings } = result;
  const own = users.map((): Placed[] => []);
  for (const pair of pairs) own[pair.user]?.push(pair);
  const order = [...users.keys()].sort((a, b) => byName(users[a] as string, users[b] as string));
  const rolls = sittings.map(
    (its): Roll => ({
      ...its,
      title: `${servers[its.server]}${its.round ? ` (round ${its.round})` : ''}`,
      pairs: [],
    }),
  );
  const rounds = sittings.length / servers.length;
  for (const user of order) {
    for (const pair of own[user] ?? [])
      rolls[pair.server * rounds + Math.max(0, pair.round - 1)]?.pairs.push(pair);
  }
  const missing = (user: number): number =>
    (result.wants[result.wants.length > 1 ? user : 0] as number) - (own[user]?.length ?? 0);
  const lackOf = (user: number): string => {
    const free = Array.from({ length: rounds }, (_, its) => its + 1).filter(
      (round) => !own[user]?.some((its) => its.round === round),
    );
    if (missing(user) <= 0) return '';
    if (own[user]?.length === 0) return 'no place';
    return rounds > 1 && free.length === missing(user)
      ? `none in round ${free.join(', ')}`
      : `${missing(user)} too few`;
  };
  const short = order.filter((user) => missing(user) > 0);
  return {
    ...{ ...result, order, placesOf: (user) => own[user] ?? [] },
    rolls: rolls.sort((a, b) => byName(a.title, b.title)),
    ...{ short, lackOf },
    shortTitle: short.some((user) => own[user]?.length) ? 'Short of a place' : 'Without a place',
  };
}
