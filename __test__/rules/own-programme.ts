// The rules as a plain integer programme, with a variable for every user, server and round.
import loadHighs from 'highs';
import { quotaOf } from './brute-force.js';

const highs = await loadHighs();
const upTo = (count) => Array.from({ length: count }, (_, its) => its + 1);
const times = (factor, terms) => terms.map(([its, name]) => [factor * its, name]);
const text = (terms) => {
  const sums = new Map([['zero', 0]]);
  for (const [factor, name] of terms) sums.set(name, (sums.get(name) ?? 0) + factor);
  return Array.from(sums, ([name, its]) => `${its < 0 ? '-' : '+'} ${Math.abs(its)} ${name}`).join(
    ' ',
  );
};

/** A best assignment, as `[user, server, round]`; or nothing if there is none. */
export function solveByProgramme(given) {
  const { users, servers, wishes, options } = given;
  const {
    fixed = [],
    forbidden = [],
    keep = [],
    minimums = {},
    priority = {},
    unservedCost,
    rankCosts,
  } = options;
  const rounds = upTo(options.rounds ?? 1);
  const matches =
    ([user, server, round]) =>
    (its) =>
      its.user === user && its.server === server && (round ?? its.round) === its.round;
  const sign = options.prefer === 'high' ? -1 : 1;
  const all = users
    .flatMap((user) =>
      servers.flatMap((server) => rounds.map((round) => ({ user, server, round }))),
    )
    .map((its, place) => {
      const weight = wishes.find(([u, s]) => u === its.user && s === its.server)?.[2];
      const isFilled = weight === undefined && !fixed.some(([u, s]) => matches([u, s])(its));
      return { ...its, weight, isFilled, name: `x${place}` };
    })
    .filter(
      (its) => (options.fill || !its.isFilled) && !forbidden.some((pair) => matches(pair)(its)),
    );
  const sum = (test, cost = () => 1) => all.filter(test).map((its) => [cost(its), its.name]);
  const [rows, binaries] = [['zero = 0'], all.map(({ name }) => name)];
  const row = (terms, relation, bound) => rows.push(`${text(terms)} ${relation} ${bound}`);
  const binary = () => binaries[binaries.push(`y${binaries.length}`) - 1];
  /** Ones that add up to at least `constant` + `terms`, for a cost that rises with each. */
  const steps = (count, terms, constant, cost) => {
    const own = upTo(count).map(binary);
    row([...own.map((name) => [1, name]), ...times(-1, terms)], '>=', constant);
    return own.map((name, place) => [cost(place + 1), name]);
  };

  const wantOf = (user) => options.userQuotas?.[user] ?? options.perUser ?? rounds.length;
  const of = (user, test = () => true) => sum((its) => its.user === user && test(its));
  for (const user of users) {
    row(of(user), '<=', wantOf(user));
    for (const server of servers)
      row(
        of(user, (its) => its.server === server),
        '<=',
        1,
      );
    for (const round of options.rounds ? rounds : [])
      row(
        of(user, (its) => its.round === round),
        '<=',
        1,
      );
    for (const slot of new Set(Object.values(options.slots ?? {}).filter(Boolean)))
      row(
        of(user, (its) => options.slots[its.server] === slot),
        '<=',
        1,
      );
  }
  for (const pair of fixed) row(sum(matches(pair)), '=', 1);
  const squares = [];
  for (const round of rounds) {
    for (const server of servers) {
      const [load, most] = [
        sum((its) => its.server === server && its.round === round),
        quotaOf(given, server, round),
      ];
      const least = options.roundQuotas && most === 0 ? 0 : (minimums[server] ?? 0);
      const open = binary();
      if (!options.close) row([[1, open]], '=', 1);
      row([...load, [-most, open]], '<=', 0);
      row([...load, [-least, open]], '>=', 0);
      if (options.balance) squares.push(...steps(most, load, 0, (j) => 2 * j - 1));
    }
    for (const [group, most] of Object.entries(options.groupQuotas ?? {})) {
      row(
        sum((its) => options.groups[its.server] === group && its.round === round),
        '<=',
        most,
      );
    }
  }

  const numbers = [...new Set(users.map((user) => priority[user] ?? Infinity))].sort(
    (a, b) => a - b,
  );
  const tiers = numbers.map((number) =>
    users.filter((user) => (priority[user] ?? Infinity) === number),
  );
  const ofMissing =
    (rankCosts ? rankCosts.filter((its) => its <= unservedCost).length : unservedCost) + 1e-3;
  const levels = [
    ...new Set(wishes.map((its) => sign * its[2])),
    ...(unservedCost === undefined ? [] : [ofMissing]),
  ].sort((a, b) => a - b);
  function objectiveFor(tier) {
    const inTier = (test) => (its) => tier.includes(its.user) && test(its);
    const [served, wanted] = [
      sum(inTier((its) => !its.isFilled)),
      tier.reduce((all, user) => all + wantOf(user), 0),
    ];
    const costs = sum(
      inTier((its) => its.weight !== undefined),
      (its) => rankCosts?.[its.weight - 1] ?? sign * its.weight,
    );
    const total = [...costs, ...times(-(unservedCost ?? 0), served)];
    const at = (level) =>
      level === ofMissing ? times(-1, served) : sum(inTier((its) => sign * its.weight === level));
    if (options.objective === 'first') return levels.map((level) => times(-1, at(level)));
    if (options.objective === 'last') return levels.toReversed().map(at);
    if (options.objective !== 'worst') return [total];
    const used = levels.map((level, place) => {
      const name = binary();
      row([...at(level), [-wanted, name]], '<=', level === ofMissing ? -wanted : 0);
      return [place + 1, name];
    });
    const worst = steps(levels.length, [], 0, () => 1);
    for (const term of used) row([...worst, ...times(-1, [term])], '>=', 0);
    return [worst, total];
  }
  const had = (user) => keep.filter(([its]) => its === user).length;
  const most = [
    times(
      -1,
      sum(() => true),
    ),
    sum((its) => its.isFilled),
  ];
  const kept = [
    users.flatMap((user) =>
      had(user) ? steps(had(user), times(-1, of(user)), had(user), () => 1) : [],
    ),
    times(
      -1,
      keep.flatMap((pair) => sum(matches(pair))),
    ),
  ];
  const shared = [
    ...tiers.slice(0, -1).map((tier) =>
      times(
        -1,
        sum((its) => tier.includes(its.user)),
      ),
    ),
    ...tiers.slice(0, -1).map((tier) => sum((its) => tier.includes(its.user) && its.isFilled)),
    options.balanceUsers
      ? users.flatMap((user) =>
          steps(wantOf(user), times(-1, of(user)), wantOf(user), (j) => 2 * j - 1),
        )
      : [],
  ];
  const best = tiers.flatMap(objectiveFor);
  const aims = (
    unservedCost === undefined ? [most, kept, shared, best] : [kept, best, most, shared]
  ).flat();

  let solution = {};
  for (const aim of [[[0, 'zero']], ...aims, squares].filter(({ length }) => length > 0)) {
    const model = `Minimize\n ${text(aim)}\nSubject To\n${rows.join('\n')}\nBinary\n${binaries.join('\n')}\nEnd`;
    solution = highs.solve(model, { output_flag: false, mip_rel_gap: 0 });
    if (solution.Status === 'Infeasible') return undefined;
    if (solution.Status !== 'Optimal') throw new Error(solution.Status);
    row(aim, '<=', solution.ObjectiveValue + 0.01);
  }
  return all
    .filter(({ name }) => solution.Columns[name].Primal > 0.5)
    .map(({ user, server, round }) => [user, server, round]);
}
