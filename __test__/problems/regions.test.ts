import { expect, test } from 'vitest';
import { explain, generateGraph, graphFromEdges, maximumMatching } from '../../src/index.js';
import { cli, cliJson, folderWith } from '../support.js';

const range = (length) => Array.from({ length }, (_, index) => index);
/** Every list of this length with these values. */
const listsOf = (values, length) =>
  range(length).reduce((lists) => lists.flatMap((list) => values.map((v) => [...list, v])), [[]]);

/** Each subset of the edges, with the number of them at each user and server. */
function subsetsOf(edges, users, servers) {
  return range(2 ** edges.length).map((bits) => {
    const pairs = edges.filter((_, edge) => (bits >> edge) & 1);
    const loads = (side, count) =>
      range(count).map((node) => pairs.filter((pair) => pair[side] === node).length);
    return { pairs, has: loads(0, users), holds: loads(1, servers) };
  });
}

function largestOf(subsets, wants, quotas) {
  const within = (loads, limits) => loads.every((load, node) => load <= limits[node]);
  const allowed = subsets.filter(({ has, holds }) => within(has, wants) && within(holds, quotas));
  const size = Math.max(...allowed.map(({ pairs }) => pairs.length));
  return allowed.filter(({ pairs }) => pairs.length === size);
}

/** The manual's definitions, from all maximum matchings. */
function bruteForce(edges, subsets, wants, quotas) {
  const best = largestOf(subsets, wants, quotas);
  const [users, servers] = [range(wants.length), range(quotas.length)];
  const fillings = servers.map((s) => best.filter(({ holds }) => holds[s] === quotas[s]).length);
  const isSpare = (server) => fillings[server] < best.length;
  const gains = (server) =>
    largestOf(subsets, wants, quotas.with(server, quotas[server] + 1))[0].pairs.length >
    best[0].pairs.length;
  const ofServers = servers.map((server) => (gains(server) ? 0 : isSpare(server) ? 2 : 1));
  const ofUsers = users.map((user) => {
    if (best.some(({ has }) => has[user] < wants[user])) return 0;
    const own = (pairs) => pairs.filter(([its]) => its === user).map(([, server]) => server);
    return own(edges).some(isSpare) && best.every(({ pairs }) => own(pairs).every(isSpare)) ? 2 : 1;
  });
  // An edge between regions is in every maximum matching or in none, by its direction.
  const breaksOrder = edges.some((edge) => {
    const step = ofServers[edge[1]] - ofUsers[edge[0]];
    return step !== 0 && best.some(({ pairs }) => pairs.includes(edge) !== step > 0);
  });
  const [overloaded, balanced, spare] = range(3).map((region) => ({
    users: users.filter((user) => ofUsers[user] === region),
    servers: servers.filter((server) => ofServers[server] === region),
  }));
  return {
    alwaysFull: servers.filter((server) => !isSpare(server)),
    sometimesFull: servers.filter((server) => isSpare(server) && fillings[server] > 0),
    neverFull: servers.filter((server) => fillings[server] === 0),
    regions: { overloaded, balanced, spare },
    breaksOrder,
  };
}

test.each([
  [0, 2, [1], [0, 1]],
  [2, 0, [0, 1, 2], [1]],
  [2, 3, [0, 1, 2, 3], [0, 1, 2]],
  [3, 2, [0, 1, 2], [0, 1, 2, 3]],
  [3, 3, [1], [0, 1, 2]],
  [3, 3, [1, 2], [1, 2]],
  [4, 2, [1], [0, 1, 2, 3]],
  [2, 4, [1], [0, 1, 2]],
])(
  'the regions of every graph of %i × %i, with quotas from %j and %j, are those of brute force',
  (users, servers, userValues, serverValues) => {
    const cells = range(users).flatMap((user) => range(servers).map((server) => [user, server]));
    for (const { pairs: edges } of subsetsOf(cells, users, servers)) {
      const [edgeUsers, edgeServers] = [0, 1].map((side) => edges.map((edge) => edge[side]));
      const graph = graphFromEdges({ users, servers, edgeUsers, edgeServers });
      const subsets = subsetsOf(edges, users, servers);
      for (const wants of listsOf(userValues, users)) {
        for (const quotas of listsOf(serverValues, servers)) {
          const { alwaysFull, sometimesFull, neverFull, regions } = explain(graph, {
            quotas: Uint32Array.from(quotas),
            userQuotas: Uint32Array.from(wants),
          });
          const found = { alwaysFull, sometimesFull, neverFull, regions, breaksOrder: false };
          const expected = bruteForce(edges, subsets, wants, quotas);
          // So many calls of `expect` would take most of the time.
          if (JSON.stringify(found) !== JSON.stringify(expected)) {
            expect(found, JSON.stringify({ edges, wants, quotas })).toEqual(expected);
          }
        }
      }
    }
  },
);

test('on a large graph, a server is spare exactly if it can lose a place at no cost', () => {
  const graph = generateGraph({ users: 3000, eta: 2, k: 3, seed: 1 });
  const { capacity, assignment } = maximumMatching(graph, { z: 2 });
  const { regions } = explain(graph, { z: 2 });
  const canLose = (server) =>
    maximumMatching(graph, { quotas: new Uint32Array(graph.servers).fill(2).with(server, 1) })
      .capacity === capacity;
  expect(regions.spare.servers).toEqual(range(graph.servers).filter(canLose));
  for (const { users, servers } of Object.values(regions)) {
    expect(servers.length).toBeGreaterThan(0);
    const served = range(graph.users).filter((user) => servers.includes(assignment[user]));
    expect(users.filter((user) => assignment[user] >= 0)).toEqual(served);
  }
});

test('solve --explain names the servers that fill up', () => {
  const folder = folderWith({
    'a.csv': 'user,server\nann,mon\nbo,mon\ncy,tue\ndi,wed\ndi,thu\ned,fri\n',
    'q.csv': 'server,quota\nfri,2\n',
  });
  const line = 'solve a.csv --quotas q.csv --explain';
  expect(cliJson(line, folder).explanation).toMatchObject({
    ...{ alwaysFull: ['mon', 'tue'], sometimesFull: ['wed', 'thu'], neverFull: ['fri'] },
    regions: {
      overloaded: { users: ['ann', 'bo'], servers: ['mon'] },
      balanced: { users: ['cy'], servers: ['tue'] },
      spare: { users: ['di', 'ed'], servers: ['wed', 'thu', 'fri'] },
    },
  });
  expect(cli(line, folder).stdout).toMatch(
    /full in every optimal assignment +2 servers: mon, tue\nfull in some +2 servers: wed, thu\nfull in none +1 server: fri\n/,
  );
});
