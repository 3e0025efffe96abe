import { describe, expect, test } from 'vitest';
import {
  assign,
  assignAsync,
  ContradictoryRulesError,
  graphFromEdges,
  solve,
} from '../../src/index.js';
import { layOut } from '../../src/solve/engine/layout.js';
import { poolsOf } from '../../src/solve/engine/pools.js';
import { draftOf, setUp } from '../../src/solve/engine/setup.js';
import { poseForRules } from '../../src/solve/rules/pose.js';
import { failure } from '../support.js';
import { allAssignments, graphOf, keyOf, pairsOf } from './brute-force.js';
import { caseOf, manyRules } from './cases.js';

const wishes = graphFromEdges({
  ann: { mon: 1, tue: 2 },
  bob: { mon: 1, wed: 3 },
  cyd: { mon: 1 },
});
const attempt = (options) => () => assign(wishes, { prefer: 'low', ...options });

test('weights that play no part are told of, in the terms of the library', async () => {
  const { cost, unusedWeights, notes, unserved } = assign(wishes, { quotas: { wed: 0 } });
  expect([cost, unusedWeights, unserved.length]).toEqual([null, true, 1]);
  expect(notes[0]).toMatch(/not used; give `prefer: 'low'`/);
  expect(['low', 'none'].map((prefer) => assign(wishes, { prefer }).unusedWeights)).toEqual([
    false,
    false,
  ]);
  const solved = await solve(new TextEncoder().encode('a,b,weight\nann,mon,2\nbo,mon,1\n'));
  expect(solved.toJSON().notes.join()).toMatch(/give --prefer low if/);
});

test('one excellent match can beat two fair ones', () => {
  const scores = graphFromEdges([
    ['a', 'x', 0.9],
    ['a', 'y', 0.3],
    ['b', 'x', 0.3],
  ]);
  const totals = [undefined, 0, 0.1, 0.3].map((unservedCost) =>
    assign(scores, { prefer: 'high', unservedCost }),
  );
  expect(totals.map(({ capacity, score }) => [capacity, score])).toEqual([
    [2, 0.6],
    [1, 0.9],
    [1, 0.8],
    [2, 0.6],
  ]);
});

test('a short list pays, and mostly not with filling and a cost for staying unserved', () => {
  const graph = graphFromEdges({
    honest: { pool: 1, chess: 2, art: 3 },
    sly: { pool: 1 },
    third: { chess: 1, pool: 2, art: 3 },
  });
  const slyWins = (rules) =>
    Array.from(
      { length: 40 },
      (_, seed) =>
        new Map(assign(graph, { rankCosts: [0, 1, 2], seed, ...rules }).pairs()).get('sly') ===
        'pool',
    );
  expect([{}, { fill: true }].flatMap(slyWins)).not.toContain(false);
  expect(
    new Set(
      slyWins({ fill: true, unservedCost: 2 }).concat(slyWins({ fill: true, unservedCost: 1.5 })),
    ),
  ).toContain(false);
});

test('pairs come in each form, and an earlier result as it is or as JSON', () => {
  function* once() {
    yield ['ann', 'tue'];
  }
  for (const fixed of [
    [['ann', 'tue']],
    [{ user: 'ann', server: 'tue' }],
    { ann: 'tue' },
    { ann: ['tue'], bob: null },
    new Map([['ann', 'tue']]),
    once(),
  ]) {
    expect([...attempt({ z: 3, fixed, quotas: { fri: 1 } })().pairs()][0]).toEqual(['ann', 'tue']);
  }
  for (const rounds of [undefined, 2]) {
    const earlier = attempt({ prefer: 'high', z: 2, rounds })();
    for (const keep of [earlier, JSON.parse(JSON.stringify(earlier))]) {
      const kept = attempt({ z: 2, keep, rounds })();
      expect([kept.moved, pairsOf(kept)]).toEqual([[], pairsOf(earlier)]);
    }
  }
});

test('filling needs an edge for each user, and not for each pair', () => {
  const [users, servers] = [20_000, 20_000];
  const edgeUsers = Array.from({ length: users }, (_, user) => user);
  const graph = graphFromEdges({
    users,
    servers,
    edgeUsers,
    edgeServers: edgeUsers.map((user) => user % 10),
  });
  const forbidden = edgeUsers.map((user) => [user, 10 + (user % 3)]).slice(1);
  const options = { z: 1, fill: true, forbidden };
  const setup = setUp(poseForRules(graph, options), options);
  const draft = draftOf(setup);
  const pools = poolsOf(draft, setup.order, { users: new Set(), servers: new Set() });
  expect(layOut(draft, pools, false).kinds).toHaveLength(2 * users);
  const { capacity, filled, certified } = assign(graph, { ...options, seed: 1 });
  expect([capacity, filled.length, certified]).toEqual([users, users - 10, true]);
});

test('a priority of their own lets users choose in turn', () => {
  const given = caseOf([], 1, [300, 12, 3]);
  const lists = given.users.map((user) =>
    given.servers.map((server, place) => [
      user,
      server,
      1 + ((place * 5 + user.length * 7 + Number(user.slice(1)) ** 2) % 12),
    ]),
  );
  const priority = given.users.map((_, user) => (user * 77) % 300);
  const left = new Map(given.servers.map((server) => [server, 25]));
  const expected = [...priority.keys()]
    .sort((a, b) => priority[a] - priority[b])
    .map((user) => {
      const [name, server] = lists[user]
        .toSorted((a, b) => a[2] - b[2])
        .find(([, its]) => left.get(its) > 0);
      left.set(server, left.get(server) - 1);
      return [name, server, 1];
    });
  for (const objective of ['sum', 'first', 'last', 'worst']) {
    expect(
      keyOf(
        pairsOf(
          assign(graphFromEdges(lists.flat()), { z: 25, prefer: 'low', priority, objective }),
        ),
      ),
    ).toBe(keyOf(expected));
  }
});

describe('rules that contradict each other', () => {
  test.each([
    [
      { fixed: { ann: 'mon', bob: 'mon' } },
      ['ann is fixed to mon', 'bob is fixed to mon', 'mon has 1 place'],
    ],
    [
      { fixed: { ann: 'mon' }, forbidden: { ann: ['tue', 'mon'] } },
      ['ann is fixed to mon', 'ann must not get mon'],
    ],
    [
      { fixed: { ann: ['mon', 'tue'] } },
      ['ann is fixed to mon', 'ann is fixed to tue', 'ann takes at most 1 server'],
    ],
    [
      { fixed: { ann: 'mon', bob: 'wed' }, minimums: { tue: 1 } },
      ['ann is fixed to mon', 'tue needs at least 1 user'],
    ],
    [
      { groups: { tue: 'Kay', wed: 'Kay' }, groupQuotas: { Kay: 1 }, minimums: 1 },
      ['the group Kay has 1 place', 'tue needs at least 1 user', 'wed needs at least 1 user'],
    ],
    [
      { z: 2, close: true, minimums: { wed: 2 }, fixed: { bob: 'wed' } },
      ['bob is fixed to wed', 'wed needs at least 2 users, or none'],
    ],
    [
      { perUser: 2, slots: { mon: 9, tue: 9 }, fixed: { ann: ['mon', 'tue'] } },
      [
        'ann is fixed to mon',
        'ann is fixed to tue',
        'each user takes at most one server of the slot 9',
      ],
    ],
    [
      {
        rounds: 2,
        fixed: [
          ['ann', 'mon', 2],
          ['bob', 'mon', 2],
        ],
      },
      [
        'ann is fixed to mon in round 2',
        'bob is fixed to mon in round 2',
        'mon has 1 place in round 2',
      ],
    ],
  ])('are named for %j', (options, rules) => {
    expect(attempt(options)).toThrow(ContradictoryRulesError);
    expect(attempt(options)).toThrow(
      expect.objectContaining({ code: 'contradictory-rules', rules }),
    );
  });

  test('need each of the pairs that are named, and no other', () => {
    let seen = 0;
    for (let seed = 0; seed < 400; seed++) {
      const given = caseOf(
        [
          'fixed',
          'forbidden',
          'minimums',
          ...manyRules(seed)
            .filter((rule) => rule !== 'rounds')
            .slice(0, 2),
        ],
        seed,
        [4, 3, 3],
      );
      let rules = [];
      try {
        assign(graphOf(given), given.options);
      } catch (error) {
        rules = error.rules;
      }
      const isWish = ([user, server]) => given.wishes.some(([u, s]) => u === user && s === server);
      if (!rules?.length || !given.options.fixed.every(isWish)) continue;
      seen++;
      const named = (link) =>
        rules.flatMap((rule) => (rule.includes(link) ? [rule.split(link)] : []));
      const options = {
        ...given.options,
        fixed: named(' is fixed to '),
        forbidden: named(' must not get '),
      };
      expect(allAssignments({ ...given, options }), JSON.stringify(given)).toEqual([]);
      expect(rules.length).toBeLessThan(7);
    }
    expect(seen).toBeGreaterThan(40);
  });

  test('leave minimums that fail by themselves to their own error', () => {
    expect(attempt({ z: 2, minimums: { tue: 2 }, forbidden: { cyd: 'mon' } })).toThrow(
      failure('unmet-minimums', /tue wants 2 users, and can get only 1/),
    );
  });
});

test.each([
  [
    { fixed: { anne: 'mon' } },
    'bad-data',
    /^fixed names anne, and there is no such user; near misses: anne for ann$/,
  ],
  [{ forbidden: { ann: 'Mon' } }, 'bad-data', /no such server; near misses: Mon for mon/],
  [{ priority: { bobb: 1 } }, 'bad-data', /near misses: bobb for bob/],
  [{ why: 'Cyd' }, 'bad-data', /near misses: Cyd for cyd/],
  [{ keep: { zed: 'mon' } }, 'bad-data', /keep names zed/],
  [
    { groups: { mon: 'Kaye' }, groupQuotas: { Kayr: 1 } },
    'bad-data',
    /no such group; near misses: Kayr for Kaye/,
  ],
  [{ slots: { thursday: 1 } }, 'bad-data', /slots names thursday/],
  [{ priority: { ann: 'high' } }, 'bad-data', /has words, such as high; .*`priorityOrder`/],
  [
    { priority: { ann: 'high', bob: 'low' }, priorityOrder: ['high'] },
    'invalid-option',
    /lacks low/,
  ],
  [{ priority: { ann: 'high' }, priorityOrder: ['hihg', 'high'] }, 'bad-data', /no such priority/],
  [{ priority: [1, 2] }, 'invalid-option', /has 2 values for 3 users/],
  [{ rankCosts: [0, 1] }, 'invalid-option', /has 2 costs, but the ranks go up to 3/],
  [{ rankCosts: [0, 1, 2], prefer: 'high' }, 'invalid-option', /needs ranks/],
  [{ rankCosts: [0, Infinity] }, 'invalid-option', /must be a finite number/],
  [{ unservedCost: 1, prefer: 'none' }, 'invalid-option', /needs weights/],
  [{ groups: { mon: 'a' } }, 'invalid-option', /needs `groupQuotas`/],
  [{ close: true }, 'invalid-option', /needs minimums/],
  [{ rounds: 2, perUser: 3 }, 'invalid-option', /at most 2/],
  [{ rounds: 2, roundQuotas: [{}] }, 'invalid-option', /has 1 round, and not 2/],
  [{ fixed: [['ann', 'mon', 1]] }, 'invalid-option', /needs `rounds`/],
  [{ rounds: 2, fixed: [['ann', 'mon', 3]] }, 'invalid-option', /round 3/],
  [{ fixed: ['ann', 'mon'] }, 'invalid-option', /must hold \[user, server\] pairs/],
  [{ timeLimit: 0 }, 'invalid-option', /above 0/],
])('%j is refused', (options, code, message) => {
  expect(attempt(options)).toThrow(failure(code, message));
});

describe('the integer programme', () => {
  const given = caseOf([], 2, [400, 30, 3]);
  const options = { z: 16, prefer: 'low', minimums: 12, close: true };

  test('says so if its time ends before the proof, and still keeps the rules', () => {
    const [best, late] = [undefined, 1e-9].map((timeLimit) =>
      assign(graphOf(given), { ...options, timeLimit, explain: true }),
    );
    expect([best.gap, best.certified, late.certified, late.seatGains]).toEqual([
      0,
      false,
      false,
      null,
    ]);
    expect(late.capacity).toBeGreaterThan(0);
    expect(late.capacity / (1 - late.gap)).toBeGreaterThanOrEqual(best.capacity);
    expect(late.notes.join()).toMatch(
      /not proved best: the search ended at the most pairs, with a gap of \d/,
    );
    expect(late.loads.filter((load) => load > 16 || (load > 0 && load < 12))).toHaveLength(0);
  });

  test.each([1e10, 1e12, 99_999_999_999, 2e15])(
    'still tells the ranks apart beside a cost of %d',
    (huge) => {
      const costs = given.wishes.map(([user, server, rank], edge) => [
        user,
        server,
        edge % 50 ? rank : huge + rank,
      ]);
      for (const [graph, rules] of [
        [graphFromEdges(costs), { z: 400 }],
        [graphOf(given), { z: 12, unservedCost: huge }],
      ]) {
        const [flow, programme] = [{}, { rounds: 1 }].map((more) =>
          assign(graph, { prefer: 'low', seed: 1, ...rules, ...more }),
        );
        const small = ({ pairWeights }) =>
          pairWeights.reduce((sum, weight) => sum + (weight % huge), 0);
        expect([programme.tolerance, programme.capacity, small(programme)]).toEqual([
          0,
          flow.capacity,
          small(flow),
        ]);
      }
    },
  );

  test('starts from an answer that serves most, where every first choice is too small', () => {
    const { capacity, gap, why } = assign(graphOf(caseOf([], 1, [600, 200, 5])), {
      z: 14,
      minimums: 12,
      close: true,
      prefer: 'low',
      timeLimit: 1e-9,
      why: 'u3',
    });
    expect(capacity).toBeGreaterThan(200);
    expect(gap).toBeLessThanOrEqual(1 - capacity / 600);
    expect(why.wishes.filter(({ proved }) => proved)).toEqual([]);
  });

  test('fails if its time ends before any answer', () => {
    const late = () => assign(graphOf(given), { z: 20, minimums: 12, rounds: 1, timeLimit: 1e-9 });
    expect(late).toThrow(failure('out-of-time', /raise `timeLimit`/));
  });

  test('reports its progress, stops on an abort, and works again afterwards', async () => {
    const controller = new AbortController();
    const onProgress = (progress) => controller.abort(progress);
    const aborted = assignAsync(graphOf(given), options, { signal: controller.signal, onProgress });
    await expect(aborted).rejects.toMatchObject({ aim: 'the most pairs', step: 1, steps: 2 });
    const both = await Promise.all(
      [1, 2].map(() => assignAsync(graphOf(given), { ...options, seed: 1 })),
    );
    for (const result of both)
      expect(pairsOf(result)).toEqual(pairsOf(assign(graphOf(given), { ...options, seed: 1 })));
  });
});
