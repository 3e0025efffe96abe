import { describe, expect, test } from 'vitest';
import { assign } from '../../src/index.js';
import {
  allAssignments,
  bestOf,
  compare,
  filledIn,
  graphOf,
  keyOf,
  meritOf,
  pairsOf,
  quotaOf,
  totalOf,
} from './brute-force.js';
import { caseOf, diceOf, manyRules, PAIRS, RULES } from './cases.js';

const TIMES = process.env.ZMATCH_THOROUGH ? 20 : 1;
const seeds = (count, first = 0) =>
  Array.from({ length: count * TIMES }, (_, its) => first * TIMES + its);
const about = (given) => JSON.stringify(given);
const totalIn = (result) => result.cost ?? result.score;

function attempt(given, more = {}) {
  try {
    return assign(graphOf(given), { ...given.options, ...more });
  } catch (error) {
    if (['unmet-minimums', 'contradictory-rules'].includes(error.code)) return undefined;
    throw new Error(`${error.stack} for ${about({ ...given, more })}`);
  }
}

/** The same problem in another order. */
function reordered(given, seed) {
  const { shuffled } = diceOf(seed);
  const lists = Object.entries(given.options).filter(([name]) =>
    ['fixed', 'forbidden', 'keep'].includes(name),
  );
  const options = {
    ...given.options,
    ...Object.fromEntries(lists.map(([name, pairs]) => [name, shuffled(pairs)])),
  };
  return {
    users: shuffled(given.users),
    servers: shuffled(given.servers),
    wishes: shuffled(given.wishes),
    options,
  };
}

/** Returns whether there is any assignment. */
function expectBest(given, seed) {
  const best = bestOf(given).map(keyOf);
  const [plain, drawn, again] = [
    attempt(given),
    attempt(given, { seed }),
    attempt(reordered(given, seed), { seed }),
  ];
  expect([plain, drawn, again].map(Boolean), about(given)).toEqual(Array(3).fill(best.length > 0));
  if (best.length === 0) return false;
  for (const result of [plain, drawn]) {
    const pairs = pairsOf(result);
    expect(best, about(given)).toContain(keyOf(pairs));
    expect(totalIn(result), about(given)).toBe(totalOf(given, pairs));
    expect([result.gap ?? 0, result.filled?.length ?? 0]).toEqual([0, filledIn(given, pairs)]);
  }
  expect(keyOf(pairsOf(again)), about(given)).toBe(keyOf(pairsOf(drawn)));
  return true;
}

describe('against brute force, and in any order of the rows', () => {
  test.each(Object.keys(RULES))('%s, alone and with each other rule', (rule) => {
    for (const [place, rules] of PAIRS.entries()) {
      if (rules[0] !== rule) continue;
      const solved = seeds(12, 12 * place).filter((seed) => expectBest(caseOf(rules, seed), seed));
      expect(solved.length, String(rules)).toBeGreaterThan(1);
    }
  });

  test('the worst pair, where a missing pair ties with a wish or cannot be helped', () => {
    for (const seed of seeds(300))
      expectBest(caseOf(['worst', 'unservedCost', ...(seed % 2 ? ['priority'] : [])], seed), seed);
  });

  test('many rules at once', () => {
    const solved = seeds(400).filter((seed) => expectBest(caseOf(manyRules(seed), seed), seed));
    expect(solved.length).toBeGreaterThan(200);
  });

  test('filling, where forbidden and repeated pairs leave few ways', () => {
    const others = [[], ['several'], ['minimums'], ['several', 'balance'], ['keep', 'priority']];
    for (const seed of seeds(300))
      expectBest(caseOf(['fill', 'forbidden', ...others[seed % 5]], seed, [4, 3, 1]), seed);
  });
});

const someRules = (seed) => (seed % 2 ? PAIRS[(7 * seed) % PAIRS.length] : manyRules(seed));

test('the explanation says what all best assignments share, and what a place gains', () => {
  let gaining = 0;
  for (const seed of seeds(700)) {
    const rules = seed % 10 === 0 ? [] : someRules(seed).filter((rule) => rule !== 'rounds');
    const given = caseOf(rules, seed, [4, 3, 3]);
    const result = attempt(given, { explain: true });
    if (result === undefined) continue;
    const { options } = given;
    const isLarge = (server) => options.close && options.minimums[server] > 1;
    const closed = (result.closed ?? []).filter(isLarge);
    const asClosed = (pairs) =>
      given.servers
        .filter(isLarge)
        .every((its) => closed.includes(its) !== pairs.some(([, s]) => s === its));
    const bestFor = (its) => bestOf(its, allAssignments(its).filter(asClosed));
    const best = bestFor(given);
    const sorted = (labels, side, quotaFor) => {
      const times = (label) =>
        best.filter(
          (pairs) => pairs.filter((pair) => pair[side] === label).length === quotaFor(label),
        ).length;
      return [(n) => n === best.length, (n) => n > 0 && n < best.length, (n) => n === 0].map((is) =>
        labels.filter((label) => is(times(label))),
      );
    };
    const { explanation: found, addedServers = [] } = result;
    const servers = given.servers.filter(
      (its) => addedServers.includes(its) || given.wishes.some(([, s]) => s === its),
    );
    const seatGains = result.seatGains.toSorted((a, b) => a.server.localeCompare(b.server));
    const wantOf = (user) => options.userQuotas?.[user] ?? options.perUser ?? 1;
    expect([found.alwaysServed, found.sometimesServed, found.neverServed], about(given)).toEqual(
      sorted(given.users, 0, wantOf),
    );
    expect(
      [found.alwaysFull, found.sometimesFull, found.neverFull].map((its) => its.toSorted()),
      about(given),
    ).toEqual(sorted(servers, 1, (its) => quotaOf(given, its)));

    const expected = servers.map((server) => {
      const quotas = { ...options.quotas, [server]: options.quotas[server] + 1 };
      const [then] = bestFor({ ...given, options: { ...options, quotas } });
      const change = (measure) => measure(given, then) - measure(given, best[0]);
      const total = options.objective === 'worst' ? null : change(totalOf);
      const isTold = !(options.objective === 'worst' && options.unservedCost !== undefined);
      return {
        ...{ server, pairs: isTold ? then.length - best[0].length : null },
        ...(options.fill && { filled: isTold ? change(filledIn) : null }),
        [options.prefer === 'low' ? 'cost' : 'score']: total,
      };
    });
    expect(seatGains, about(given)).toEqual(expected);
    gaining += Number(seatGains.some((its) => totalIn(its)));
  }
  expect(gaining).toBeGreaterThan(150);
});

test('why gives the true reason for each better wish, and the fewest moves', () => {
  const seen = { draw: 0, rule: 0, total: 0 };
  for (const seed of seeds(500)) {
    const given = caseOf(seed % 5 === 0 ? [] : someRules(seed), seed, [4, 3, 3]);
    const user = given.users[seed % 4];
    const result = attempt(given, { why: user, seed });
    if (result === undefined) continue;
    const [now, all] = [pairsOf(result), allAssignments(given)];
    expect(keyOf(now)).toBe(keyOf(pairsOf(attempt(given, { seed }))));
    const { options } = given;
    const costOf = (server) =>
      (options.prefer === 'low' ? 1 : -1) *
      given.wishes.find(([u, s]) => u === user && s === server)?.[2];
    const own = now.filter(([its]) => its === user).map(([, server]) => server);
    const isShort =
      own.length < (options.userQuotas?.[user] ?? options.perUser ?? options.rounds ?? 1);
    const better = given.servers.filter(
      (its) =>
        !own.includes(its) &&
        !Number.isNaN(costOf(its)) &&
        (isShort || own.some((had) => !(costOf(had) <= costOf(its)))),
    );
    expect(result.why.wishes.map(({ server }) => server).sort(), about(given)).toEqual(better);
    for (const wish of result.why.wishes) {
      seen[wish.reason]++;
      const best = bestOf(
        given,
        all.filter((pairs) => pairs.some(([u, s]) => u === user && s === wish.server)),
      );
      if (best.length === 0) {
        expect(wish, about(given)).toMatchObject({ reason: 'rule', moves: null });
        continue;
      }
      expect(wish.reason === 'draw', about(given)).toBe(
        compare(meritOf(given, best[0]), meritOf(given, now)) === 0,
      );
      expect([wish.pairs, totalIn(wish)], about(given)).toEqual([
        best[0].length - now.length,
        totalOf(given, best[0]) - totalOf(given, now),
      ]);
      const isSeveral = result.assignment === null;
      const gone = (pairs) =>
        now.filter(
          (pair) => (isSeveral || pair[0] !== user) && !keyOf(pairs).includes(pair.join('-')),
        ).length;
      expect(wish.moves.filter(({ from }) => from !== null).length, about(given)).toBe(
        Math.min(...best.map(gone)),
      );
    }
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(15);
});
