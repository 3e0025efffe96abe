// The rules as the manual states them, by trying every assignment. It shares no code with the product.
import { graphFromEdges } from '../../src/index.js';

/** A case is `{ users, servers, wishes: [user, server, weight][], options }`, with options by label. */
export const graphOf = ({ users, wishes }) =>
  graphFromEdges([...users.map((user) => [user, null]), ...wishes]);

const sum = (list) => list.reduce((a, b) => a + b, 0);
const count = (list, test) => list.filter(test).length;
const isPair = ([user, server, round], [u, s, r]) =>
  user === u && server === s && (round === undefined || round === r);
const roundsOf = ({ options }) =>
  Array.from({ length: options.rounds ?? 1 }, (_, round) => round + 1);
const wantOf = ({ options }, user) =>
  options.userQuotas?.[user] ?? options.perUser ?? options.rounds ?? 1;
const weightOf = ({ wishes }, [user, server]) =>
  wishes.find(([u, s]) => u === user && s === server)?.[2];
export const quotaOf = ({ options }, server, round = 1) =>
  options.roundQuotas?.[round - 1][server] ?? options.quotas[server];
const isFilled = (given, pair) =>
  weightOf(given, pair) === undefined &&
  !given.options.fixed?.some(([user, server]) => isPair([user, server], pair));

function choicesOf(given, user) {
  const { fill, forbidden = [], fixed = [], slots = {}, rounds } = given.options;
  let choices = [[]];
  for (const server of given.servers) {
    const pairs = roundsOf(given)
      .map((round) => [user, server, round])
      .filter(
        (pair) => (fill || !isFilled(given, pair)) && !forbidden.some((its) => isPair(its, pair)),
      );
    const fits = (own, pair) =>
      own.length < wantOf(given, user) &&
      own.every(
        ([, other, round]) =>
          !(rounds && round === pair[2]) && !(slots[server] && slots[other] === slots[server]),
      );
    choices = choices.flatMap((own) => [
      own,
      ...pairs.filter((pair) => fits(own, pair)).map((pair) => [...own, pair]),
    ]);
  }
  return choices.filter((own) =>
    fixed.every((its) => its[0] !== user || own.some((pair) => isPair(its, pair))),
  );
}

const loadOf = (pairs, server, round) => count(pairs, ([, s, r]) => s === server && r === round);

function serversAllow(given, pairs) {
  const { minimums = {}, close, groups = {}, groupQuotas = {}, roundQuotas } = given.options;
  return roundsOf(given).every(
    (round) =>
      given.servers.every((server) => {
        const [load, most] = [loadOf(pairs, server, round), quotaOf(given, server, round)];
        const mayBeEmpty = close || (roundQuotas && most === 0);
        return load <= most && (load >= (minimums[server] ?? 0) || (mayBeEmpty && load === 0));
      }) &&
      Object.entries(groupQuotas).every(
        ([group, most]) => count(pairs, ([, s, r]) => groups[s] === group && r === round) <= most,
      ),
  );
}

/** Each is a list of `[user, server, round]`. */
export function allAssignments(given) {
  let all = [[]];
  for (const user of given.users) {
    const choices = choicesOf(given, user);
    const hasRoom =
      (pairs) =>
      ([, server, round]) =>
        loadOf(pairs, server, round) < quotaOf(given, server, round);
    all = all.flatMap((pairs) =>
      choices.filter((own) => own.every(hasRoom(pairs))).map((own) => [...pairs, ...own]),
    );
  }
  return all.filter((pairs) => serversAllow(given, pairs));
}

/** Low is good. A missing pair with a cost stands just behind the weights that are no worse. */
function objectiveOf(given, users, all) {
  const { rankCosts, unservedCost, prefer, objective } = given.options;
  if (prefer === 'none') return { merit: [], total: 0 };
  const sign = prefer === 'high' ? -1 : 1;
  const pairs = all.filter(([user]) => users.includes(user));
  const weights = pairs.map((pair) => weightOf(given, pair)).filter((its) => its !== undefined);
  const missing =
    unservedCost === undefined
      ? 0
      : sum(users.map((user) => wantOf(given, user))) -
        count(pairs, (pair) => !isFilled(given, pair));
  const total =
    sum(weights.map((its) => rankCosts?.[its - 1] ?? sign * its)) + missing * (unservedCost ?? 0);
  const ofMissing =
    (rankCosts ? count(rankCosts, (its) => its <= unservedCost) : unservedCost) + 1e-3;
  const levels = [...weights.map((its) => sign * its), ...Array(missing).fill(ofMissing)];
  const scale = [
    ...new Set([
      ...given.wishes.map((its) => sign * its[2]),
      ...(unservedCost === undefined ? [] : [ofMissing]),
    ]),
  ];
  const counts = scale.sort((a, b) => a - b).map((level) => count(levels, (its) => its === level));
  const merits = {
    worst: [Math.max(-1e9, ...levels), total],
    first: counts.map((its) => -its),
    last: counts.toReversed(),
  };
  return { merit: merits[objective] ?? [total], total: sign * total };
}

export const totalOf = (given, pairs) => objectiveOf(given, given.users, pairs).total + 0;
export const filledIn = (given, pairs) => count(pairs, (pair) => isFilled(given, pair));

/** Less is better, place by place. */
export function meritOf(given, pairs) {
  const { users, servers, options } = given;
  const { keep = [], priority = {}, unservedCost, balanceUsers, balance } = options;
  const own = (list, user) => count(list, ([its]) => its === user);
  const numbers = [...new Set(users.map((user) => priority[user] ?? Infinity))].sort(
    (a, b) => a - b,
  );
  const tiers = numbers.map((number) =>
    users.filter((user) => (priority[user] ?? Infinity) === number),
  );
  const ofTiers = tiers.map((tier) => pairs.filter(([user]) => tier.includes(user)));
  const most = [-pairs.length, filledIn(given, pairs)];
  const kept = [
    sum(users.map((user) => Math.max(0, own(keep, user) - own(pairs, user)))),
    count(keep, (its) => !pairs.some((pair) => isPair(its, pair))),
  ];
  const shared = [
    ...ofTiers.map((its) => -its.length),
    ...ofTiers.map((its) => filledIn(given, its)),
    balanceUsers ? sum(users.map((user) => (wantOf(given, user) - own(pairs, user)) ** 2)) : 0,
  ];
  const best = tiers.flatMap((tier) => objectiveOf(given, tier, pairs).merit);
  const squares = servers.flatMap((server) =>
    roundsOf(given).map((round) => loadOf(pairs, server, round) ** 2),
  );
  const order =
    unservedCost === undefined ? [most, kept, shared, best] : [kept, best, most, shared];
  return [...order.flat(), balance ? sum(squares) : 0].map((its) => Math.round(its * 1e6) + 0);
}

export const compare = (a, b) => a.reduce((order, its, place) => order || its - b[place], 0);

export function bestOf(given, all = allAssignments(given)) {
  const merits = all.map((pairs) => meritOf(given, pairs));
  const least = merits.reduce((a, b) => (compare(a, b) <= 0 ? a : b), merits[0]);
  return all.filter((_, place) => compare(merits[place], least) === 0);
}

export const pairsOf = (result) =>
  [...result.pairs()].map((pair, place) => [...pair, result.pairRounds?.[place] ?? 1]);
export const keyOf = (pairs) =>
  pairs
    .map((pair) => pair.join('-'))
    .sort()
    .join(' ');
