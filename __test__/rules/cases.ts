// Drawn problems with any set of rules.
import { randomLcg } from 'd3-random';

/** Each adds its option, from the case so far and the dice. */
export const RULES = {
  rankCosts: ({ ranks }, { below }) => {
    let cost = below(3) - 1;
    return {
      prefer: 'low',
      rankCosts: Array.from({ length: ranks }, () => (cost += [0, 0.5, 1, 10][below(4)])),
    };
  },
  first: () => ({ objective: 'first' }),
  last: () => ({ objective: 'last' }),
  worst: () => ({ objective: 'worst' }),
  unservedCost: ({ options }, { below }) => ({
    unservedCost: (options.prefer === 'high' ? -1 : 1) * [0, 1, 1.5, 2, 3, 7][below(6)],
  }),
  fill: () => ({ fill: true }),
  fixed: (given, dice) => ({
    fixed: somePairs(given, dice, 1 + dice.below(2 + given.users.length / 20), true),
  }),
  forbidden: (given, dice) => ({
    forbidden: somePairs(given, dice, 1 + dice.below(given.users.length + 2), true),
  }),
  keep: (given, dice) => {
    const pairs = somePairs(given, dice, given.users.length + 1, dice.below(4) === 0);
    const several = given.options.perUser || given.options.rounds || given.options.userQuotas;
    const isFirst = ([user, server], place) =>
      pairs.findIndex(([u, s]) => u === user && (!several || s === server)) === place;
    return { keep: pairs.filter(isFirst) };
  },
  priority: ({ users }, { below }) => ({
    priority: each(users, () => [1, 2, 2, 5, null][below(5)]),
  }),
  groups: ({ servers, users }, { below }) => {
    const groups = each(servers, (place) => (place < 2 ? 'g' : ['g', 'h', 'i', null][below(4)]));
    const names = [...new Set(Object.values(groups).filter(Boolean))];
    return { groups, groupQuotas: each(names, () => below(users.length)) };
  },
  slots: ({ servers, options }, { below }) => ({
    ...(!options.rounds && { perUser: options.perUser ?? 2 }),
    slots: each(servers, () => ['a', 'a', 'b', null][below(4)]),
  }),
  balanceUsers: ({ users, options }, { below }) => ({
    balanceUsers: true,
    ...(!options.rounds && {
      perUser: 2,
      ...(below(2) && { userQuotas: each(users, () => below(4)) }),
    }),
  }),
  close: ({ servers, options }, { below }) => ({
    close: true,
    minimums: each(servers, (_, its) => below(options.quotas[its] + 2)),
  }),
  minimums: ({ servers, options }, { below }) => ({
    minimums: each(servers, (_, its) => below(2) * below(Math.min(3, options.quotas[its] + 1))),
  }),
  balance: () => ({ balance: true }),
  several: ({ options }) => (options.rounds ? {} : { perUser: 2 }),
  rounds: ({ servers, options }, { below }) => ({
    rounds: 2,
    ...(below(2) && {
      roundQuotas: [{}, each(servers, (_, its) => below(options.quotas[its] + 2))],
    }),
  }),
};

/** The other rules go by these. */
const FIRST = ['rounds', 'several', 'balanceUsers', 'slots', 'rankCosts'];

const each = (labels, make) =>
  Object.fromEntries(labels.map((label, place) => [label, make(place, label)]));

function somePairs({ users, servers, wishes, options }, { below }, count, mayLackRound) {
  return Array.from({ length: count }, () => {
    const wish = below(3) > 0 ? wishes[below(wishes.length)] : undefined;
    const pair = wish?.slice(0, 2) ?? [users[below(users.length)], servers[below(servers.length)]];
    return options.rounds && !(mayLackRound && below(2))
      ? [...pair, 1 + below(options.rounds)]
      : pair;
  });
}

export function diceOf(seed) {
  const random = randomLcg((seed * 0.6180339887) % 1);
  for (let turn = 0; turn < 5; turn++) random();
  const below = (count) => Math.floor(random() * count);
  const shuffled = (list) =>
    list
      .map((item) => [random(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  return { random, below, shuffled };
}

export function caseOf(rules, seed, [userCount, serverCount, ranks] = [3 + (seed % 2), 3, 3]) {
  const dice = diceOf(seed);
  const { below, random } = dice;
  const [users, servers] = [
    [userCount, 'u'],
    [serverCount, 's'],
  ].map(([length, letter]) => Array.from({ length }, (_, its) => letter + its));
  const wishes = users.flatMap((user) => {
    // The first servers are the popular ones.
    const listed = new Set(
      Array.from(
        { length: below(8) ? 1 + below(ranks + 1) : 0 },
        () => servers[Math.floor(serverCount * random() ** 1.5)],
      ),
    );
    return [...listed]
      .slice(0, ranks)
      .map((server, place) => [user, server, below(5) ? place + 1 : 1 + below(ranks)]);
  });
  if (wishes.length === 0) wishes.push([users[0], servers[0], 1]);
  const quotas = each(
    servers,
    () => below(Math.ceil((2 * userCount) / serverCount) + 1) || below(2),
  );
  const given = {
    users,
    servers,
    wishes,
    ranks,
    options: { prefer: below(5) ? 'low' : 'high', quotas },
  };
  for (const rule of new Set([...FIRST.filter((its) => rules.includes(its)), ...rules])) {
    Object.assign(given.options, RULES[rule](given, dice));
  }
  return given;
}

const NAMES = Object.keys(RULES);
/** Each rule alone, and each two. */
export const PAIRS = NAMES.flatMap((first, place) =>
  NAMES.slice(place).map((second) => [...new Set([first, second])]),
);

export function manyRules(seed) {
  const { shuffled, below } = diceOf(seed + 1e6);
  return shuffled(NAMES).slice(0, 3 + below(6));
}
