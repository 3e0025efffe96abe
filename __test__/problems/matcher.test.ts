import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomInt, randomLcg } from 'd3-random';
import { expect, test } from 'vitest';
import {
  createMatcher,
  generateGraph,
  graphFromEdges,
  maximumMatching,
  restoreMatcher,
} from '../../src/index.js';
import { failure, ROOT } from '../support.js';

const shifts = (options) =>
  createMatcher(graphFromEdges({ ann: ['mon', 'tue'], cy: ['wed'] }), options);

test('each change gives its moves', () => {
  const live = shifts();
  live.setUser('ann', ['mon']);
  expect(live.addEdge('ann', 'tue')).toEqual([]);
  expect(live.setUser('bo', new Set(['mon']))).toEqual([
    { user: 'bo', from: null, to: 'mon' },
    { user: 'ann', from: 'mon', to: 'tue' },
  ]);
  expect(live.addEdge('di', 'wed')).toEqual([]);
  expect(live.removeUser('cy')).toEqual([
    { user: 'cy', from: 'wed', to: null },
    { user: 'di', from: null, to: 'wed' },
  ]);
  expect(live.removeServer('tue')).toEqual([{ user: 'ann', from: 'tue', to: null }]);
  expect(live.setQuota('mon', 2)).toEqual([{ user: 'ann', from: null, to: 'mon' }]);
  expect(live.removeEdge('bo', 'mon')).toEqual([{ user: 'bo', from: 'mon', to: null }]);
  expect([live.capacity, live.users, live.servers, live.usersOf('mon')]).toEqual([
    2,
    3,
    2,
    ['ann'],
  ]);
  expect(['ann', 'bo', 'cy'].map((user) => [live.serverOf(user), live.hasUser(user)])).toEqual([
    ['mon', true],
    [null, true],
    [null, false],
  ]);
  expect(live.matching().toJSON()).toMatchObject({
    capacity: 2,
    maxCapacity: 3,
    certified: true,
    unserved: ['bo'],
  });
});

test.each([
  ['names', (kind, number) => `${kind}${number}`],
  ['numbers', (_, number) => number],
  ['a number beside its text', (_, number) => (number % 2 ? number >> 1 : String(number >> 1))],
])('with %s, the moves alone keep a copy that agrees with fresh solves', (_, labelOf) => {
  const below = (count) => randomInt.source(source)(count)();
  const source = randomLcg(1);
  const [rows, quotas, seats] = [new Map(), new Map(), new Map()];
  let live = createMatcher(graphFromEdges([]), { z: 2 });
  const name = (servers) => servers.map((its) => quotas.set(its, quotas.get(its) ?? 2) && its);
  for (let step = 0; step < 1500; step++) {
    const [user, server, kind] = [labelOf('u', below(40)), labelOf('s', below(18)), below(12)];
    let moves = [];
    if (kind === 0 && quotas.delete(server)) {
      for (const row of rows.values()) row.delete(server);
      moves = live.removeServer(server);
    } else if (kind === 1 && rows.delete(user)) moves = live.removeUser(user);
    else if (kind === 2) moves = live.setQuota(server, quotas.set(server, below(4)).get(server));
    else if (kind === 3 && rows.get(user)?.delete(seats.get(user)))
      moves = live.removeEdge(user, seats.get(user));
    else if (kind === 4) {
      rows.set(user, new Set([...(rows.get(user) ?? []), ...name([server])]));
      moves = live.addEdge(user, server);
    } else if (kind === 5) live = restoreMatcher(JSON.parse(JSON.stringify(live)));
    else {
      const row = name(Array.from({ length: below(4) }, () => labelOf('s', below(18))));
      rows.set(user, new Set(row));
      moves = live.setUser(user, row);
    }
    for (const { user, from, to } of moves) {
      expect(seats.get(user) ?? null).toBe(from);
      if (to === null) seats.delete(user);
      else expect(rows.get(user).has(seats.set(user, to).get(user))).toBe(true);
    }
    const graph = graphFromEdges(rows);
    const own = Array.from({ length: graph.servers }, (_, index) =>
      quotas.get(graph.serverLabel(index)),
    );
    expect(live.capacity).toBe(maximumMatching(graph, { quotas: own }).capacity);
    expect(new Map(live.matching().pairs())).toEqual(seats);
    expect([live.users, live.servers, live.graph().edges]).toEqual([
      rows.size,
      quotas.size,
      graph.edges,
    ]);
  }
});

test('indices stay indices, and the graph that was given stays as it is', () => {
  const graph = generateGraph({ users: 50, k: 3 });
  const [live, edges] = [createMatcher(graph, { z: 2 }), graph.toArrays()];
  expect(live.matching().assignment).toEqual(maximumMatching(graph, { z: 2 }).assignment);
  for (const user of [3, 7]) live.removeUser(user);
  for (const user of [50, 3, 7]) live.setUser(user, Uint32Array.of(user % 25, 25));
  const users = Array.from({ length: 51 }, (_, user) => user);
  expect(Array.from(live.matching().assignment)).toEqual(
    users.map((user) => live.serverOf(user) ?? -1),
  );
  expect(graph.toArrays()).toEqual(edges);
});

test('a server that comes later has the quota that was given for it, once', () => {
  const start = createMatcher(graphFromEdges([]), { z: 0, quotas: { fri: 2, 7: 1 } });
  expect(start.matching().unknownServers).toEqual(['7', 'fri']);
  const live = restoreMatcher(start.toJSON());
  for (const user of 'abcd') live.setUser(user, ['fri', 7, 'sat']);
  expect([live.capacity, live.matching().unknownServers]).toEqual([3, []]);
  live.removeServer('fri');
  expect(live.addEdge('d', 'fri')).toEqual([]);
  expect(createMatcher(graphFromEdges([]), { z: 0 }).setUser('a', ['fri'])).toEqual([]);
});

test.each([
  [(live) => live.setUser('new', ['thu', null]), /a server must be a string or a number, not null/],
  [(live) => live.setUser('ann', 'mon'), /servers must be a list, not 'mon'/],
  [(live) => live.setUser(Number.NaN, ['thu']), /a user must be a string or a number, not NaN/],
  [(live) => live.addEdge('new', undefined), /a server must be/],
  [(live) => live.removeUser('zoe'), /there is no user 'zoe'$/],
  [(live) => live.removeUser(7), /there is no user 7, though there is '7'/],
  [(live) => live.removeEdge('ann', 'wed'), /user 'ann' has no edge to 'wed'/],
  [(live) => live.removeServer('thu'), /there is no server 'thu'/],
  [(live) => live.usersOf('thu'), /there is no server 'thu'/],
  ...[-1, 1.5, 2 ** 32, '2', undefined].map((quota) => [
    (live) => live.setQuota('thu', quota),
    /quota must be a whole number/,
  ]),
])('a bad change is refused, and changes nothing: %s', (change, message) => {
  const live = shifts();
  live.setUser('7', []);
  const before = live.toJSON();
  expect(() => change(live)).toThrow(failure('invalid-option', message));
  expect(live.toJSON()).toEqual(before);
});

test('once most nodes are gone, it goes on with the same matching', () => {
  const live = createMatcher(generateGraph({ users: 6000, k: 3 }), { z: 2 });
  const seats = new Map(live.matching().pairs());
  const follow = (moves) =>
    moves.map(({ user, to }) => (to === null ? seats.delete(user) : seats.set(user, to)));
  for (let user = 0, work = 0; user < 5800; user++) {
    follow(live.removeUser(user));
    if (user < 2500) follow(live.removeServer(user));
    if (live.work < work) throw new Error('the work fell');
    work = live.work;
  }
  follow(live.setUser(0, [0, 2999]));
  expect(new Map(live.matching().pairs())).toEqual(seats);
  expect([live.users, live.servers, live.serverOf(0)]).toEqual([201, 501, 0]);
});

test('a closed matcher says so, and leaves others alone', () => {
  const [live, other] = [shifts(), shifts()];
  const matching = live.matching();
  live.close();
  live.close();
  for (const call of [() => live.capacity, () => live.setUser('bo', []), () => live.toJSON()]) {
    expect(call).toThrow(failure('invalid-option', /closed/));
  }
  expect([other.capacity, [...matching.pairs()].length]).toEqual([2, 2]);
});

const SAVED = JSON.parse(readFileSync(join(ROOT, '__test__/fixtures/matcher-1.json'), 'utf8'));

test('format 1 is restored whole', () => {
  const live = restoreMatcher(SAVED);
  expect(live.toJSON()).toEqual(SAVED);
  expect([live.serverOf('ann'), live.serverOf(7), live.serverOf('cy')]).toEqual([
    'tue',
    'mon',
    null,
  ]);
});

test.each([
  [{ format: 2 }, /has format 2.*update/],
  [{ quotas: undefined }, /quotas must be a list/],
  [{ edges: [[0, 3], [0], []] }, /edges.0.1 must be a whole number from 0 to 2/],
  [{ assignment: [1, 0] }, /assignment has 2 entries for 3 users/],
  [{ assignment: [0, -1, -1] }, /damaged: .*serves 1 users/],
  [{ assignment: [0, 0, -1] }, /damaged: .*over its quota/],
  [{ assignment: [1, 0, 2] }, /damaged: .*no edge/],
  [{ users: ['ann', 'ann', 'cy'] }, /two users have the label 'ann'/],
  [{ users: [1, 1, 2] }, /two users have the label 1/],
])('saved data with %j are refused', (damage, message) => {
  expect(() => restoreMatcher({ ...SAVED, ...damage })).toThrow(failure('bad-data', message));
});
